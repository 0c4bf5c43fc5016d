//! What the expansion of `ode!` names. None of it is covered by the compatibility promise.

pub use std::borrow::Cow::Borrowed;

pub use odeseries_macros::expand_ode;
pub use odeseries_plan::newton::Action::*;
pub use odeseries_plan::newton::Addend::*;
pub use odeseries_plan::newton::Kind::*;
pub use odeseries_plan::newton::Primitive::*;
pub use odeseries_plan::newton::Window::*;
pub use odeseries_plan::newton::{DY, Newton, Step, Stride, Y};
pub use odeseries_plan::{Condition, Function, Node, Program, Term};

use crate::ode::Code;
use crate::{Ode, Value};

/// The equation of a constant program and its Newton iteration.
pub fn compiled(program: &'static Program, newton: Option<&'static Newton>) -> Ode {
    Ode::new(Code::Expanded(program, newton))
}

/// Gives every parameter its value, in the order of their declaration.
pub fn bind(mut ode: Ode, values: impl Into<Vec<Value>>) -> Ode {
    ode.parameters = values.into();
    ode
}
