//! From a problem and a ring to the series, or to one of its terms.

use odeseries_runtime::internals::{self as runtime, Centre, Family, Recurrence, check_terms, guarded, refusals, same};
use odeseries_runtime::{BigZp, Error, ErrorKind, Floats, Method, Rationals, Ring, Series, Zp, threads};

use crate::equations;
use crate::recurrence::{self, Relation, Sequence};
use crate::setting::{Problem, Setting};
use crate::term::{Prefix, jump};

/// Below this index, deriving a recurrence costs more than it saves.
const NEAR: usize = 1000;

type Term<R> = Result<Option<<R as Ring>::Element>, Error>;

type Solution<R> = Result<Vec<Series<R>>, Error>;
type Jump<R, E> = fn(&R, &Relation<E>, Prefix<E>, usize) -> Term<R>;

/// The entry points for one ring.
struct Solver<R: Ring> {
    solve: fn(&R, &Problem, usize) -> Solution<R>,
    term: fn(&R, &Problem, usize) -> Term<R>,
    jump: Jump<R, R::Element>,
}

impl<R: Ring> Solver<R> {
    const GENERIC: Self = Solver { solve: solve_in, term: term_in, jump };

    /// Our own rings get code that is compiled once, in this crate.
    fn get() -> &'static Self {
        static ZP: Solver<Zp> = Solver::GENERIC;
        static BIG_ZP: Solver<BigZp> = Solver::GENERIC;
        static RATIONALS: Solver<Rationals> = Solver::GENERIC;
        static FLOATS: Solver<Floats> = Solver::GENERIC;
        if const { matches!(R::FAMILY, Family::Other) } {
            return &Self::GENERIC;
        }
        match R::FAMILY {
            Family::Zp => same(&ZP),
            Family::BigZp => same(&BIG_ZP),
            Family::Rationals => same(&RATIONALS),
            Family::Floats | Family::Other => same(&FLOATS),
        }
    }
}

/// The first `terms` terms of each unknown.
///
/// # Errors
/// If there is no such series in the ring, or more than one.
pub fn solve<R: Ring>(ring: &R, problem: &Problem, terms: usize) -> Result<Vec<Series<R>>, Error> {
    (Solver::get().solve)(ring, problem, terms)
}

/// Term `n` of a recurrence, if there is a faster way to it than through all the earlier ones.
///
/// # Errors
/// If the recurrence does not determine it, or it is too long.
pub fn term<R: Ring>(ring: &R, problem: &Problem, n: usize) -> Term<R> {
    (Solver::get().term)(ring, problem, n)
}

/// The same for a differential or algebraic equation, through a recurrence that is derived from it.
///
/// # Errors
/// If the equation does not determine it, or it is too long.
pub fn derived_term<R: Ring>(ring: &R, problem: &runtime::Problem, n: usize) -> Term<R> {
    let is_wanted = n >= NEAR && problem.method == Method::Auto && ring.is_exact();
    let Some(Recurrence { factors, first }) = is_wanted.then(|| runtime::recurrence(problem)).flatten() else {
        return Ok(None);
    };
    let factors = factors.iter().map(|factor| factor.iter().map(|c| c.image(ring)).collect()).collect();
    let Some(factors) = factors else { return Ok(None) };
    let prefix = |terms| Ok(runtime::solve(ring, problem, terms)?.swap_remove(0).into_coefficients());
    (Solver::get().jump)(ring, &Relation::derived(Recurrence { factors, first }), &prefix, n)
}

fn check_method(problem: &Problem) -> Result<(), Error> {
    let (own, cause) = match problem.functional.sequence {
        Some(_) => (Method::Taylor, "a recurrence is solved term by term"),
        None => (Method::Newton, "composition, integrals and sums are solved by Newton's iteration"),
    };
    match problem.method == Method::Auto || problem.method == own {
        true => Ok(()),
        false => Err(Error::new(ErrorKind::Method, cause).with_help("use the method `auto`")),
    }
}

fn solve_in<R: Ring>(ring: &R, problem: &Problem, terms: usize) -> Result<Vec<Series<R>>, Error> {
    check_terms(terms).and(check_method(problem))?;
    problem.progress.inspect(|progress| progress.begin(terms));
    let solution = guarded(|| {
        threads::install(terms, || match problem.functional.sequence {
            Some(_) => recurrence::solve(ring, problem, terms).map(|terms| vec![terms]),
            None => equations::solve(ring, problem, terms),
        })
    })?;
    let point = match problem.functional.point {
        Some(_) => Setting::new(ring, problem, Vec::new())?.point,
        None => ring.zero(),
    };
    let centre = Centre::new(ring, &problem.functional.variable, point);
    solution
        .into_iter()
        .map(|c| refusals::check_finite(ring, &c).map(|()| Series::about(ring, c, centre.clone())))
        .collect()
}

fn term_in<R: Ring>(ring: &R, problem: &Problem, n: usize) -> Term<R> {
    if problem.functional.sequence.is_none() || problem.method != Method::Auto {
        return Ok(None);
    }
    let sequence = Sequence::new(Setting::new(ring, problem, Vec::new())?)?;
    guarded(|| jump(ring, &sequence.relation, &|terms| sequence.unroll(terms), n))
}
