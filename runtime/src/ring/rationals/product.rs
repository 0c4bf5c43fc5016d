//! Sums of products and products of series, which reduce to lowest terms only at the end.

use dashu_int::{IBig, UBig};

use super::Rational;
use super::lift::lift_one;
use super::number::gcd;
use super::primes::Reducer;
use crate::Zp;

/// Below this many terms in a factor or in the window, setting up primes costs more than it saves.
const SHORT: usize = 24;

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

/// The `len` coefficients of `f g` from `from` on, through word primes, if that pays.
pub fn window(len: usize, from: usize, f: &[Rational], g: &[Rational]) -> Option<Vec<Rational>> {
    let weight = |f: &[Rational]| f.iter().filter(|c| !c.numerator.is_zero()).count();
    if len.min(f.len()).min(g.len()) < SHORT || weight(f).min(weight(g)) < 2 {
        return None;
    }
    lift_one(|prime| {
        let (ring, reducer, mut out) = (Zp::new(prime.value())?, Reducer::new(prime), vec![0; len]);
        Ok(reducer.all(f).and_then(|left| {
            let right = if std::ptr::eq(f, g) { None } else { Some(reducer.all(g)?) };
            crate::product::window(&ring, &mut out, from, &left, right.as_ref().unwrap_or(&left));
            Some(out)
        }))
    })
}
