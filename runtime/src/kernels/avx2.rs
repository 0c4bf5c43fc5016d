//! AVX2 with FMA.

use std::arch::asm;
use std::arch::x86_64::*;

use super::lanes::{Format, Lanes, Token, read};
use super::words::{ROUNDER, Words, inside};

/// Proof that the CPU has AVX2, FMA and BMI2.
#[derive(Clone, Copy)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<&'static Self> {
        let present =
            is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") && is_x86_feature_detected!("bmi2");
        present.then_some(&Avx2(()))
    }

    /// All ones in the lanes `from..to`.
    #[inline(always)]
    fn mask(self, from: isize, to: isize) -> __m256i {
        let lanes = bytemuck::cast([0u64, 1, 2, 3]);
        let (from, to) = (self.integers(from as u64), self.integers(to as u64));
        simd!(_mm256_andnot_si256(_mm256_cmpgt_epi64(from, lanes), _mm256_cmpgt_epi64(to, lanes)))
    }
}

impl Token for Avx2 {
    #[inline(always)]
    fn enter<T>(self, code: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,fma,bmi2")]
        fn enabled<T>(code: impl FnOnce() -> T) -> T {
            code()
        }
        simd!(enabled(code))
    }
}

/// `_mm256_mul_epu32`, which LLVM would turn into a 64-bit product when an operand is loop invariant.
#[inline]
#[target_feature(enable = "avx2")]
fn widening(a: __m256i, b: __m256i) -> __m256i {
    let product;
    // SAFETY: one register-only instruction of the enabled set.
    unsafe {
        asm!("vpmuludq {}, {}, {}", lateout(ymm_reg) product, in(ymm_reg) a, in(ymm_reg) b,
            options(pure, nomem, nostack, preserves_flags));
    }
    product
}

#[inline]
#[target_feature(enable = "avx2")]
fn odd_lanes(a: __m256i) -> __m256i {
    _mm256_shuffle_epi32::<0xF5>(a)
}

/// The high halves of the 64-bit lanes, interleaved.
#[inline]
#[target_feature(enable = "avx2")]
fn high_halves(even: __m256i, odd: __m256i) -> __m256i {
    _mm256_blend_epi32::<0xAA>(odd_lanes(even), odd)
}

impl Lanes for Avx2 {
    type Lane = u32;
    type Vector = __m256i;
    const FORMAT: Format = Format::Narrow;

