//! The functions that only the form of a program for rings that round calls. No ring is asked for them.

use super::{Inspect, Ring, scalars};
use crate::Function;

/// A float's square overflows from 2^512 on. Times 2^-600, any float above this has a square within range.
const HUGE: f64 = 1e120;
const SCALE_BITS: u64 = 600;

/// The value of any function, if the ring has it or what it is derived from.
pub(super) fn value<R: Ring>(ring: &R, function: Function, a: &R::Element) -> Option<R::Element> {
    let is_above = |bound: f64| ring.magnitude(a).is_some_and(|size| size > bound);
    let inverse = |function| ring.inverse(&ring.function(function, a)?);
    // Where `cosh` overflows, its inverse underflows.
    let decay = |function| inverse(function).or_else(|| is_above(f64::MAX.ln()).then(|| ring.zero()));
    match function {
        Function::Sech => decay(Function::Cosh),
        Function::Csch => decay(Function::Sinh),
        Function::Coth => inverse(Function::Tanh),
        Function::Scale if is_above(HUGE) => ring.inverse(&scalars::power(ring, &ring.integer(2), SCALE_BITS)),
        Function::Scale => Some(ring.one()),
        _ => ring.function(function, a),
    }
}
