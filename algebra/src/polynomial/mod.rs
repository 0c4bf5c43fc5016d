//! Polynomials in one variable over a field.

mod cyclic;
mod division;
mod gcd;
mod half_gcd;
mod hensel;
mod multipoint;
mod operators;
mod remainders;
mod roots;
mod rounded;
mod shift;

use std::fmt;

use odeseries_runtime::internals::notation::Notation;
use odeseries_runtime::internals::{Bulk, Ending, Inspect, Terms, trimmed};
use odeseries_runtime::{Ring, Series};

/// A polynomial over a ring that is a field.
///
/// The operators `+`, `-` and `*` work on values and on references. They, and every method that takes two
/// polynomials, panic if the rings differ.
#[derive(Clone, Debug, PartialEq)]
pub struct Polynomial<R: Ring> {
    ring: R,
    /// From the constant term up, with no zero at the end.
    coefficients: Vec<R::Element>,
}

impl<R: Ring> Polynomial<R> {
    /// The polynomial with these coefficients, from the constant term up.
    pub fn new(ring: &R, mut coefficients: Vec<R::Element>) -> Self {
        ring.normalise(&mut coefficients);
        Polynomial::trimmed(ring, coefficients)
    }

    /// The same, for coefficients that came from the ring's own arithmetic.
    pub(crate) fn trimmed(ring: &R, mut coefficients: Vec<R::Element>) -> Self {
        coefficients.truncate(trimmed(ring, &coefficients).len());
        Polynomial { ring: ring.clone(), coefficients }
    }

    /// The ring of its coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The coefficients, from the constant term up to the leading one. Zero has none.
    pub fn coefficients(&self) -> &[R::Element] {
        &self.coefficients
    }

    /// The degree, which zero has not.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// The value at one point.
    pub fn evaluate(&self, point: &R::Element) -> R::Element {
        let (ring, mut point) = (&self.ring, [point.clone()]);
        ring.normalise(&mut point);
        self.coefficients.iter().rev().fold(ring.zero(), |value, c| ring.add(&ring.mul(&value, &point[0]), c))
    }

    /// The derivative.
    #[must_use]
    pub fn derivative(&self) -> Self {
        let mut derivative = self.coefficients.get(1..).unwrap_or_default().to_vec();
        self.ring.scale_by_index(&mut derivative, self.coefficients.get(1..).unwrap_or_default(), 1);
        Polynomial::trimmed(&self.ring, derivative)
    }

    /// The first `terms` terms, as a series.
    pub fn to_series(&self, terms: usize) -> Series<R> {
        let coefficients = self.coefficients.iter().cloned().chain(std::iter::repeat(self.ring.zero()));
        Series::computed(&self.ring, coefficients.take(terms).collect())
    }

    /// As it prints, but in powers of `base`.
    #[doc(hidden)]
    pub fn in_variable<'a>(&'a self, base: &'a str) -> impl fmt::Display {
        let (ring, coefficients) = (&self.ring, self.coefficients());
        Terms { ring, coefficients, base, notation: Notation::Text, ending: Ending::Polynomial }
    }
}

/// The known terms of a series.
impl<R: Ring> From<&Series<R>> for Polynomial<R> {
    fn from(series: &Series<R>) -> Self {
        Polynomial::trimmed(series.ring(), series.coefficients().to_vec())
    }
}

/// Prints `1 - 2*x + 8/3*x^3`, as a series does.
impl<R: Ring> fmt::Display for Polynomial<R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.in_variable("x").fmt(f)
    }
}
