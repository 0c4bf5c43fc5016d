//! A recurrence over the rationals: for each term a few short products and one short division.

use super::{Prefix, Recurrence, report};
use crate::progress::Progress;
use crate::ring::rationals::Window;
use crate::solvers::recurrence::System;
use crate::{Error, Rational, Rationals};

impl Recurrence<Rational> {
    /// The recurrence of the solution, if it has one that is worth deriving for so many terms.
    pub(crate) fn over_rationals(system: &System<Rationals>, terms: usize) -> Option<Self> {
        Recurrence::of(system, terms / 30)
    }

    /// The first `terms` terms, unless the recurrence leaves a late one open.
    pub(crate) fn fractions(
        &self,
        terms: usize,
        prefix: &Prefix<Rational>,
        progress: Option<&Progress>,
    ) -> Option<Result<Vec<Vec<Rational>>, Error>> {
        self.solve(terms, prefix, &|recurrence, mut series| {
            let mut window = Window::new(&recurrence.factors, &series);
            series.reserve_exact(terms - series.len());
            for n in series.len()..terms {
                series.push(window.advance(&series).ok_or(n)?);
                report(progress, n);
            }
            Ok(series)
        })
    }
}
