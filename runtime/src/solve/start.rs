//! The choice of solver: what the expansion point is like, and which method suits it.

use super::{Method, Problem, limits};
use crate::ring::{Bulk, Inspect, refusals};
use crate::solvers::newton;
use crate::solvers::recurrence::{Failure, Goal, Regular, Startup, System, singular};
use crate::{Error, ErrorKind, Ring};

/// A system with as much of its solution as it takes to leave no choice.
pub(super) struct Start<'a, R: Ring> {
    pub system: System<'a, R>,
    pub kind: Kind<R>,
}

pub(super) enum Kind<R: Ring> {
    Regular(Regular<R>),
    /// The first coefficients, and the lag if more are wanted.
    Singular(Vec<Vec<R::Element>>, Option<usize>),
}

impl<'a, R: Ring> Start<'a, R> {
    pub fn new(ring: &'a R, problem: &Problem<'a>, terms: usize) -> Result<Self, Error> {
        let mut system = System::new(ring, problem)?;
        if let Some(regular) = Regular::new(&mut system)? {
            return Ok(Start { system, kind: Kind::Regular(regular) });
        }
        refuse_unlucky_prime(&system, problem)?;
        let mut cleared = system.clone();
        cleared.clear_denominators()?;
        let mut startup = Startup::new(&cleared);
        match startup.run(Goal::HighestDerivatives) {
            // The terms before a small prime stops the series may be all that is asked for.
            Err(Failure::Stuck(error)) if error.kind() == ErrorKind::TooManyTerms => {
                let prefix = startup.coefficients();
                let is_enough = prefix.iter().all(|prefix| prefix.len() >= terms);
                return is_enough.then(|| Start { system, kind: Kind::Singular(prefix, None) }).ok_or(error);
            }
            outcome => outcome?,
        }
        system.adopt(&startup.coefficients())?;
        if let Some(regular) = Regular::linearise(&system) {
            return Ok(Start { system, kind: Kind::Regular(regular) });
        }
        let (outcome, prefix) = (startup.run(Goal::Linear), startup.coefficients());
        let lag = match outcome {
            Err(Failure::Stuck(_)) if prefix.iter().all(|prefix| prefix.len() >= terms) => None,
            outcome => outcome.map(|()| Some(startup.lag()))?,
        };
        cleared.adopt(&prefix)?;
        Ok(Start { system: cleared, kind: Kind::Singular(prefix, lag) })
    }

    /// The first `terms` coefficients of each unknown.
    pub fn finish(&self, problem: &Problem, terms: usize) -> Result<Vec<Vec<R::Element>>, Error> {
        let mut solution = self.by_method(problem, terms)?;
        solution.truncate(problem.program.unknowns.len());
        Ok(solution)
    }

    /// The coefficients of each unknown, and of any that the solver has added.
    fn by_method(&self, problem: &Problem, terms: usize) -> Result<Vec<Vec<R::Element>>, Error> {
        let (system, method) = (&self.system, problem.method);
        let cutoffs = system.ring.cutoffs();
        // Without transforms, nothing competes with a recurrence of a few terms.
        let is_long = terms > cutoffs.recurrence && !(cutoffs.transform == usize::MAX && system.is_linear_recurrence());
        let tile = method == Method::Relaxed || method == Method::Auto && terms > cutoffs.relaxed;
        if matches!(self.kind, Kind::Regular(_)) {
            limits::check_modulus(system, terms)?;
        }
        if !tile && method != Method::Newton {
            limits::check_quadratic(system, terms)?;
        }
        match (&self.kind, problem.newton) {
            (Kind::Regular(regular), Some(plan)) if method == Method::Newton || method == Method::Auto && is_long => {
                Ok(vec![newton::solve(system, regular, plan, terms)?])
            }
            _ if method == Method::Newton => Err(Error::new(
                ErrorKind::Method,
                "Newton's iteration needs one equation of the first order that is regular at the expansion point",
            )
            .with_help("use the method `relaxed` or `auto`")),
            (Kind::Regular(regular), _) => regular.solve(system, terms, tile),
            (Kind::Singular(prefix, Some(lag)), _) => singular::solve(system, prefix, *lag, terms, tile),
            (Kind::Singular(prefix, None), _) => Ok(prefix.iter().map(|prefix| prefix[..terms].to_vec()).collect()),
        }
    }
}

/// Refuses a system that is regular over the rationals and only fails to be so modulo the prime.
fn refuse_unlucky_prime<R: Ring>(system: &System<R>, problem: &Problem) -> Result<(), Error> {
    let Some(mut exact) = system.ring.characteristic().and_then(|_| System::exact(problem).ok()) else { return Ok(()) };
    let Ok(Some(regular)) = Regular::new(&mut exact) else { return Ok(()) };
    if !regular.inverse.iter().flatten().all(|entry| entry.is_known()) {
        return Ok(());
    }
    let divides_by_zero = system.program.nodes.iter().any(|node| match node {
        crate::program::Node::Quotient(_, divisor) => {
            system.origins[*divisor as usize].as_ref().is_some_and(|value| system.ring.is_zero(value))
        }
        _ => false,
    });
    let what = match (&system.program.unknowns[..], divides_by_zero) {
        (_, true) => "a denominator".into(),
        ([unknown], _) => format!("∂G/∂{unknown}{}", "'".repeat(system.orders[0])),
        _ => "the Jacobian of the highest derivatives".into(),
    };
    Err(refusals::vanishes(system.ring, &format!("at the initial point, {what}")))
}
