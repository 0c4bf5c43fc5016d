//! NEON, on 64-bit ARM.

use std::arch::aarch64::*;

use super::lanes::{Format, Lanes, Token, read};
use super::words::{Words, padded_pair, store_pair};

/// The target itself is the proof: this file is compiled only if it has NEON.
#[derive(Clone, Copy)]
pub struct Neon;

impl Token for Neon {
    #[inline(always)]
    fn enter<T>(self, code: impl FnOnce() -> T) -> T {
        code()
    }
}

impl Neon {
    /// The whole products of the lower lanes, and of the upper ones.
    #[inline(always)]
    fn widening(self, a: uint32x4_t, b: uint32x4_t) -> [uint32x4_t; 2] {
        self.mul_add([self.splat(0); 2], a, b)
    }
}

impl Lanes for Neon {
    type Lane = u32;
    type Vector = uint32x4_t;
    const FORMAT: Format = Format::Narrow;

    #[inline(always)]
    fn splat(self, value: u64) -> uint32x4_t {
        simd!(vdupq_n_u32(value as u32))
    }
    #[inline(always)]
    fn repeat<const K: usize>(self, values: &[u32]) -> uint32x4_t {
        simd!(match K {
            1 => vdupq_n_u32(read(values)),
            2 => vreinterpretq_u32_u64(vdupq_n_u64(read(values))),
            _ => read(values),
        })
    }
    #[inline(always)]
    fn split(self, coefficients: &[u64]) -> [uint32x4_t; 2] {
        self.unzip(read(coefficients))
    }
    #[inline(always)]
    fn pack(self, coefficients: &[u64]) -> uint32x4_t {
        self.split(coefficients)[0]
    }
    #[inline(always)]
    fn add(self, a: uint32x4_t, b: uint32x4_t) -> uint32x4_t {
        simd!(vaddq_u32(a, b))
    }
    #[inline(always)]
    fn sub(self, a: uint32x4_t, b: uint32x4_t) -> uint32x4_t {
        simd!(vsubq_u32(a, b))
    }
    #[inline(always)]
    fn reduce(self, a: uint32x4_t, bound: uint32x4_t) -> uint32x4_t {
        simd!(vminq_u32(a, vsubq_u32(a, bound)))
    }
    #[inline(always)]
    fn mul(self, a: uint32x4_t, [w, quotient]: [uint32x4_t; 2], p: uint32x4_t) -> uint32x4_t {
        let [_, q] = self.unzip(self.widening(a, quotient));
        simd!(vmlsq_u32(vmulq_u32(a, w), q, p))
    }
    #[inline(always)]
    fn mul_add(self, [lower, upper]: [uint32x4_t; 2], a: uint32x4_t, b: uint32x4_t) -> [uint32x4_t; 2] {
        simd!([
            vreinterpretq_u32_u64(vmlal_u32(vreinterpretq_u64_u32(lower), vget_low_u32(a), vget_low_u32(b))),
            vreinterpretq_u32_u64(vmlal_high_u32(vreinterpretq_u64_u32(upper), a, b)),
        ])
    }
    #[inline(always)]
    fn montgomery(self, sum: [uint32x4_t; 2], p: uint32x4_t, inverse: uint32x4_t) -> uint32x4_t {
        let [low, high] = self.unzip(sum);
        let [_, multiple] = self.unzip(self.widening(simd!(vmulq_u32(low, inverse)), p));
        self.sub(self.add(high, p), multiple)
    }
    #[inline(always)]
    fn divided(self, coefficients: &[u64], p: uint32x4_t, inverse: uint32x4_t) -> uint32x4_t {
        self.montgomery(read(coefficients), p, inverse)
    }
    #[inline(always)]
    fn zip(self, [a, b]: [uint32x4_t; 2]) -> [uint32x4_t; 2] {
        simd!([vzip1q_u32(a, b), vzip2q_u32(a, b)])
    }
    #[inline(always)]
    fn unzip(self, [a, b]: [uint32x4_t; 2]) -> [uint32x4_t; 2] {
        simd!([vuzp1q_u32(a, b), vuzp2q_u32(a, b)])
    }
    #[inline(always)]
    fn widen(self, a: uint32x4_t, upper: bool) -> uint64x2_t {
        simd!(if upper { vmovl_high_u32(a) } else { vmovl_u32(vget_low_u32(a)) })
    }
}

impl Words for Neon {
    type Integers = uint64x2_t;
    type Floats = float64x2_t;
    const WIDTH: usize = 2;

    #[inline(always)]
    fn integers(self, value: u64) -> uint64x2_t {
        simd!(vdupq_n_u64(value))
    }
    #[inline(always)]
    fn floats(self, value: f64) -> float64x2_t {
        simd!(vdupq_n_f64(value))
    }
    #[inline(always)]
    fn load(self, values: &[u64]) -> uint64x2_t {
        read(values)
    }
    #[inline(always)]
    fn load_reversed(self, values: &[u64]) -> uint64x2_t {
        let a = read(values);
        simd!(vextq_u64::<1>(a, a))
    }
    #[inline(always)]
    fn load_padded(self, values: &[u64], start: isize) -> uint64x2_t {
        padded_pair(values, start)
    }
    #[inline(always)]
    fn store(self, out: &mut [u64], a: uint64x2_t) {
        store_pair(out, a);
    }
    #[inline(always)]
    fn plus(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        simd!(vaddq_u64(a, b))
    }
    #[inline(always)]
    fn minus(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        simd!(vsubq_u64(a, b))
    }
    #[inline(always)]
    fn times(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        // With the halves of `b` exchanged, one multiplication gives both cross products.
        let cross = simd!(vpaddlq_u32(vmulq_u32(vreinterpretq_u32_u64(a), vrev64q_u32(vreinterpretq_u32_u64(b)))));
        self.plus(self.raise(cross), self.times_low(a, b))
    }
    #[inline(always)]
    fn times_low(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        simd!(vmull_u32(vmovn_u64(a), vmovn_u64(b)))
    }
    #[inline(always)]
    fn high(self, a: uint64x2_t) -> uint64x2_t {
        simd!(vshrq_n_u64::<32>(a))
    }
    #[inline(always)]
    fn raise(self, a: uint64x2_t) -> uint64x2_t {
        simd!(vshlq_n_u64::<32>(a))
    }
    #[inline(always)]
    fn lift(self, a: uint64x2_t, p: uint64x2_t) -> uint64x2_t {
        simd!(vaddq_u64(a, vandq_u64(vcltzq_s64(vreinterpretq_s64_u64(a)), p)))
    }
    #[inline(always)]
    fn total(self, a: uint64x2_t) -> u64 {
        simd!(vaddvq_u64(a))
    }
    #[inline(always)]
    fn to_floats(self, a: uint64x2_t) -> float64x2_t {
        simd!(vcvtq_f64_s64(vreinterpretq_s64_u64(a)))
    }
    #[inline(always)]
    fn round(self, a: float64x2_t) -> uint64x2_t {
        simd!(vreinterpretq_u64_s64(vcvtnq_s64_f64(a)))
    }
    #[inline(always)]
    fn fma(self, a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t {
        simd!(vfmaq_f64(c, a, b))
    }
}
