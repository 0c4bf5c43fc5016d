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
use odeseries_runtime::internals::Compiled;
#[cfg(feature = "values")]
pub use odeseries_values::doubles::flow_of;

use crate::ode::Code;
pub use crate::{__flowing as flowing, __if_optimised as if_optimised};
use crate::{Ode, Value};

/// What the code of a recurrence names.
pub mod taylor {
    pub use odeseries_plan::taylor::Constant::*;
    pub use odeseries_plan::taylor::Row::*;
    pub use odeseries_runtime::internals::{Arithmetic, Block, Compiled};
}

/// What the code of the integrator's step names.
#[cfg(feature = "values")]
pub mod flow {
    pub use std::option::Option::Some;

    pub use odeseries_plan::Function;
    pub use odeseries_values::doubles::{Doubles, INDICES, Job, Rates, call, mul, power};

    /// The equation with the code of its step.
    pub fn with_code(mut ode: crate::Ode, code: odeseries_values::doubles::Compiled) -> crate::Ode {
        ode.flow = Some(code);
        ode
    }
}

/// An equation with the code of its step, in a build that optimises that.
#[cfg(all(optimised, feature = "values"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __flowing {
    ($ode:expr, $code:block) => {
        $crate::expansion::flow::with_code($ode, $code)
    };
}

/// In any other build, the equation alone.
#[cfg(not(all(optimised, feature = "values")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __flowing {
    ($ode:expr, $code:block) => {
        $ode
    };
}

/// What the tables of a functional equation name.
pub mod functional {
    pub use std::borrow::Cow::Borrowed;
    pub use std::option::Option::{None, Some};

    pub use odeseries_plan::Function;
    pub use odeseries_plan::functional::Range::*;
    pub use odeseries_plan::functional::{Functional, Given, Iterated, Part, Sequence};

    pub use crate::__functional as functional;

    /// The equation of constant tables.
    #[cfg(feature = "generating")]
    pub fn tabulated(functional: &'static Functional) -> crate::Ode {
        crate::Ode::new(crate::ode::Code::Tabulated(functional))
    }
}

/// The equation of such tables.
#[cfg(feature = "generating")]
#[doc(hidden)]
#[macro_export]
macro_rules! __functional {
    ($tables:expr) => {
        $crate::expansion::functional::tabulated($tables)
    };
}

/// Without their solver, such tables are an error.
#[cfg(not(feature = "generating"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __functional {
    ($tables:expr) => {
        ::core::compile_error!(
            "composition, integrals, sums and recurrences need the feature `generating` of odeseries"
        )
    };
}

/// The code of a recurrence, in a build that optimises it.
#[cfg(optimised)]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_optimised {
    ($code:block) => {
        ::core::option::Option::Some($code)
    };
}

/// Without optimisation that code would only slow the build, and lose to the runtime's interpreter.
#[cfg(not(optimised))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_optimised {
    ($code:block) => {
        ::core::option::Option::None
    };
}

/// The equation of a constant program, its Newton iteration and its recurrence.
pub fn compiled(program: &'static Program, newton: Option<&'static Newton>, taylor: Option<&'static Compiled>) -> Ode {
    Ode::new(Code::Expanded(program, newton, taylor))
}

/// Gives every parameter its value, in the order of their declaration.
pub fn bind(mut ode: Ode, values: impl Into<Vec<Value>>) -> Ode {
    ode.parameters = values.into();
    ode
}
