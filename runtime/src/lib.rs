//! The rings, products and iterations behind `odeseries`. Use that crate: it re-exports what is stable.
#![deny(unsafe_code)]

mod error;
#[allow(unsafe_code)]
mod kernels;
mod memory;
mod ntt;
#[doc(hidden)]
pub mod product;
mod progress;
mod ring;
mod series;
mod solve;
mod solvers;
#[doc(hidden)]
pub mod threads;

use odeseries_plan as program;

pub use error::{Error, ErrorKind};
pub use ntt::release_memory;
pub use program::Function;
#[cfg(feature = "big")]
pub use ring::{BigZp, Rational, Rationals, Residue};
pub use ring::{Floats, NumRing, Ring, Zp};
pub use series::Series;
pub use series::value::Value;
pub use solvers::Method;

/// What tests, benchmarks and the other crates of the project need; outside the compatibility promise.
#[doc(hidden)]
pub mod internals {
    pub use crate::kernels::fused::{Doubles, Fusion, Work};
    pub use crate::kernels::{Budgeted, Path};
    pub use crate::memory::{Bytes, Watch, available, checkpoint, guarded, require};
    pub use crate::program::notation;
    pub use crate::progress::Progress;
    pub use crate::ring::lengths::check_length;
    pub use crate::ring::scalars::trimmed;
    pub use crate::ring::{
        Backend, Bulk, Characteristic, Cutoffs, Decimal, Family, Gauge, Inspect, Kind, Modulus, Pairs, Roots,
    };
    pub use crate::ring::{polynomials, refusals, same, scalars};
    pub use crate::series::centre::{Centre, point_text};
    pub use crate::series::display::{Ending, Terms};
    pub use crate::series::texts::each_text;
    pub use crate::series::value::Known;
    pub use crate::solve::check_terms;
    #[cfg(feature = "big")]
    pub use crate::solve::recurrence;
    pub use crate::solve::solve;
    pub use crate::solvers::Problem;
    pub use crate::solvers::compiled::{Arithmetic, Block, Compiled};
    pub use crate::solvers::holonomic::Recurrence;
    #[cfg(feature = "big")]
    pub use crate::solvers::multimodular;
}
