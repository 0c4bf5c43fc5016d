//! Floats of any length. Sums and products are our own, and the rest is `dashu-float`'s.

mod sums;

use std::cmp::Ordering;
use std::fmt;

use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;
use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use odeseries_runtime::internals::{Backend, Decimal, Kind, Pairs, scalars};
use odeseries_runtime::{Error, ErrorKind, Function, Rational, Ring, Value};
use sums::{Precision, Words};

type Binary = FBig<HalfEven, 2>;

/// The most decimal digits.
const MOST_DIGITS: usize = 20_000;

/// The argument of an exponential is below 2 to this power.
const MOST_ARGUMENT: f64 = 40.0;

/// Real numbers with a chosen number of significant digits, and exponents that do not overflow.
#[derive(Clone, Debug, PartialEq)]
pub struct BigFloats {
    digits: usize,
    precision: Precision,
    one: Words,
}

/// An element of [`BigFloats`]. It prints with the digits of its ring, as in `3.14159` or `2.5e-7`.
#[derive(Clone)]
pub struct BigFloat {
    value: Words,
    digits: usize,
}

impl BigFloats {
    /// Floats with so many decimal digits, from 1 to 20 000. Any other number is taken as the nearest of those.
    pub fn new(digits: usize) -> Self {
        let digits = digits.clamp(1, MOST_DIGITS);
        let precision = Precision((digits as f64 * std::f64::consts::LOG2_10).ceil() as usize);
        BigFloats {
            digits,
            precision,
            one: precision.rounded(Words { is_negative: false, exponent: 0, words: vec![1] }),
        }
    }

    /// Its number of digits.
    pub fn digits(&self) -> usize {
        self.digits
    }

    /// The nearest number of this ring to one of another precision.
    pub fn round(&self, a: &BigFloat) -> BigFloat {
        self.element(self.precision.rounded(a.value.clone()))
    }

    /// The same precision, whose numbers print with fewer digits.
    #[doc(hidden)]
    #[must_use]
    pub fn printing(&self, digits: usize) -> Self {
        BigFloats { digits, ..self.clone() }
    }

    pub(crate) fn bits(&self) -> usize {
        self.precision.0
    }

    /// Refuses more digits than `most`, for this `purpose`.
    pub(crate) fn check_digits(digits: usize, most: usize, purpose: &str) -> Result<(), Error> {
        let refusal = || {
            Error::new(ErrorKind::Limit, format!("{purpose} has from 1 to {most} digits")).with_help("ask for so many")
        };
        (1..=most).contains(&digits).then_some(()).ok_or_else(refusal)
    }

    fn element(&self, value: Words) -> BigFloat {
        BigFloat { value, digits: self.digits }
    }

    fn sum<'a>(&self, pairs: impl Iterator<Item = (&'a BigFloat, &'a BigFloat)> + Clone) -> BigFloat {
        odeseries_runtime::internals::checkpoint();
        self.element(self.precision.sum(pairs.map(|(a, b)| (&a.value, &b.value))))
    }

    fn binary(&self, a: &BigFloat) -> Binary {
        a.binary().with_precision(self.bits() + 2).value()
    }

    fn of_binary(&self, a: Binary) -> BigFloat {
        let (significand, exponent) = a.into_repr().into_parts();
        let size = (&significand).unsigned_abs() << exponent.rem_euclid(64) as usize;
        let bytes = size.to_le_bytes();
        let words: Vec<_> = bytes
            .chunks(8)
            .rev()
            .map(|bytes| bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)))
            .collect();
        let exponent = exponent.div_euclid(64) as i64 + words.len() as i64 - 1;
        self.element(self.precision.rounded(Words {
            is_negative: significand.sign() == Sign::Negative,
            exponent,
            words,
        }))
    }

    /// The number whose logarithm to base 2 this is, to 50 bits.
    pub(crate) fn power_of_two(&self, log: f64) -> BigFloat {
        self.of_binary(Binary::from_parts(
            (((log - log.floor()) + 52.0).exp2() as i64).into(),
            log.floor() as isize - 52,
        ))
    }

    fn of_rational(&self, a: &Rational) -> BigFloat {
        let (above, below) = a.parts();
        let shift = (self.bits() + 64 + below.bit_len()).saturating_sub(above.unsigned_abs().bit_len());
        self.of_binary(Binary::from_parts((above << shift) / IBig::from(below.clone()), -(shift as isize)))
    }
}

impl BigFloat {
    /// The nearest `f64`, which may be infinite.
    pub fn to_f64(&self) -> f64 {
        match self.log2() {
            ..-1100.0 => 0.0,
            1100.0.. => f64::INFINITY * if self.value.is_negative { -1.0 } else { 1.0 },
            _ => self.binary().to_f64().value() + 0.0,
        }
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.value.is_negative
    }

