//! The errors that come from what a ring lacks.

use std::sync::Arc;

use super::{Bulk, Family, Inspect, Ring, derived, lengths, scalars};
use crate::{Error, ErrorKind, Function};

/// `" modulo p"`, or nothing.
pub fn modulo<R: Ring>(ring: &R) -> String {
    ring.characteristic().map_or_else(String::new, |p| format!(" modulo {p}"))
}

/// `what` had to be divided by.
pub fn vanishes<R: Ring>(ring: &R, what: &str) -> Error {
    match ring.characteristic() {
        Some(p) => Error::new(ErrorKind::Modulus, format!("{what} vanishes modulo {p}"))
            .with_help("use a prime that does not divide it"),
        None => Error::new(ErrorKind::NoSeries, format!("{what} has no inverse in this ring"))
            .with_help("divide only by what is not zero, in a ring with fractions"),
    }
}

/// `constant` is not in the ring.
pub fn lacks<R: Ring>(ring: &R, constant: &str, is_root: bool) -> Error {
    lacks_for(ring, "the series", constant, is_root)
}

/// Like [`lacks`], where it is this `subject` that needs the constant.
pub fn lacks_for<R: Ring>(ring: &R, subject: &str, constant: &str, is_root: bool) -> Error {
    let (place, help) = match (ring.characteristic(), ring.is_exact()) {
        (Some(p), _) if is_root => (format!("modulo {p}"), "use another prime, or floats (`--float`, `Floats`)"),
        (Some(p), _) => (format!("modulo {p}"), "use floats (`--float`, `Floats`)"),
        (None, true) if is_root => (
            "among the rationals".into(),
            "use floats (`--float`, `Floats`) if it is real, algebraic numbers (`--algebraic`, `Symbolic`), or a prime (`--mod P`, `Zp`) that has it",
        ),
        (None, true) => ("among the rationals".into(), "use floats (`--float`, `Floats`)"),
        (None, false) if matches!(R::FAMILY, Family::Floats) => (
            "as a real number within the range of floats".into(),
            match is_root {
                true => "change the initial values or the point, or use a prime (`--mod P`, `Zp`) that has it",
                false => "change the initial values or the point",
            },
        ),
        (None, false) => (
            "in this ring".into(),
            "change the initial values, or use a ring that has it, such as complex numbers with their functions",
        ),
    };
    Error::new(ErrorKind::Constant, format!("{subject} needs {constant}, which does not exist {place}")).with_help(help)
}

/// Only `terms` terms exist, because the next would divide by `terms`.
pub fn too_many_terms<R: Ring>(ring: &R, terms: usize) -> Error {
    let message = match ring.characteristic() {
        Some(p) => format!("only {terms} terms exist modulo {p}: the next one would divide by {p}"),
        None => format!("only {terms} terms exist in this ring, where {terms} has no inverse"),
    };
    Error::new(ErrorKind::TooManyTerms, message)
        .with_help(format!("ask for at most {terms} terms, or use a larger prime"))
}

/// The table of `1/k` for `k < len`.
pub fn reciprocals<R: Ring>(ring: &R, len: usize) -> Result<Arc<Vec<R::Element>>, Error> {
    let table = ring.reciprocals(len);
    if table.len() < len { Err(too_many_terms(ring, table.len())) } else { Ok(table) }
}

/// `function(a)`.
pub fn function<R: Ring>(ring: &R, function: Function, a: &R::Element) -> Result<R::Element, Error> {
    derived::value(ring, function, a)
        .ok_or_else(|| lacks(ring, &format!("{}({})", function.name(), ring.describe(a)), false))
}

/// `base^(numerator/denominator)`.
pub fn power<R: Ring>(ring: &R, base: &R::Element, numerator: i64, denominator: u64) -> Result<R::Element, Error> {
    let name = || match (numerator, denominator) {
        (1, 2) => format!("sqrt({})", ring.describe(base)),
        _ => format!("({})^({numerator}/{denominator})", ring.describe(base)),
    };
    let root = ring.root(base, denominator).ok_or_else(|| lacks(ring, &name(), true))?;
    lengths::check_constant(
        ring.bits(&root).map(|bits| bits.saturating_sub(1) as f64 * numerator.unsigned_abs() as f64),
    )?;
    let root = if numerator < 0 {
        ring.inverse(&root).ok_or_else(|| vanishes(ring, &format!("the base of {}", name())))?
    } else {
        root
    };
    Ok(scalars::power(ring, &root, numerator.unsigned_abs()))
}

/// Refuses a series that has left the range of its ring.
pub fn check_finite<R: Ring>(ring: &R, coefficients: &[R::Element]) -> Result<(), Error> {
    ring.failure(coefficients).map_or(Ok(()), Err)?;
    let is_finite = |c: &R::Element| ring.is_zero(&ring.sub(c, c));
    match (!ring.is_exact()).then(|| coefficients.iter().position(|c| !is_finite(c))).flatten() {
        Some(degree) => Err(Error::new(
            ErrorKind::Limit,
            format!("the coefficient of degree {degree} is beyond the range of floats"),
        )
        .with_help(match degree {
            0 => "use smaller constants, or exact rationals".into(),
            _ => format!("ask for at most {degree} terms, rescale the variable, or use exact rationals"),
        })),
        None => Ok(()),
    }
}
