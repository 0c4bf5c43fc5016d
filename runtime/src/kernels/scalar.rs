//! Plain Rust, one value at a time: for any CPU, and the reference for the vector paths.

use super::lanes::{Format, Lanes, Token};
use super::words::{ROUNDER, Words};

/// The token that needs no proof.
#[derive(Clone, Copy)]
pub struct Scalar;

impl Token for Scalar {
    #[inline(always)]
    fn enter<T>(self, code: impl FnOnce() -> T) -> T {
        code()
    }
}

#[inline(always)]
fn high_product(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

impl Lanes for Scalar {
    type Lane = u64;
    type Vector = u64;
    const FORMAT: Format = Format::Word;

    #[inline(always)]
    fn splat(self, value: u64) -> u64 {
        value
    }
    #[inline(always)]
    fn repeat<const K: usize>(self, values: &[u64]) -> u64 {
        values[0]
    }
    #[inline(always)]
    fn split(self, coefficients: &[u64]) -> [u64; 2] {
        [coefficients[0] & ((1 << 49) - 1), coefficients[0] >> 49]
    }
    #[inline(always)]
    fn pack(self, coefficients: &[u64]) -> u64 {
        coefficients[0]
    }
    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        a.wrapping_add(b)
    }
    #[inline(always)]
    fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b)
    }
    #[inline(always)]
    fn reduce(self, a: u64, bound: u64) -> u64 {
        a.min(a.wrapping_sub(bound))
    }
    #[inline(always)]
    fn mul(self, a: u64, [w, quotient]: [u64; 2], p: u64) -> u64 {
        a.wrapping_mul(w).wrapping_sub(high_product(a, quotient).wrapping_mul(p))
    }
    #[inline(always)]
    fn mul_add(self, [low, high]: [u64; 2], a: u64, b: u64) -> [u64; 2] {
        let sum = (u128::from(high) << 64 | u128::from(low)) + u128::from(a) * u128::from(b);
        [sum as u64, (sum >> 64) as u64]
    }
    #[inline(always)]
    fn montgomery(self, [low, high]: [u64; 2], p: u64, inverse: u64) -> u64 {
        high + p - high_product(low.wrapping_mul(inverse), p)
    }
    #[inline(always)]
    fn zip(self, pair: [u64; 2]) -> [u64; 2] {
        pair
    }
    #[inline(always)]
    fn unzip(self, pair: [u64; 2]) -> [u64; 2] {
        pair
    }
    #[inline(always)]
    fn widen(self, a: u64, _: bool) -> u64 {
        a
    }
}

impl Words for Scalar {
    type Integers = u64;
    type Floats = f64;
    const WIDTH: usize = 1;

    #[inline(always)]
    fn integers(self, value: u64) -> u64 {
        value
    }
    #[inline(always)]
    fn floats(self, value: f64) -> f64 {
        value
    }
    #[inline(always)]
    fn load(self, values: &[u64]) -> u64 {
        values[0]
    }
    #[inline(always)]
    fn load_reversed(self, values: &[u64]) -> u64 {
        values[0]
    }
    #[inline(always)]
    fn load_padded(self, values: &[u64], start: isize) -> u64 {
        values.get(start as usize).copied().unwrap_or(0)
    }
    #[inline(always)]
    fn store(self, out: &mut [u64], a: u64) {
        if let Some(out) = out.first_mut() {
            *out = a;
        }
    }
    #[inline(always)]
    fn plus(self, a: u64, b: u64) -> u64 {
        a.wrapping_add(b)
    }
    #[inline(always)]
    fn minus(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b)
    }
    #[inline(always)]
    fn times(self, a: u64, b: u64) -> u64 {
        a.wrapping_mul(b)
    }
    #[inline(always)]
    fn times_low(self, a: u64, b: u64) -> u64 {
        u64::from(a as u32) * u64::from(b as u32)
    }
    #[inline(always)]
    fn high(self, a: u64) -> u64 {
        a >> 32
    }
    #[inline(always)]
    fn raise(self, a: u64) -> u64 {
        a << 32
    }
    #[inline(always)]
    fn lift(self, a: u64, p: u64) -> u64 {
        a.min(a.wrapping_add(p))
    }
    #[inline(always)]
    fn total(self, a: u64) -> u64 {
        a
    }
    #[inline(always)]
    fn to_floats(self, a: u64) -> f64 {
        a as i64 as f64
    }
    #[inline(always)]
    fn round(self, a: f64) -> u64 {
        (a + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits())
    }
    #[inline(always)]
    fn fma(self, a: f64, b: f64, c: f64) -> f64 {
        a * b + c
    }
}
