//! The rational numbers.

mod number;

use dashu_int::IBig;
pub use number::Rational;

use super::Ring;
use crate::value::Decimal;

/// The rational numbers, exactly. Elements are [`Rational`] values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rationals;

impl Ring for Rationals {
    type Element = Rational;

    fn integer(&self, value: i64) -> Rational {
        value.into()
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }

    fn sub(&self, a: &Rational, b: &Rational) -> Rational {
        a - b
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        a * b
    }

    fn inverse(&self, a: &Rational) -> Option<Rational> {
        a.inverse()
    }

    fn neg(&self, a: &Rational) -> Rational {
        -a
    }

    fn is_zero(&self, a: &Rational) -> bool {
        a.numerator.is_zero()
    }

    /// The rational root, and of two the positive one.
    fn root(&self, a: &Rational, degree: u64) -> Option<Rational> {
        use dashu_int::ops::BitTest;
        let (degree, (sign, size)) = (usize::try_from(degree).ok()?, a.numerator.clone().into_parts());
        if degree == 0 || degree.is_multiple_of(2) && a.numerator < IBig::ZERO {
            return None;
        }
        let root = |size: &dashu_int::UBig| match size.bit_len() {
            ..=1 => Some(size.clone()),
            bits => (degree < bits).then(|| size.nth_root(degree)).filter(|root| root.pow(degree) == *size),
        };
        Some(Rational { numerator: IBig::from_parts(sign, root(&size)?), denominator: root(&a.denominator)? })
    }

    fn decimal(&self, decimal: &Decimal) -> Option<Rational> {
        Rational::from_decimal(decimal)
    }
}
