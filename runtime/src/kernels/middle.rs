//! Eight neighbouring coefficients of a sum of products, for a recurrence that finds the terms one by one.

use super::Modulus;
use super::linear::Reducer;
use super::words::Words;

/// How many coefficients are found at once.
pub const RUN: usize = 8;

/// The coefficients of `short × long` in which all of `short` takes part.
#[derive(Clone, Copy, Default)]
pub struct Middle<'a> {
    pub short: &'a [u64],
    /// It has `RUN - 1` more terms, unless `short` is empty.
    pub long: &'a [u64],
    pub is_doubled: bool,
}

/// Adds the `parts` to `out`, for `p < 2^31` and fewer than `2^16` terms.
#[inline(always)]
pub fn narrow<W: Words>(words: W, modulus: &Modulus, out: &mut [u64; RUN], parts: &[Middle]) {
    for lane in (0..RUN).step_by(W::WIDTH) {
        // The high halves add up exactly, and with the wrapped total they give the low halves.
        let (mut wrapped, mut high) = (words.load(&out[lane..]), words.integers(0));
        for part in parts.iter().filter(|part| !part.short.is_empty()) {
            let (mut own, mut own_high) = (words.integers(0), words.integers(0));
            let (rest, fours) = part.short.as_rchunks::<4>();
            // The oldest of `long` come first: the newest are still on their way to memory.
            for (index, four) in fours.iter().rev().enumerate() {
                let (long, mut sum) = (&part.long[lane + 4 * index..][..W::WIDTH + 3], words.integers(0));
                for k in 0..4 {
                    sum = words.plus(sum, words.times_low(words.integers(four[3 - k]), words.load(&long[k..])));
                }
                (own, own_high) = (words.plus(own, sum), words.plus(own_high, words.high(sum)));
            }
            for (index, &factor) in rest.iter().rev().enumerate() {
                let product =
                    words.times_low(words.integers(factor), words.load(&part.long[lane + 4 * fours.len() + index..]));
                (own, own_high) = (words.plus(own, product), words.plus(own_high, words.high(product)));
            }
            for _ in 0..=usize::from(part.is_doubled) {
                (wrapped, high) = (words.plus(wrapped, own), words.plus(high, own_high));
            }
        }
        words.store(&mut out[lane..], Reducer::new(words, modulus).reduce_split(wrapped, high));
    }
}

/// Adds the `parts` to `out`, for any `p`. No vector unit multiplies whole words faster than the scalar one.
pub fn wide(modulus: &Modulus, out: &mut [u64; RUN], parts: &[Middle]) {
    // Two sums at a time share each factor and each value, and still fit the registers.
    let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
    let capacity = 1usize << (2 * modulus.value().leading_zeros()).min(20);
    if parts.iter().map(|part| part.short.len() << u8::from(part.is_doubled)).sum::<usize>() >= capacity {
        for part in parts.iter().filter(|part| !part.short.is_empty()) {
            for (out, long) in out.iter_mut().zip(part.long.windows(part.short.len())) {
                let sum = modulus.dot(part.short, long);
                *out = modulus.add(*out, if part.is_doubled { modulus.add(sum, sum) } else { sum });
            }
        }
        return;
    }
    for (pair, at) in out.as_chunks_mut::<2>().0.iter_mut().zip((0..).step_by(2)) {
        let mut totals = pair.map(u128::from);
        for part in parts.iter().filter(|part| !part.short.is_empty()) {
            let (mut sums, mut value) = ([0; 2], part.long[at]);
            for (&factor, &next) in part.short.iter().rev().zip(&part.long[at + 1..]) {
                (sums, value) = ([sums[0] + product(factor, value), sums[1] + product(factor, next)], next);
            }
            totals = [0, 1].map(|k| totals[k] + (sums[k] << u8::from(part.is_doubled)));
        }
        *pair = totals.map(|total| modulus.reduce_wide(total));
    }
}
