//! Double-precision floats.

use std::fmt::Write;

use super::{Backend, Bulk, Decimal, Family, Kind, Ring, Roots, roots};
use crate::Function;

/// Real numbers as `f64`.
///
/// Series are found by Taylor recurrences, in quadratic time, because fast products would destroy the
/// small coefficients. A coefficient that overflows is an error; one that underflows is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Floats;

fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

/// The real roots of a polynomial with simple roots, in order: at most one lies between two of its derivative's.
fn real_roots(f: &[f64]) -> Vec<f64> {
    let Some((lead, rest)) = f.split_last().filter(|(_, rest)| !rest.is_empty()) else { return Vec::new() };
    let bound = 1.0 + rest.iter().map(|c| (c / lead).abs()).fold(0.0, f64::max);
    let derivative: Vec<_> =
        f.iter().zip(0..).skip(1).map(|(c, degree)| c * f64::from(degree) / f.len() as f64).collect();
    let ends = [vec![-bound], real_roots(&derivative), vec![bound]].concat();
    let is_positive = |x: f64| f.iter().rev().fold(0.0, |sum, c| sum * x + c) > 0.0;
    let bisect = |mut low: f64, mut high: f64| loop {
        let middle = low.midpoint(high);
        if !(low < middle && middle < high) {
            return if is_positive(low) { high } else { low };
        }
        *(if is_positive(middle) == is_positive(low) { &mut low } else { &mut high }) = middle;
    };
    ends.windows(2)
        .filter(|ends| is_positive(ends[0]) != is_positive(ends[1]))
        .map(|ends| bisect(ends[0], ends[1]))
        .collect()
}

impl Ring for Floats {
    type Element = f64;

    #[inline]
    fn integer(&self, value: i64) -> f64 {
        value as f64
    }

    #[inline]
    fn add(&self, a: &f64, b: &f64) -> f64 {
        a + b
    }

    #[inline]
    fn sub(&self, a: &f64, b: &f64) -> f64 {
        a - b
    }

    /// Adding zero turns a negative zero into the plain one.
    #[inline]
    fn mul(&self, a: &f64, b: &f64) -> f64 {
        a * b + 0.0
    }

    fn inverse(&self, a: &f64) -> Option<f64> {
        self.div(&1.0, a)
    }

    fn div(&self, a: &f64, b: &f64) -> Option<f64> {
        (*b != 0.0).then(|| a / b + 0.0)
    }

    fn is_exact(&self) -> bool {
        false
    }

    /// The real root, and of two the positive one.
    fn root(&self, a: &f64, degree: u64) -> Option<f64> {
        finite(match degree {
            2 => a.sqrt(),
            3 => a.cbrt(),
            _ if degree.is_multiple_of(2) => a.powf(1.0 / degree as f64),
            _ => a.abs().powf(1.0 / degree as f64).copysign(*a),
        })
    }

    fn function(&self, function: Function, a: &f64) -> Option<f64> {
        finite(match function {
            // The standard library's `atanh` cancels near -1, and its `asinh` overflows near the largest float.
            Function::Atanh => a.abs().atanh().copysign(*a),
            Function::Asinh if a.abs() > 1e300 => (a.abs().ln() + std::f64::consts::LN_2).copysign(*a),
            _ => function.of_float(*a),
        })
    }

    const FAMILY: Family = Family::Floats;

    fn kind() -> impl Kind<Self> {
        Hooks
    }

    #[inline(always)]
    fn backend() -> impl Backend<Self> {
        Hooks
    }
}

struct Hooks;

impl Kind<Floats> for Hooks {
    fn decimal(&self, _: &Floats, decimal: &Decimal) -> Option<f64> {
        format!("{}{}e{}", if decimal.negative { "-" } else { "" }, decimal.digits, decimal.exponent).parse().ok()
    }

    fn magnitude(&self, _: &Floats, a: &f64) -> Option<f64> {
        Some(a.abs())
    }

    fn write(&self, _: &Floats, a: &f64, text: &mut String) {
        let written =
            if *a == 0.0 || (1e-5..1e16).contains(&a.abs()) { write!(text, "{a}") } else { write!(text, "{a:e}") };
        written.expect("a string takes any text");
    }

    fn roots(&self, ring: &Floats, polynomial: &[f64]) -> Roots<f64> {
        Roots { found: real_roots(&roots::square_free(ring, polynomial).unwrap_or_default()), incomplete: false }
    }
}

impl Backend<Floats> for Hooks {
    /// Four running sums, which the compiler keeps in one vector.
    fn dot(&self, ring: &Floats, a: &[f64], b: &[f64]) -> f64 {
        let ((a, a_rest), (b_rest, b), mut sums) = (a.as_chunks::<4>(), b.as_rchunks::<4>(), [0.0; 4]);
        for (a, b) in a.iter().zip(b.iter().rev()) {
            sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[3 - lane]);
        }
        (sums[0] + sums[1]) + (sums[2] + sums[3]) + ring.sum_of_products(a_rest.iter().zip(b_rest.iter().rev()))
    }
}
