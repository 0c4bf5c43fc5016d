//! Rationals in one word each, whose operations return `None` rather than overflow.

use std::fmt;

/// A fraction in lowest terms. The numerator is never `i64::MIN`, so negation cannot fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Rational {
    numerator: i64,
    denominator: u64,
}

impl Rational {
    pub(crate) const ZERO: Self = Self::integer(0);
    pub(crate) const ONE: Self = Self::integer(1);
    pub(crate) const HALF: Self = Self { numerator: 1, denominator: 2 };

    /// The numerator, which carries the sign.
    pub fn numerator(self) -> i64 {
        self.numerator
    }

    /// The denominator, which is positive.
    pub fn denominator(self) -> u64 {
        self.denominator
    }

    pub(crate) const fn integer(numerator: i64) -> Self {
        Self { numerator, denominator: 1 }
    }

    pub(crate) fn new(numerator: i128, denominator: u128) -> Option<Self> {
        if denominator == 0 {
            return None;
        }
        let common = gcd(numerator.unsigned_abs(), denominator);
        let size = i64::try_from(numerator.unsigned_abs() / common).ok()?;
        Some(Self {
            numerator: if numerator < 0 { -size } else { size },
            denominator: u64::try_from(denominator / common).ok()?,
        })
    }

    pub(crate) fn as_integer(self) -> Option<i64> {
        (self.denominator == 1).then_some(self.numerator)
    }

    pub(crate) fn plus(self, other: Self) -> Option<Self> {
        // |i64| × u64 < 2^127, so only the addition can overflow.
        let left = i128::from(self.numerator) * i128::from(other.denominator);
        let right = i128::from(other.numerator) * i128::from(self.denominator);
        let denominator = u128::from(self.denominator) * u128::from(other.denominator);
        Self::new(left.checked_add(right)?, denominator)
    }

    pub(crate) fn times(self, other: Self) -> Option<Self> {
        Self::new(
            i128::from(self.numerator) * i128::from(other.numerator),
            u128::from(self.denominator) * u128::from(other.denominator),
        )
    }

    pub(crate) fn inverse(self) -> Option<Self> {
        Self::new(
            i128::from(self.denominator) * i128::from(self.numerator.signum()),
            self.numerator.unsigned_abs().into(),
        )
    }

    /// The positive square root, if there is a rational one.
    pub(crate) fn sqrt(self) -> Option<Self> {
        let numerator = self.numerator.checked_isqrt()?;
        let root = Self::new(numerator.into(), self.denominator.isqrt().into())?;
        (numerator > 0 && root.times(root) == Some(self)).then_some(root)
    }
}

impl std::ops::Neg for Rational {
    type Output = Self;

    fn neg(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.denominator {
            1 => write!(out, "{}", self.numerator),
            denominator => write!(out, "{}/{denominator}", self.numerator),
        }
    }
}

pub(crate) fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
