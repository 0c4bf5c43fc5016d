//! Series over the rationals: by a recurrence or by arithmetic on fractions where that is cheap, and else modulo many primes.

mod forecast;
mod task;

use forecast::forecast;
pub use task::Task;

pub use super::recurrence::Quotes;
use crate::memory::{self, Bytes};
use crate::progress::Progress;
use crate::ring::rationals::{CURE, Reducer, lift, primes};
use crate::ring::{Modulus, lengths};
use crate::{Error, ErrorKind, Rational, Rationals, Ring, Zp};

/// Up to this many terms, fractions are cheaper than setting up primes.
const SHORT: usize = 32;

/// A refusal up to this order is found over the rationals, where it can quote exact values.
const EARLY: usize = 64;

/// A refusal is the equation's own if this many random primes in a row give one.
const OPINIONS: usize = 3;

type Solution<E> = Result<Vec<Vec<E>>, Error>;

/// The first `terms` coefficients of each unknown.
pub fn solve(task: &impl Task, terms: usize) -> Solution<Rational> {
    let recurrence = (terms > SHORT).then(|| task.recurrence(terms)).flatten();
    let in_general = |len| by_route(task, len, is_direct(task, len), None);
    let by_recurrence = |len, progress| recurrence.as_ref()?.fractions(len, &in_general, progress);
    let trial = |len| by_recurrence(len, None).unwrap_or_else(|| in_general(len));
    let forecast = forecast(terms, task.constant_bits(), trial)?;
    // Choosing the route solves for some terms, so it comes after the check of their length.
    lengths::check_length(forecast.map_or(0.0, |forecast| forecast.longest), || format!("the last of {terms} terms"))?;
    let is_direct = recurrence.is_none().then(|| is_direct(task, terms));
    if let Some(forecast) = forecast {
        let elements = if is_direct.is_some() { task.elements(terms) } else { terms as f64 };
        // The engine holds fractions for each of its series. Primes take room for the result and its residues.
        let copies = match is_direct {
            None => 1.0,
            Some(true) => elements / terms as f64 - 1.0,
            Some(false) => 2.0 * forecast.unknowns as f64,
        };
        let bytes = Bytes(copies * forecast.mean / 8.0 + elements * size_of::<Rational>() as f64);
        if let Some(progress) = task.progress() {
            progress.begin(terms);
            progress.expect(bytes);
        }
        memory::require(bytes, terms, CURE)?;
    }
    by_recurrence(terms, task.progress())
        .unwrap_or_else(|| by_route(task, terms, is_direct == Some(true), task.progress()))
}

/// Whether arithmetic on fractions is faster than primes.
fn is_direct(task: &impl Task, terms: usize) -> bool {
    let is_linear = task.is_linear_recurrence();
    if terms <= SHORT { is_linear || !task.is_singular() } else { is_linear && stays_simple(task) }
}

fn by_route(task: &impl Task, terms: usize, is_direct: bool, progress: Option<&Progress>) -> Solution<Rational> {
    if is_direct {
        return task.directly(terms);
    }
    let is_final = |error: &Error| matches!(error.kind(), ErrorKind::Method | ErrorKind::Parameter | ErrorKind::Limit);
    let mut refusals = Vec::new();
    for prime in primes::unforeseen() {
        match image(task, prime, Quotes::Residues, terms) {
            None => {}
            Some(Ok(witness)) => {
                return lift((prime, witness), progress, |prime| match image(task, prime, Quotes::Nothing, terms) {
                    Some(Err(error)) if is_final(&error) => Err(error),
                    image => Ok(image.and_then(Result::ok)),
                });
            }
            Some(Err(error)) if is_final(&error) => return Err(error),
            Some(Err(error)) => refusals.push(error),
        }
        if refusals.len() == OPINIONS {
            refuse(task, refusals, prime, terms)?;
            break;
        }
    }
    task.directly(terms)
}

/// The refusal that several primes met with, of which `last` was one. It is found without the long numbers that lead
/// up to it, and quotes a small fraction only if every prime shows the same.
fn refuse(task: &impl Task, mut refusals: Vec<Error>, last: Modulus, terms: usize) -> Result<(), Error> {
    if task.is_linear_recurrence() || !task.is_singular() {
        task.directly(terms.min(EARLY))?;
    }
    refusals.dedup();
    let refusal = match refusals.len() {
        1 => refusals.pop(),
        _ => image(task, last, Quotes::Nothing, terms).and_then(Result::err),
    };
    // One that blames the prime is left to the fractions to explain.
    refusal.filter(|error| error.kind() != ErrorKind::Modulus).map_or(Ok(()), Err)
}

/// The solution modulo `prime`, unless that divides a constant of the system or its Jacobian.
fn image(task: &impl Task, prime: Modulus, quotes: Quotes, terms: usize) -> Option<Solution<u64>> {
    let reducer = Reducer::new(prime);
    let map = |c: &Rational| reducer.rational(c).filter(|&residue| residue != 0 || Rationals.is_zero(c));
    Zp::new(prime.value()).map_or_else(|error| Some(Err(error)), |ring| task.image(&ring, &map, quotes, terms))
}

/// Whether each early coefficient has a short numerator or a short denominator. Gcds then take linear
/// time, so a linear recurrence costs little more than writing down its result.
fn stays_simple(task: &impl Task) -> bool {
    let is_simple = |c: &Rational| c.bits().iter().any(|&bits| bits <= 32);
    [SHORT / 4, EARLY].into_iter().all(|terms| task.directly(terms).is_ok_and(|y| y.iter().flatten().all(is_simple)))
}