    #[inline(always)]
    fn splat(self, value: u64) -> __m256i {
        simd!(_mm256_set1_epi32(value as i32))
    }
    #[inline(always)]
    fn repeat<const K: usize>(self, values: &[u32]) -> __m256i {
        simd!(match K {
            1 => _mm256_set1_epi32(read(values)),
            2 => _mm256_blend_epi32::<0xF0>(_mm256_set1_epi32(read(values)), _mm256_set1_epi32(read(&values[1..]))),
            4 => _mm256_castpd_si256(_mm256_permute_pd::<0b1100>(_mm256_broadcast_pd(&read(values)))),
            _ => read(values),
        })
    }
    #[inline(always)]
    fn split(self, coefficients: &[u64]) -> [__m256i; 2] {
        self.unzip(read(coefficients))
    }
    #[inline(always)]
    fn pack(self, coefficients: &[u64]) -> __m256i {
        self.split(coefficients)[0]
    }
    #[inline(always)]
    fn add(self, a: __m256i, b: __m256i) -> __m256i {
        simd!(_mm256_add_epi32(a, b))
    }
    #[inline(always)]
    fn sub(self, a: __m256i, b: __m256i) -> __m256i {
        simd!(_mm256_sub_epi32(a, b))
    }
    #[inline(always)]
    fn reduce(self, a: __m256i, bound: __m256i) -> __m256i {
        simd!(_mm256_min_epu32(a, _mm256_sub_epi32(a, bound)))
    }
    #[inline(always)]
    fn mul(self, a: __m256i, [w, quotient]: [__m256i; 2], p: __m256i) -> __m256i {
        simd! {
            let q = high_halves(widening(a, quotient), widening(odd_lanes(a), odd_lanes(quotient)));
            _mm256_sub_epi32(_mm256_mullo_epi32(a, w), _mm256_mullo_epi32(q, p))
        }
    }
    #[inline(always)]
    fn mul_add(self, [even, odd]: [__m256i; 2], a: __m256i, b: __m256i) -> [__m256i; 2] {
        simd!([self.plus(even, widening(a, b)), self.plus(odd, widening(odd_lanes(a), odd_lanes(b)))])
    }
    #[inline(always)]
    fn montgomery(self, [even, odd]: [__m256i; 2], p: __m256i, inverse: __m256i) -> __m256i {
        simd! {
            let even = self.minus(even, widening(widening(even, inverse), p));
            let odd = self.minus(odd, widening(widening(odd, inverse), p));
            self.add(high_halves(even, odd), p)
        }
    }
    #[inline(always)]
    fn divided(self, coefficients: &[u64], p: __m256i, inverse: __m256i) -> __m256i {
        let [a, b] = read::<_, [__m256i; 2]>(coefficients);
        simd! {
            let a = _mm256_castsi256_ps(self.minus(a, widening(widening(a, inverse), p)));
            let b = _mm256_castsi256_ps(self.minus(b, widening(widening(b, inverse), p)));
            self.add(_mm256_permute4x64_epi64::<0xD8>(_mm256_castps_si256(_mm256_shuffle_ps::<0xDD>(a, b))), p)
        }
    }
    /// Only the first level crosses the halves of a register, which from then on keep their blocks.
    #[inline(always)]
    fn deal<const K: usize>(self, [a, b]: [__m256i; 2]) -> [__m256i; 2] {
        simd!(match K {
            2 => [_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b)],
            _ => [_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)],
        })
    }
    #[inline(always)]
    fn gather<const K: usize>(self, [a, b]: [__m256i; 2]) -> [__m256i; 2] {
        if K == 2 {
            return self.deal::<2>([a, b]);
        }
        simd! {
            let (a, b) = (_mm256_castsi256_ps(a), _mm256_castsi256_ps(b));
            bytemuck::cast([_mm256_shuffle_ps::<0x88>(a, b), _mm256_shuffle_ps::<0xDD>(a, b)])
        }
    }
    #[inline(always)]
    fn zip(self, [a, b]: [__m256i; 2]) -> [__m256i; 2] {
        simd! {
            let (low, high) = (_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
            [_mm256_permute2x128_si256::<0x20>(low, high), _mm256_permute2x128_si256::<0x31>(low, high)]
        }
    }
    #[inline(always)]
    fn unzip(self, [a, b]: [__m256i; 2]) -> [__m256i; 2] {
        simd! {
            let low = _mm256_castsi256_ps(_mm256_permute2x128_si256::<0x20>(a, b));
            let high = _mm256_castsi256_ps(_mm256_permute2x128_si256::<0x31>(a, b));
            bytemuck::cast([_mm256_shuffle_ps::<0x88>(low, high), _mm256_shuffle_ps::<0xDD>(low, high)])
        }
    }
    #[inline(always)]
    fn widen_to_floats(self, a: __m256i, upper: bool) -> __m256d {
        simd!(_mm256_cvtepi32_pd(bytemuck::cast::<_, [__m128i; 2]>(a)[usize::from(upper)]))
    }
    #[inline(always)]
    fn widen(self, a: __m256i, upper: bool) -> __m256i {
        simd!(_mm256_cvtepu32_epi64(bytemuck::cast::<_, [__m128i; 2]>(a)[usize::from(upper)]))
    }
}

impl Words for Avx2 {
    type Integers = __m256i;
    type Floats = __m256d;
    const WIDTH: usize = 4;

