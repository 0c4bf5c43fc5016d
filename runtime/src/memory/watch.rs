//! Work that another thread can stop, for a host that must outlive it.
//!
//! It unwinds from its next [`checkpoint`], as it does from a buffer that is refused.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use super::exhaustion::{Guard, guarded, is_trying};
use super::free_idle;
use crate::error::Error;

/// Enough to get from most allocations to a checkpoint, and for the host to raise its error.
const RESERVE_BYTES: usize = 32 << 20;

/// Untouched memory, which is given up when the system refuses an allocation that cannot fail.
static RESERVE: Mutex<Vec<u8>> = Mutex::new(Vec::new());

/// Until any work is stopped, a checkpoint need not look for its own watch.
static HAS_STOPPED: AtomicBool = AtomicBool::new(false);

/// The switch of one thread's work. Once it is off, it stays off.
#[derive(Default)]
pub struct Watch {
    is_stopped: AtomicBool,
    is_starved: AtomicBool,
}

struct Stopped;

impl Watch {
    /// The result of `work`, unless it is stopped or meets with a buffer that is refused.
    pub fn run<T>(&'static self, work: impl FnOnce() -> T) -> Option<Result<T, Error>> {
        let work = || Guard::watched(self).over(|| guarded(|| Ok(work())));
        panic::catch_unwind(AssertUnwindSafe(work))
            .map_err(|payload| if payload.is::<Stopped>() { free_idle() } else { panic::resume_unwind(payload) })
            .ok()
    }

    /// Has the work end soon.
    pub fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
        HAS_STOPPED.store(true, Relaxed);
    }

    /// Whether the work was stopped by [`Watch::starve`].
    pub fn is_starved(&self) -> bool {
        self.is_starved.load(Relaxed)
    }

    /// Sets memory aside for [`Watch::starve`], if there is that much.
    pub fn provide() {
        if let Ok(mut reserve) = RESERVE.try_lock() {
            _ = super::exhaustion::trying(|| reserve.try_reserve_exact(RESERVE_BYTES));
        }
    }

    /// The handler of a host's allocator, which says whether to try again.
    ///
    /// An allocator must not unwind. So where a failure would abort the process, the work is stopped, and goes on to
    /// its checkpoint on the reserve. Without that it waits for memory, however long.
    pub extern "C" fn starve() -> bool {
        if is_trying() {
            return false;
        }
        let watch = Guard::current().watch();
        if let Some(watch) = watch {
            watch.is_starved.store(true, Relaxed);
            watch.stop();
        }
        let has_reserve = std::mem::take(&mut *RESERVE.lock().unwrap_or_else(PoisonError::into_inner)).capacity() > 0;
        if !has_reserve && watch.is_some() {
            thread::sleep(Duration::from_millis(100));
        }
        has_reserve || watch.is_some()
    }
}

/// Unwinds if this work has been stopped. Whatever can run for long calls it every few milliseconds.
#[inline]
pub fn checkpoint() {
    if HAS_STOPPED.load(Relaxed) {
        leave_if_stopped();
    }
}

#[cold]
fn leave_if_stopped() {
    if Guard::current().watch().is_some_and(|watch| watch.is_stopped.load(Relaxed)) && !thread::panicking() {
        panic::resume_unwind(Box::new(Stopped));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::threads;

    #[test]
    fn only_the_stopped_work_ends_and_on_any_thread() {
        let [stopped, other] = [(); 2].map(|()| &*Box::leak(Box::<Watch>::default()));
        let work = || threads::install(1 << 20, || threads::map(2, vec![1, 2], |item| [item, 0].map(|_| checkpoint())));
        assert!(stopped.run(work).is_some());
        stopped.stop();
        assert!(stopped.run(work).is_none() && !stopped.is_starved());
        assert!(other.run(work).is_some());
        assert_eq!(work().len(), 2);
    }
}
