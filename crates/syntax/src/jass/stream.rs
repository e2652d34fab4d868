//! The parser's supply of tokens: those of the [`Lexer`], made faster.
//!
//! A branch on a token's length or kind is as good as random, so the usual way through here has none. Bit masks show
//! where the tokens of 64 bytes start, and a table of recent ones says what they are. The rest is left to the lexer.

use std::cell::RefCell;

use senf_source::{Name, Range};

use super::lexer::{Lexer, is_word};
use super::{Token, TokenKind};

const BLOCK: usize = 64;

/// A token is remembered if it is shorter than this.
const KEY: usize = 24;

const SLOT_BITS: u32 = 11;

/// How many tokens are read ahead, at most, once a stream has run for a while.
const BATCH: usize = AHEAD - BLOCK;
const AHEAD: usize = 256;

pub(super) struct Stream<'a> {
    text: &'a [u8],
    /// Where the tokens in `memory.ahead` end.
    at: usize,
    next: usize,
    count: usize,
    /// How many tokens the next batch is to hold.
    wanted: usize,
    memory: &'a mut Memory,
}

/// What a thread keeps from one text to the next.
pub(super) struct Memory {
    recent: [Slot; 1 << SLOT_BITS],
    /// The name is meaningless unless the token is one.
    ahead: [(Token, Name); AHEAD],
}

#[derive(Clone, Copy)]
#[repr(align(32))]
struct Slot {
    /// The token's text, padded with zeros.
    key: [u64; 3],
    kind: TokenKind,
    name: Name,
}

impl Memory {
    pub fn with<T>(work: impl FnOnce(&mut Self) -> T) -> T {
        thread_local!(static MEMORY: RefCell<Box<Memory>> = RefCell::new(Box::new(Memory::new())));
        MEMORY.with_borrow_mut(|memory| work(memory))
    }

    fn new() -> Self {
        let (kind, name) = (TokenKind::Eof, Name::new(""));
        Self {
            recent: [Slot { key: [u64::MAX; 3], kind, name }; _],
            ahead: [(Token { kind, range: Range::default() }, name); _],
        }
    }
}

impl<'a> Stream<'a> {
    pub fn new(text: &'a [u8], offset: u32, memory: &'a mut Memory) -> Self {
        Self { text, at: offset as usize, next: 0, count: 0, wanted: BATCH, memory }
    }

    /// Jumps to `offset`. Another jump is likely to follow, so the stream starts slowly.
    pub fn seek(&mut self, offset: u32) {
        (self.at, self.next, self.count, self.wanted) = (offset as usize, 0, 0, 1);
    }

    #[inline(always)]
    pub fn next(&mut self) -> (Token, Name) {
        if self.next == self.count {
            self.read_ahead();
        }
        self.next += 1;
        self.memory.ahead[(self.next - 1) % AHEAD]
    }

    #[inline(never)]
    fn read_ahead(&mut self) {
        (self.next, self.count) = (0, 0);
        while self.count < self.wanted && self.at < self.text.len() {
            self.read_block();
        }
        if self.count == 0 {
            let end = self.text.len() as u32;
            self.memory.ahead[0].0 = Token { kind: TokenKind::Eof, range: Range::new(end, end) };
            self.count = 1;
        }
        self.wanted = (self.wanted + 2).min(BATCH);
    }

    fn read_block(&mut self) {
        let base = self.at;
        let rest = &self.text[base..];
        let padded;
        let window: &[u8; BLOCK + KEY] = match rest.first_chunk() {
            Some(window) => window,
            None => {
                padded = pad(rest);
                &padded
            }
        };
        // A run of either class is one token as a rule. Where it is not, the lexer finds out.
        let words = mask(window, |byte| is_word(byte) | (byte == b'.'));
        let signs = mask(window, |byte| (byte.wrapping_sub(b'<') < 3) | (byte == b'!'));
        let filled = !mask(window, |byte| (byte == b' ') | (byte == b'\t'));
        let goes_on = (words & words << 1) | (signs & signs << 1);
        let ends = !(goes_on >> 1);
        // The last run may go on past the block, so it waits for the next unless it fills this one.
        let usable = (u64::MAX >> 1 >> goes_on.leading_ones()).max(1);
        let mut starts = filled & !goes_on & usable;
        self.at += usable.trailing_ones() as usize;

        let Memory { recent, ahead } = &mut *self.memory;
        let mut count = self.count;
        while starts != 0 {
            let at = starts.trailing_zeros() as usize;
            starts &= starts - 1;
            let length = (ends >> at).trailing_zeros() as usize % BLOCK + 1;
            let key = key(&window[at..at + KEY], length);
            let slot = &mut recent[hash(key)];
            let start = (base + at) as u32;
            let entry = &mut ahead[count % AHEAD];
            count += 1;
            if slot.key[0] == key[0] && slot.key[1] == key[1] && slot.key[2] == key[2] {
                *entry = (Token { kind: slot.kind, range: Range::new(start, start + length as u32) }, slot.name);
                continue;
            }
            let end = read_slowly(self.text, Range::new(start, start + length as u32), slot, entry);
            let later = u64::MAX.unbounded_shl((end - base) as u32);
            // The token may have ended inside a run.
            starts = (starts | (filled & !(later << 1))) & later & usable;
            self.at = self.at.max(end);
        }
        self.count = count;
    }
}

