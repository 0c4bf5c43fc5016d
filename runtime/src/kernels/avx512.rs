//! AVX-512 with IFMA.

use std::arch::asm;
use std::arch::x86_64::*;

use super::lanes::{Format, Lanes, Token, read};
use super::words::{Words, inside};

/// Proof that the CPU has AVX-512 F, DQ, VL and IFMA; `BITS` selects the lanes.
#[derive(Clone, Copy)]
pub struct Avx512<const BITS: u32>(());

impl<const BITS: u32> Avx512<BITS> {
    pub fn detect() -> Option<&'static Self> {
        let present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512ifma")
            && is_x86_feature_detected!("bmi2");
        present.then_some(&Avx512(()))
    }
}

impl<const BITS: u32> Token for Avx512<BITS> {
    #[inline(always)]
    fn enter<T>(self, code: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512dq,avx512vl,avx512ifma,bmi2")]
        fn enabled<T>(code: impl FnOnce() -> T) -> T {
            code()
        }
        simd!(enabled(code))
    }
}

/// `_mm512_mul_epu32`, which LLVM would turn into a 64-bit product when an operand is loop invariant.
#[inline]
#[target_feature(enable = "avx512f")]
fn widening(a: __m512i, b: __m512i) -> __m512i {
    let product;
    // SAFETY: one register-only instruction of the enabled set.
    unsafe {
        asm!("vpmuludq {}, {}, {}", lateout(zmm_reg) product, in(zmm_reg) a, in(zmm_reg) b,
            options(pure, nomem, nostack, preserves_flags));
    }
    product
}

#[inline]
#[target_feature(enable = "avx512f")]
fn odd_lanes(a: __m512i) -> __m512i {
    _mm512_shuffle_epi32::<0xF5>(a)
}

/// The high halves of the 64-bit lanes, interleaved.
#[inline]
#[target_feature(enable = "avx512f")]
fn high_halves(even: __m512i, odd: __m512i) -> __m512i {
    let mut halves = odd;
    // SAFETY: one register-only instruction of the enabled set. LLVM would choose a slower permutation.
    unsafe {
        asm!("vpshufd {}{{{}}}, {}, 0xF5", inout(zmm_reg) halves, in(kreg) 0x5555u16, in(zmm_reg) even,
            options(pure, nomem, nostack, preserves_flags));
    }
    halves
}

/// Hides where `a` came from, since LLVM would make several shuffles of a shuffled broadcast.
#[inline]
#[target_feature(enable = "avx512f")]
fn opaque(mut a: __m512i) -> __m512i {
    // SAFETY: no instruction at all.
    unsafe { asm!("/* {} */", inout(zmm_reg) a, options(pure, nomem, nostack, preserves_flags)) };
    a
}

/// The first `bytes` bytes, repeated.
#[inline]
#[target_feature(enable = "avx512f")]
fn broadcast<T: bytemuck::Pod>(values: &[T], bytes: usize) -> __m512i {
    match bytes {
        4 => _mm512_set1_epi32(read(values)),
        8 => _mm512_set1_epi64(read(values)),
        16 => _mm512_broadcast_i32x4(read(values)),
        32 => _mm512_broadcast_i64x4(read(values)),
        _ => read(values),
    }
}

const EVEN: [u32; 16] = [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30];
const ODD: [u32; 16] = [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31];

impl Avx512<32> {
    #[inline(always)]
    fn select(self, [a, b]: [__m512i; 2], lanes: [u32; 16]) -> __m512i {
        simd!(_mm512_permutex2var_epi32(a, bytemuck::cast(lanes), b))
    }
}

impl Lanes for Avx512<32> {
    type Lane = u32;
    type Vector = __m512i;
    const FORMAT: Format = Format::Narrow;

