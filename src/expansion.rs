//! What the expansion of `ode!` names. None of it is covered by the compatibility promise.

pub use std::borrow::Cow::Borrowed;

pub use odeseries_macros::expand_ode;
pub use odeseries_runtime::Function;
pub use odeseries_runtime::expansion::{Condition, DY, Node, Program, Steps, Term, Window, Y};

use crate::ode::Code;
use crate::{Ode, Value};

/// The equation of a constant program and its Newton iteration.
pub fn compiled(program: &'static Program, newton: Option<fn(&mut dyn Steps)>) -> Ode {
    Ode::new(Code::Expanded(program, newton))
}

/// Gives every parameter its value, in the order of their declaration.
pub fn bind(mut ode: Ode, values: impl Into<Vec<Value>>) -> Ode {
    ode.parameters = values.into();
    ode
}
