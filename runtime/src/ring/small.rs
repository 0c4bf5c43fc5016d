//! Rationals that fit two machine integers, to see what a constant is before it is reduced modulo a prime.

use std::fmt;

use super::{Ring, scalars};
use crate::Function;

/// The ring of [`Fraction`]s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Small;

/// A numerator and a positive denominator in lowest terms, or nothing if it is too large or irrational.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fraction(Option<(i64, i64)>);

impl Fraction {
    pub const UNKNOWN: Fraction = Fraction(None);

    pub fn new(numerator: i128, denominator: i128) -> Fraction {
        let (mut a, mut b) = (numerator.abs(), denominator.abs());
        while b != 0 {
            (a, b) = (b, a % b);
        }
        let divisor = a * denominator.signum();
        Fraction(i64::try_from(numerator / divisor).ok().zip(i64::try_from(denominator / divisor).ok()))
    }

    /// The same number in another ring.
    pub fn image<R: Ring>(self, ring: &R) -> Option<R::Element> {
        self.0.and_then(|(numerator, denominator)| scalars::ratio(ring, numerator.into(), denominator.into()))
    }

    pub fn is_known(self) -> bool {
        self.0.is_some()
    }

    fn with(self, other: Fraction, operation: impl Fn([i128; 4]) -> (i128, i128)) -> Fraction {
        let Some(((a, b), (c, d))) = self.0.zip(other.0) else { return Fraction::UNKNOWN };
        let (numerator, denominator) = operation([a, b, c, d].map(i128::from));
        Fraction::new(numerator, denominator)
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            Some((numerator, 1)) => write!(f, "{numerator}"),
            Some((numerator, denominator)) => write!(f, "{numerator}/{denominator}"),
            None => f.write_str("?"),
        }
    }
}

/// The real root of an integer, if that is an integer.
fn integer_root(a: i64, degree: u64) -> Option<i64> {
    let root = a.signum() * (a.unsigned_abs() as f64).powf(1.0 / degree as f64).round() as i64;
    (root.checked_pow(u32::try_from(degree).ok()?) == Some(a)).then_some(root)
}

impl Ring for Small {
    type Element = Fraction;

    fn integer(&self, value: i64) -> Fraction {
        Fraction(Some((value, 1)))
    }

    fn add(&self, a: &Fraction, b: &Fraction) -> Fraction {
        a.with(*b, |[a, b, c, d]| (a * d + c * b, b * d))
    }

    fn sub(&self, a: &Fraction, b: &Fraction) -> Fraction {
        a.with(*b, |[a, b, c, d]| (a * d - c * b, b * d))
    }

    fn mul(&self, a: &Fraction, b: &Fraction) -> Fraction {
        if self.is_zero(a) || self.is_zero(b) { self.zero() } else { a.with(*b, |[a, b, c, d]| (a * c, b * d)) }
    }

    fn inverse(&self, a: &Fraction) -> Option<Fraction> {
        (!self.is_zero(a)).then(|| a.with(*a, |[a, b, _, _]| (b, a)))
    }

    fn root(&self, a: &Fraction, degree: u64) -> Option<Fraction> {
        Some(Fraction(a.0.and_then(|(a, b)| integer_root(a, degree).zip(integer_root(b, degree)))))
    }

    fn function(&self, function: Function, a: &Fraction) -> Option<Fraction> {
        scalars::trivial_value(self, function, a).or(Some(Fraction::UNKNOWN))
    }

    #[inline]
    fn is_exact(&self) -> bool {
        true
    }
}