/// Lexes the token that starts `run` and returns its end. Keeps it in `slot` if that run always stands for it.
#[inline(never)]
fn read_slowly(text: &[u8], run: Range, slot: &mut Slot, entry: &mut (Token, Name)) -> usize {
    let token = Lexer::new(text, run.start).token();
    let spelling = token.range.slice(text);
    let name = if token.kind == TokenKind::Name { Name::from_bytes(spelling) } else { slot.name };
    let depends_on_next =
        matches!(spelling, b"/" | b"\r") || matches!(token.kind, TokenKind::Unknown | TokenKind::Unclosed);
    if token.range == run && spelling.len() < KEY && !depends_on_next {
        let mut padded = [0; KEY];
        padded[..spelling.len()].copy_from_slice(spelling);
        *slot = Slot { key: key(&padded, KEY), kind: token.kind, name };
    }
    *entry = (token, name);
    token.range.end as usize
}

fn pad(rest: &[u8]) -> [u8; BLOCK + KEY] {
    let mut window = [b' '; _];
    window[..rest.len()].copy_from_slice(rest);
    window
}

/// A bit for each byte of the block. `holds` must have no branches, so that it compiles to vector instructions.
#[inline(always)]
fn mask(window: &[u8; BLOCK + KEY], holds: impl Fn(u8) -> bool) -> u64 {
    let flags: [u8; BLOCK] = std::array::from_fn(|at| if holds(window[at]) { 0xFF } else { 0 });
    flags
        .as_chunks()
        .0
        .iter()
        .enumerate()
        .fold(0, |bits, (index, &part)| bits | u64::from(gather(part)) << (index * 16))
}

/// A bit for each byte, which is 0 or 0xFF.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
#[allow(unsafe_code)]
fn gather(flags: [u8; 16]) -> u16 {
    use std::arch::x86_64::{__m128i, _mm_movemask_epi8};
    // SAFETY: every x86-64 processor has SSE2, and any 16 bytes are a vector.
    unsafe { _mm_movemask_epi8(std::mem::transmute::<[u8; 16], __m128i>(flags)) as u16 }
}

#[cfg(not(target_arch = "x86_64"))]
use gather_portably as gather;

#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
fn gather_portably(flags: [u8; 16]) -> u16 {
    // The product gathers the lowest bits of eight bytes in its top byte.
    let half = |bytes: u64| ((bytes & 0x0101_0101_0101_0101).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
    let flags = u128::from_le_bytes(flags);
    u16::from_le_bytes([half(flags as u64), half((flags >> 64) as u64)])
}

#[inline(always)]
fn key(bytes: &[u8], length: usize) -> [u64; 3] {
    /// For each length, the bytes of a key that count.
    static KEEP: [[u8; KEY]; BLOCK + 1] = {
        let mut keep = [[0xFF; KEY]; _];
        let mut index = 0;
        while index < KEY * KEY {
            keep[index / KEY][index % KEY] = if index % KEY < index / KEY { 0xFF } else { 0 };
            index += 1;
        }
        keep
    };
    let lane = |bytes: &[u8], index: usize| u64::from_le_bytes(bytes[..KEY].as_chunks().0[index]);
    std::array::from_fn(|index| lane(bytes, index) & lane(&KEEP[length], index))
}

#[inline(always)]
fn hash([a, b, c]: [u64; 3]) -> usize {
    ((a ^ b.wrapping_add(c).rotate_left(29)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SLOT_BITS)) as usize
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const PIECES: &[&[u8]] = &[
        b"a",
        b"if",
        b"GetTriggerUnit",
        b"_",
        b"0",
        b"0x1F",
        b"$",
        b".",
        b" ",
        b"\t",
        b"\n",
        b"\r",
        b"(",
        b",",
        b"=",
        b"<",
        b"!",
        b"/",
        b"\"",
        b"'",
        b"\\",
        b"\0",
        b"\xFF",
        b"\xEF\xBB\xBF",
        b"TriggerRegisterUnitEven",
        &[b'w'; 70],
        &[b' '; 70],
    ];

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), cases: 2000, ..Default::default() })]

        #[test]
        fn flags_become_bits_on_any_processor(bits: u16) {
            let flags = std::array::from_fn(|at| if bits >> at & 1 == 1 { 0xFF } else { 0 });
            prop_assert_eq!((gather(flags), gather_portably(flags)), (bits, bits));
        }

        #[test]
        fn the_stream_gives_the_tokens_of_the_lexer(pieces in prop::collection::vec(prop::sample::select(PIECES), 0..120)) {
            let text = pieces.concat();
            Memory::with(|memory| {
                let (mut stream, mut lexer) = (Stream::new(&text, 0, memory), Lexer::new(&text, 0));
                for _ in 0..=pieces.len() * 2 {
                    let (token, name) = stream.next();
                    prop_assert_eq!(token, lexer.token());
                    prop_assert!(token.kind != TokenKind::Name || name.as_str().as_bytes() == token.range.slice(&text));
                }
                Ok(())
            })?;
        }
    }
}
