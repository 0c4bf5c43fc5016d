//! Refusals of a length, made before the work that it would take.

use crate::ring::{Inspect, refusals};
use crate::solvers::recurrence::System;
use crate::{Error, ErrorKind, Ring};

/// A billion word-sized coefficients take 8 GB before any work space.
const MOST_TERMS: usize = 1_000_000_000;

/// Quadratic sums for this many terms take hours.
const MOST_QUADRATIC: usize = 10_000_000;

/// Up to this many terms, the solver's own table of reciprocals finds a small modulus soon enough.
const SHORT: usize = 1 << 16;

/// The fewest terms of a trial for overflow.
const TRIAL: usize = 1 << 10;

/// Refuses more terms than any memory would hold.
pub fn check_terms(terms: usize) -> Result<(), Error> {
    if terms <= MOST_TERMS {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Limit, "there is no room for so many terms")
        .with_help(format!("ask for fewer; the limit is {MOST_TERMS} even with enough memory")))
}

/// For a system that is to be solved by Taylor's sums.
pub fn check_quadratic<R: Ring>(system: &System<R>, terms: usize) -> Result<(), Error> {
    if terms <= MOST_QUADRATIC || system.is_linear_recurrence() {
        return Ok(());
    }
    let message = format!("{terms} terms would take too long, since Taylor's recurrence takes quadratic time");
    let help = format!("ask for at most {MOST_QUADRATIC}, or use the method `auto` modulo a prime");
    Err(Error::new(ErrorKind::Limit, message).with_help(help))
}

/// For a regular system, so that a small modulus is reported and not a lack of memory.
pub fn check_modulus<R: Ring>(system: &System<R>, terms: usize) -> Result<(), Error> {
    if terms <= SHORT || system.top_order() == 0 {
        return Ok(());
    }
    let prime = system.ring.characteristic().and_then(|p| p.as_usize());
    prime.filter(|&p| p < terms).map_or(Ok(()), |p| Err(refusals::too_many_terms(system.ring, p)))
}

/// Floats that overflow do so early. Trials of ever longer quarters add a fifteenth to a quadratic cost.
pub fn try_for_overflow<R: Ring>(
    ring: &R,
    terms: usize,
    solve: impl Fn(usize) -> Result<Vec<Vec<R::Element>>, Error>,
) -> Result<(), Error> {
    if ring.is_exact() || terms > MOST_QUADRATIC {
        return Ok(());
    }
    for len in (1..8).rev().map(|power| terms >> (2 * power)).filter(|&len| len >= TRIAL) {
        solve(len)?.iter().try_for_each(|series| refusals::check_finite(ring, series))?;
    }
    Ok(())
}
