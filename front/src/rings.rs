//! Results over a ring that is chosen at run time.

use odeseries::general::Symbolic;
use odeseries::{BigFloats, BigZp, Floats, Rationals, Ring, Series, Zp};

/// A type that is generic in the ring.
pub trait Shape {
    type Over<R: Ring>;
}

/// A value of some shape, over any ring that is offered. [`each!`](crate::each) takes it out.
pub enum Any<S: Shape> {
    Rationals(S::Over<Rationals>),
    Word(S::Over<Zp>),
    Long(S::Over<BigZp>),
    Floats(S::Over<Floats>),
    Digits(S::Over<BigFloats>),
    Symbolic(S::Over<Symbolic>),
}

/// Evaluates an expression on what an [`Any`] holds.
#[macro_export]
macro_rules! each {
    ($any:expr, $held:pat => $body:expr) => {
        match $any {
            $crate::rings::Any::Rationals($held) => $body,
            $crate::rings::Any::Word($held) => $body,
            $crate::rings::Any::Long($held) => $body,
            $crate::rings::Any::Floats($held) => $body,
            $crate::rings::Any::Digits($held) => $body,
            $crate::rings::Any::Symbolic($held) => $body,
        }
    };
}

pub trait Offered: Ring {
    fn wrap<S: Shape>(value: S::Over<Self>) -> Any<S>;
}

macro_rules! offered {
    ($($ring:ty => $variant:ident),*) => {
        $(impl Offered for $ring {
            fn wrap<S: Shape>(value: S::Over<Self>) -> Any<S> {
                Any::$variant(value)
            }
        })*
    };
}

offered!(Rationals => Rationals, Zp => Word, BigZp => Long, Floats => Floats, BigFloats => Digits, Symbolic => Symbolic);

pub struct OfSeries;

impl Shape for OfSeries {
    type Over<R: Ring> = Series<R>;
}

pub struct OfElement;

impl Shape for OfElement {
    type Over<R: Ring> = (R, R::Element);
}

pub fn is_rational(ring: &impl Ring) -> bool {
    (ring as &dyn std::any::Any).is::<Rationals>()
}
