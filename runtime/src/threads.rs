//! Threads, where there is enough work to share. No result depends on how it is shared.

#[cfg(feature = "threads")]
use rayon::prelude::*;

/// The fewest words that make a task worth handing to another thread.
const GRAIN: usize = 1 << 12;

/// The fewest terms for which a whole computation moves to the thread pool.
#[cfg(feature = "threads")]
const LARGE: usize = 1 << 15;

/// How many threads may share work: one, if the system refuses to start more, where `rayon` would panic.
pub fn count() -> usize {
    #[cfg(feature = "threads")]
    {
        static HAS_POOL: std::sync::OnceLock<bool> = std::sync::OnceLock::new();
        // An error without a source says that the pool was there already.
        let start = || {
            !rayon::ThreadPoolBuilder::new()
                .build_global()
                .is_err_and(|error| std::error::Error::source(&error).is_some())
        };
        if rayon::current_thread_index().is_some() || *HAS_POOL.get_or_init(start) {
            return rayon::current_num_threads();
        }
    }
    1
}

/// The results of `task` in the order of the items, shared out if `threads` is more than one.
pub fn map<T: Send, U: Send>(threads: usize, items: Vec<T>, task: impl Fn(T) -> U + Sync) -> Vec<U> {
    #[cfg(feature = "threads")]
    if threads > 1 {
        return items.into_par_iter().map(&task).collect();
    }
    let _ = threads;
    items.into_iter().map(task).collect()
}

/// Runs a computation of `terms` terms: on the pool if it is large, so that its many short parallel
/// steps need not wake a thread each, and so that small ones never start the pool.
pub fn install<T: Send>(terms: usize, work: impl FnOnce() -> T + Send) -> T {
    #[cfg(feature = "threads")]
    if terms >= LARGE && count() > 1 {
        return rayon::scope(|_| work());
    }
    let _ = terms;
    work()
}

#[cfg(feature = "threads")]
fn is_shared(words: usize) -> bool {
    words >= GRAIN && rayon::current_thread_index().is_some() && rayon::current_num_threads() > 1
}

#[cfg(not(feature = "threads"))]
fn is_shared(_: usize) -> bool {
    false
}

/// Calls `task` on each item, which covers about `words` words.
#[inline]
pub fn for_each<T: Send>(words: usize, items: impl Iterator<Item = T>, task: impl Fn(T) + Sync) {
    #[cfg(feature = "threads")]
    if is_shared(words) {
        return items.collect::<Vec<_>>().into_par_iter().for_each(&task);
    }
    let _ = words;
    items.for_each(task);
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
