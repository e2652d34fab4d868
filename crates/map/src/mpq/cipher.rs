//! The format's string hash, and the cipher that covers its two tables.

use crate::names;

/// Each purpose has its own part of the table of random numbers.
#[derive(Clone, Copy)]
pub enum Purpose {
    Slot,
    CheckA,
    CheckB,
    Key,
}

const CIPHER_PART: usize = 4;

static RANDOM: [[u32; 256]; 5] = {
    const fn next(seed: u32) -> u32 {
        (seed * 125 + 3) % 0x2A_AAAB
    }
    let mut table = [[0; 256]; 5];
    let mut seed = 0x10_0001;
    let mut filled = 0;
    while filled < 256 * 5 {
        let high = next(seed);
        seed = next(high);
        table[filled % 5][filled / 5] = (high << 16) | (seed & 0xFFFF);
        filled += 1;
    }
    table
};

pub fn hash(name: &[u8], purpose: Purpose) -> u32 {
    let (mut hash, mut carry) = (0x7FED_7FED_u32, 0xEEEE_EEEE_u32);
    for byte in name.iter().map(|&byte| names::fold(byte)) {
        hash = RANDOM[purpose as usize][usize::from(byte)] ^ hash.wrapping_add(carry);
        carry = carry.wrapping_mul(33).wrapping_add(hash).wrapping_add(u32::from(byte) + 3);
    }
    hash
}

/// Appends a table of four words a row, encrypted under its name.
pub fn push_table(archive: &mut Vec<u8>, name: &str, rows: impl IntoIterator<Item = [u32; 4]>) {
    let (mut key, mut carry) = (hash(name.as_bytes(), Purpose::Key), 0xEEEE_EEEE_u32);
    for word in rows.into_iter().flatten() {
        carry = carry.wrapping_add(RANDOM[CIPHER_PART][(key & 0xFF) as usize]);
        archive.extend((word ^ key.wrapping_add(carry)).to_le_bytes());
        key = (!key << 21).wrapping_add(0x1111_1111) | (key >> 11);
        carry = carry.wrapping_mul(33).wrapping_add(word).wrapping_add(3);
    }
}
