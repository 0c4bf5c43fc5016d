//! SSE2, which every x86-64 CPU has: the vectors of the portable path there.
//!
//! Arrays of lanes would not do. LLVM leaves them scalar, or gathers them lane by lane.

use std::arch::asm;
use std::arch::x86_64::*;

use super::lanes::{Format, Lanes, Token, read};
use super::words::{ROUNDER, Words, padded_pair, store_pair};

/// The target itself is the proof.
#[derive(Clone, Copy)]
pub struct Sse2;

impl Token for Sse2 {
    #[inline(always)]
    fn enter<T>(self, code: impl FnOnce() -> T) -> T {
        code()
    }
}

impl Sse2 {
    #[inline(always)]
    fn odd_lanes(self, a: __m128i) -> __m128i {
        simd!(_mm_shuffle_epi32::<0xF5>(a))
    }

    /// Shoup's product of the even lanes, which leaves the odd ones zero.
    #[inline(always)]
    fn mul_even(self, a: __m128i, [w, quotient]: [__m128i; 2], p: __m128i) -> __m128i {
        self.minus(self.times_low(a, w), self.times_low(self.high(self.times_low(a, quotient)), p))
    }
}

impl Lanes for Sse2 {
    type Lane = u32;
    type Vector = __m128i;
    const FORMAT: Format = Format::Narrow;

    #[inline(always)]
    fn splat(self, value: u64) -> __m128i {
        simd!(_mm_set1_epi32(value as i32))
    }
    #[inline(always)]
    fn repeat<const K: usize>(self, values: &[u32]) -> __m128i {
        simd!(match K {
            1 => _mm_set1_epi32(read(values)),
            2 => _mm_set1_epi64x(read(values)),
            _ => read(values),
        })
    }
    #[inline(always)]
    fn split(self, coefficients: &[u64]) -> [__m128i; 2] {
        self.unzip(read(coefficients))
    }
    #[inline(always)]
    fn pack(self, coefficients: &[u64]) -> __m128i {
        self.split(coefficients)[0]
    }
    #[inline(always)]
    fn add(self, a: __m128i, b: __m128i) -> __m128i {
        simd!(_mm_add_epi32(a, b))
    }
    #[inline(always)]
    fn sub(self, a: __m128i, b: __m128i) -> __m128i {
        simd!(_mm_sub_epi32(a, b))
    }
    #[inline(always)]
    fn reduce(self, a: __m128i, bound: __m128i) -> __m128i {
        // There is no unsigned minimum, but the bound is at most 2^31, so the difference has its true sign.
        let difference = self.sub(a, bound);
        self.add(difference, simd!(_mm_and_si128(_mm_srai_epi32::<31>(difference), bound)))
    }
    #[inline(always)]
    fn mul(self, a: __m128i, [w, quotient]: [__m128i; 2], p: __m128i) -> __m128i {
        let odd = self.mul_even(self.odd_lanes(a), [self.odd_lanes(w), self.odd_lanes(quotient)], p);
        self.plus(self.mul_even(a, [w, quotient], p), self.raise(odd))
    }
    #[inline(always)]
    fn mul_add(self, [even, odd]: [__m128i; 2], a: __m128i, b: __m128i) -> [__m128i; 2] {
        [self.plus(even, self.times_low(a, b)), self.plus(odd, self.times_low(self.odd_lanes(a), self.odd_lanes(b)))]
    }
    #[inline(always)]
    fn montgomery(self, [even, odd]: [__m128i; 2], p: __m128i, inverse: __m128i) -> __m128i {
        let even = self.minus(even, self.times_low(self.times_low(even, inverse), p));
        let odd = self.minus(odd, self.times_low(self.times_low(odd, inverse), p));
        self.add(self.add(self.high(even), odd), p)
    }
    #[inline(always)]
    fn divided(self, coefficients: &[u64], p: __m128i, inverse: __m128i) -> __m128i {
        let [a, b] = read(coefficients);
        self.montgomery(simd!([_mm_unpacklo_epi64(a, b), _mm_unpackhi_epi64(a, b)]), p, inverse)
    }
    #[inline(always)]
    fn zip(self, [a, b]: [__m128i; 2]) -> [__m128i; 2] {
        simd!([_mm_unpacklo_epi32(a, b), _mm_unpackhi_epi32(a, b)])
    }
    #[inline(always)]
    fn unzip(self, [a, b]: [__m128i; 2]) -> [__m128i; 2] {
        simd! {
            let (a, b) = (_mm_castsi128_ps(a), _mm_castsi128_ps(b));
            [_mm_castps_si128(_mm_shuffle_ps::<0x88>(a, b)), _mm_castps_si128(_mm_shuffle_ps::<0xDD>(a, b))]
        }
    }
    #[inline(always)]
    fn widen(self, a: __m128i, upper: bool) -> __m128i {
        self.zip([a, self.splat(0)])[usize::from(upper)]
    }
    #[inline(always)]
    fn widen_to_floats(self, a: __m128i, upper: bool) -> __m128d {
        simd!(_mm_cvtepi32_pd(if upper { _mm_shuffle_epi32::<0xEE>(a) } else { a }))
    }
}

