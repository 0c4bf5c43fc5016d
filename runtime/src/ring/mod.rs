//! Coefficient rings.

mod adapter;
mod backend;
mod ball;
#[cfg(feature = "big")]
mod big_zp;
mod characteristic;
mod cutoffs;
mod decimal;
mod derived;
mod family;
mod floats;
mod gauge;
mod kind;
pub(crate) mod lengths;
pub mod polynomials;
#[cfg(feature = "big")]
pub(crate) mod rationals;
pub mod refusals;
mod roots;
mod rounding;
pub mod scalars;
mod small;
mod zp;

use std::fmt::{Debug, Display};

pub use adapter::NumRing;
pub use backend::{Backend, Bulk, Pairs};
pub(crate) use ball::Ball;
#[cfg(feature = "big")]
pub use big_zp::{BigZp, Residue};
pub use characteristic::Characteristic;
pub use cutoffs::Cutoffs;
pub use decimal::Decimal;
pub(crate) use decimal::Literal;
pub use family::{Family, same};
pub use floats::Floats;
pub use gauge::Gauge;
pub use kind::{Inspect, Kind};
#[cfg(feature = "big")]
pub use rationals::{Rational, Rationals};
pub use roots::Roots;
pub(crate) use small::{Partial, Small};
pub use zp::Zp;

use crate::Function;
pub use crate::kernels::Modulus;

/// A commutative ring of coefficients, in practice a field. The ring is a value, so it can hold a modulus.
///
/// Five methods are required. With them alone, any equation that needs no irrational constant is solved.
pub trait Ring: Clone + Debug + PartialEq + Send + Sync + 'static {
    /// A coefficient, as users see it.
    type Element: Clone + Debug + Display + PartialEq + Send + Sync + 'static;

    /// The image of an integer.
    fn integer(&self, value: i64) -> Self::Element;
    /// `a + b`.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a - b`.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a b`.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `1/a`, if there is one.
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;

    /// 0.
    fn zero(&self) -> Self::Element {
        self.integer(0)
    }

    /// 1.
    fn one(&self) -> Self::Element {
        self.integer(1)
    }

    /// `-a`.
    fn neg(&self, a: &Self::Element) -> Self::Element {
        self.sub(&self.zero(), a)
    }

    /// `a/b`, if `b` has an inverse.
    fn div(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        Some(self.mul(a, &self.inverse(b)?))
    }

    /// Whether `a` is 0.
    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == self.zero()
    }

    /// False if the arithmetic rounds. Fast products would then destroy small coefficients, and are not used.
    ///
    /// The default finds out by trial, once for each type: it rounds if some `k (1/k)` up to 120 is not 1.
    fn is_exact(&self) -> bool {
        !rounding::rounds(self)
    }

    /// A root of `a` of the given degree, always the same one, if the ring has any.
    fn root(&self, a: &Self::Element, degree: u64) -> Option<Self::Element> {
        scalars::trivial_root(self, a, degree)
    }

    /// The value of a function, if the ring has it. Every ring has `exp(0)`, `log(1)` and their like.
    fn function(&self, function: Function, a: &Self::Element) -> Option<Self::Element> {
        scalars::trivial_value(self, function, a)
    }

    /// Which of our own rings this is, if any.
    #[doc(hidden)]
    const FAMILY: Family = Family::Other;

    /// What its numbers are like. It is reached through [`Inspect`].
    #[doc(hidden)]
    fn kind() -> impl Kind<Self> {
        Plain
    }

    /// Its operations on many numbers at once. It is reached through [`Bulk`].
    #[doc(hidden)]
    #[inline(always)]
    fn backend() -> impl Backend<Self> {
        Plain
    }
}

/// The kind and the back end of a ring that has only its documented methods.
struct Plain;

impl<R: Ring> Kind<R> for Plain {}

impl<R: Ring> Backend<R> for Plain {}
