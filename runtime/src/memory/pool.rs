//! Recycled buffers of words. Fresh pages cost more than a transform of the same size.

use std::cell::RefCell;

use super::exhaustion::{exhausted, trying};
use super::{Bytes, Lock};

/// Buffers from this many words up are shared by all threads; smaller ones stay with theirs.
const SHARED_FROM: usize = 1 << 13;

/// The most words that lie idle in the shared pool (384 MiB) and in that of each thread (4 MiB).
const SHARED_LIMIT: usize = 48 << 20;
pub(super) const LOCAL_LIMIT: usize = 512 << 10;

/// Idle buffers, by size class: four classes for each power of two.
struct Pool {
    classes: [Vec<Box<[u64]>>; 256],
    words: usize,
}

static SHARED: Lock<Pool> = Lock::new(Pool::EMPTY);

thread_local! {
    static LOCAL: RefCell<Pool> = const { RefCell::new(Pool::EMPTY) };
}

impl Pool {
    const EMPTY: Pool = Pool { classes: [const { Vec::new() }; 256], words: 0 };

    /// Runs `action` on the pool for buffers of `size` words, with its limit.
    #[inline(always)]
    fn with<T>(size: usize, action: impl FnOnce(&mut Pool, usize) -> Option<T>) -> Option<T> {
        if size < SHARED_FROM {
            LOCAL.try_with(|pool| action(&mut pool.borrow_mut(), LOCAL_LIMIT)).unwrap_or(None)
        } else {
            SHARED.with(|pool| action(pool, SHARED_LIMIT))
        }
    }

    /// Frees every class but one, so that what other sizes left behind does not crowd out today's.
    #[cold]
    fn keep_only(&mut self, class: usize) {
        for (_, idle) in self.classes.iter_mut().enumerate().filter(|(other, _)| *other != class) {
            self.words -= idle.drain(..).map(|buffer| buffer.len()).sum::<usize>();
        }
    }
}

/// Every class has this many words beyond a round number, which leaves room to align a round length.
const PADDING: usize = 8;

/// The class of a buffer of at least `len` words, and the size of that class.
#[inline(always)]
fn class(len: usize) -> (usize, usize) {
    let last = len.max(PADDING + 32) - PADDING - 1;
    let shift = last.ilog2() as usize - 2;
    let steps = (last >> shift) + 1;
    (4 * shift + steps, (steps << shift) + PADDING)
}

/// At least `len` words, which hold zeros or what an earlier user left. `prepare` sees them if they are new.
#[inline]
pub(crate) fn take(len: usize, prepare: fn(&mut [u64])) -> Box<[u64]> {
    let (class, size) = class(len);
    Pool::with(size, |pool, _| pool.classes[class].pop().inspect(|_| pool.words -= size))
        .unwrap_or_else(|| fresh(size, prepare))
}

#[cold]
fn fresh(size: usize, prepare: fn(&mut [u64])) -> Box<[u64]> {
    let mut buffer = trying(|| bytemuck::try_zeroed_slice_box(size)).unwrap_or_else(|()| exhausted::<u64>(size));
    prepare(&mut buffer);
    buffer
}

/// Returns a buffer that [`take`] gave.
#[inline]
pub(crate) fn give(buffer: Box<[u64]>) {
    let (class, size) = class(buffer.len());
    Pool::with(size, |pool, limit| {
        if pool.words + size > limit {
            pool.keep_only(class);
        }
        (pool.words + size <= limit).then(|| {
            pool.classes[class].push(buffer);
            pool.words += size;
        })
    });
}

/// Keeps a vector for [`take`], if it has the capacity of a class.
#[inline]
pub(crate) fn recycle(mut buffer: Vec<u64>) {
    if class(buffer.capacity()).1 == buffer.capacity() {
        buffer.resize(buffer.capacity(), 0);
        give(buffer.into_boxed_slice());
    }
}

/// What lies idle in the shared pool.
pub(super) fn idle() -> Bytes {
    Bytes(8.0 * SHARED.with(|pool| pool.words) as f64)
}

/// Frees the shared pool and that of this thread.
pub(crate) fn free_idle() {
    for size in [0, SHARED_FROM] {
        Pool::with(size, |pool, _| Some(std::mem::replace(pool, Pool::EMPTY)));
    }
}
