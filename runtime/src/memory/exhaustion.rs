//! Turns the failure to allocate a long buffer into an error.
//!
//! The estimate refuses most such requests beforehand. For the rest, unwinding carries the failure out
//! through the kernels and the threads, and spares each of them a `Result`.

use std::alloc::{Layout, handle_alloc_error};
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::{Bytes, release_memory};
use crate::error::{Error, ErrorKind};

/// How many calls of [`guarded`] are under way. Their work moves between threads, so this is global.
static GUARDS: AtomicUsize = AtomicUsize::new(0);

struct Exhausted(Bytes);

/// Runs `work`, which may meet with [`exhausted`].
pub fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    GUARDS.fetch_add(1, Relaxed);
    // What outlives the work is the rings' tables, each of which is either complete or absent.
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    GUARDS.fetch_sub(1, Relaxed);
    outcome.unwrap_or_else(|payload| {
        let Exhausted(bytes) = *payload.downcast().unwrap_or_else(|other| panic::resume_unwind(other));
        release_memory();
        Err(Error::new(ErrorKind::Limit, format!("out of memory: the system refused a further {bytes}"))
            .with_help("ask for fewer terms, or make more memory available"))
    })
}

/// Gives up on `len` values of `T`: to [`guarded`], or else as any Rust collection does.
#[cold]
pub fn exhausted<T>(len: usize) -> ! {
    if GUARDS.load(Relaxed) == 0 {
        handle_alloc_error(Layout::array::<T>(len).unwrap_or(Layout::new::<T>()));
    }
    panic::resume_unwind(Box::new(Exhausted(Bytes(len as f64 * size_of::<T>() as f64))))
}

/// `vec![value; len]`.
pub fn filled<T: Clone>(value: T, len: usize) -> Vec<T> {
    let mut values = Vec::new();
    values.try_reserve_exact(len).unwrap_or_else(|_| exhausted::<T>(len));
    values.resize(len, value);
    values
}

#[cfg(all(test, target_pointer_width = "64"))]
mod tests {
    use super::*;
    use crate::threads;

    #[test]
    fn a_refused_buffer_is_an_error_on_any_thread() {
        let pooled = guarded(|| Ok(threads::install(1 << 20, || crate::memory::take(1 << 57, |_| ()).len())));
        assert!(pooled.unwrap_err().to_string().starts_with("out of memory: the system refused a further 1.0 EiB"));
        assert_eq!(guarded(|| Ok(filled(0.5, 1 << 57).len())).unwrap_err().kind(), ErrorKind::Limit);
    }

    #[test]
    #[should_panic = "a ring's own"]
    fn other_panics_pass() {
        let _ = guarded::<()>(|| panic!("a ring's own"));
    }
}
