//! Number-theoretic transforms: the primes, their tables, and the recursion over the kernels.

mod bank;
mod channel;
mod plan;
mod prime;
mod twiddles;

pub(crate) use bank::{Bank, Coefficients};
pub(crate) use plan::Plans;
#[cfg(feature = "big")]
pub(crate) use prime::word_inverse;
pub use prime::{Constant, Prime};
pub use twiddles::Twiddles;
