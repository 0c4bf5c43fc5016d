//! What a ring's numbers are like: their size, their text, and the roots of their polynomials.

use std::fmt::Write;

use super::{Characteristic, Decimal, Ring, Roots, roots};
use crate::Error;

/// The answers to [`Inspect`], where a ring has better ones than its documented methods give.
#[expect(missing_docs, reason = "`Inspect` documents each")]
pub trait Kind<R: Ring> {
    fn characteristic(&self, _: &R) -> Option<Characteristic> {
        None
    }

    fn normalise(&self, _: &R, _: &mut [R::Element]) {}

    fn decimal(&self, ring: &R, decimal: &Decimal) -> Option<R::Element> {
        decimal.evaluate(ring)
    }

    fn magnitude(&self, _: &R, _: &R::Element) -> Option<f64> {
        None
    }

    fn bits(&self, _: &R, _: &R::Element) -> [usize; 2] {
        [0, 0]
    }

    fn element_bytes(&self, _: &R) -> usize {
        size_of::<R::Element>()
    }

    fn describe(&self, ring: &R, a: &R::Element) -> String {
        let mut text = String::new();
        self.write(ring, a, &mut text);
        text
    }

    fn write(&self, _: &R, a: &R::Element, text: &mut String) {
        write!(text, "{a}").expect("a string takes any text");
    }

    fn roots(&self, ring: &R, polynomial: &[R::Element]) -> Roots<R::Element> {
        roots::by_radicals(ring, polynomial)
    }

    fn swells(&self) -> bool {
        false
    }

    fn latex(&self, _: &R, _: &R::Element) -> Option<String> {
        None
    }

    fn failure(&self, _: &R, _: &[R::Element]) -> Option<Error> {
        None
    }
}

/// What any ring can be asked about its numbers.
pub trait Inspect: Ring {
    /// The prime modulus, if there is one.
    fn characteristic(&self) -> Option<Characteristic> {
        Self::kind().characteristic(self)
    }

    /// Brings values that a user made into the form that the arithmetic expects.
    fn normalise(&self, values: &mut [Self::Element]) {
        Self::kind().normalise(self, values);
    }

    /// The value of a decimal, unless its denominator has no inverse.
    fn decimal(&self, decimal: &Decimal) -> Option<Self::Element> {
        Self::kind().decimal(self, decimal)
    }

    /// The size of `a`, in a ring that rounds.
    fn magnitude(&self, a: &Self::Element) -> Option<f64> {
        Self::kind().magnitude(self, a)
    }

    /// The lengths in bits of the numerator and the denominator of `a`, in a ring whose numbers grow.
    fn bits(&self, a: &Self::Element) -> [usize; 2] {
        Self::kind().bits(self, a)
    }

    /// The memory that an element takes, if that is bounded.
    fn element_bytes(&self) -> usize {
        Self::kind().element_bytes(self)
    }

    /// `a` as it reads best in a message.
    fn describe(&self, a: &Self::Element) -> String {
        Self::kind().describe(self, a)
    }

    /// Appends `a` as it is printed in a series.
    fn write(&self, a: &Self::Element, text: &mut String) {
        Self::kind().write(self, a, text);
    }

    /// The distinct roots of a polynomial of degree 2 or more, given from its constant term up.
    fn roots(&self, polynomial: &[Self::Element]) -> Roots<Self::Element> {
        Self::kind().roots(self, polynomial)
    }

    /// Whether its elements grow so fast that few terms should be found beyond the wanted ones.
    fn swells(&self) -> bool {
        Self::kind().swells()
    }

    /// `a` in LaTeX, in a ring whose elements are more than plain numbers.
    fn latex(&self, a: &Self::Element) -> Option<String> {
        Self::kind().latex(self, a)
    }

    /// Why one of the `values` was not worked out, in a ring that has limits of its own.
    ///
    /// With no values, why any element was not since this was last asked. That goes before an error that it may have caused.
    fn failure(&self, values: &[Self::Element]) -> Option<Error> {
        Self::kind().failure(self, values)
    }
}

impl<R: Ring> Inspect for R {}
