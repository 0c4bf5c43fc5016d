//! Small fractions, to see what a constant is before it is reduced modulo a prime.

use std::fmt;

use super::{Ring, scalars};
use crate::Function;
use crate::program::Fraction;

/// The ring of [`Partial`] values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Small;

/// A fraction, or nothing if the number is too large or irrational.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Partial(pub Option<Fraction>);

impl Partial {
    pub const UNKNOWN: Partial = Partial(None);

    /// The same number in another ring.
    pub fn image<R: Ring>(self, ring: &R) -> Option<R::Element> {
        self.0.and_then(|known| scalars::ratio(ring, known.numerator().into(), known.denominator().into()))
    }

    pub fn is_known(self) -> bool {
        self.0.is_some()
    }

    fn with(self, other: Partial, operation: impl Fn(Fraction, Fraction) -> Option<Fraction>) -> Partial {
        Partial(self.0.zip(other.0).and_then(|(a, b)| operation(a, b)))
    }
}

impl fmt::Display for Partial {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            Some(known) => known.fmt(f),
            None => f.write_str("?"),
        }
    }
}

impl Ring for Small {
    type Element = Partial;

    fn integer(&self, value: i64) -> Partial {
        Partial(Fraction::new(value.into(), 1))
    }

    fn add(&self, a: &Partial, b: &Partial) -> Partial {
        a.with(*b, Fraction::plus)
    }

    fn sub(&self, a: &Partial, b: &Partial) -> Partial {
        a.with(*b, |a, b| a.plus(-b))
    }

    fn mul(&self, a: &Partial, b: &Partial) -> Partial {
        if self.is_zero(a) || self.is_zero(b) { self.zero() } else { a.with(*b, Fraction::times) }
    }

    fn inverse(&self, a: &Partial) -> Option<Partial> {
        (!self.is_zero(a)).then(|| Partial(a.0.and_then(Fraction::inverse)))
    }

    fn root(&self, a: &Partial, degree: u64) -> Option<Partial> {
        Some(Partial(a.0.and_then(|a| a.root(degree))))
    }

    fn function(&self, function: Function, a: &Partial) -> Option<Partial> {
        scalars::trivial_value(self, function, a).or(Some(Partial::UNKNOWN))
    }

    #[inline]
    fn is_exact(&self) -> bool {
        true
    }
}
