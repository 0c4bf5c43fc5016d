//! The recurrence behind the first terms of a quotient, a root or an exponential.
//!
//! The vector unit sums what all earlier tiles add to the next one. Within a tile, the way from one coefficient to
//! the next is a product and two of Montgomery's reductions by `R = 2^64`, the second of which applies the scale.

use bytemuck::cast_slice_mut;

use super::prime::word_inverse;
use super::sliding::{self, LONGEST, Multiplier, TILE, padded};
use super::{Aligned, LinearKernels, Modulus, Recurrence};

/// Fills `out` from its first coefficient, unless that is better left to plain sums.
pub fn recur(linear: &dyn LinearKernels, modulus: &Modulus, out: &mut [u64], rule: &Recurrence<u64>) -> bool {
    match modulus.value() {
        _ if !(8..=LONGEST).contains(&out.len()) => return false,
        3..0x8000_0000 => linear.spread(modulus, out, rule),
        // Montgomery's reduction needs an odd modulus, and `16 p²` must fit two words.
        p if p > 2 && p >> 61 == 0 && linear.slides(modulus) => by_tiles(linear, modulus, out, rule),
        _ => return false,
    }
    true
}

/// The scalar arithmetic that leads from one coefficient to the next.
pub(super) struct Chain {
    modulus: Modulus,
    /// `1/p mod R`.
    inverse: u64,
    /// `R² mod p`, which the two reductions take out again.
    square: u64,
}

#[inline(always)]
fn product(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

impl Chain {
    #[inline]
    pub fn new(modulus: Modulus) -> Self {
        let radix = modulus.reduce(modulus.value().wrapping_neg());
        Chain { modulus, inverse: word_inverse(modulus.value()), square: modulus.mul(radix, radix) }
    }

    /// `value × R²`.
    #[inline(always)]
    pub fn factor(&self, value: u64) -> u64 {
        self.modulus.mul(value, self.square)
    }

    /// What Montgomery's reduction takes from the high word, given the low one times `1/p`.
    #[inline(always)]
    fn multiple(&self, quotient: u64) -> u64 {
        (product(quotient, self.modulus.value()) >> 64) as u64
    }

    /// `word × scale / R²`, for `p < 2^32`. With no high words, the two changes of sign cancel.
    #[inline(always)]
    pub fn scaled_word(&self, word: u64, scale: u64) -> u64 {
        self.multiple(self.multiple(word.wrapping_mul(self.inverse)).wrapping_mul(scale.wrapping_mul(self.inverse)))
    }

    /// `scale × (rest + Σ factors[k - i] terms[i])` over the `k` terms before; the first factor is that of `rest`.
    #[inline(always)]
    fn next(&self, rest: u64, factors: &[u64; TILE], terms: &[u64], scale: u64) -> u64 {
        let (p, scale_over_p, k) = (self.modulus.value(), scale.wrapping_mul(self.inverse), terms.len());
        let mut sum = product(factors[0], rest);
        for i in 0..k {
            sum = sum.wrapping_add(product(factors[k - i], terms[i]));
        }
        let sum = (sum >> 64) as u64 + p - self.multiple((sum as u64).wrapping_mul(self.inverse));
        self.modulus.sub((product(sum, scale) >> 64) as u64, self.multiple(sum.wrapping_mul(scale_over_p)))
    }

    /// Replaces the first `len` of `terms`, which hold all that comes from outside the tile, by the coefficients.
    #[inline(never)]
    fn tile(&self, terms: &mut [u64; TILE], len: usize, factors: &[u64; TILE], scales: &[u64; TILE]) {
        // Loops of sixteen lengths would cost more than their products.
        macro_rules! unrolled {
            ($($k:literal)*) => {$(
                if $k == len {
                    return;
                }
                terms[$k] = self.next(terms[$k], factors, &terms[..$k], scales[$k]);
            )*};
        }
        unrolled!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    }
}

fn by_tiles(linear: &dyn LinearKernels, modulus: &Modulus, out: &mut [u64], rule: &Recurrence<u64>) {
    let (chain, len, is_root) = (Chain::new(*modulus), out.len(), rule.factor.is_none());
    let given = rule.factor.map_or(&[][..], |given| &given[..given.len().min(len)]);
    let reach = if is_root { len } else { given.len() };
    let (mut values, mut buffer) = (padded(given, len), Aligned::new(4 * len));
    let multipliers: &mut [Multiplier] = cast_slice_mut(&mut buffer);
    let (mut factors, last_scale) = ([0; TILE], rule.scales[rule.scales.len() - 1]);
    factors.iter_mut().zip(given).for_each(|(factor, &given)| *factor = chain.factor(modulus.neg(given)));
    factors[0] = chain.factor(1);
    for (index, tile) in out.chunks_mut(TILE).enumerate() {
        let (at, mut terms) = (index * TILE, [0; TILE]);
        let first = (at + 1).saturating_sub(reach);
        if first < at {
            linear.slide(modulus, &mut terms[..tile.len()], &multipliers[first..at], &values[TILE + 1..]);
        }
        let (source, mut scales) = (whole(rule.source, at, 0), whole(rule.scales, at, last_scale));
        terms.iter_mut().zip(source).for_each(|(term, source)| *term = modulus.sub(source, *term));
        if at == 0 {
            (terms[0], scales[0]) = (tile[0], 1);
        }
        if is_root && at == 0 {
            // The factors are the terms themselves. Past this tile, each comes twice beside a new term.
            for k in 1..tile.len() {
                terms[k] = chain.next(terms[k], &factors, &terms[..k], scales[k]);
                factors[k] = chain.factor(modulus.neg(terms[k]));
            }
            factors[1..].iter_mut().for_each(|factor| *factor = modulus.add(*factor, *factor));
        } else {
            chain.tile(&mut terms, tile.len(), &factors, &scales);
        }
        for ((out, multiplier), &term) in tile.iter_mut().zip(&mut multipliers[at..]).zip(&terms) {
            (*out, *multiplier) = (term, sliding::multiplier(term));
        }
        if is_root {
            values[TILE + at..][..TILE].copy_from_slice(&terms);
        }
    }
}

/// The tile of `values` that starts `at`, with `filler` past their end.
#[inline(always)]
fn whole(values: &[u64], at: usize, filler: u64) -> [u64; TILE] {
    match values.get(at..).unwrap_or_default() {
        [] => [filler; TILE],
        rest => rest.first_chunk().copied().unwrap_or_else(|| std::array::from_fn(|k| *rest.get(k).unwrap_or(&filler))),
    }
}
