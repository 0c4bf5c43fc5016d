//! Into and out of a transform: the outermost level, fused with the change of modulus or scale.

use super::lanes::{Field, Format, Lanes};
use crate::ntt::{Constant, Prime};

/// How large the coefficients are beside the transform prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// Already reduced.
    Reduced,
    /// Below `2^32`.
    Half,
    /// Any word.
    Word,
}

impl<L: Lanes, const STRICT: bool> Field<L, STRICT> {
    /// The reduced residues of the first `L::COUNT` coefficients.
    #[inline(always)]
    fn residues(self, coefficients: &[u64], input: Input, [one, cut]: [[L::Vector; 2]; 2]) -> L::Vector {
        match input {
            Input::Reduced => self.lanes.pack(coefficients),
            Input::Half => self.mul(self.lanes.pack(coefficients), one),
            Input::Word => {
                // The wide primes exceed 2^49, so the low part is reduced as it stands.
                let [low, high] = self.lanes.split(coefficients);
                let low = if L::FORMAT == Format::Narrow { self.mul(low, one) } else { low };
                self.reduce(self.add(low, self.mul(high, cut)))
            }
        }
    }

    /// Combines the vectors of `out` with the residues of `coefficients`, and returns how many.
    #[inline(always)]
    fn merge(self, prime: &Prime, out: &mut [L::Vector], coefficients: &[u64], input: Input, sign: i8) -> usize {
        let constants = [self.constant(prime.one), self.constant(prime.cut)];
        let (whole, rest) = coefficients.split_at(coefficients.len() / L::COUNT * L::COUNT);
        let mut padded = [0; 16];
        padded[..rest.len()].copy_from_slice(rest);
        let last = &padded[..rest.len().next_multiple_of(L::COUNT)];
        for (start, part) in [(0, whole), (whole.len() / L::COUNT, last)] {
            for (out, chunk) in out[start..].iter_mut().zip(part.chunks_exact(L::COUNT)) {
                let value = self.residues(chunk, input, constants);
                *out = match sign {
                    0 => value,
                    1 => self.add(*out, value),
                    _ => self.sub(*out, value),
                };
            }
        }
        coefficients.len().div_ceil(L::COUNT)
    }

    /// Sets `out`, of `s` residues, to a polynomial of up to `2s` terms modulo `x^s - 1`, or `x^s + 1` if `upper`.
    #[inline(always)]
    pub fn load(self, prime: &Prime, out: &mut [L::Vector], coefficients: &[u64], input: Input, upper: bool) {
        let (low, high) = coefficients.split_at(coefficients.len().min(out.len() * L::COUNT));
        let written = self.merge(prime, out, low, input, 0);
        out[written..].fill(self.lanes.splat(0));
        if !high.is_empty() {
            self.merge(prime, out, high, input, if upper { -1 } else { 1 });
        }
    }

    /// Sets `out` to `scale × (a + sign × b)` in `0..p`, from reduced values; `sign` is -1, 0 or 1.
    #[inline(always)]
    pub fn finish(self, out: &mut [L::Vector], a: &[L::Vector], b: &[L::Vector], sign: i8, scale: Constant) {
        let scale = self.constant(scale);
        for ((out, &a), &b) in out.iter_mut().zip(a).zip(b) {
            let sum = match sign {
                0 => a,
                1 => self.add(a, b),
                _ => self.sub(a, b),
            };
            *out = self.canonical(self.mul(sum, scale));
        }
    }

    /// Applies a 2 × 2 matrix to each pair of reduced values.
    #[inline(always)]
    pub fn mix(self, low: &mut [L::Vector], high: &mut [L::Vector], matrix: [[Constant; 2]; 2]) {
        for (a, b) in low.iter_mut().zip(high) {
            let mut results = [*a, *b];
            for (result, [left, right]) in results.iter_mut().zip(matrix) {
                *result = match (left.value, right.value) {
                    (0, 1) => *b,
                    (_, 0) => self.times(*a, left),
                    _ => self.reduce(self.add(self.times(*a, left), self.times(*b, right))),
                };
            }
            [*a, *b] = results;
        }
    }

    #[inline(always)]
    fn times(self, a: L::Vector, factor: Constant) -> L::Vector {
        match factor.value {
            1 => a,
            2 => self.reduce(self.add(a, a)),
            _ => self.mul(a, self.constant(factor)),
        }
    }
}
