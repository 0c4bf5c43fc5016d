//! The last few terms of a linear recurrence over one denominator, so that a step needs no long gcd.

use std::collections::VecDeque;

use dashu_int::ops::{DivRem, UnsignedAbs};
use dashu_int::{DoubleWord, IBig, UBig, Word};

use super::Rational;
use super::denominator::Denominator;
use super::number::{gcd, integral};
use crate::kernels::word_inverse;

/// The state of `Σ factors[i](n) a_(n-i) = 0`.
pub struct Window {
    factors: Vec<Vec<IBig>>,
    /// The one earlier term that each depends on, if it is so. That needs no common denominator.
    lag: Option<usize>,
    /// From the newest down, each with what it has in common with the denominator.
    numerators: VecDeque<(IBig, UBig)>,
    denominator: Denominator,
    scratch: Vec<Word>,
}

impl Window {
    /// Starts after the `known` terms, which are at least as many as the recurrence reaches back.
    pub fn new(factors: &[Vec<Rational>], known: &[Rational]) -> Window {
        let mut whole = integral(&factors.concat()).into_iter();
        let factors: Vec<Vec<_>> = factors.iter().map(|factor| whole.by_ref().take(factor.len()).collect()).collect();
        let mut lags = (1..factors.len()).filter(|&lag| !factors[lag].is_empty());
        let (last, mut denominator) = (known.iter().rev().take(factors.len() - 1), Denominator::ONE);
        for term in last.clone() {
            denominator.multiply(&(&term.denominator / gcd(denominator.value.as_ibig(), &term.denominator)));
        }
        let numerators = last.map(|term| {
            let common = &denominator.value / &term.denominator;
            (&term.numerator * &common, common)
        });
        Window {
            lag: lags.next().filter(|_| lags.next().is_none()),
            numerators: numerators.collect(),
            denominator,
            factors,
            scratch: Vec::new(),
        }
    }

    /// The term after the `known` ones, unless its factor vanishes.
    pub fn advance(&mut self, known: &[Rational]) -> Option<Rational> {
        let n = known.len();
        let at = |factor: &[IBig]| factor.iter().rev().fold(IBig::ZERO, |value, c| value * n + c);
        let divisor = Some(at(&self.factors[0])).filter(|divisor| !divisor.is_zero())?;
        let (sign, divisor) = (-divisor.signum(), divisor.unsigned_abs());
        if let Some(lag) = self.lag {
            let (long, short) = (&known[n - lag], Rational::reduced(at(&self.factors[lag]) * sign, divisor));
            let whole = long.is_integer().then(|| exactly(&long.numerator, &short, &mut self.scratch)).flatten();
            return Some(whole.map_or_else(|| times_short(long, short), Rational::whole));
        }
        let pairs = self.numerators.iter().zip(&self.factors[1..]).filter(|(_, factor)| !factor.is_empty());
        let sum = pairs.map(|((numerator, _), factor)| numerator * (at(factor) * &sign)).reduce(|a, b| a + b);
        let (sum, short) = (sum.unwrap_or_default(), Rational { numerator: IBig::ONE, denominator: divisor });
        let whole = self.denominator.value.is_one().then(|| exactly(&sum, &short, &mut self.scratch)).flatten();
        let (numerator, missing) = whole.map_or_else(|| over_short(sum, short.denominator), |whole| (whole, UBig::ONE));
        self.numerators.pop_back();
        if !missing.is_one() {
            self.denominator.multiply(&missing);
            for (numerator, common) in &mut self.numerators {
                *numerator *= &missing;
                *common *= &missing;
            }
        }
        let term = self.denominator.under(numerator.clone());
        self.numerators.push_front((numerator, &self.denominator.value / &term.denominator));
        self.cancel();
        Some(term)
    }

    /// Takes out what all the numerators share with the denominator.
    fn cancel(&mut self) {
        let shared = self.numerators.iter().fold(UBig::ZERO, |shared, (_, common)| gcd(shared.as_ibig(), common));
        if !shared.is_one() {
            self.denominator.shrink(&(&self.denominator.value / &shared));
            for (numerator, common) in &mut self.numerators {
                *numerator /= &shared;
                *common /= &shared;
            }
        }
    }
}

/// `long × short`, if that is an integer and both parts of `short` are words.
///
/// One pass from the low end does both, since Hensel's division needs only an inverse modulo the word.
fn exactly(long: &IBig, short: &Rational, scratch: &mut Vec<Word>) -> Option<IBig> {
    let (factor, divisor) =
        (Word::try_from((&short.numerator).unsigned_abs()).ok()?, Word::try_from(&short.denominator).ok()?);
    let (twos, (sign, words)) = (divisor.trailing_zeros(), long.as_sign_words());
    let odd = divisor >> twos;
    if words.first()?.trailing_zeros() < twos {
        return None;
    }
    let inverse = word_inverse(odd as _) as Word;
    let wide = DoubleWord::from;
    let (mut carry, mut borrow): (Word, Word) = (0, 0);
    let mut step = |low: Word, high: Word| {
        let product =
            wide(((wide(high) << Word::BITS | wide(low)) >> (twos % Word::BITS)) as Word) * wide(factor) + wide(carry);
        let (rest, is_short) = (product as Word).overflowing_sub(borrow);
        let quotient = rest.wrapping_mul(inverse);
        carry = (product >> Word::BITS) as Word;
        borrow = ((wide(quotient) * wide(odd)) >> Word::BITS) as Word + Word::from(is_short);
        quotient
    };
    scratch.clear();
    scratch.extend(words.windows(2).map(|pair| step(pair[0], pair[1])));
    scratch.extend([step(words[words.len() - 1], 0), step(0, 0)]);
    (borrow == 0).then(|| IBig::from_parts(sign * short.numerator.sign(), UBig::from_words(scratch)))
}

/// `long / short` in lowest terms, with one pass over `long` if the division is exact.
fn over_short(long: IBig, short: UBig) -> (IBig, UBig) {
    if short.is_one() {
        return (long, short);
    }
    let (quotient, rest) = long.div_rem(short.as_ibig());
    if rest.is_zero() {
        return (quotient, UBig::ONE);
    }
    let rest = Rational::reduced(rest, short);
    (quotient * &rest.denominator + rest.numerator, rest.denominator)
}

fn times_short(long: &Rational, short: Rational) -> Rational {
    if long.numerator.is_zero() || short.numerator.is_zero() {
        return Rational::ZERO;
    }
    let (sign, size) = short.numerator.into_parts();
    let (below, size) = over_short(long.denominator.clone().into(), size);
    let (above, divisor) = over_short(&long.numerator * IBig::from_parts(sign, size), short.denominator);
    Rational { numerator: above, denominator: below.unsigned_abs() * divisor }
}
