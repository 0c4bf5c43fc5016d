//! The search for as much of a solution as it takes to leave no choice. Its work is counted, and bounded.

mod rest;
mod roots;
mod trials;

use super::singular::CHECKED;
use super::{Failure, Goal, Regular, Startup, System};
use crate::solvers::Problem;
use crate::{Error, ErrorKind, Ring};

/// How many products of terms a search may take: under a fifth of a second's work.
const BUDGET: usize = 200_000;

/// A long text gets this many for each of its nodes instead, up to the most.
const PER_NODE: usize = 4000;
const MOST: usize = 6_000_000;

pub(crate) enum Kind<R: Ring> {
    Regular(Regular<R>),
    /// The first coefficients, and the lag if more are wanted.
    Singular(Vec<Vec<R::Element>>, Option<usize>),
}

type Found<'a, R> = Result<(System<'a, R>, Kind<R>), Failure>;

#[derive(Clone)]
pub(crate) struct Search<'p, 'a> {
    problem: &'p Problem<'a>,
    terms: usize,
    budget: usize,
    /// Values that the user has not given: an unknown, the order of its derivative, and the value.
    trial: Vec<(usize, usize, i64)>,
}

impl<'p, 'a> Search<'p, 'a> {
    pub fn new(problem: &'p Problem<'a>, terms: usize) -> Self {
        let budget = (PER_NODE * problem.program.nodes.len()).clamp(BUDGET, MOST);
        Search { problem, terms, budget, trial: Vec::new() }
    }

    /// The same search with a part of the budget.
    pub fn share(&self, parts: usize) -> Self {
        Search { budget: self.budget / parts, ..self.clone() }
    }

    /// The system to solve in place of one that [`Regular::new`] did not recognise, and how its solution begins.
    pub fn run<R: Ring>(mut self, system: System<'a, R>) -> Result<(System<'a, R>, Kind<R>), Error> {
        let trials = self.share(2);
        trials::refuse_missing_value(&system)?;
        self.find(system.clone()).map_err(|failure| match failure {
            Failure::Open(_, open) => trials.explain(&system, open),
            failure => failure.into(),
        })
    }

    fn find<R: Ring>(&mut self, system: System<'a, R>) -> Found<'a, R> {
        match self.begin(system.clone()) {
            Err(Failure::Vanishing(_)) => self.name_roots(system),
            found => found,
        }
    }

    fn begin<R: Ring>(&mut self, mut system: System<'a, R>) -> Found<'a, R> {
        let mut cleared = system.clone();
        cleared.clear_denominators().map_err(Failure::Stuck)?;
        cleared.remove_powers().map_err(Failure::Stuck)?;
        let mut startup = Startup::new(&cleared, self.budget);
        let found = self.follow(&mut system, &cleared, &mut startup);
        self.budget = startup.budget;
        found.map(|kind| (system, kind))
    }

    /// Runs the start-up of `cleared`, and leaves in `system` the one that is to be solved.
    fn follow<R: Ring>(
        &self,
        system: &mut System<'a, R>,
        cleared: &System<'a, R>,
        startup: &mut Startup<R>,
    ) -> Result<Kind<R>, Failure> {
        let terms = cleared.ramified_len(self.terms);
        let is_enough = |startup: &Startup<R>| startup.solved() >= terms;
        if !system.rewriting.is_thorough {
            match startup.run(Goal::HighestDerivatives) {
                // The terms before a small prime stops the series may be all that is asked for.
                Err(Failure::Stuck(error)) if error.kind() == ErrorKind::TooManyTerms && is_enough(startup) => {
                    return Ok(Kind::Singular(startup.coefficients(), None));
                }
                outcome => outcome?,
            }
            system.adopt(&startup.coefficients()).map_err(Failure::Stuck)?;
            if let Some(regular) = Regular::linearise(system) {
                return Ok(Kind::Regular(regular));
            }
        }
        // Where branches coincide the constraints never turn linear, so each stretch ends in a look for that.
        let last = terms.max(cleared.ramified_len(CHECKED));
        let mut stretch = cleared.top_order() + 3;
        let lag = loop {
            match startup.run(Goal::Linear(stretch.min(last))) {
                Ok(()) if startup.is_linear() => break Some(startup.lag()),
                Ok(()) if stretch >= last => break None,
                Ok(()) => stretch += stretch.div_ceil(2),
                Err(Failure::Stuck(_) | Failure::Open(..)) if is_enough(startup) => break None,
                Err(failure) => return Err(failure),
            }
            if let Some((deflated, kind)) = self.deflated(cleared, startup) {
                *system = deflated;
                return Ok(kind);
            }
        };
        if lag.is_none() && startup.divides_by_zero(CHECKED) {
            return Err(Failure::Contradiction(cleared.zero_divisor()));
        }
        let prefix = startup.coefficients();
        *system = cleared.clone();
        system.adopt(&prefix).map_err(Failure::Stuck)?;
        Ok(Kind::Singular(prefix, lag))
    }

    /// The system with a linear part that has the same solution, if branches coincide and go on doing so.
    fn deflated<R: Ring>(&self, cleared: &System<'a, R>, startup: &mut Startup<R>) -> Option<(System<'a, R>, Kind<R>)> {
        let multiples = Vec::from_iter(startup.multiples());
        let mut system = (!multiples.is_empty()).then(|| cleared.clone())?;
        let prefix = startup.coefficients();
        system.adopt(&prefix).ok()?;
        for (equation, multiplicity) in multiples {
            system.deflate(equation, multiplicity, &prefix, cleared.ramified_len(self.terms))?;
        }
        let mut simple = Startup::new(&system, startup.budget / 4).beginning_with(prefix);
        let outcome = simple.run(Goal::Linear(usize::MAX));
        startup.budget -= startup.budget / 4 - simple.budget;
        let (prefix, lag) = outcome.ok().map(|()| (simple.coefficients(), simple.lag()))?;
        system.adopt(&prefix).ok()?;
        // If the branches part within the degree of the equation, the start-up can tell how.
        let trial = self.terms.min(startup.horizon / 2).max(CHECKED);
        system.singular_solution(&prefix, Some(lag), trial, false).ok()?;
        Some((system, Kind::Singular(prefix, Some(lag))))
    }
}
