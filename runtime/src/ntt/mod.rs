//! Number-theoretic transforms: the primes, their tables, and the recursion over the kernels.

mod channel;
mod plan;
mod prime;
mod twiddles;

pub(crate) use plan::Plans;
pub use prime::{Constant, Prime};
pub use twiddles::Twiddles;
