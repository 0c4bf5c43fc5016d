//! What the multimodular solver asks of an equation.

use crate::progress::Progress;
use crate::solvers::holonomic::Recurrence;
use crate::solvers::recurrence::Quotes;
use crate::{Error, Rational, Zp};

/// What is left of solving once every choice is made. It can be done over the rationals or modulo a prime.
pub trait Task: Sync {
    /// The first `terms` coefficients of each unknown.
    fn directly(&self, terms: usize) -> Result<Vec<Vec<Rational>>, Error>;

    /// The same in `ring`, unless `map` fails on a constant or makes a regular system singular.
    fn image(
        &self,
        ring: &Zp,
        map: &impl Fn(&Rational) -> Option<u64>,
        quotes: Quotes,
        terms: usize,
    ) -> Option<Result<Vec<Vec<u64>>, Error>>;

    /// A recurrence of the coefficients that is worth using for so many terms.
    fn recurrence(&self, terms: usize) -> Option<Recurrence<Rational>>;

    /// Whether [`Task::directly`] takes a bounded number of operations for each term.
    fn is_linear_recurrence(&self) -> bool;

    /// Whether the point is singular, where the solver may look far beyond the terms that are asked for.
    fn is_singular(&self) -> bool;

    /// The length in bits of the longest constant or value at the point.
    fn constant_bits(&self) -> usize;

    /// How many coefficients [`Task::directly`] holds.
    fn elements(&self, terms: usize) -> f64;

    /// Where to report how far the work has come.
    fn progress(&self) -> Option<&Progress>;
}
