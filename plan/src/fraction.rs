//! Fractions of one word over another, whose operations return `None` rather than overflow.

use std::fmt;

/// A fraction in lowest terms. The numerator is never `i64::MIN`, so negation cannot fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Fraction {
    numerator: i64,
    denominator: u64,
}

impl Fraction {
    /// 0.
    pub const ZERO: Self = Self::integer(0);
    /// 1.
    pub const ONE: Self = Self::integer(1);
    /// 1/2.
    pub const HALF: Self = Self { numerator: 1, denominator: 2 };

    /// The numerator, which carries the sign.
    pub fn numerator(self) -> i64 {
        self.numerator
    }

    /// The denominator, which is positive.
    pub fn denominator(self) -> u64 {
        self.denominator
    }

    /// An integer other than `i64::MIN`.
    pub const fn integer(numerator: i64) -> Self {
        Self { numerator, denominator: 1 }
    }

    /// The quotient, unless the denominator is 0 or a part is too large.
    pub fn new(numerator: i128, denominator: u128) -> Option<Self> {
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

    /// The numerator, if the denominator is 1.
    pub fn as_integer(self) -> Option<i64> {
        (self.denominator == 1).then_some(self.numerator)
    }

    /// The sum.
    pub fn plus(self, other: Self) -> Option<Self> {
        // |i64| × u64 < 2^127, so only the addition can overflow.
        let left = i128::from(self.numerator) * i128::from(other.denominator);
        let right = i128::from(other.numerator) * i128::from(self.denominator);
        let denominator = u128::from(self.denominator) * u128::from(other.denominator);
        Self::new(left.checked_add(right)?, denominator)
    }

    /// The product.
    pub fn times(self, other: Self) -> Option<Self> {
        Self::new(
            i128::from(self.numerator) * i128::from(other.numerator),
            u128::from(self.denominator) * u128::from(other.denominator),
        )
    }

    /// The inverse.
    pub fn inverse(self) -> Option<Self> {
        Self::new(
            i128::from(self.denominator) * i128::from(self.numerator.signum()),
            self.numerator.unsigned_abs().into(),
        )
    }

    /// The rational root of this degree, and of two the positive one.
    pub fn root(self, degree: u64) -> Option<Self> {
        let root = |a: i128| {
            let near = a.signum() * (a.unsigned_abs() as f64).powf(1.0 / degree as f64).round() as i128;
            (near.checked_pow(u32::try_from(degree).ok()?) == Some(a)).then_some(near)
        };
        if degree == 1 {
            return Some(self);
        }
        Self::new(root(self.numerator.into())?, root(self.denominator.into())?.unsigned_abs())
    }

    /// The square root, if there is a rational one above 0.
    pub fn sqrt(self) -> Option<Self> {
        self.root(2).filter(|&root| root != Self::ZERO)
    }
}

impl std::ops::Neg for Fraction {
    type Output = Self;

    fn neg(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.denominator {
            1 => write!(out, "{}", self.numerator),
            denominator => write!(out, "{}/{denominator}", self.numerator),
        }
    }
}

/// The greatest common divisor.
pub fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
