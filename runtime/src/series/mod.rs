//! Truncated power series.

pub(crate) mod centre;
pub(crate) mod display;
mod functions;
mod operators;
pub(crate) mod texts;
pub(crate) mod update;
pub(crate) mod value;

use centre::Centre;

use crate::ring::{Bulk, Inspect};
use crate::{Error, ErrorKind, Ring};

/// A power series known up to `O(x^n)`, where `n` is its [`len`](Series::len).
///
/// The operators `+`, `-` and `*` work on values and on references, and give as many terms as the
/// shorter operand has. They panic if the rings differ, or the [points](Series::point). Division can fail, so it is [`Series::divide`].
#[derive(Clone, Debug)]
pub struct Series<R: Ring> {
    ring: R,
    coefficients: Vec<R::Element>,
    centre: Centre<R::Element>,
}

impl<R: Ring> Series<R> {
    /// The series with these coefficients, from the constant term up.
    ///
    /// It names no [point](Series::point), so it goes with a series or an equation about any.
    pub fn new(ring: &R, mut coefficients: Vec<R::Element>) -> Self {
        ring.normalise(&mut coefficients);
        Series::computed(ring, coefficients)
    }

    /// The same, for coefficients that came from the ring's own arithmetic.
    #[doc(hidden)]
    pub fn computed(ring: &R, coefficients: Vec<R::Element>) -> Self {
        Series::about(ring, coefficients, Centre::Unnamed)
    }

    #[doc(hidden)]
    pub fn about(ring: &R, coefficients: Vec<R::Element>, centre: Centre<R::Element>) -> Self {
        Series { ring: ring.clone(), coefficients, centre }
    }

    /// A series over the same ring, in the same variable and about the same point.
    #[doc(hidden)]
    pub fn with_coefficients(&self, coefficients: Vec<R::Element>) -> Self {
        Series::about(&self.ring, coefficients, self.centre.clone())
    }

    /// What the powers are of: `x`, `t` or `(x - 1)`, say.
    pub fn variable(&self) -> &str {
        self.centre.distance()
    }

    /// The point that it is expanded about, which one from [`Series::new`] has not.
    ///
    /// The result of an operator has the variable and the point of its left operand.
    pub fn point(&self) -> Option<R::Element> {
        self.centre.point(&self.ring)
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

    /// The points of two series over one ring, if both name one and they differ.
    fn rival_points(&self, other: &Self) -> Option<[R::Element; 2]> {
        let (own, other) = self.point().zip(other.point())?;
        centre::differ(&self.ring, &own, &other).then_some([own, other])
    }

    /// The coefficients that two operands both have, unless they are about different points.
    fn common<'a>(&'a self, other: &'a Self) -> Result<[&'a [R::Element]; 2], Error> {
        assert!(self.ring == other.ring, "the series are over different rings: {:?} and {:?}", self.ring, other.ring);
        if let Some(points) = self.rival_points(other) {
            let [own, other] = points.map(|point| self.ring.describe(&point));
            let message = format!("the series are about different points, {own} and {other}");
            return Err(Error::new(ErrorKind::Parameter, message)
                .with_help("solve both about one point; to use the coefficients alone, pass them to `Series::new`"));
        }
        Ok([self, other].map(|series| &series.coefficients[..self.len().min(other.len())]))
    }
}

/// The coefficients' memory goes back to the ring, since fresh pages cost more than most operations.
impl<R: Ring> Drop for Series<R> {
    fn drop(&mut self) {
        R::recycle(std::mem::take(&mut self.coefficients));
    }
}

/// Equal rings and coefficients, and no two different points; the name of the variable does not count.
impl<R: Ring> PartialEq for Series<R> {
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring && self.coefficients == other.coefficients && self.rival_points(other).is_none()
    }
}