    #[inline(always)]
    fn splat(self, value: u64) -> __m512i {
        simd!(_mm512_set1_epi32(value as i32))
    }
    #[inline(always)]
    fn repeat<const K: usize>(self, values: &[u32]) -> __m512i {
        simd!(if K == 1 { broadcast(values, 4) } else { opaque(broadcast(values, 4 * K)) })
    }
    #[inline(always)]
    fn split(self, coefficients: &[u64]) -> [__m512i; 2] {
        self.unzip(read(coefficients))
    }
    #[inline(always)]
    fn pack(self, coefficients: &[u64]) -> __m512i {
        self.select(read(coefficients), EVEN)
    }
    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        simd!(_mm512_add_epi32(a, b))
    }
    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        simd!(_mm512_sub_epi32(a, b))
    }
    #[inline(always)]
    fn reduce(self, a: __m512i, bound: __m512i) -> __m512i {
        simd!(_mm512_min_epu32(a, _mm512_sub_epi32(a, bound)))
    }
    #[inline(always)]
    fn mul(self, a: __m512i, [w, quotient]: [__m512i; 2], p: __m512i) -> __m512i {
        simd! {
            let q = high_halves(widening(a, quotient), widening(odd_lanes(a), odd_lanes(quotient)));
            _mm512_sub_epi32(_mm512_mullo_epi32(a, w), _mm512_mullo_epi32(q, p))
        }
    }
    #[inline(always)]
    fn mul_add(self, [even, odd]: [__m512i; 2], a: __m512i, b: __m512i) -> [__m512i; 2] {
        simd!([_mm512_add_epi64(even, widening(a, b)), _mm512_add_epi64(odd, widening(odd_lanes(a), odd_lanes(b)))])
    }
    #[inline(always)]
    fn montgomery(self, [even, odd]: [__m512i; 2], p: __m512i, inverse: __m512i) -> __m512i {
        simd! {
            let even = _mm512_sub_epi64(even, widening(widening(even, inverse), p));
            let odd = _mm512_sub_epi64(odd, widening(widening(odd, inverse), p));
            _mm512_add_epi32(high_halves(even, odd), p)
        }
    }
    #[inline(always)]
    fn zip(self, pair: [__m512i; 2]) -> [__m512i; 2] {
        [
            self.select(pair, [0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23]),
            self.select(pair, [8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31]),
        ]
    }
    #[inline(always)]
    fn unzip(self, pair: [__m512i; 2]) -> [__m512i; 2] {
        [self.select(pair, EVEN), self.select(pair, ODD)]
    }
    #[inline(always)]
    fn widen(self, a: __m512i, upper: bool) -> __m512i {
        simd!(_mm512_cvtepu32_epi64(bytemuck::cast::<_, [__m256i; 2]>(a)[usize::from(upper)]))
    }
}

impl Avx512<52> {
    #[inline(always)]
    fn select(self, [a, b]: [__m512i; 2], lanes: [u64; 8]) -> __m512i {
        simd!(_mm512_permutex2var_epi64(a, bytemuck::cast(lanes), b))
    }
}

impl Lanes for Avx512<52> {
    type Lane = u64;
    type Vector = __m512i;
    const FORMAT: Format = Format::Ifma;

    #[inline(always)]
    fn splat(self, value: u64) -> __m512i {
        self.integers(value)
    }
    #[inline(always)]
    fn repeat<const K: usize>(self, values: &[u64]) -> __m512i {
        simd!(broadcast(values, 8 * K))
    }
    #[inline(always)]
    fn split(self, coefficients: &[u64]) -> [__m512i; 2] {
        let a = read(coefficients);
        simd!([_mm512_and_si512(a, self.splat((1 << 49) - 1)), _mm512_srli_epi64::<49>(a)])
    }
    #[inline(always)]
    fn pack(self, coefficients: &[u64]) -> __m512i {
        read(coefficients)
    }
    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        self.plus(a, b)
    }
    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        self.minus(a, b)
    }
    #[inline(always)]
    fn reduce(self, a: __m512i, bound: __m512i) -> __m512i {
        simd!(_mm512_min_epu64(a, _mm512_sub_epi64(a, bound)))
    }
    #[inline(always)]
    fn mul(self, a: __m512i, [w, quotient]: [__m512i; 2], p: __m512i) -> __m512i {
        let zero = self.splat(0);
        let [_, q] = self.mul_add([zero; 2], a, quotient);
        self.trim(self.mul_low(self.mul_low(zero, a, w), q, self.sub(zero, p)))
    }
    #[inline(always)]
    fn mul_add(self, [low, high]: [__m512i; 2], a: __m512i, b: __m512i) -> [__m512i; 2] {
        simd!([_mm512_madd52lo_epu64(low, a, b), _mm512_madd52hi_epu64(high, a, b)])
    }
    #[inline(always)]
    fn montgomery(self, [low, high]: [__m512i; 2], p: __m512i, inverse: __m512i) -> __m512i {
        simd! {
            let zero = _mm512_setzero_si512();
            let multiple = _mm512_madd52hi_epu64(zero, _mm512_madd52lo_epu64(zero, low, inverse), p);
            self.sub(self.add(self.add(high, p), _mm512_srli_epi64::<52>(low)), multiple)
        }
    }
    #[inline(always)]
    fn zip(self, pair: [__m512i; 2]) -> [__m512i; 2] {
        [self.select(pair, [0, 8, 1, 9, 2, 10, 3, 11]), self.select(pair, [4, 12, 5, 13, 6, 14, 7, 15])]
    }
    #[inline(always)]
    fn unzip(self, pair: [__m512i; 2]) -> [__m512i; 2] {
        [self.select(pair, [0, 2, 4, 6, 8, 10, 12, 14]), self.select(pair, [1, 3, 5, 7, 9, 11, 13, 15])]
    }
    #[inline(always)]
    fn widen(self, a: __m512i, _: bool) -> __m512i {
        a
    }
    #[inline(always)]
    fn mul_low(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        simd!(_mm512_madd52lo_epu64(sum, a, b))
    }
    #[inline(always)]
    fn fold(self, a: __m512i, table: __m512i) -> __m512i {
        simd!(self.add(a, _mm512_permutexvar_epi64(_mm512_srli_epi64::<49>(a), table)))
    }
    #[inline(always)]
    fn trim(self, a: __m512i) -> __m512i {
        simd!(_mm512_and_si512(a, self.splat((1 << 52) - 1)))
    }
}

