//! Long integers in limbs of 52 bits, which vectors multiply, and linear maps of them that are prepared once.

mod matrix;
mod multiplier;
mod remainders;

use dashu_int::{UBig, Word};
pub use matrix::Matrix;
pub use multiplier::{Factor, Multiplier};
pub use remainders::Remainders;

/// The bits in a limb.
pub const LIMB: usize = 52;
pub const MASK: u64 = (1 << LIMB) - 1;

const WORD: usize = Word::BITS as usize;

/// The limbs of a number, lowest first. The highest may be 0.
pub fn split(words: &[Word]) -> Vec<u64> {
    let limb = |index: usize| {
        let (first, shift) = (index * LIMB / WORD, index * LIMB % WORD);
        let word = |place: usize| u128::from(words.get(first + place).copied().unwrap_or(0)) << (place * WORD);
        ((0..=LIMB.div_ceil(WORD)).map(word).sum::<u128>() >> shift) as u64 & MASK
    };
    (0..(words.len() * WORD).div_ceil(LIMB)).map(limb).collect()
}

/// The limbs of `Σ sums[i] 2^(52 i)`, which must take no more places than the sums do.
pub fn carried(sums: &[u128]) -> Vec<u64> {
    let mut carry = 0;
    let limb = |sum: &u128| {
        let total = sum + carry;
        carry = total >> LIMB;
        total as u64 & MASK
    };
    let limbs = sums.iter().map(limb).collect();
    debug_assert_eq!(carry, 0);
    limbs
}

/// The number that has these limbs.
pub fn join(limbs: &[u64]) -> UBig {
    let word = |index: usize| {
        let (first, shift) = (index * WORD / LIMB, index * WORD % LIMB);
        let limb = |place: usize| u128::from(limbs.get(first + place).copied().unwrap_or(0)) << (place * LIMB);
        ((limb(0) | limb(1) | limb(2)) >> shift) as Word
    };
    UBig::from_words(&(0..(limbs.len() * LIMB).div_ceil(WORD)).map(word).collect::<Vec<_>>())
}

#[cfg(test)]
pub(super) fn random_number(random: &mut fastrand::Rng, bits: usize) -> UBig {
    let bytes: Vec<_> = (0..bits.div_ceil(8)).map(|_| random.u8(..)).collect();
    UBig::from_le_bytes(&bytes) >> (8 * bytes.len() - bits)
}