impl Words for Sse2 {
    type Integers = __m128i;
    type Floats = __m128d;
    const WIDTH: usize = 2;

    #[inline(always)]
    fn integers(self, value: u64) -> __m128i {
        simd!(_mm_set1_epi64x(value as i64))
    }
    #[inline(always)]
    fn floats(self, value: f64) -> __m128d {
        simd!(_mm_set1_pd(value))
    }
    #[inline(always)]
    fn load(self, values: &[u64]) -> __m128i {
        read(values)
    }
    #[inline(always)]
    fn load_reversed(self, values: &[u64]) -> __m128i {
        simd!(_mm_shuffle_epi32::<0x4E>(read(values)))
    }
    #[inline(always)]
    fn load_padded(self, values: &[u64], start: isize) -> __m128i {
        padded_pair(values, start)
    }
    #[inline(always)]
    fn store(self, out: &mut [u64], a: __m128i) {
        store_pair(out, a);
    }
    #[inline(always)]
    fn plus(self, a: __m128i, b: __m128i) -> __m128i {
        simd!(_mm_add_epi64(a, b))
    }
    #[inline(always)]
    fn minus(self, a: __m128i, b: __m128i) -> __m128i {
        simd!(_mm_sub_epi64(a, b))
    }
    #[inline(always)]
    fn times(self, a: __m128i, b: __m128i) -> __m128i {
        let cross = self.plus(self.times_low(self.high(a), b), self.times_low(a, self.high(b)));
        self.plus(self.times_low(a, b), self.raise(cross))
    }
    /// Not `_mm_mul_epu32`, which LLVM would turn into a 64-bit product when an operand is loop invariant.
    #[inline(always)]
    fn times_low(self, mut a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: one register-only instruction of the target's baseline.
        unsafe {
            asm!("pmuludq {}, {}", inout(xmm_reg) a, in(xmm_reg) b, options(pure, nomem, nostack, preserves_flags));
        }
        a
    }
    #[inline(always)]
    fn high(self, a: __m128i) -> __m128i {
        simd!(_mm_srli_epi64::<32>(a))
    }
    #[inline(always)]
    fn raise(self, a: __m128i) -> __m128i {
        simd!(_mm_slli_epi64::<32>(a))
    }
    #[inline(always)]
    fn lift(self, a: __m128i, p: __m128i) -> __m128i {
        self.plus(a, simd!(_mm_and_si128(_mm_srai_epi32::<31>(self.odd_lanes(a)), p)))
    }
    #[inline(always)]
    fn total(self, a: __m128i) -> u64 {
        bytemuck::cast::<_, [u64; 2]>(a).into_iter().fold(0, u64::wrapping_add)
    }
    #[inline(always)]
    fn to_floats(self, a: __m128i) -> __m128d {
        // Each half becomes the mantissa of a power of two, and the powers are subtracted.
        let (low_unit, high_unit) = ((1u64 << 52) as f64, (1u128 << 84) as f64);
        simd! {
            let low = _mm_or_si128(_mm_and_si128(a, self.integers(u32::MAX.into())), self.integers(low_unit.to_bits()));
            let high = _mm_or_si128(self.high(a), self.integers(high_unit.to_bits()));
            _mm_add_pd(_mm_sub_pd(_mm_castsi128_pd(high), self.floats(high_unit + low_unit)), _mm_castsi128_pd(low))
        }
    }
    #[inline(always)]
    fn round(self, a: __m128d) -> __m128i {
        self.minus(simd!(_mm_castpd_si128(_mm_add_pd(a, self.floats(ROUNDER)))), self.integers(ROUNDER.to_bits()))
    }
    #[inline(always)]
    fn fma(self, a: __m128d, b: __m128d, c: __m128d) -> __m128d {
        simd!(_mm_add_pd(_mm_mul_pd(a, b), c))
    }
}
