//! Vectors of whole coefficients, with floating-point shadows.

use bytemuck::Pod;

use super::lanes::Token;

/// Adding this to a float below `2^51` in size leaves the nearest integer in the low bits.
pub const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// The primitives that an instruction set supplies for arithmetic on 64-bit coefficients.
pub trait Words: Token {
    type Integers: Copy;
    type Floats: Copy;
    const WIDTH: usize;

    fn integers(self, value: u64) -> Self::Integers;
    fn floats(self, value: f64) -> Self::Floats;
    /// The first `WIDTH` values.
    fn load(self, values: &[u64]) -> Self::Integers;
    /// The first `WIDTH` values, last first.
    fn load_reversed(self, values: &[u64]) -> Self::Integers;
    /// The values at `start..start + WIDTH`, with zeros for those outside the slice.
    fn load_padded(self, values: &[u64], start: isize) -> Self::Integers;
    /// Stores as many lanes as `out` has room for.
    fn store(self, out: &mut [u64], a: Self::Integers);
    fn plus(self, a: Self::Integers, b: Self::Integers) -> Self::Integers;
    fn minus(self, a: Self::Integers, b: Self::Integers) -> Self::Integers;
    /// The product modulo `2^64`.
    fn times(self, a: Self::Integers, b: Self::Integers) -> Self::Integers;
    /// The product of the low 32 bits of each.
    fn times_low(self, a: Self::Integers, b: Self::Integers) -> Self::Integers;
    /// `a >> 32`.
    fn high(self, a: Self::Integers) -> Self::Integers;
    /// `a << 32`.
    fn raise(self, a: Self::Integers) -> Self::Integers;
    /// `a + p` where `a` is negative as a signed number, else `a`; for `-p <= a < p < 2^63`.
    fn lift(self, a: Self::Integers, p: Self::Integers) -> Self::Integers;
    /// The sum of the lanes modulo `2^64`.
    fn total(self, a: Self::Integers) -> u64;
    /// The nearest floats to integers below `2^63`.
    fn to_floats(self, a: Self::Integers) -> Self::Floats;
    /// The nearest integers to floats below `2^51` in size, in two's complement.
    fn round(self, a: Self::Floats) -> Self::Integers;
    /// `a b + c`, fused or not.
    fn fma(self, a: Self::Floats, b: Self::Floats, c: Self::Floats) -> Self::Floats;
}

/// The lanes `from..to` of the vector at `start` that lie inside a slice of `len` values.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn inside(len: usize, start: isize, width: isize) -> (isize, isize) {
    ((-start).clamp(0, width), (len as isize - start).clamp(0, width))
}

/// [`Words::load_padded`] for vectors of two words.
#[allow(dead_code, reason = "some targets have no such vectors")]
#[inline(always)]
pub fn padded_pair<V: Pod>(values: &[u64], start: isize) -> V {
    let at = |index: isize| values.get(index as usize).copied().unwrap_or(0);
    bytemuck::cast([at(start), at(start + 1)])
}

/// [`Words::store`] for vectors of two words.
#[allow(dead_code, reason = "some targets have no such vectors")]
#[inline(always)]
pub fn store_pair<V: Pod>(out: &mut [u64], a: V) {
    let lanes: [u64; 2] = bytemuck::cast(a);
    if let Some(out) = out.first_chunk_mut() {
        *out = lanes;
    } else if let Some(out) = out.first_mut() {
        *out = lanes[0];
    }
}
