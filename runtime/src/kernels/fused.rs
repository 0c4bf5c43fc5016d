//! Running float code with fused multiply-adds and wide vectors, where the CPU has them.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::{__m256d, _mm256_add_pd, _mm256_fmadd_pd};

use super::Path;
use crate::Error;

/// Arithmetic on `f64`, one at a time or four. A value of the type exists only if the CPU has its instructions.
pub trait Doubles: Copy {
    /// Four numbers in a register.
    type Vector: Copy;

    /// `a b + c`.
    fn fma(self, a: f64, b: f64, c: f64) -> f64;
    /// The same in each lane.
    fn fmas(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// `a + b` in each lane.
    fn adds(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The vector of these numbers.
    fn vector(self, lanes: [f64; 4]) -> Self::Vector;
    /// The numbers in a vector.
    fn lanes(self, vector: Self::Vector) -> [f64; 4];
}

/// Plain Rust, which is fused only where every CPU of the target has that.
#[derive(Clone, Copy)]
struct Plain<const FUSED: bool>;

impl<const FUSED: bool> Doubles for Plain<FUSED> {
    type Vector = [f64; 4];

    #[inline(always)]
    fn fma(self, a: f64, b: f64, c: f64) -> f64 {
        if FUSED { a.mul_add(b, c) } else { a * b + c }
    }

    #[inline(always)]
    fn fmas(self, a: [f64; 4], b: [f64; 4], c: [f64; 4]) -> [f64; 4] {
        [self.fma(a[0], b[0], c[0]), self.fma(a[1], b[1], c[1]), self.fma(a[2], b[2], c[2]), self.fma(a[3], b[3], c[3])]
    }

    #[inline(always)]
    fn adds(self, a: [f64; 4], b: [f64; 4]) -> [f64; 4] {
        [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]]
    }

    #[inline(always)]
    fn vector(self, lanes: [f64; 4]) -> [f64; 4] {
        lanes
    }

    #[inline(always)]
    fn lanes(self, vector: [f64; 4]) -> [f64; 4] {
        vector
    }
}

#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
struct Avx;

#[cfg(target_arch = "x86_64")]
impl Doubles for Avx {
    type Vector = __m256d;

    #[inline(always)]
    fn fma(self, a: f64, b: f64, c: f64) -> f64 {
        a.mul_add(b, c)
    }

    #[inline(always)]
    fn fmas(self, a: __m256d, b: __m256d, c: __m256d) -> __m256d {
        simd!(_mm256_fmadd_pd(a, b, c))
    }

    #[inline(always)]
    fn adds(self, a: __m256d, b: __m256d) -> __m256d {
        simd!(_mm256_add_pd(a, b))
    }

    #[inline(always)]
    fn vector(self, lanes: [f64; 4]) -> __m256d {
        // SAFETY: both types are 32 bytes, of which any pattern is valid.
        unsafe { std::mem::transmute(lanes) }
    }

    #[inline(always)]
    fn lanes(self, vector: __m256d) -> [f64; 4] {
        // SAFETY: as for `vector`.
        unsafe { std::mem::transmute(vector) }
    }
}

/// Code that is compiled for each arithmetic. Its `run` must be inlined, with all that it calls.
pub trait Work {
    /// Does the work.
    fn run(self, a: impl Doubles);
}

/// Whether fused code is run. Only [`Fusion::chosen`] can say that it is.
#[derive(Clone, Copy, Debug)]
pub struct Fusion(bool);

impl Fusion {
    /// That of the path in use.
    pub fn chosen() -> Result<Fusion, Error> {
        let is_wide = !matches!(Path::chosen()?.name, "scalar" | "portable");
        #[cfg(target_arch = "x86_64")]
        let is_wide = is_wide && is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
        Ok(Fusion(is_wide))
    }

    /// Runs the work.
    #[inline]
    pub fn run<W: Work>(self, work: W) {
        #[cfg(target_arch = "x86_64")]
        {
            #[target_feature(enable = "avx2,fma")]
            fn fused<W: Work>(work: W) {
                work.run(Avx);
            }
            // SAFETY: the flag is set only where both features were detected.
            if self.0 { unsafe { fused(work) } } else { work.run(Plain::<false>) }
        }
        #[cfg(not(target_arch = "x86_64"))]
        if self.0 { work.run(Plain::<true>) } else { work.run(Plain::<false>) }
    }
}
