//! Number-theoretic transforms: the choice of primes, and the recursion over the kernels.

mod auxiliary;
mod bank;
mod channel;
mod plan;
mod release;
mod transform;

pub(crate) use bank::{Bank, Coefficients};
pub(crate) use plan::Plans;
#[cfg(feature = "big")]
pub(crate) use release::DECIMAL_TABLES;
pub use release::release_memory;
pub use transform::{SMALLEST_TRANSFORM, Spectrum, Transform};
