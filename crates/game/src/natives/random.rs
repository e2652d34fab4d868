//! The game's random numbers. Known for patch 1.26, but for negative seeds.

natives! { game;
    sync SetRandomSeed(seed: integer) => game.families.random = Generator::new(seed);
    sync GetRandomInt(low: integer, high: integer) -> integer => game.families.random.integer(low, high);
    sync GetRandomReal(low: real, high: real) -> real => game.families.random.real(low, high);
}

/// The generator's constants, as public descriptions of the game give them.
#[rustfmt::skip]
const NOISE: [u32; 61] = [
    0x9927148E, 0x08C7AAFD, 0x1F3EE6D5, 0xDA55BBF6, 0x6A4AA075, 0xFF97BDE8, 0x9FBC9BDE, 0x46A18A81, 0x63E30B6E,
    0x5D6C7A76, 0xCA69D388, 0x25B947C3, 0x3FA2AB83, 0xBA7C41A6, 0x0195ACE5, 0xC109CF7E, 0x717062D9, 0x0205DB8D,
    0x54EF8724, 0x3037D4C6, 0x7BCB1BD0, 0xECD8E4B8, 0xDCADCE49, 0xC494A913, 0x0DAE398F, 0x0EDD5218, 0x85F5FA78,
    0x6DAFD258, 0x3B53B2A4, 0xBE50A551, 0x11F42DFC, 0xF1169848, 0x663DDF86, 0x2F2E445E, 0x176B0736, 0xB64C298B,
    0xE75F89E2, 0xE121A7CD, 0xED65C94D, 0x239CEEFE, 0x04B77D33, 0x402A9A9E, 0xF35B10B3, 0x921C7782, 0x571E4E20,
    0x8C067222, 0xFB732C67, 0xBF0AC259, 0x0CF95C79, 0x68121A28, 0x42193474, 0xF884C0B1, 0x9D15F038, 0x6F3AF260,
    0x91EB90B4, 0x61357F1D, 0x5603325A, 0x932BC5A3, 0x434B0F80, 0x3CE0A8F7, 0x2664D196,
];

/// Four cursors walk the table backwards. For each: how many words it covers, its stride, and its word's rotation.
const CURSORS: [(u32, u32, u32); 4] = [(47, 1, 1), (53, 3, 2), (59, 6, 3), (61, 7, 0)];

#[derive(Clone, Default)]
pub(crate) struct Generator {
    sum: u32,
    positions: [u32; 4],
}

impl Generator {
    pub fn new(seed: i32) -> Self {
        let mut generator = Self { sum: seed as u32, positions: CURSORS.map(|(words, ..)| seed as u32 % words) };
        generator.step();
        generator
    }

    fn step(&mut self) -> u32 {
        let mut noise = 0;
        for (position, (words, stride, rotation)) in self.positions.iter_mut().zip(CURSORS) {
            *position = (*position + words - stride) % words;
            noise ^= NOISE[*position as usize].rotate_left(rotation);
        }
        self.sum = self.sum.wrapping_add(noise);
        self.sum
    }

    /// Counts upward from `low` even if that is the larger bound.
    pub fn integer(&mut self, low: i32, high: i32) -> i32 {
        if low == high {
            return low;
        }
        let choices = u64::from(low.abs_diff(high)) + 1;
        low.wrapping_add(((u64::from(self.step()) * choices) >> 32) as i32)
    }

    pub fn real(&mut self, low: f32, high: f32) -> f32 {
        if low == high {
            return low;
        }
        let fraction = f64::from(self.step() & 0x7F_FFFF) / f64::from(1 << 23);
        let span = truncate(f64::from(high) - f64::from(low)).abs();
        truncate(f64::from(low) + f64::from(truncate(f64::from(span) * fraction)))
    }
}

/// The game's arithmetic drops the bits that do not fit.
fn truncate(value: f64) -> f32 {
    f64::from_bits(value.to_bits() & !((1 << 29) - 1)) as f32
}

#[cfg(test)]
mod tests {
    use super::Generator;

    #[test]
    fn integers_match_the_recorded_values() {
        let mut generator = Generator::new(42);
        assert_eq!([(); 2].map(|()| generator.integer(0, 18)), [12, 2]);
        let mut generator = Generator::new(12345);
        assert_eq!([(); 3].map(|()| generator.integer(0, 1_000_000)), [189832, 638801, 925099]);
    }

    #[test]
    fn reals_match_the_recorded_values() {
        let first = [1229611, 7685839, 23999343].map(|seed| Generator::new(seed).real(0.0, 50.0));
        assert_eq!(first, [0.0, 25.0, 49.999958]);
    }

    #[test]
    fn equal_bounds_draw_nothing_and_reversed_ones_count_upward() {
        let mut generator = Generator::new(42);
        assert_eq!([generator.integer(5, 5), generator.integer(18, 0)], [5, 18 + 12]);
    }
}
