//! What every solver is given.

use super::compiled::Compiled;
use crate::Value;
use crate::program::Program;
use crate::program::newton::Newton;
use crate::progress::Progress;

/// How a series is computed. Every method that applies gives the same one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Whichever is fastest for the equation, the ring and the length.
    #[default]
    Auto,
    /// Newton's iteration, for one regular equation of the first order over an exact ring.
    Newton,
    /// Recurrences with quadratic sums, for any equation and ring.
    Taylor,
    /// Recurrences with relaxed products, for any equation over an exact ring.
    Relaxed,
}

/// An equation with everything but the ring.
pub struct Problem<'a> {
    /// The equations.
    pub program: &'a Program,
    /// The plan, for one equation of the first order.
    pub newton: Option<&'a Newton>,
    /// The code of Taylor's recurrence, if `ode!` compiled it.
    pub taylor: Option<&'a Compiled>,
    /// One value for each of the program's parameters.
    pub parameters: &'a [Value],
    /// Initial values by position, which take the place of the program's.
    pub initial: &'a [Value],
    /// The method asked for.
    pub method: Method,
    /// Where to report how far the solver has come.
    pub progress: Option<&'a Progress>,
}