    /// The logarithm of its size.
    pub(crate) fn log2(&self) -> f64 {
        let [high, low, ..] = self.value.words[..] else { return f64::NEG_INFINITY };
        (high as f64 + low as f64 / 2f64.powi(64)).log2() + 64.0 * self.value.exponent as f64
    }

    fn binary(&self) -> Binary {
        let Words { is_negative, exponent, words } = &self.value;
        let size = UBig::from_be_bytes(&Vec::from_iter(words.iter().flat_map(|word| word.to_be_bytes())));
        Binary::from_parts(
            IBig::from_parts(Sign::from(*is_negative), size),
            64 * (exponent + 1 - words.len() as i64) as isize,
        )
    }
}

impl PartialEq for BigFloat {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for BigFloat {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let key = |a: &'_ Words| (!a.words.is_empty(), a.exponent);
        let [a, b] = [&self.value, &other.value];
        let len = |a: &Words| a.words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        let sizes = key(a).cmp(&key(b)).then_with(|| a.words[..len(a)].cmp(&b.words[..len(b)]));
        Some(b.is_negative.cmp(&a.is_negative).then(if a.is_negative { sizes.reverse() } else { sizes }))
    }
}

impl fmt::Display for BigFloat {
    /// A precision, as in `{:.20}`, is the number of significant digits.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let count = f.precision().unwrap_or(self.digits).max(1);
        let (significand, exponent) =
            self.binary().with_base_and_precision::<10>(count).value().into_repr().into_parts();
        let (sign, digits) = (if self.value.is_negative { "-" } else { "" }, significand.unsigned_abs().to_string());
        let point = exponent + digits.len() as isize;
        match usize::try_from(point) {
            _ if !(-4..=count.max(16) as isize).contains(&point) => {
                let (first, rest) = digits.split_at(1);
                write!(f, "{sign}{first}{}{rest}e{}", if rest.is_empty() { "" } else { "." }, point - 1)
            }
            Ok(point) if point >= digits.len() => write!(f, "{sign}{digits:0<point$}"),
            Ok(point @ 1..) => write!(f, "{sign}{}.{}", &digits[..point], &digits[point..]),
            _ => write!(f, "{sign}0.{}{digits}", "0".repeat(point.unsigned_abs())),
        }
    }
}

impl fmt::Debug for BigFloat {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<BigFloat> for Value {
    fn from(number: BigFloat) -> Value {
        Value::element(number)
    }
}

impl Ring for BigFloats {
    type Element = BigFloat;

    fn integer(&self, value: i64) -> BigFloat {
        self.element(self.precision.rounded(Words {
            is_negative: value < 0,
            exponent: 0,
            words: vec![value.unsigned_abs()],
        }))
    }

    fn zero(&self) -> BigFloat {
        self.element(Words::default())
    }

    fn add(&self, a: &BigFloat, b: &BigFloat) -> BigFloat {
        self.element(self.precision.sum([(&a.value, &self.one), (&b.value, &self.one)].into_iter()))
    }

    fn neg(&self, a: &BigFloat) -> BigFloat {
        self.element(Words { is_negative: !a.value.is_negative && !self.is_zero(a), ..a.value.clone() })
    }

    fn sub(&self, a: &BigFloat, b: &BigFloat) -> BigFloat {
        self.add(a, &self.neg(b))
    }

    fn mul(&self, a: &BigFloat, b: &BigFloat) -> BigFloat {
        self.sum([(a, b)].into_iter())
    }

    fn inverse(&self, a: &BigFloat) -> Option<BigFloat> {
        self.div(&self.one(), a)
    }

    fn div(&self, a: &BigFloat, b: &BigFloat) -> Option<BigFloat> {
        (!self.is_zero(b)).then(|| self.of_binary(self.binary(a) / self.binary(b)))
    }

    fn is_zero(&self, a: &BigFloat) -> bool {
        a.value.words.is_empty()
    }

    fn is_exact(&self) -> bool {
        false
    }

    /// The real root, and of two the positive one.
    fn root(&self, a: &BigFloat, degree: u64) -> Option<BigFloat> {
        match degree {
            _ if self.is_zero(a) || degree == 1 => Some(a.clone()),
            _ if a.is_negative() => {
                (degree % 2 == 1).then(|| self.root(&self.neg(a), degree))?.map(|root| self.neg(&root))
            }
            2 => Some(self.of_binary(self.binary(a).sqrt())),
            3..=16 => Some(self.of_binary(self.binary(a).nth_root(degree as usize))),
            _ => Some(
                self.of_binary((a.binary().with_precision(self.bits() + 64).value().ln() / Binary::from(degree)).exp()),
            ),
        }
    }

