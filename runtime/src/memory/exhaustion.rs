//! Turns the failure to allocate a long buffer into an error.
//!
//! The estimate refuses most such requests beforehand. For the rest, unwinding carries the failure out
//! through the kernels and the threads, and spares each of them a `Result`.

use std::alloc::{Layout, handle_alloc_error};
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

use super::{Bytes, Watch, free_idle};
use crate::error::{Error, ErrorKind};

/// Whether a piece of work runs for a call of [`guarded`]. It belongs to the work and follows it between threads:
/// any other work would unwind with nobody to catch it, and without a word.
#[derive(Clone, Copy)]
pub struct Guard {
    is_guarded: bool,
    watch: Option<&'static Watch>,
}

thread_local! {
    static CURRENT: Cell<Guard> = const { Cell::new(Guard::NONE) };
    static IS_TRYING: Cell<bool> = const { Cell::new(false) };
}

impl Guard {
    const NONE: Guard = Guard { is_guarded: false, watch: None };

    pub(super) fn current() -> Guard {
        CURRENT.get()
    }

    pub(super) fn watched(watch: &'static Watch) -> Guard {
        Guard { watch: Some(watch), ..Guard::NONE }
    }

    pub(super) fn watch(self) -> Option<&'static Watch> {
        self.watch
    }

    /// Runs `work` on this thread, as part of the work that this guard came from.
    #[inline]
    pub fn over<T>(self, work: impl FnOnce() -> T) -> T {
        struct Restore(Guard);

        impl Drop for Restore {
            #[inline]
            fn drop(&mut self) {
                CURRENT.set(self.0);
            }
        }

        let _restore = Restore(CURRENT.replace(self));
        work()
    }
}

/// Lets `share` give the current guard to its tasks. The thread itself has none meanwhile, since while it waits it
/// may take up strangers' tasks.
#[cfg(feature = "threads")]
pub fn handing_over<T>(share: impl FnOnce(Guard) -> T) -> T {
    let guard = CURRENT.get();
    Guard::NONE.over(|| share(guard))
}

struct Exhausted(Bytes);

/// Runs `work`, which may meet with `exhausted`.
pub fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    // What outlives the work is the rings' tables, each of which is either complete or absent.
    let guard = Guard { is_guarded: cfg!(panic = "unwind"), ..CURRENT.get() };
    let outcome = guard.over(|| panic::catch_unwind(AssertUnwindSafe(work)));
    outcome.unwrap_or_else(|payload| {
        let Exhausted(bytes) = *payload.downcast().unwrap_or_else(|other| panic::resume_unwind(other));
        free_idle();
        Err(Error::new(ErrorKind::Limit, format!("out of memory: the system refused a further {bytes}"))
            .with_help("ask for fewer terms, or make more memory available"))
    })
}

/// Gives up on `len` values of `T`: to [`guarded`], or else as any Rust collection does.
#[cold]
pub fn exhausted<T>(len: usize) -> ! {
    if !CURRENT.get().is_guarded {
        handle_alloc_error(Layout::array::<T>(len).unwrap_or(Layout::new::<T>()));
    }
    panic::resume_unwind(Box::new(Exhausted(Bytes(len as f64 * size_of::<T>() as f64))))
}

/// Makes an allocation whose failure the caller sees to.
#[inline]
pub(super) fn trying<T>(allocate: impl FnOnce() -> T) -> T {
    IS_TRYING.set(true);
    let outcome = allocate();
    IS_TRYING.set(false);
    outcome
}

pub(super) fn is_trying() -> bool {
    IS_TRYING.get()
}

/// `Vec::with_capacity(len)`.
pub fn reserved<T>(len: usize) -> Vec<T> {
    let mut values = Vec::new();
    trying(|| values.try_reserve_exact(len)).unwrap_or_else(|_| exhausted::<T>(len));
    values
}

/// `vec![value; len]`.
pub fn filled<T: Clone>(value: T, len: usize) -> Vec<T> {
    let mut values = reserved(len);
    values.resize(len, value);
    values
}

#[cfg(all(test, target_pointer_width = "64"))]
mod tests {
    use super::*;

    #[test]
    fn a_refused_buffer_is_an_error() {
        let pooled = guarded(|| Ok(crate::memory::take(1 << 57, |_| ()).len()));
        assert!(pooled.unwrap_err().to_string().starts_with("out of memory: the system refused a further 1.0 EiB"));
        assert_eq!(guarded(|| Ok(filled(0.5, 1 << 57).len())).unwrap_err().kind(), ErrorKind::Limit);
    }

    #[test]
    fn a_guard_covers_its_own_work_alone() {
        let is_guarded = || CURRENT.get().is_guarded;
        let seen = guarded(|| Ok([is_guarded(), std::thread::spawn(is_guarded).join().unwrap()]));
        assert_eq!((seen, is_guarded()), (Ok([true, false]), false));
        #[cfg(feature = "threads")]
        {
            let task = |guard: Guard| std::thread::spawn(move || guard.over(is_guarded)).join().unwrap();
            assert_eq!(guarded(|| Ok(handing_over(|guard| [is_guarded(), task(guard)]))), Ok([false, true]));
        }
    }

    #[test]
    #[should_panic = "a ring's own"]
    fn other_panics_pass() {
        let _ = guarded::<()>(|| panic!("a ring's own"));
    }
}
