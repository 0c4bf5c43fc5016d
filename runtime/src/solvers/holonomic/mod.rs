//! Series whose coefficients satisfy a linear recurrence with polynomial coefficients, at a few operations a term.
//!
//! Those are the solutions of linear equations with polynomial coefficients, algebraic series, and short
//! expressions in the exponentials, logarithms, powers and sines of rational functions. The first terms come from
//! the general solver, which makes every choice and every refusal.

mod derive;
#[cfg(feature = "big")]
mod fractions;
mod ratio;
mod residues;
mod span;

pub(crate) use residues::solve;

use super::recurrence::System;
use crate::progress::Progress;
use crate::ring::polynomials::{product, sum};
use crate::{Error, Ring};

/// The fewest terms that the general solver is asked for.
const PREFIX: usize = 8;

/// A recurrence of a higher order is no faster than products.
const MOST_ROOM: usize = 5;

/// Up to this index, a term that the recurrence leaves open is left to the general solver alone.
const RESTARTS: usize = 256;

/// `Σ factors[i](n) a_(n-i) = 0`, for every `n` from `first` on.
pub struct Recurrence<E> {
    /// Polynomials, from the constant term up.
    pub factors: Vec<Vec<E>>,
    /// At least the number of factors.
    pub first: usize,
}

/// Appends terms up to the given length, or says at which one the first factor vanishes.
type Extend<'a, E> = dyn Fn(&Recurrence<E>, Vec<E>) -> Result<Vec<E>, usize> + 'a;

/// The general solver, for a number of terms.
pub(crate) type Prefix<'a, E> = dyn Fn(usize) -> Result<Vec<Vec<E>>, Error> + 'a;

impl<E: Clone> Recurrence<E> {
    /// The recurrence of the solution, if the system has a small one that can be derived.
    ///
    /// The cost of deriving one rises steeply with its order, so each tenfold `effort` allows one more.
    fn of<R: Ring<Element = E>>(system: &System<R>, effort: usize) -> Option<Self> {
        let room = (2 + effort.max(1).ilog10() as usize).min(MOST_ROOM);
        let (ring, derive::Linear { operator, source }) = (system.ring, derive::linear_equation(system, room)?);
        let terms = operator.iter().enumerate().flat_map(|(order, polynomial)| {
            let terms = polynomial.iter().enumerate().filter(|(_, c)| !ring.is_zero(c));
            terms.map(move |(degree, c)| (order, order as isize - degree as isize, c))
        });
        // `x^k D^j` takes `a_(n-i)` to the order `n - reach`, where `i = reach - (j - k)`.
        let (reach, mut factors) = (terms.clone().map(|term| term.1).max()?, Vec::new());
        for (order, own_reach, c) in terms {
            let lag = (reach - own_reach) as usize;
            let roots = (lag..lag + order).map(|root| [ring.integer(-(root as i64)), ring.one()]);
            let falling = roots.fold(vec![c.clone()], |falling, linear| product(ring, &falling, &linear));
            factors.resize(factors.len().max(lag + 1), Vec::new());
            factors[lag] = sum(ring, &factors[lag], &falling);
        }
        let first = source.len().saturating_add_signed(reach).max(factors.len()).max(PREFIX);
        (!factors[0].is_empty()).then_some(Recurrence { factors, first })
    }

    /// The first `terms` terms, unless the recurrence leaves a late one open.
    fn solve(&self, terms: usize, prefix: &Prefix<E>, extend: &Extend<E>) -> Option<Result<Vec<Vec<E>>, Error>> {
        let mut known = self.first;
        while known < terms {
            let start = match prefix(known) {
                Ok(mut start) => start.swap_remove(0),
                Err(error) => return Some(Err(error)),
            };
            match extend(self, start) {
                Ok(series) => return Some(Ok(vec![series])),
                Err(open) if open < RESTARTS => known = (open + 1).max(2 * known),
                Err(_) => break,
            }
        }
        None
    }

    /// Each lag from 1 up whose factor is not zero, with that factor.
    fn lags(&self) -> impl Iterator<Item = (usize, &Vec<E>)> {
        self.factors.iter().enumerate().skip(1).filter(|(_, factor)| !factor.is_empty())
    }
}

fn report(progress: Option<&Progress>, terms: usize) {
    progress.inspect(|progress| progress.reach(terms));
}
