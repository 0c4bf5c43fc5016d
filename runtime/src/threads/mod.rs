//! Threads, where there is enough work to share. No result depends on how it is shared.
//!
//! Work stays on the pool that it was called from, if there is one, and otherwise goes to a pool of our own.
//! Rayon's global pool is the program's: even to ask for its size would start it.

#[cfg(not(feature = "threads"))]
#[path = "absent.rs"]
mod pool;
#[cfg(feature = "threads")]
mod pool;

use crate::memory::checkpoint;

pub use pool::count;
pub(crate) use pool::{after_fork, on_each_worker};

/// The fewest words that make a task worth handing to another thread.
const GRAIN: usize = 1 << 12;

/// The fewest terms for which a whole computation moves to the thread pool.
const LARGE: usize = 1 << 15;

/// The results of `task` in the order of the items, shared out if `threads` is more than one.
pub fn map<T: Send, U: Send>(threads: usize, items: Vec<T>, task: impl Fn(T) -> U + Sync) -> Vec<U> {
    let task = |item| {
        checkpoint();
        task(item)
    };
    if threads > 1 { pool::enter(0, || pool::map(items, task)) } else { items.into_iter().map(task).collect() }
}

/// Runs a computation of `terms` terms: on the pool if it is large, so that its many short parallel
/// steps need not wake a thread each, and so that small ones never start the pool.
pub fn install<T: Send>(terms: usize, work: impl FnOnce() -> T + Send) -> T {
    if terms >= LARGE { pool::enter(terms, work) } else { work() }
}

#[inline]
fn is_shared(words: usize) -> bool {
    words >= GRAIN && pool::has_helpers()
}

/// Calls `task` on each item, which covers about `words` words.
#[inline]
pub fn for_each<T: Send>(words: usize, items: impl Iterator<Item = T>, task: impl Fn(T) + Sync) {
    checkpoint();
    if is_shared(words) { pool::for_each(items.collect(), &task) } else { items.for_each(task) }
}

/// Calls `task` on pieces that make up `values`, with the index at which each starts.
#[inline]
pub fn for_chunks<T: Send>(values: &mut [T], task: impl Fn(&mut [T], usize) + Sync) {
    const PIECE: usize = 2 * GRAIN;
    if is_shared(values.len() / 4) {
        for_each(PIECE, values.chunks_mut(PIECE).enumerate(), |(index, piece)| task(piece, index * PIECE));
    } else if !values.is_empty() {
        task(values, 0);
    }
}
