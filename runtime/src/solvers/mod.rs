//! The methods, one folder each. They share a [`recurrence::System`], which is a program in a ring.

pub(crate) mod compiled;
pub(crate) mod holonomic;
#[cfg(feature = "big")]
pub mod multimodular;
pub(crate) mod newton;
mod problem;
pub(crate) mod recurrence;
pub(crate) mod relaxed;

pub use problem::{Method, Problem};
