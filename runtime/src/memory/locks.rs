//! Locks for what threads share, which no child inherits in a locked state.
//!
//! Only the thread that calls `fork` lives on in the child, so a lock that another held would stay shut for ever.
//! Hence a fork waits until no thread holds one of these, and none is taken while it lasts. What runs under them must
//! not wait for a thread that may take one.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;

/// How many threads hold a lock or wait for one, and how many are about to fork.
static HOLDERS: AtomicUsize = AtomicUsize::new(0);
static FORKS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static IS_HOLDER: Cell<bool> = const { Cell::new(false) };
}

/// Puts off forks while it lives.
struct Holder;

impl Holder {
    /// Nothing, if this thread is a holder already: to wait for a fork would then be to wait for itself.
    fn new() -> Option<Holder> {
        if IS_HOLDER.get() {
            return None;
        }
        // Each side announces itself before it looks for the other, so at least one sees the other.
        HOLDERS.fetch_add(1, SeqCst);
        while FORKS.load(SeqCst) > 0 {
            HOLDERS.fetch_sub(1, SeqCst);
            wait_until(|| FORKS.load(SeqCst) == 0);
            HOLDERS.fetch_add(1, SeqCst);
        }
        IS_HOLDER.set(true);
        Some(Holder)
    }
}

impl Drop for Holder {
    fn drop(&mut self) {
        IS_HOLDER.set(false);
        HOLDERS.fetch_sub(1, SeqCst);
    }
}

/// It polls, since a condition variable would be one more lock to inherit.
#[cold]
fn wait_until(condition: impl Fn() -> bool) {
    while !condition() {
        thread::sleep(std::time::Duration::from_micros(50));
    }
}

/// Returns once no other thread holds a lock. None will until one of the next two functions is called.
pub fn before_fork() {
    FORKS.fetch_add(1, SeqCst);
    wait_until(|| HOLDERS.load(SeqCst) == usize::from(IS_HOLDER.get()));
}

pub fn after_fork_in_parent() {
    FORKS.fetch_sub(1, SeqCst);
}

pub fn after_fork_in_child() {
    FORKS.store(0, SeqCst);
    HOLDERS.store(usize::from(IS_HOLDER.get()), SeqCst);
}

/// A `Mutex` for a cache, which is valid even after a panic.
pub struct Lock<T>(Mutex<T>);

impl<T> Lock<T> {
    pub const fn new(value: T) -> Self {
        Lock(Mutex::new(value))
    }

    #[inline]
    pub fn with<U>(&self, action: impl FnOnce(&mut T) -> U) -> U {
        let _holder = Holder::new();
        action(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// A `OnceLock`, and as cheap to read.
pub struct Once<T>(OnceLock<T>);

impl<T> Once<T> {
    pub const fn new() -> Self {
        Once(OnceLock::new())
    }

    #[inline(always)]
    pub fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
        match self.0.get() {
            Some(value) => value,
            None => self.init(make),
        }
    }

    #[cold]
    #[inline(never)]
    fn init(&self, make: impl FnOnce() -> T) -> &T {
        let _holder = Holder::new();
        self.0.get_or_init(make)
    }
}

impl<T> Default for Once<T> {
    fn default() -> Self {
        Once::new()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_fork_waits_for_nested_locks() {
        let (table, inner, entered) = (Once::new(), Lock::new(7), Barrier::new(2));
        thread::scope(|scope| {
            scope.spawn(|| {
                table.get_or_init(|| {
                    entered.wait();
                    thread::sleep(Duration::from_millis(50));
                    inner.with(|value| *value)
                })
            });
            entered.wait();
            before_fork();
            let inherited = table.0.get().copied();
            after_fork_in_parent();
            assert_eq!(inherited, Some(7));
        });
    }
}
