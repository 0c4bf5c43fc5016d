//! Numbers as they are typed, before a ring is chosen.

use std::sync::Arc;

use super::{Inspect, Ring, refusals, scalars};
use crate::{Error, ErrorKind};

/// An integer, a decimal such as `2.5e-3`, or a quotient of two.
#[derive(Clone, Debug)]
pub(crate) enum Literal {
    Integer(i128),
    /// A numerator and a denominator.
    Decimals(Arc<[Decimal; 2]>),
}

impl Literal {
    pub fn parse(text: &str) -> Result<Literal, Error> {
        if let Ok(integer) = text.trim().parse() {
            return Ok(Literal::Integer(integer));
        }
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        let parts = Decimal::parse(numerator).zip(Decimal::parse(denominator));
        let parts = parts.filter(|(_, denominator)| denominator.digits.bytes().any(|digit| digit != b'0'));
        parts.map(|parts| Literal::Decimals(Arc::new(parts.into()))).ok_or_else(|| {
            let start: String = text.trim().chars().take(40).collect();
            Error::new(ErrorKind::Syntax, format!("`{start}` is not a number"))
                .with_help("write an integer, a decimal or a fraction, such as -7/3")
        })
    }

    /// The number in `ring`; `name` is for messages.
    pub fn value<R: Ring>(&self, ring: &R, name: &dyn Fn() -> String) -> Result<R::Element, Error> {
        match self {
            Literal::Integer(value) => Ok(scalars::wide_integer(ring, *value)),
            Literal::Decimals(parts) => {
                let [numerator, denominator] = parts.each_ref().map(|part| ring.decimal(part));
                let quotient = |(a, b)| if b == ring.one() { Some(a) } else { ring.div(&a, &b) };
                let vanishes = || refusals::vanishes(ring, &format!("the denominator of {}", name()));
                numerator.zip(denominator).and_then(quotient).ok_or_else(vanishes)
            }
        }
    }
}

/// A sign, digits and a power of ten.
#[derive(Clone, Debug, PartialEq)]
pub struct Decimal {
    pub(crate) negative: bool,
    pub(crate) digits: String,
    pub(crate) exponent: i32,
}

impl Decimal {
    /// The largest power of ten, which keeps the digits of an exact value within reason.
    const LIMIT: i32 = 100_000;

    fn parse(text: &str) -> Option<Decimal> {
        let text = text.trim();
        let (negative, text) =
            text.strip_prefix('-').map_or((false, text.strip_prefix('+').unwrap_or(text)), |rest| (true, rest));
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent = exponent.parse::<i32>().ok()?.checked_sub(fraction.len().try_into().ok()?)?;
        let digits = [whole, fraction].concat();
        let is_valid = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        (is_valid && (-Self::LIMIT..=Self::LIMIT).contains(&exponent)).then_some(Decimal { negative, digits, exponent })
    }

    /// The same as a fraction.
    #[cfg(feature = "big")]
    pub fn exact(&self) -> Option<crate::Rational> {
        crate::Rationals.decimal(self)
    }

    /// [`Inspect::decimal`], by Horner's rule.
    pub(crate) fn evaluate<R: Ring>(&self, ring: &R) -> Option<R::Element> {
        let digits = self.digits.as_bytes().chunks(18).fold(ring.zero(), |value, chunk| {
            let low = chunk.iter().fold(0, |low, digit| 10 * low + i64::from(digit - b'0'));
            ring.add(&ring.mul(&value, &ring.integer(10i64.pow(chunk.len() as u32))), &ring.integer(low))
        });
        // Twos and fives that the digits cancel must not count as a denominator.
        let (mut digits, mut powers) = (digits, [(2, self.exponent), (5, self.exponent)]);
        if let (Ok(mut small), true) = (self.digits.parse::<i128>(), self.exponent < 0) {
            for (prime, exponent) in &mut powers {
                while *exponent < 0 && small % *prime == 0 {
                    (small, *exponent) = (small / *prime, *exponent + 1);
                }
            }
            digits = scalars::wide_integer(ring, small);
        }
        let value = powers.into_iter().try_fold(digits, |value, (prime, exponent)| {
            let power = scalars::power(ring, &scalars::wide_integer(ring, prime), exponent.unsigned_abs().into());
            if exponent < 0 { ring.div(&value, &power) } else { Some(ring.mul(&value, &power)) }
        })?;
        Some(if self.negative { ring.neg(&value) } else { value })
    }
}