impl<const BITS: u32> Words for Avx512<BITS> {
    type Integers = __m512i;
    type Floats = __m512d;
    const WIDTH: usize = 8;

    #[inline(always)]
    fn integers(self, value: u64) -> __m512i {
        simd!(_mm512_set1_epi64(value as i64))
    }
    #[inline(always)]
    fn floats(self, value: f64) -> __m512d {
        simd!(_mm512_set1_pd(value))
    }
    #[inline(always)]
    fn load(self, values: &[u64]) -> __m512i {
        read(values)
    }
    #[inline(always)]
    fn load_reversed(self, values: &[u64]) -> __m512i {
        simd!(_mm512_permutexvar_epi64(bytemuck::cast([7u64, 6, 5, 4, 3, 2, 1, 0]), read(values)))
    }
    #[inline(always)]
    fn load_padded(self, values: &[u64], start: isize) -> __m512i {
        let (from, to) = inside(values.len(), start, 8);
        let mask = (!0u32 << from) & !(!0u32 << to);
        // SAFETY: the token proves the instruction, and the mask admits only lanes inside `values`.
        unsafe { _mm512_maskz_loadu_epi64(mask as u8, values.as_ptr().wrapping_offset(start).cast()) }
    }
    #[inline(always)]
    fn store(self, out: &mut [u64], a: __m512i) {
        if let Some(out) = out.first_chunk_mut::<8>() {
            *out = bytemuck::cast(a);
        } else {
            // SAFETY: the token proves the instruction, and the mask admits only lanes inside `out`.
            unsafe { _mm512_mask_storeu_epi64(out.as_mut_ptr().cast(), (1 << out.len()) - 1, a) }
        }
    }
    #[inline(always)]
    fn plus(self, a: __m512i, b: __m512i) -> __m512i {
        simd!(_mm512_add_epi64(a, b))
    }
    #[inline(always)]
    fn minus(self, a: __m512i, b: __m512i) -> __m512i {
        simd!(_mm512_sub_epi64(a, b))
    }
    #[inline(always)]
    fn times(self, a: __m512i, b: __m512i) -> __m512i {
        simd!(_mm512_mullo_epi64(a, b))
    }
    #[inline(always)]
    fn times_low(self, a: __m512i, b: __m512i) -> __m512i {
        simd!(widening(a, b))
    }
    #[inline(always)]
    fn high(self, a: __m512i) -> __m512i {
        simd!(_mm512_srli_epi64::<32>(a))
    }
    #[inline(always)]
    fn raise(self, a: __m512i) -> __m512i {
        simd!(_mm512_slli_epi64::<32>(a))
    }
    #[inline(always)]
    fn lift(self, a: __m512i, p: __m512i) -> __m512i {
        simd!(_mm512_min_epu64(a, self.plus(a, p)))
    }
    #[inline(always)]
    fn total(self, a: __m512i) -> u64 {
        simd!(_mm512_reduce_add_epi64(a) as u64)
    }
    #[inline(always)]
    fn to_floats(self, a: __m512i) -> __m512d {
        simd!(_mm512_cvtepi64_pd(a))
    }
    #[inline(always)]
    fn round(self, a: __m512d) -> __m512i {
        simd!(_mm512_cvtpd_epi64(a))
    }
    #[inline(always)]
    fn fma(self, a: __m512d, b: __m512d, c: __m512d) -> __m512d {
        simd!(_mm512_fmadd_pd(a, b, c))
    }
}
