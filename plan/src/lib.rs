//! A plan, as the compiler makes it, `ode!` writes it out and the runtime runs it.
//!
//! Use `odeseries`: this crate changes with any release.

pub mod flow;
mod fold;
mod formula;
mod fraction;
mod function;
pub mod functional;
pub mod names;
pub mod newton;
pub mod notation;
mod program;
pub mod taylor;

pub use fold::{Operation, Summands};
pub use fraction::{Fraction, gcd};
pub use function::Function;
pub use program::*;
