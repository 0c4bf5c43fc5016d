//! Truncated power series.

mod display;
mod functions;
mod operators;
pub(crate) mod update;
pub(crate) mod value;

use crate::Ring;
use crate::ring::{Bulk, Inspect};

/// A power series known up to `O(x^n)`, where `n` is its [`len`](Series::len).
///
/// The operators `+`, `-` and `*` work on values and on references, and give as many terms as the
/// shorter operand has. They panic if the rings differ. Division can fail, so it is [`Series::divide`].
#[derive(Clone, Debug)]
pub struct Series<R: Ring> {
    ring: R,
    coefficients: Vec<R::Element>,
    /// What is printed for `x`, if it is not that.
    variable: Option<std::sync::Arc<str>>,
}

impl<R: Ring> Series<R> {
    /// The series with these coefficients, from the constant term up.
    pub fn new(ring: &R, mut coefficients: Vec<R::Element>) -> Self {
        ring.normalise(&mut coefficients);
        Series { ring: ring.clone(), coefficients, variable: None }
    }

    /// A series in `variable` whose coefficients came from the ring's own arithmetic.
    #[doc(hidden)]
    pub fn in_variable(ring: &R, coefficients: Vec<R::Element>, variable: &str) -> Self {
        Series { ring: ring.clone(), coefficients, variable: (variable != "x").then(|| variable.into()) }
    }

    /// A series over the same ring and in the same variable.
    #[doc(hidden)]
    pub fn with_coefficients(&self, coefficients: Vec<R::Element>) -> Self {
        Series { ring: self.ring.clone(), coefficients, variable: self.variable.clone() }
    }

    /// What the powers are of: `x`, `t` or `(x - 1)`, say.
    pub fn variable(&self) -> &str {
        self.variable.as_deref().unwrap_or("x")
    }

    /// The ring of its coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The known coefficients, from the constant term up, zeros included.
    pub fn coefficients(&self) -> &[R::Element] {
        &self.coefficients
    }

    /// The known coefficients, without a copy.
    pub fn into_coefficients(mut self) -> Vec<R::Element> {
        std::mem::take(&mut self.coefficients)
    }

    /// The number of known coefficients.
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    /// Whether no coefficient is known.
    pub fn is_empty(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The first `terms` terms, or all if there are fewer.
    #[must_use]
    pub fn truncated(&self, terms: usize) -> Self {
        self.with_coefficients(self.coefficients[..terms.min(self.len())].to_vec())
    }

    /// The coefficients that two operands both have.
    fn common<'a>(&'a self, other: &'a Self) -> [&'a [R::Element]; 2] {
        assert!(self.ring == other.ring, "the series are over different rings: {:?} and {:?}", self.ring, other.ring);
        [self, other].map(|series| &series.coefficients[..self.len().min(other.len())])
    }
}

/// The coefficients' memory goes back to the ring, since fresh pages cost more than most operations.
impl<R: Ring> Drop for Series<R> {
    fn drop(&mut self) {
        R::recycle(std::mem::take(&mut self.coefficients));
    }
}

/// Equal rings and equal coefficients; the name of the variable does not count.
impl<R: Ring> PartialEq for Series<R> {
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring && self.coefficients == other.coefficients
    }
}
