//! The Chinese remainders of narrow residues, in integers alone.
//!
//! The sum of [`Crt`](super::Crt) is formed with every constant times `2^32`. If the primes add up to less than `2^32`,
//! it is below `2^32 p`, so one step of Montgomery's reduction leaves a value in `-p..p`.

use bytemuck::cast_slice;

use super::Modulus;
use super::extract::{Extraction, place, residues};
use super::field::{Field, LAZY};
use super::lanes::Lanes;
use super::prime::word_inverse;

/// The most primes: five of the auxiliary ones add up to `0.98 × 2^32`.
const MOST: usize = 5;

/// The vectors that are scaled modulo one prime before the next, while its constants stay in registers.
const TILE: usize = 16;

/// The constants for an odd modulus below `2^63`.
pub struct Remainders {
    modulus: u64,
    /// `1/p mod 2^64`.
    inverse: u64,
    /// For each prime, `floor(2^60/p_i)` and the halves of `2^32 M/p_i mod p`.
    primes: [[u64; 3]; MOST],
    /// The halves of `-2^32 M mod p`.
    product: [u64; 2],
}

impl Remainders {
    /// From each prime, above `2^28`, with `M/p_i`, and from `-M`; unless the method does not cover them.
    pub fn new(modulus: &Modulus, primes: &[(u64, u64)], product: u64) -> Option<Remainders> {
        let (p, total) = (modulus.value(), primes.iter().map(|&(prime, _)| prime).sum::<u64>());
        if p.is_multiple_of(2) || p >> 63 != 0 || primes.len() > MOST || total >> 32 != 0 {
            return None;
        }
        let halves = |residue: u64| {
            let raised = modulus.reduce_wide(u128::from(residue) << 32);
            [raised & u64::from(u32::MAX), raised >> 32]
        };
        let mut constants = [[0; 3]; MOST];
        for (constants, &(prime, cofactor)) in constants.iter_mut().zip(primes) {
            let [low, high] = halves(cofactor);
            *constants = [(1 << 60) / prime, low, high];
        }
        Some(Remainders { modulus: p, inverse: word_inverse(p), primes: constants, product: halves(product) })
    }

    /// What [`extract`](super::extract::extract) does.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn extract<L: Lanes>(&self, lanes: L, out: &mut [u64], from: &Extraction) {
        let (data, count): (&[L::Vector], _) = (cast_slice(from.data), from.primes.len());
        let (stride, end) = (data.len() / count, (from.at + out.len()).div_ceil(L::COUNT));
        let mut scaled = [[lanes.splat(0); TILE]; MOST];
        for first in (from.at / L::COUNT..end).step_by(TILE) {
            let len = TILE.min(end - first);
            for (channel, ((prime, scales), row)) in from.primes.iter().zip(&mut scaled).enumerate() {
                let field = Field::<L, LAZY>::new(lanes, prime);
                let scale = field.constant(scales[usize::from(from.negate)]);
                let low = &data[channel * stride + first..];
                let high = if from.sign == 0 { low } else { &low[stride / 2..] };
                for ((t, &low), &high) in row[..len].iter_mut().zip(low).zip(high) {
                    *t = residues(field, [low, high], from.sign, scale);
                }
            }
            for index in 0..len {
                let words = match self.modulus >> 32 {
                    0 => self.recombine::<L, 2>(lanes, &scaled[..count], index),
                    _ => self.recombine::<L, 3>(lanes, &scaled[..count], index),
                };
                place(lanes, out, ((first + index) * L::COUNT).wrapping_sub(from.at) as isize, &words);
            }
        }
    }

    /// The coefficients of one vector. `SUMS` is 2 if the constants have no upper halves, else 3.
    #[cfg_attr(optimised, inline(always))]
    fn recombine<L: Lanes, const SUMS: usize>(
        &self,
        lanes: L,
        scaled: &[[L::Vector; TILE]],
        index: usize,
    ) -> [L::Integers; 2] {
        let (zero, p) = (lanes.integers(0), lanes.integers(self.modulus));
        // `2^60 (Σ t_i/p_i + 1/2)`, less than `2^32` short, and the two halves of the sum.
        let mut sums = [[lanes.integers(1 << 59), zero, zero]; 2];
        for (row, constants) in scaled.iter().zip(&self.primes) {
            for (part, sums) in sums.iter_mut().enumerate() {
                let t = lanes.widen(row[index], part == 1);
                for (sum, &constant) in sums.iter_mut().zip(constants).take(SUMS) {
                    *sum = lanes.plus(*sum, lanes.times_low(t, lanes.integers(constant)));
                }
            }
        }
        let mut words = [zero; 2];
        for (word, [wraps, low, high]) in words.iter_mut().zip(sums) {
            let wraps = lanes.high(lanes.times_low(lanes.high(wraps), lanes.integers(1 << 4)));
            let low = lanes.plus(low, lanes.times_low(wraps, lanes.integers(self.product[0])));
            let quotient = lanes.times_low(low, lanes.integers(self.inverse));
            let mut rest = lanes.minus(lanes.high(low), lanes.high(lanes.times_low(quotient, p)));
            if SUMS == 3 {
                let high = lanes.plus(high, lanes.times_low(wraps, lanes.integers(self.product[1])));
                rest = lanes.plus(rest, lanes.minus(high, lanes.times_low(quotient, lanes.high(p))));
            }
            *word = lanes.lift(rest, p);
        }
        words
    }
}
