//! The rest of a solution, for a ring to compute in its own way.

use super::start::{Kind, Start};
use super::{Method, Problem};
use crate::progress::Progress;
use crate::recurrence::Regular;
use crate::{Error, Ring};

/// What is left of solving once every choice is made. It can be done in the ring or in an image of it.
pub trait Task<R: Ring>: Sync {
    /// The first `terms` coefficients of each unknown.
    fn directly(&self, terms: usize) -> Result<Vec<Vec<R::Element>>, Error>;

    /// The same in `ring`, unless `map` fails on a constant or makes a regular system singular.
    fn image<S: Ring>(
        &self,
        ring: &S,
        map: &impl Fn(&R::Element) -> Option<S::Element>,
        terms: usize,
    ) -> Option<Result<Vec<Vec<S::Element>>, Error>>;

    /// Whether [`Task::directly`] takes a bounded number of operations for each term.
    fn is_linear_recurrence(&self) -> bool;

    /// Whether the point is singular, where the solver may look far beyond the terms that are asked for.
    fn is_singular(&self) -> bool;

    /// The expansion point, if the equation names one.
    fn point(&self) -> Option<&R::Element>;

    /// The length in bits of the longest constant or value at the point.
    fn constant_bits(&self) -> usize;

    /// How many coefficients [`Task::directly`] holds.
    fn elements(&self, terms: usize) -> f64;

    /// Where to report how far the work has come.
    fn progress(&self) -> Option<&Progress>;
}

pub(super) struct Started<'a, R: Ring> {
    pub start: &'a Start<'a, R>,
    pub problem: &'a Problem<'a>,
}

impl<R: Ring> Task<R> for Started<'_, R> {
    fn directly(&self, terms: usize) -> Result<Vec<Vec<R::Element>>, Error> {
        let mut solution = self.start.finish(self.problem, terms)?;
        solution.truncate(self.problem.program.unknowns.len());
        Ok(solution)
    }

    fn image<S: Ring>(
        &self,
        ring: &S,
        map: &impl Fn(&R::Element) -> Option<S::Element>,
        terms: usize,
    ) -> Option<Result<Vec<Vec<S::Element>>, Error>> {
        let system = self.start.system.image(ring, map)?;
        let kind = match &self.start.kind {
            Kind::Regular(_) => Kind::Regular(Regular::linearise(&system)?),
            Kind::Singular(prefix, lag) => Kind::Singular(
                prefix.iter().map(|prefix| prefix.iter().map(map).collect()).collect::<Option<_>>()?,
                *lag,
            ),
        };
        Some(Started { start: &Start { system, kind }, problem: self.problem }.directly(terms))
    }

    fn is_linear_recurrence(&self) -> bool {
        self.problem.method != Method::Newton && self.start.system.is_linear_recurrence()
    }

    fn is_singular(&self) -> bool {
        matches!(self.start.kind, Kind::Singular(..))
    }

    fn point(&self) -> Option<&R::Element> {
        let system = &self.start.system;
        system.origins[system.program.point? as usize].as_ref()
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
