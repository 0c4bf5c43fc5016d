//! `ode!` in a strict library that renames the dependency. Three packages build this, one for each edition.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused, unused_qualifications, rust_2018_idioms)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

pub mod fragments;
pub mod keywords;
pub mod shadowed;
#[cfg(test)]
mod tests;

pub use series::ode as equation;
use series::{Error, Ode, Ring, Series, Value};

/// `exp(rate*x)` in any ring.
///
/// # Errors
/// The ring has too few terms.
pub fn growth<R: Ring>(ring: &R, rate: impl Into<Value>, terms: usize) -> Result<Series<R>, Error> {
    equation!("y' = a*y; y(0) = 1", a = rate.into()).solve(ring, terms)
}

/// `exp(x)`, with a plan too long for one function: the sines cancel only in pairs.
pub fn long() -> Ode {
    macro_rules! with_sines {
        ($($k:literal)*) => {
            equation!(D(y) = y $(+ sin($k*(y - exp(x))) + sin($k*(exp(x) - y)))*; y(0) = 1)
        };
    }
    with_sines!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20)
}