    #[inline(always)]
    fn integers(self, value: u64) -> __m256i {
        simd!(_mm256_set1_epi64x(value as i64))
    }
    #[inline(always)]
    fn floats(self, value: f64) -> __m256d {
        simd!(_mm256_set1_pd(value))
    }
    #[inline(always)]
    fn load(self, values: &[u64]) -> __m256i {
        read(values)
    }
    #[inline(always)]
    fn load_reversed(self, values: &[u64]) -> __m256i {
        simd!(_mm256_permute4x64_epi64::<0x1B>(read(values)))
    }
    #[inline(always)]
    fn load_padded(self, values: &[u64], start: isize) -> __m256i {
        let (from, to) = inside(values.len(), start, 4);
        // SAFETY: the token proves the instruction, and the mask admits only lanes inside `values`.
        unsafe { _mm256_maskload_epi64(values.as_ptr().wrapping_offset(start).cast(), self.mask(from, to)) }
    }
    #[inline(always)]
    fn store(self, out: &mut [u64], a: __m256i) {
        let lanes: [u64; 4] = bytemuck::cast(a);
        match out.first_chunk_mut() {
            Some(out) => *out = lanes,
            None => out.iter_mut().zip(lanes).for_each(|(out, lane)| *out = lane),
        }
    }
    #[inline(always)]
    fn plus(self, a: __m256i, b: __m256i) -> __m256i {
        simd!(_mm256_add_epi64(a, b))
    }
    #[inline(always)]
    fn minus(self, a: __m256i, b: __m256i) -> __m256i {
        simd!(_mm256_sub_epi64(a, b))
    }
    #[inline(always)]
    fn times(self, a: __m256i, b: __m256i) -> __m256i {
        let cross = self.plus(self.times_low(self.high(a), b), self.times_low(a, self.high(b)));
        self.plus(self.times_low(a, b), self.raise(cross))
    }
    #[inline(always)]
    fn times_low(self, a: __m256i, b: __m256i) -> __m256i {
        simd!(widening(a, b))
    }
    #[inline(always)]
    fn high(self, a: __m256i) -> __m256i {
        simd!(_mm256_srli_epi64::<32>(a))
    }
    #[inline(always)]
    fn raise(self, a: __m256i) -> __m256i {
        simd!(_mm256_slli_epi64::<32>(a))
    }
    #[inline(always)]
    fn lift(self, a: __m256i, p: __m256i) -> __m256i {
        simd!(self.plus(a, _mm256_and_si256(p, _mm256_cmpgt_epi64(_mm256_setzero_si256(), a))))
    }
    #[inline(always)]
    fn total(self, a: __m256i) -> u64 {
        bytemuck::cast::<_, [u64; 4]>(a).into_iter().fold(0, u64::wrapping_add)
    }
    #[inline(always)]
    fn to_floats(self, a: __m256i) -> __m256d {
        // Each half becomes the mantissa of a power of two, and the powers are subtracted.
        let (low_unit, high_unit) = ((1u64 << 52) as f64, (1u128 << 84) as f64);
        simd! {
            let low = _mm256_blend_epi32::<0xAA>(a, self.integers(low_unit.to_bits()));
            let high = _mm256_or_si256(self.high(a), self.integers(high_unit.to_bits()));
            let high = _mm256_sub_pd(_mm256_castsi256_pd(high), self.floats(high_unit + low_unit));
            _mm256_add_pd(high, _mm256_castsi256_pd(low))
        }
    }
    #[inline(always)]
    fn round(self, a: __m256d) -> __m256i {
        simd!(self.minus(_mm256_castpd_si256(_mm256_add_pd(a, self.floats(ROUNDER))), self.integers(ROUNDER.to_bits())))
    }
    #[inline(always)]
    fn fma(self, a: __m256d, b: __m256d, c: __m256d) -> __m256d {
        simd!(_mm256_fmadd_pd(a, b, c))
    }
}
