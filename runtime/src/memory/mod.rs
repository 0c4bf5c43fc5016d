//! Memory: what the system has, what happens when it runs out, and the buffers and tables that threads share.

// Its parts on threads and arenas serve only some features and systems.
#[cfg_attr(not(all(feature = "threads", target_os = "linux", target_env = "gnu")), allow(dead_code))]
pub(crate) mod addresses;
mod available;
mod exhaustion;
mod groups;
#[cfg_attr(not(any(target_os = "linux", target_os = "macos")), allow(dead_code))]
pub(crate) mod locks;
mod pool;
mod require;
mod system;
mod watch;

pub use available::{Bytes, available};
pub use exhaustion::guarded;
#[cfg(feature = "threads")]
pub(crate) use exhaustion::handing_over;
pub(crate) use exhaustion::{filled, reserved};
pub(crate) use locks::{Lock, Once};
pub(crate) use pool::{free_idle, give, recycle, take};
pub(crate) use require::SMALL;
pub use require::require;
pub use watch::{Watch, checkpoint};
