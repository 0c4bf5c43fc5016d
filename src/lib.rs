//! Power series solutions of differential equations, exactly and in quasi-linear time.
//!
//! [`ode!`] compiles an equation into an [`Ode`], which any [`Ring`] can solve to a [`Series`].
//!
//! ```
//! use odeseries::{Zp, ode};
//!
//! let ring = Zp::new(101)?;
//! let y = ode!("(x^6+x^4+1)*y'^2 = 1+75*y^4+16*y^6; y(0) = 0; y'(0) = 1").solve(&ring, 12)?;
//! assert_eq!(y.to_string(), "x + 68*x^5 + 66*x^7 + 60*x^9 + 84*x^11 + O(x^12)");
//! # Ok::<(), odeseries::Error>(())
//! ```
//!
//! The default feature `parse` adds `Ode::parse`, for equations that are known only at run time.

#[doc(hidden)]
pub mod expansion;
#[cfg(feature = "general")]
pub mod general;
#[doc(hidden)]
pub mod internals;
mod ode;
#[cfg(feature = "parse")]
mod parse;
#[cfg(feature = "values")]
mod values;

pub use ode::Ode;
/// Polynomials, structured matrices, Padé approximants and guessing.
#[cfg(feature = "algebra")]
pub use odeseries_algebra as algebra;
#[cfg(feature = "big")]
pub use odeseries_runtime::{BigZp, Rational, Rationals, Residue};
pub use odeseries_runtime::{
    Error, ErrorKind, Floats, Function, Method, NumRing, Ring, Series, Value, Zp, release_memory,
};
#[cfg(feature = "values")]
pub use odeseries_values::{BigFloat, BigFloats, Real, Settled, State, Step, Steps};

/// Compiles an equation, with its initial values and its parameters, into an [`Ode`].
///
/// A first-order equation becomes the steps of a Newton iteration; nothing is parsed at
/// run time. Bad syntax, an undeclared name, and literal initial values that contradict the
/// equation over Q or leave a choice are compile errors.
///
/// # The two forms
/// Rust's lexer reads the `'` of a bare `y'` as the start of a character or a lifetime, and rejects
/// it before any macro runs. So primes need the string form, which takes the equation verbatim.
/// The token form writes `dy/dx`, `D(y)` or `diff(y, x, 2)`.
///
/// ```
/// use odeseries::{Zp, ode};
///
/// let ring = Zp::new(101)?;
/// let string = ode!("y' = 1 + y^2; y(0) = 0").solve(&ring, 8)?;
/// let tokens = ode!(dy/dx = 1 + y^2; y(0) = 0).solve(&ring, 8)?;
/// let late = ode!("y' = 1 + y^2").initial([0]).solve(&ring, 8)?;
/// assert_eq!(string.to_string(), tokens.to_string());
/// assert_eq!(string.to_string(), late.to_string());
/// # Ok::<(), odeseries::Error>(())
/// ```
///
/// # Parameters
/// Each `, name = value` declares a parameter: a scalar or a series, as any Rust expression that
/// converts to a [`Value`]. In the token form, separate equations with `;`, since `, z = …` would
/// declare `z`.
///
/// ```
/// use odeseries::{Zp, ode};
///
/// let ring = Zp::new(101)?;
/// let f = ode!("y' = y; y(0) = 1").solve(&ring, 3)?;
/// let y = ode!("y' = a*y^2 + f; y(0) = 1", a = 3, f = &f).solve(&ring, 2)?;
/// assert_eq!(y.to_string(), "1 + 4*x + O(x^2)");
/// # Ok::<(), odeseries::Error>(())
/// ```
#[macro_export]
macro_rules! ode {
    ($($input:tt)*) => {
        $crate::expansion::expand_ode!([$crate] $($input)*)
    };
}

/// Runs the examples in the manual as tests.
#[cfg(all(doctest, feature = "algebra", feature = "general", feature = "values"))]
#[doc = include_str!("../docs/rings.md")]
#[doc = include_str!("../docs/algebra.md")]
#[doc = include_str!("../docs/embedding.md")]
#[doc = include_str!("../docs/general.md")]
#[doc = include_str!("../docs/values.md")]
struct Manual;
