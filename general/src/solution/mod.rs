//! A general solution, as users hold it.

mod print;

use odeseries_runtime::{Rational, Ring};

use crate::local::Point;
use crate::symbolic::Exact;

/// How the solutions of a [`General`] make up all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Every linear combination of them, plus the particular solution.
    Basis,
    /// Each on its own. Its coefficients may have the constants `C1`, `C2`, ….
    Branches,
}

/// `exp(exponential[0]/s + exponential[1]/s² + …) · t^exponent · Σ log(t)^j Σ logs[j][k] s^k`.
///
/// Here `t` is the distance from the point, or `1/x` at infinity, and `s = t^(1/ramification)`.
#[derive(Clone, Debug)]
pub struct Expansion<R: Ring> {
    pub(crate) ring: R,
    pub(crate) unknown: usize,
    pub(crate) exponential: Vec<R::Element>,
    pub(crate) exponent: R::Element,
    pub(crate) rational_exponent: Option<Rational>,
    pub(crate) ramification: usize,
    pub(crate) logs: Vec<Vec<R::Element>>,
}

impl<R: Ring> Expansion<R> {
    /// The ring of its numbers. Exact solutions each have their own, with just the roots that they need.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The place of its unknown in [`General::unknowns`].
    pub fn unknown(&self) -> usize {
        self.unknown
    }

    /// The coefficients of `1/s`, `1/s²`, … in the exponential.
    pub fn exponential(&self) -> &[R::Element] {
        &self.exponential
    }

    /// The power of `t`.
    pub fn exponent(&self) -> &R::Element {
        &self.exponent
    }

    /// The same as a fraction, if it is one.
    pub fn rational_exponent(&self) -> Option<&Rational> {
        self.rational_exponent.as_ref()
    }

    /// The root of `t` that `s` is.
    pub fn ramification(&self) -> usize {
        self.ramification
    }

    /// For each power of the logarithm, its coefficients. Unless all are zero, some list begins with one that is not.
    pub fn logs(&self) -> &[Vec<R::Element>] {
        &self.logs
    }
}

/// The solutions of an equation about a point. It prints as a textbook does, in a form that SymPy reads.
#[derive(Clone, Debug)]
pub struct General<R: Ring> {
    pub(crate) family: Family,
    pub(crate) solutions: Vec<Expansion<R>>,
    pub(crate) particular: Vec<Expansion<R>>,
    pub(crate) constants: usize,
    /// The number in the name of the first constant of a basis, so that none is the name of a symbol.
    pub(crate) first_constant: usize,
    pub(crate) assumptions: Vec<Exact>,
    pub(crate) variable: String,
    pub(crate) unknowns: Vec<String>,
    pub(crate) point: Point<Exact>,
}

impl<R: Ring> General<R> {
    /// What the solutions stand for.
    pub fn family(&self) -> Family {
        self.family
    }

    /// A basis, or the branches. In a system, each branch has one expansion for each unknown in turn.
    pub fn solutions(&self) -> &[Expansion<R>] {
        &self.solutions
    }

    /// The summands of a particular solution: one for each way in which the right side grows.
    pub fn particular(&self) -> &[Expansion<R>] {
        &self.particular
    }

    /// The most free constants in one solution.
    pub fn constants(&self) -> usize {
        self.constants
    }

    /// The expressions in the symbols that are taken not to vanish.
    pub fn assumptions(&self) -> &[Exact] {
        &self.assumptions
    }

    /// The name of the variable.
    pub fn variable(&self) -> &str {
        &self.variable
    }

    /// The names of the unknowns.
    pub fn unknowns(&self) -> &[String] {
        &self.unknowns
    }

    /// The same with at most so many terms in each list.
    #[doc(hidden)]
    #[must_use]
    pub fn truncated(&self, terms: usize) -> Self {
        let mut short = self.clone();
        let all = short.solutions.iter_mut().chain(&mut short.particular);
        all.flat_map(|y| &mut y.logs).for_each(|list| list.truncate(terms));
        short
    }

    /// The number in the name of the first constant of a basis.
    #[doc(hidden)]
    pub fn first_constant(&self) -> usize {
        self.first_constant
    }

    /// The point.
    pub fn point(&self) -> &Point<Exact> {
        &self.point
    }
}
