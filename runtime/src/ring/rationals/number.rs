//! Fractions of any size.

use std::cmp::Ordering;
use std::{fmt, ops};

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig, Word};
use odeseries_plan::Fraction;

use super::{Rationals, digits};
use crate::ring::{Decimal, Literal};
use crate::{Error, Ring};

/// A fraction of any size, always in lowest terms. It prints as `-7/3`, or as `5` if it is an integer.
///
/// It converts from any primitive integer, and by [`str::parse`] from `-7/3` or `2.5e-3`. The operator `/`
/// panics on a zero divisor, as it does for integers; [`Ring::div`] returns `None` instead.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational {
    // `dashu`'s own fractions cannot be made without a quadratic gcd, even from parts known to be coprime.
    pub(super) numerator: IBig,
    pub(super) denominator: UBig,
}

/// The greatest common divisor of `a` and a positive `b`.
pub(super) fn gcd(a: &IBig, b: &UBig) -> UBig {
    if b.is_one() { UBig::ONE } else { a.gcd(b) }
}

/// The `sign`, and then the numbers that have these words with a slash between them.
fn decimal(sign: &str, parts: &[&[Word]]) -> String {
    let mut text = Vec::from(sign);
    for (index, words) in parts.iter().enumerate() {
        text.extend((index > 0).then_some(b'/'));
        digits::write(words, &mut text);
    }
    String::from_utf8(text).expect("digits are ASCII")
}

/// `f` times the least common multiple of its denominators.
pub(super) fn integral(f: &[Rational]) -> Vec<IBig> {
    let common = f.iter().fold(UBig::ONE, |common, c| &c.denominator / gcd(common.as_ibig(), &c.denominator) * common);
    f.iter().map(|c| &c.numerator * (&common / &c.denominator)).collect()
}

impl Rational {
    pub(super) const ZERO: Rational = Rational::whole(IBig::ZERO);

    pub(super) const fn whole(numerator: IBig) -> Rational {
        Rational { numerator, denominator: UBig::ONE }
    }

    /// The quotient by a positive `denominator`.
    pub(super) fn reduced(numerator: IBig, denominator: UBig) -> Rational {
        crate::memory::checkpoint();
        let common = gcd(&numerator, &denominator);
        Rational { numerator: numerator / &common, denominator: denominator / common }
    }

    pub(super) fn from_decimal(decimal: &Decimal) -> Option<Rational> {
        let digits: IBig = decimal.digits.parse().ok()?;
        let digits = if decimal.negative { -digits } else { digits };
        let power = UBig::from(10u8).pow(decimal.exponent.unsigned_abs() as usize);
        Some(if decimal.exponent < 0 { Rational::reduced(digits, power) } else { Rational::whole(digits * power) })
    }

    /// The numerator in decimal, with the sign.
    pub fn numerator(&self) -> String {
        decimal(if self.numerator < IBig::ZERO { "-" } else { "" }, &[self.numerator.as_sign_words().1])
    }

    /// The denominator in decimal. It is positive.
    pub fn denominator(&self) -> String {
        decimal("", &[self.denominator.as_words()])
    }

    /// Whether the denominator is 1.
    pub fn is_integer(&self) -> bool {
        self.denominator.is_one()
    }

