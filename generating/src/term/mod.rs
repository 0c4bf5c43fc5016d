//! One far term of a linear recurrence, without those before it.

mod constant;
mod matrices;

use odeseries_runtime::internals::{Inspect, check_length, refusals};
use odeseries_runtime::{Error, Ring};

use crate::recurrence::Relation;

/// The terms that are found one by one in any case. An early one may be given where its factor vanishes.
const PREFIX: usize = 256;

/// Up to this index, a jump that meets a vanishing factor is left to the solver of all terms.
const WITHIN_REACH: usize = 10_000_000;

/// The most numbers that a step of the recurrence may carry along, since a product of matrices costs their cube.
const MOST_STATE: usize = 32;

/// The first so many terms.
pub type Prefix<'a, E> = &'a dyn Fn(usize) -> Result<Vec<E>, Error>;

/// Term `n`, unless finding all the terms before it is the better or the only way.
pub fn jump<R: Ring>(
    ring: &R,
    relation: &Relation<R::Element>,
    prefix: Prefix<R::Element>,
    n: usize,
) -> Result<Option<R::Element>, Error> {
    let is_constant = relation.lags.iter().all(|(_, factor)| factor.len() <= 1);
    let sources: usize = relation.geometric.iter().map(|(_, factor)| factor.len()).sum();
    let first = if is_constant { relation.first } else { relation.first.max(PREFIX) };
    if !ring.is_exact() || !relation.others.is_empty() || n < 2 * (first + sources) {
        return Ok(None);
    }
    let term = if is_constant {
        constant::term(ring, relation, &prefix(first + sources)?, n)?
    } else if relation.order() + relation.geometric.len() <= MOST_STATE {
        matrices::term(ring, relation, &prefix(first)?, n)?
    } else {
        return Ok(None);
    };
    match &term {
        Some(term) => check_length(ring.bits(term).into_iter().fold(0, usize::max) as f64, || format!("term {n}"))?,
        None if n > WITHIN_REACH && ring.characteristic().is_some() => {
            return Err(refusals::vanishes(ring, &format!("before term {n}, a divisor in the recurrence")));
        }
        None => {}
    }
    Ok(term)
}
