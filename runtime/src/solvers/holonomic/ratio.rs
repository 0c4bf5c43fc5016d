//! Rational functions of the variable, of low degree.

use crate::Ring;
use crate::ring::Inspect;
use crate::ring::polynomials::{derivative, divide, gcd, product, sum, trimmed};

/// Beyond these a recurrence is no longer small, and deriving it is given up.
const MOST_TERMS: usize = 65;
const MOST_BITS: usize = 1024;

/// A fraction in lowest terms, whose denominator is monic. Zero has an empty numerator.
#[derive(Clone)]
pub(super) struct Ratio<E> {
    pub numerator: Vec<E>,
    pub denominator: Vec<E>,
}

/// Each operation gives `None` if its result is too large.
impl<E: Clone> Ratio<E> {
    pub fn new<R: Ring<Element = E>>(ring: &R, numerator: Vec<E>, denominator: Vec<E>) -> Option<Self> {
        let [mut above, mut below] = [numerator, denominator].map(|f| trimmed(ring, f));
        let is_large =
            |f: &[E]| f.len() > MOST_TERMS || f.iter().any(|c| ring.bits(c).iter().any(|&bits| bits > MOST_BITS));
        if is_large(&above) || is_large(&below) {
            return None;
        }
        if below.len() > 1 && above.len() != 1 {
            let common = gcd(ring, below.clone(), above.clone())?;
            ([above, _], [below, _]) = (divide(ring, above, &common)?, divide(ring, below, &common)?);
        }
        if !ring.is_zero(&ring.sub(below.last()?, &ring.one())) {
            let unit = ring.inverse(below.last()?)?;
            above.iter_mut().chain(&mut below).for_each(|c| *c = ring.mul(c, &unit));
        }
        Some(Ratio { numerator: above, denominator: below })
    }

    /// `factor x^degree`.
    pub fn monomial<R: Ring<Element = E>>(ring: &R, factor: E, degree: usize) -> Option<Self> {
        let numerator = std::iter::repeat_n(ring.zero(), degree.min(MOST_TERMS)).chain([factor]).collect();
        Ratio::new(ring, numerator, vec![ring.one()])
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_empty()
    }

    pub fn plus<R: Ring<Element = E>>(&self, ring: &R, other: &Self) -> Option<Self> {
        let [left, right] = [(self, other), (other, self)].map(|(a, b)| product(ring, &a.numerator, &b.denominator));
        Ratio::new(ring, sum(ring, &left, &right), product(ring, &self.denominator, &other.denominator))
    }

    pub fn times<R: Ring<Element = E>>(&self, ring: &R, other: &Self) -> Option<Self> {
        let numerator = product(ring, &self.numerator, &other.numerator);
        Ratio::new(ring, numerator, product(ring, &self.denominator, &other.denominator))
    }

    pub fn opposite<R: Ring<Element = E>>(&self, ring: &R) -> Self {
        Ratio { numerator: self.numerator.iter().map(|c| ring.neg(c)).collect(), denominator: self.denominator.clone() }
    }

    pub fn inverse<R: Ring<Element = E>>(&self, ring: &R) -> Option<Self> {
        Ratio::new(ring, self.denominator.clone(), self.numerator.clone())
    }

    pub fn derivative<R: Ring<Element = E>>(&self, ring: &R) -> Option<Self> {
        let (Ratio { numerator: f, denominator: g }, opposite) = (self, self.opposite(ring).numerator);
        let [left, right] = [product(ring, &derivative(ring, f), g), product(ring, &opposite, &derivative(ring, g))];
        Ratio::new(ring, sum(ring, &left, &right), product(ring, g, g))
    }
}