    /// The nearest float, which is infinite beyond their range. A subnormal one may be off in its last place.
    pub fn to_f64(&self) -> f64 {
        let size = (&self.numerator).unsigned_abs();
        let shift = 66 + self.denominator.bit_len() as isize - size.bit_len() as isize;
        let (quotient, rest) = (size << shift.max(0) as usize).div_rem(&self.denominator << (-shift).max(0) as usize);
        // The lowest of these 66 or 67 bits records a remainder, so that it breaks ties.
        let rounded = (quotient | UBig::from(!rest.is_zero())).to_f64().value();
        let exponent = -shift.clamp(-2000, 2000) as i32;
        let size = rounded * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2);
        if self.numerator < IBig::ZERO { -size } else { size }
    }

    pub(crate) fn bits(&self) -> [usize; 2] {
        [self.numerator.bit_len(), self.denominator.bit_len()]
    }

    pub(super) fn inverse(&self) -> Option<Rational> {
        let (sign, denominator) = self.numerator.clone().into_parts();
        let numerator = IBig::from_parts(sign, self.denominator.clone());
        (!denominator.is_zero()).then_some(Rational { numerator, denominator })
    }

    /// The sum, with Henrici's two small gcds in place of one large.
    fn plus(&self, other: &Rational) -> Rational {
        crate::memory::checkpoint();
        if self.numerator.is_zero() || other.numerator.is_zero() {
            return if self.numerator.is_zero() { other } else { self }.clone();
        }
        if self.denominator == other.denominator {
            return Rational::reduced(&self.numerator + &other.numerator, self.denominator.clone());
        }
        let common = gcd(self.denominator.as_ibig(), &other.denominator);
        let (left, right) = (&self.denominator / &common, &other.denominator / &common);
        let sum = Rational::reduced(&self.numerator * &right + &other.numerator * &left, common);
        Rational { numerator: sum.numerator, denominator: sum.denominator * left * right }
    }

    fn times(&self, other: &Rational) -> Rational {
        crate::memory::checkpoint();
        if self.numerator.is_zero() || other.numerator.is_zero() {
            return Rational::ZERO;
        }
        let left = Rational::reduced(self.numerator.clone(), other.denominator.clone());
        let right = Rational::reduced(other.numerator.clone(), self.denominator.clone());
        Rational { numerator: left.numerator * right.numerator, denominator: left.denominator * right.denominator }
    }

    /// A quotient of long integers, of which the second is not zero.
    #[doc(hidden)]
    pub fn of(numerator: IBig, denominator: UBig) -> Rational {
        if denominator.is_one() { Rational::whole(numerator) } else { Rational::reduced(numerator, denominator) }
    }

    /// The numerator and the denominator.
    #[doc(hidden)]
    pub fn parts(&self) -> (&IBig, &UBig) {
        (&self.numerator, &self.denominator)
    }

    /// The same in words, if it fits.
    #[doc(hidden)]
    pub fn small(&self) -> Option<Fraction> {
        Fraction::new(i64::try_from(&self.numerator).ok()?.into(), u64::try_from(&self.denominator).ok()?.into())
    }

    /// The least natural number that it equals modulo a whole `modulus`, unless that shares a factor with the denominator.
    #[doc(hidden)]
    pub fn residue(&self, modulus: &Rational) -> Option<Rational> {
        let ring = ConstDivisor::new((&modulus.numerator).unsigned_abs());
        let inverse = ring.reduce(self.denominator.clone()).inv()?;
        Some(Rational::whole((ring.reduce(self.numerator.clone()) * inverse).residue().into()))
    }

    /// The image in any ring, unless the denominator has no inverse there.
    #[doc(hidden)]
    pub fn image<R: Ring>(&self, ring: &R) -> Option<R::Element> {
        if let Some(same) = (self as &dyn std::any::Any).downcast_ref::<R::Element>() {
            return Some(same.clone());
        }
        // Each part alone might overflow a float.
        if let Some(float) = (&self.to_f64() as &dyn std::any::Any).downcast_ref::<R::Element>() {
            return Some(float.clone());
        }
        let base = ring.integer(1 << 56);
        let convert = |size: &UBig| {
            size.to_be_bytes().rchunks(7).rev().fold(ring.zero(), |value, chunk| {
                let low = chunk.iter().fold(0, |low, &byte| low << 8 | i64::from(byte));
                ring.add(&ring.mul(&value, &base), &ring.integer(low))
            })
        };
        let size = ring.div(&convert(&(&self.numerator).unsigned_abs()), &convert(&self.denominator))?;
        Some(if self.numerator < IBig::ZERO { ring.neg(&size) } else { size })
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident |$a:ident, $b:ident| $result:expr;)*) => {$(
        impl<T: std::borrow::Borrow<Rational>> ops::$trait<T> for &Rational {
            type Output = Rational;
            fn $method(self, other: T) -> Rational {
                let ($a, $b): (&Rational, &Rational) = (self, other.borrow());
                $result
            }
        }

        impl<T: std::borrow::Borrow<Rational>> ops::$trait<T> for Rational {
            type Output = Rational;
            fn $method(self, other: T) -> Rational {
                ops::$trait::$method(&self, other)
            }
        }

        impl<T: std::borrow::Borrow<Rational>> ops::$assign_trait<T> for Rational {
            fn $assign(&mut self, other: T) {
                *self = ops::$trait::$method(&*self, other);
            }
        }
    )*};
}

operators! {
    Add add AddAssign add_assign |a, b| a.plus(b);
    Sub sub SubAssign sub_assign |a, b| a.plus(&-b);
    Mul mul MulAssign mul_assign |a, b| a.times(b);
    Div div DivAssign div_assign |a, b| a.times(&b.inverse().expect("attempt to divide by zero"));
}

impl ops::Neg for Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        Rational { numerator: -self.numerator, denominator: self.denominator }
    }
}

impl ops::Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        -self.clone()
    }
}

macro_rules! from_integers {
    ($($type:ty)*) => {$(
        impl From<$type> for Rational {
            fn from(value: $type) -> Rational {
                Rational::whole(value.into())
            }
        }
    )*};
}

from_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl Default for Rational {
    fn default() -> Rational {
        Rational::ZERO
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Rational) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Rational) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl std::str::FromStr for Rational {
    type Err = Error;

    fn from_str(text: &str) -> Result<Rational, Error> {
        Literal::parse(text)?.value(&Rationals, &|| "the number".into())
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let parts = [self.numerator.as_sign_words().1, self.denominator.as_words()];
        let text = decimal("", &parts[..if self.is_integer() { 1 } else { 2 }]);
        f.pad_integral(self.numerator >= IBig::ZERO, "", &text)
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
