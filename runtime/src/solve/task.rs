//! A started solution over the rationals, as the multimodular solver sees it.

use super::start::{Kind, Start};
use super::{Method, Problem};
use crate::progress::Progress;
use crate::ring::Inspect;
use crate::solvers::holonomic::Recurrence;
use crate::solvers::multimodular::{self, Task};
use crate::solvers::recurrence::{Quotes, Regular};
use crate::{Error, Rational, Rationals, Zp};

/// The rest of a solution over the rationals.
pub(super) fn finish(start: &Start<Rationals>, problem: &Problem, terms: usize) -> Result<Vec<Vec<Rational>>, Error> {
    multimodular::solve(&Started { start, problem }, terms)
}

/// A recurrence of the first unknown's coefficients over the rationals, if a small one can be derived.
pub fn recurrence(problem: &Problem) -> Option<Recurrence<Rational>> {
    let problem = Problem { progress: None, ..*problem };
    Recurrence::over_rationals(&Start::new(&Rationals, &problem, 1).ok()?.system, usize::MAX)
}

struct Started<'a> {
    start: &'a Start<'a, Rationals>,
    problem: &'a Problem<'a>,
}

impl Task for Started<'_> {
    fn directly(&self, terms: usize) -> Result<Vec<Vec<Rational>>, Error> {
        self.start.finish(self.problem, terms)
    }

    fn image(
        &self,
        ring: &Zp,
        map: &impl Fn(&Rational) -> Option<u64>,
        quotes: Quotes,
        terms: usize,
    ) -> Option<Result<Vec<Vec<u64>>, Error>> {
        let system = self.start.system.image(ring, map, quotes)?;
        let kind = match &self.start.kind {
            Kind::Regular(_) => Kind::Regular(Regular::linearise(&system)?),
            Kind::Singular(prefix, lag) => Kind::Singular(
                prefix.iter().map(|prefix| prefix.iter().map(map).collect()).collect::<Option<_>>()?,
                *lag,
            ),
        };
        Some(Start { system, kind }.finish(self.problem, terms))
    }

    fn recurrence(&self, terms: usize) -> Option<Recurrence<Rational>> {
        (self.problem.method == Method::Auto).then(|| Recurrence::over_rationals(&self.start.system, terms))?
    }

    fn is_linear_recurrence(&self) -> bool {
        self.problem.method != Method::Newton && self.start.system.is_linear_recurrence()
    }

    fn is_singular(&self) -> bool {
        matches!(self.start.kind, Kind::Singular(..))
    }

    fn constant_bits(&self) -> usize {
        let system = &self.start.system;
        let parameters = system.parameters.iter().flat_map(|known| known.coefficients.iter().take(4));
        let constants = system.origins.iter().flatten().chain(&system.factors).chain(parameters);
        constants.flat_map(|constant| system.ring.bits(constant)).fold(0, usize::max)
    }

    fn elements(&self, terms: usize) -> f64 {
        self.start.system.footprint(terms, false).elements
    }

    fn progress(&self) -> Option<&Progress> {
        self.problem.progress
    }
}
