//! Memory: what the system has, what happens when it runs out, and the buffers that are recycled.

mod available;
mod exhaustion;
mod pool;
mod require;

pub use available::{Bytes, available};
pub(crate) use exhaustion::{filled, guarded};
pub use pool::release_memory;
pub(crate) use pool::{give, recycle, take};
pub(crate) use require::SMALL;
pub use require::require;
