//! What the command and the Python package share. It prints nothing, and changes with any release.
//!
//! A [`Problem`] is a text with its [`Parameters`]. Each job takes one, and the [`Numbers`] to compute with.
//! Advice names the options as the command spells them.
#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "it has no users outside the project")]

mod audience;
mod check;
pub mod coefficients;
mod egf;
mod failure;
pub mod file;
pub mod format;
pub mod function;
pub mod general;
pub mod guess;
pub mod integrate;
mod numbers;
pub mod pade;
mod parameters;
mod problem;
pub mod rings;
pub mod solve;

pub use audience::{Audience, Silence, Stage};
pub use failure::Failure;
pub use numbers::{Modulus, Numbers, Task, long_floats};
pub use parameters::Parameters;
pub use problem::Problem;
