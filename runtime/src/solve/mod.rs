//! From an equation and a ring to the series.

mod limits;
mod start;
#[cfg(feature = "big")]
mod task;

use crate::ring::{Family, refusals, same};
use crate::series::centre::Centre;
use crate::solvers::{Method, Problem};
use crate::{Error, ErrorKind, Floats, Ring, Series, Zp, memory, threads};
pub use limits::check_terms;
use start::Start;
#[cfg(feature = "big")]
pub use task::recurrence;

type Coefficients<R> = Result<Vec<Vec<<R as Ring>::Element>>, Error>;
type Solver<R> = fn(&R, &Problem, usize) -> Result<Vec<Series<R>>, Error>;

/// The first `terms` terms of each unknown.
///
/// # Errors
/// If there is no such series in the ring, or more than one.
pub fn solve<R: Ring>(ring: &R, problem: &Problem, terms: usize) -> Result<Vec<Series<R>>, Error> {
    // The condition is constant, so that a user's crate compiles a solver only for a ring of its own.
    if const { matches!(R::FAMILY, Family::Other) } {
        return solve_in(ring, problem, terms, Start::finish);
    }
    let solver: Solver<R> = match R::FAMILY {
        Family::Zp => same(ZP),
        #[cfg(feature = "big")]
        Family::BigZp => same(BIG_ZP),
        #[cfg(feature = "big")]
        Family::Rationals => same(RATIONALS),
        Family::Floats | Family::Other => same(FLOATS),
    };
    solver(ring, problem, terms)
}

static ZP: Solver<Zp> = |ring, problem, terms| solve_in(ring, problem, terms, Start::finish);
#[cfg(feature = "big")]
static BIG_ZP: Solver<crate::BigZp> = |ring, problem, terms| solve_in(ring, problem, terms, Start::finish);
#[cfg(feature = "big")]
static RATIONALS: Solver<crate::Rationals> = |ring, problem, terms| solve_in(ring, problem, terms, task::finish);
static FLOATS: Solver<Floats> = |ring, problem, terms| solve_in(ring, problem, terms, Start::finish);

/// [`solve`], where `finish` does what is left once every choice is made.
fn solve_in<'a, R: Ring>(
    ring: &'a R,
    problem: &Problem<'a>,
    terms: usize,
    finish: fn(&Start<'a, R>, &Problem, usize) -> Coefficients<R>,
) -> Result<Vec<Series<R>>, Error> {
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
    let solution = memory::guarded(|| {
        limits::try_for_overflow(ring, terms, |len| start.finish(problem, len))?;
        threads::install(terms, || finish(&start, problem, terms))
    })?;
    let centre = Centre::new(ring, &problem.program.variable, start.system.centre());
    solution
        .into_iter()
        .map(|c| refusals::check_finite(ring, &c).map(|()| Series::about(ring, c, centre.clone())))
        .collect()
}
