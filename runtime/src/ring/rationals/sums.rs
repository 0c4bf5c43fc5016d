//! Sums of products, which are reduced to lowest terms only at the end.

use dashu_int::{IBig, UBig};

use super::Rational;
use super::number::gcd;

pub fn sum_of_products<'a>(pairs: impl Iterator<Item = (&'a Rational, &'a Rational)>) -> Rational {
    let mut pairs = pairs.filter(|(a, b)| !a.numerator.is_zero() && !b.numerator.is_zero()).peekable();
    let Some((a, b)) = pairs.next() else { return Rational::ZERO };
    if pairs.peek().is_none() {
        return a * b;
    }
    let (mut sum, mut common) = (IBig::ZERO, UBig::ONE);
    for (a, b) in std::iter::once((a, b)).chain(pairs) {
        let denominator = &a.denominator * &b.denominator;
        let shared = gcd(common.as_ibig(), &denominator);
        let missing = denominator / &shared;
        sum = sum * &missing + &a.numerator * &b.numerator * (&common / shared);
        common *= missing;
    }
    Rational::reduced(sum, common)
}
