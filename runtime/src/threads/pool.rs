//! Which threads do the work: the caller's pool, our own, or the calling thread alone.

use std::cell::Cell;
use std::num::NonZero;
use std::sync::Arc;
use std::{env, mem, thread};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::memory::{self, Bytes, Lock, addresses};

/// What is set aside for each term before threads get any address space, since they start before the solver has
/// made its estimate. One equation modulo a word takes from 40 to about 500 bytes.
const TERM_BYTES: f64 = 512.0;

/// Our own pool once that is decided, which is no pool if one thread is wanted or the system refuses more.
static OWN: Lock<Option<Option<Arc<ThreadPool>>>> = Lock::new(None);

thread_local! {
    /// Whether this thread must do its work itself.
    static IS_ALONE: Cell<bool> = const { Cell::new(false) };
}

fn is_worker() -> bool {
    rayon::current_thread_index().is_some()
}

/// The number of threads that rayon would start.
fn wanted() -> usize {
    let set = ["RAYON_NUM_THREADS", "RAYON_RS_NUM_CPUS"].iter().find_map(|name| env::var(name).ok()?.parse().ok());
    set.and_then(NonZero::new).or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get)
}

/// Our own pool, which starts now if that leaves room for `terms` terms.
fn own(terms: usize) -> Option<Arc<ThreadPool>> {
    OWN.with(|own| {
        if own.is_none() {
            match wanted() {
                1 => *own = Some(None),
                wanted => match addresses::room_for_threads(Bytes(TERM_BYTES * terms as f64)) {
                    // A shorter computation may leave more.
                    0 | 1 => {}
                    room => *own = Some(start(wanted.min(room))),
                },
            }
        }
        own.clone().flatten()
    })
}

fn start(threads: usize) -> Option<Arc<ThreadPool>> {
    let builder = ThreadPoolBuilder::new().num_threads(threads).thread_name(|index| format!("odeseries-{index}"));
    let pool = builder.build().ok()?;
    // A thread that starts takes locks of the standard library and address space. Both must be settled before a
    // fork or an estimate.
    pool.broadcast(|_| ());
    Some(Arc::new(pool))
}

/// How many threads may share work.
pub fn count() -> usize {
    if IS_ALONE.get() {
        1
    } else if is_worker() {
        rayon::current_num_threads()
    } else {
        own(0).map_or(1, |pool| pool.current_num_threads())
    }
}

/// Whether this thread is in a pool with others.
#[inline]
pub fn has_helpers() -> bool {
    is_worker() && rayon::current_num_threads() > 1 && !IS_ALONE.get()
}

/// Runs a computation of `terms` terms on a pool, if there is one to be had.
pub fn enter<T: Send>(terms: usize, work: impl FnOnce() -> T + Send) -> T {
    let (mut work, mut result) = (Some(work), None);
    dispatch(terms, &mut || result = work.take().map(|work| work()));
    result.expect("the work has run once")
}

/// The body of [`enter`], compiled once for all kinds of work.
fn dispatch(terms: usize, work: &mut (dyn FnMut() + Send)) {
    struct Rejoin;

    impl Drop for Rejoin {
        fn drop(&mut self) {
            IS_ALONE.set(false);
        }
    }

    if is_worker() || IS_ALONE.get() {
        work();
    } else if let Some(pool) = own(terms) {
        memory::handing_over(|guard| pool.install(|| guard.over(work)));
    } else {
        // Its shorter parts must not start the threads that the whole has no room for.
        IS_ALONE.set(true);
        let _rejoin = Rejoin;
        work();
    }
}

pub fn map<T: Send, U: Send>(items: Vec<T>, task: impl Fn(T) -> U + Sync) -> Vec<U> {
    if !has_helpers() {
        return items.into_iter().map(task).collect();
    }
    memory::handing_over(|guard| items.into_par_iter().map(|item| guard.over(|| task(item))).collect())
}

/// Shares out the items. This thread must [have helpers](has_helpers).
pub fn for_each<T: Send>(items: Vec<T>, task: impl Fn(T) + Sync) {
    memory::handing_over(|guard| items.into_par_iter().for_each(|item| guard.over(|| task(item))));
}

/// Has each thread of our own pool call `action`, and waits for that unless they have other work.
pub fn on_each_worker(action: fn()) {
    let Some(pool) = OWN.with(|own| own.clone().flatten()) else { return };
    if Arc::strong_count(&pool) > 2 || is_worker() {
        pool.spawn_broadcast(move |_| action());
    } else {
        pool.broadcast(|_| action());
    }
}

/// For the one thread of a new child, in which every pool has lost its workers.
pub fn after_fork() {
    // To drop the pool would be to wake them, under locks that they may have held.
    mem::forget(OWN.with(Option::take));
    IS_ALONE.set(IS_ALONE.get() || is_worker());
}

#[cfg(all(test, target_pointer_width = "64"))]
mod tests {
    use std::sync::Barrier;

    use crate::error::ErrorKind;
    use crate::{memory, threads};

    #[test]
    fn a_refused_buffer_is_an_error_on_any_thread() {
        let refused = || drop(memory::filled(0u64, 1 << 57));
        let kind = |work: &dyn Fn()| memory::guarded(|| Ok([work()])).unwrap_err().kind();
        assert_eq!(kind(&|| threads::install(1 << 20, refused)), ErrorKind::Limit);
        rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap().install(|| {
            // The barrier puts the two tasks on two threads.
            let both = Barrier::new(2);
            let task = |_| {
                both.wait();
                refused();
            };
            assert_eq!(kind(&|| threads::for_each(1 << 20, 0..2, task)), ErrorKind::Limit);
            assert_eq!(kind(&|| drop(threads::map(2, vec![0, 1], task))), ErrorKind::Limit);
        });
    }
}
