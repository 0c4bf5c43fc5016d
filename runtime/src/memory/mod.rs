//! Memory: what a computation will take, what the system has, and the buffers that are recycled.

mod available;
mod exhaustion;
mod footprint;
mod pool;

pub use available::{Bytes, available};
pub(crate) use exhaustion::{filled, guarded};
pub use footprint::require;
pub(crate) use footprint::{Footprint, SMALL};
pub use pool::{Aligned, release_memory};
pub(crate) use pool::{recycle, take};
