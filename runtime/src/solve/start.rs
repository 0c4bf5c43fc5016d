//! The choice of solver: what the expansion point is like, and which method suits it.

use super::{Method, Problem, limits};
use crate::program::Node;
use crate::ring::{Bulk, Family, Inspect, refusals};
pub(super) use crate::solvers::recurrence::Kind;
use crate::solvers::recurrence::{Regular, Search, System};
use crate::solvers::{compiled, holonomic, newton};
use crate::{Error, ErrorKind, Floats, Ring};

/// A system with as much of its solution as it takes to leave no choice.
pub(super) struct Start<'a, R: Ring> {
    pub system: System<'a, R>,
    pub kind: Kind<R>,
}

impl<'a, R: Ring> Start<'a, R> {
    pub fn new(ring: &'a R, problem: &Problem<'a>, terms: usize) -> Result<Self, Error> {
        Self::by_search(ring, problem, Search::new(problem, terms)).map_err(|error| match error.kind() {
            ErrorKind::Constant if ring.is_exact() => ask_floats(error, problem, terms),
            _ => error,
        })
    }

    fn by_search(ring: &'a R, problem: &Problem<'a>, search: Search<'_, 'a>) -> Result<Self, Error> {
        let mut system = System::new(ring, problem)?;
        if let Some(regular) = Regular::new(&mut system)? {
            let (system, regular) = system.without_doubt(problem).unwrap_or((system, regular));
            return Ok(Start { system, kind: Kind::Regular(regular) });
        }
        refuse_unlucky_prime(&system, problem)?;
        search.run(system).map(|(system, kind)| Start { system, kind })
    }

    /// The first `terms` coefficients of each unknown.
    pub fn finish(&self, problem: &Problem, terms: usize) -> Result<Vec<Vec<R::Element>>, Error> {
        let in_general = |terms| self.in_general(problem, terms);
        let by_recurrence =
            (problem.method == Method::Auto).then(|| holonomic::solve(&self.system, terms, &in_general));
        by_recurrence.flatten().unwrap_or_else(|| in_general(terms))
    }

    /// The same, by a method that needs no linear recurrence.
    fn in_general(&self, problem: &Problem, terms: usize) -> Result<Vec<Vec<R::Element>>, Error> {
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
        let taylor = problem.taylor.filter(|_| std::ptr::eq(&*system.program, problem.program));
        if let (Kind::Regular(regular), Some(code), Method::Auto) = (&self.kind, taylor, method)
            && !problem.newton.is_some_and(|plan| compiled::yields_to_newton(system.ring, plan, terms))
            && let Some(found) = compiled::solve(system, regular, code, terms)
        {
            return found;
        }
        match (&self.kind, problem.newton) {
            // Floats never come here, and the constant spares compiling the iteration for them.
            (Kind::Regular(regular), Some(plan))
                if const { !matches!(R::FAMILY, Family::Floats) }
                    && (method == Method::Newton || method == Method::Auto && is_long) =>
            {
                Ok(vec![newton::solve(system, regular, plan, taylor, terms)?])
            }
            _ if method == Method::Newton => Err(Error::new(
                ErrorKind::Method,
                "Newton's iteration needs one equation of the first order that is regular at the expansion point",
            )
            .with_help("use the method `relaxed` or `auto`")),
            (Kind::Regular(regular), _) => {
                regular.solve(system, terms, tile).map_err(|error| system.blame_late_value(error))
            }
            (Kind::Singular(prefix, lag), _) => system.singular_solution(prefix, *lag, terms, tile),
        }
    }
}

/// An exact ring lacks a constant. Withdraws the advice to use floats if they have no series either.
fn ask_floats(error: Error, problem: &Problem, terms: usize) -> Error {
    let problem = Problem { progress: None, ..*problem };
    match Start::by_search(&Floats, &problem, Search::new(&problem, terms).share(2)) {
        Err(other) if matches!(other.kind(), ErrorKind::Constant | ErrorKind::NoSeries) => {
            let (cause, cure) = other.parts();
            error.with_help(format!("{}; real numbers do no better, as {cause}", cure.unwrap_or_default()))
        }
        _ => error,
    }
}

/// Refuses a system that is regular over the rationals and only fails to be so modulo the prime.
fn refuse_unlucky_prime<R: Ring>(system: &System<R>, problem: &Problem) -> Result<(), Error> {
    let Some(mut exact) = system.ring.characteristic().and_then(|_| System::exact(problem).ok()) else { return Ok(()) };
    let Ok(Some(regular)) = Regular::new(&mut exact) else { return Ok(()) };
    if !regular.inverse.iter().flatten().all(|entry| entry.is_known()) {
        return Ok(());
    }
    let is_zero = |id: u32| system.origins[id as usize].as_ref().is_some_and(|value| system.ring.is_zero(value));
    let vanishing = system.program.nodes.iter().find_map(|node| match *node {
        Node::Quotient(_, divisor) if is_zero(divisor) => Some("a denominator"),
        Node::Sqrt(base) | Node::Power { base, .. } if is_zero(base) => Some("the base of a root"),
        _ => None,
    });
    let what = match (&system.program.unknowns[..], vanishing) {
        (_, Some(what)) => what.into(),
        ([unknown], _) => format!("∂G/∂{unknown}{}", "'".repeat(system.orders[0])),
        _ => "the Jacobian of the highest derivatives".into(),
    };
    Err(refusals::vanishes(system.ring, &format!("at the initial point, {what}")))
}
