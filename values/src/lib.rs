//! The integrator and the long floats of `odeseries`. Use that crate: it re-exports what is stable.
//!
//! Each part uses only those before it: `long`, `settle`, `doubles`, `real`, `machine`, `step`, `steps`.
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod doubles;
mod long;
mod machine;
mod real;
mod settle;
mod step;
mod steps;

pub use long::{BigFloat, BigFloats};
pub use real::Real;
pub use settle::{Settled, settle};
pub use step::{State, Step};
pub use steps::{Course, Steps};