    fn function(&self, function: Function, a: &BigFloat) -> Option<BigFloat> {
        use Function::*;
        if let Some(value) = scalars::trivial_value(self, function, a) {
            return Some(value);
        }
        let (size, x, one) = (a.log2(), self.binary(a), self.one());
        let within_one = (self.neg(&one)..=one.clone()).contains(a);
        Some(self.of_binary(match function {
            Log if !a.is_negative() && !self.is_zero(a) => x.ln(),
            Sin | Tan | Sinh | Tanh | Asin | Atan | Asinh | Atanh if size < -(self.bits() as f64) => x,
            Exp | Cos | Cosh if size < -(self.bits() as f64) - 2.0 => return Some(one),
            Tanh if size > (self.bits() as f64).log2() => {
                return Some(self.integer(if a.is_negative() { -1 } else { 1 }));
            }
            Exp | Sinh | Cosh if size > MOST_ARGUMENT => return None,
            Sin | Cos | Tan if size > self.bits() as f64 => return None,
            Exp => x.exp(),
            Sin => x.sin(),
            Cos => x.cos(),
            Tan => x.tan(),
            Sinh => x.sinh(),
            Cosh => x.cosh(),
            Tanh => x.tanh(),
            Asin if within_one => x.asin(),
            Acos if within_one => x.acos(),
            Atan => x.atan(),
            Asinh => x.asinh(),
            Atanh if within_one && self.mul(a, a) != one => x.atanh(),
            _ => return None,
        }))
    }

    fn kind() -> impl Kind<Self> {
        Hooks
    }

    fn backend() -> impl Backend<Self> {
        Hooks
    }
}

struct Hooks;

impl Kind<BigFloats> for Hooks {
    fn normalise(&self, ring: &BigFloats, values: &mut [BigFloat]) {
        values.iter_mut().for_each(|value| *value = ring.round(value));
    }

    fn decimal(&self, ring: &BigFloats, decimal: &Decimal) -> Option<BigFloat> {
        decimal.exact().map(|exact| ring.of_rational(&exact))
    }

    fn element_bytes(&self, ring: &BigFloats) -> usize {
        size_of::<BigFloat>() + 8 * (ring.precision.words() + 5)
    }
}

impl Backend<BigFloats> for Hooks {
    fn sum_of_products<'a>(&self, ring: &BigFloats, pairs: impl Pairs<'a, BigFloat>) -> BigFloat {
        ring.sum(Vec::from_iter(pairs).into_iter())
    }

    fn dot(&self, ring: &BigFloats, a: &[BigFloat], b: &[BigFloat]) -> BigFloat {
        ring.sum(a.iter().zip(b.iter().rev()))
    }
}

#[cfg(test)]
mod tests {
    use odeseries_runtime::Rationals;
    use odeseries_runtime::internals::Bulk;

    use super::*;

    #[test]
    fn a_sum_of_products_is_the_exact_one_rounded() {
        let mut random = fastrand::Rng::with_seed(15);
        for digits in (5..200).step_by(3) {
            let ring = BigFloats::new(digits);
            let mut draw = |_| {
                let exact = Rational::from(random.i64(..)) / Rational::from(random.u64(1..))
                    * scalars::power(&Rationals, &3.into(), random.u64(..60));
                (ring.of_rational(&exact), exact)
            };
            let [(a, f), (b, g)]: [(Vec<_>, Vec<_>); 2] =
                [(0..9).map(&mut draw).unzip(), (0..9).map(&mut draw).unzip()];
            let largest = a.iter().zip(b.iter().rev()).map(|(a, b)| a.log2() + b.log2()).fold(f64::MIN, f64::max);
            let error = ring.sub(&ring.dot(&a, &b), &ring.of_rational(&Rationals.dot(&f, &g)));
            assert!(error.log2() < largest + 5.0 - ring.bits() as f64, "{digits}");
        }
    }

    #[test]
    fn numbers_print_with_their_digits() {
        let ring = BigFloats::new(8);
        let texts = ["0", "1", "-1200", "0.5", "0.00012", "1.2e-7", "-3.25", "1e30"];
        assert_eq!(texts.map(|text| ring.of_rational(&text.parse().unwrap()).to_string()), texts);
        assert_eq!(format!("{:.7}", ring.div(&ring.integer(2), &ring.integer(3)).unwrap()), "0.6666667");
        let pi = BigFloats::new(45).function(Function::Acos, &BigFloats::new(45).integer(-1)).unwrap();
        assert_eq!(format!("{pi:.40}"), "3.141592653589793238462643383279502884197");
    }
}
