//! From an equation and a ring to the series: the choice of solver.

use crate::newton::{self, steps::Plan};
use crate::program::Program;
use crate::progress::Progress;
use crate::recurrence::{Failure, Goal, Regular, Startup, System, singular};
use crate::ring::refusals;
use crate::{Error, ErrorKind, Ring, Series, Value, memory, parallel};

/// How a series is computed. Every method that applies gives the same one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Whichever is fastest for the equation, the ring and the length.
    #[default]
    Auto,
    /// Newton's iteration, for one regular equation of the first order over an exact ring.
    Newton,
    /// Recurrences with quadratic sums, for any equation and ring.
    Taylor,
    /// Recurrences with relaxed products, for any equation over an exact ring.
    Relaxed,
}

/// An equation with everything but the ring.
pub struct Problem<'a> {
    /// The equations.
    pub program: &'a Program,
    /// The plan, for one equation of the first order.
    pub newton: Option<&'a Plan<'a>>,
    /// One value for each of the program's parameters.
    pub parameters: &'a [Value],
    /// Initial values by position, which take the place of the program's.
    pub initial: &'a [Value],
    /// The method asked for.
    pub method: Method,
    /// Where to report how far the solver has come.
    pub progress: Option<&'a Progress>,
}

/// Beyond this many terms, a small modulus is reported before any memory is asked for.
const LONG: usize = 1 << 16;

/// The fewest terms of a trial for overflow.
const TRIAL: usize = 1 << 10;

/// Quadratic sums for this many terms take hours.
const MOST_QUADRATIC: usize = 10_000_000;

/// A billion word-sized coefficients take 8 GB before any work space.
const MOST_TERMS: usize = 1_000_000_000;

/// The first `terms` terms of each unknown.
///
/// # Errors
/// If there is no such series in the ring, or more than one.
pub fn solve<R: Ring>(ring: &R, problem: &Problem, terms: usize) -> Result<Vec<Series<R>>, Error> {
    ring.solve(problem, terms)
}

/// [`solve`] itself.
pub(crate) fn solve_in<R: Ring>(ring: &R, problem: &Problem, terms: usize) -> Result<Vec<Series<R>>, Error> {
    if terms > MOST_TERMS {
        return Err(Error::new(ErrorKind::Limit, format!("there is no room for {terms} terms"))
            .with_help(format!("ask for fewer; the limit is {MOST_TERMS} even with enough memory")));
    }
    if !ring.is_exact() && matches!(problem.method, Method::Newton | Method::Relaxed) {
        return Err(Error::new(
            ErrorKind::Method,
            "fast products would destroy the small coefficients of a series of floats",
        )
        .with_help("use the method `taylor` or `auto`"));
    }
    problem.progress.inspect(|progress| progress.begin(terms));
    let start = Start::new(ring, problem, terms)?;
    let task = Started { start: &start, problem };
    let solution = memory::guarded(|| {
        // Floats that overflow do so early, and the trials add a twelfth to a quadratic cost.
        let trials = (1..8).rev().map(|power| terms >> (2 * power)).filter(|&len| len >= TRIAL && !ring.is_exact());
        for len in trials.take_while(|_| terms <= MOST_QUADRATIC) {
            task.directly(len)?.iter().try_for_each(|series| refusals::check_finite(ring, series))?;
        }
        parallel::install(terms, || ring.finish(&task, terms))
    })?;
    let variable = start.system.variable();
    solution
        .into_iter()
        .map(|c| refusals::check_finite(ring, &c).map(|()| Series::in_variable(ring, c, &variable)))
        .collect()
}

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

struct Started<'a, R: Ring> {
    start: &'a Start<'a, R>,
    problem: &'a Problem<'a>,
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

/// A system with as much of its solution as it takes to leave no choice.
pub(crate) struct Start<'a, R: Ring> {
    system: System<'a, R>,
    kind: Kind<R>,
}

enum Kind<R: Ring> {
    Regular(Regular<R>),
    /// The first coefficients, and the lag if more are wanted.
    Singular(Vec<Vec<R::Element>>, Option<usize>),
}

impl<'a, R: Ring> Start<'a, R> {
    fn new(ring: &'a R, problem: &Problem<'a>, terms: usize) -> Result<Self, Error> {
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

    /// The coefficients of each unknown, and of any that the solver has added.
    fn finish(&self, problem: &Problem, terms: usize) -> Result<Vec<Vec<R::Element>>, Error> {
        let (system, method) = (&self.system, problem.method);
        let cutoffs = system.ring.cutoffs();
        // Without transforms, nothing competes with a recurrence of a few terms.
        let is_long = terms > cutoffs.recurrence && !(cutoffs.transform == usize::MAX && system.is_linear_recurrence());
        if let (Kind::Regular(_), true) = (&self.kind, terms > LONG && system.top_order() > 0) {
            refusals::check_modulus(system.ring, terms)?;
        }
        let tile = method == Method::Relaxed || method == Method::Auto && terms > cutoffs.relaxed;
        if terms > MOST_QUADRATIC && !tile && method != Method::Newton && !system.is_linear_recurrence() {
            let message = format!("{terms} terms would take too long, since Taylor's recurrence takes quadratic time");
            let help = format!("ask for at most {MOST_QUADRATIC}, or use the method `auto` modulo a prime");
            return Err(Error::new(ErrorKind::Limit, message).with_help(help));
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
