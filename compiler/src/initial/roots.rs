//! Fraction roots of small polynomials, by the rational root theorem.

use crate::Fraction;
use odeseries_plan::gcd;

/// Trial division takes the square root of this many steps.
const MAX_FACTORED: u64 = 1 << 40;

const MAX_CANDIDATES: usize = 20_000;

/// The distinct rational roots, the largest first, or `None` if the numbers are too large.
///
/// A root at which evaluation overflows is missed; every root returned is one.
pub(super) fn rational_roots(polynomial: &[Fraction]) -> Option<Vec<Fraction>> {
    let lowest = polynomial.iter().position(|&c| c != Fraction::ZERO)?;
    let polynomial = &polynomial[lowest..];
    let common = polynomial.iter().try_fold(1_i64, |common, c| {
        let shared = gcd(common.unsigned_abs().into(), c.denominator().into());
        common.checked_mul(i64::try_from(u128::from(c.denominator()) / shared).ok()?)
    })?;
    let cleared = |c: &Fraction| divisors(c.times(Fraction::integer(common))?.numerator().unsigned_abs());
    let (numerators, denominators) = (cleared(polynomial.first()?)?, cleared(polynomial.last()?)?);
    if numerators.len() * denominators.len() > MAX_CANDIDATES {
        return None;
    }
    let is_root = |&at: &Fraction| {
        let value = polynomial.iter().rev().try_fold(Fraction::ZERO, |v, &c| v.times(at)?.plus(c));
        value == Some(Fraction::ZERO)
    };
    let mut roots = Vec::from_iter((lowest > 0).then_some(Fraction::ZERO));
    for &numerator in &numerators {
        for &denominator in &denominators {
            let candidate = Fraction::new(numerator.into(), denominator.into())?;
            roots.extend([candidate, -candidate].into_iter().filter(is_root));
        }
    }
    let cross = |a: &Fraction, b: &Fraction| i128::from(a.numerator()) * i128::from(b.denominator());
    roots.sort_by(|a, b| cross(b, a).cmp(&cross(a, b)));
    roots.dedup();
    Some(roots)
}

/// Whether the derivative is known not to vanish at `root`.
pub(super) fn is_simple(polynomial: &[Fraction], root: Fraction) -> bool {
    let slope = polynomial.iter().enumerate().skip(1).rev().try_fold(Fraction::ZERO, |slope, (degree, &c)| {
        slope.times(root)?.plus(c.times(Fraction::integer(degree as i64))?)
    });
    slope.is_some_and(|slope| slope != Fraction::ZERO)
}

fn divisors(n: u64) -> Option<Vec<u64>> {
    let small = (1..=n.isqrt()).filter(|&d| n.is_multiple_of(d));
    (n <= MAX_FACTORED).then(|| small.flat_map(|d| [d, n / d]).collect())
}
