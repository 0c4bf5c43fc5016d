//! From an equation and a ring to the series.

mod limits;
mod start;
mod task;

use crate::newton::steps::Plan;
use crate::program::Program;
use crate::progress::Progress;
use crate::ring::refusals;
use crate::{Error, ErrorKind, Ring, Series, Value, memory, threads};
use start::Start;
use task::Started;
pub use task::Task;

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

/// The first `terms` terms of each unknown.
///
/// # Errors
/// If there is no such series in the ring, or more than one.
pub fn solve<R: Ring>(ring: &R, problem: &Problem, terms: usize) -> Result<Vec<Series<R>>, Error> {
    ring.solve(problem, terms)
}

/// [`solve`] itself.
pub(crate) fn solve_in<R: Ring>(ring: &R, problem: &Problem, terms: usize) -> Result<Vec<Series<R>>, Error> {
    limits::check_terms(terms)?;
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
        limits::try_for_overflow(ring, &task, terms)?;
        threads::install(terms, || ring.finish(&task, terms))
    })?;
    let variable = start.system.variable();
    solution
        .into_iter()
        .map(|c| refusals::check_finite(ring, &c).map(|()| Series::in_variable(ring, c, &variable)))
        .collect()
}
