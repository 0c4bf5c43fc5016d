//! Recycled buffers of words. Fresh pages cost more than a transform of the same size.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, PoisonError};

use crate::kernels::pages;

/// Buffers from this many words up are shared by all threads; smaller ones stay with theirs.
const SHARED_FROM: usize = 1 << 13;

/// The most words that lie idle in the shared pool (384 MiB) and in that of each thread (4 MiB).
const SHARED_LIMIT: usize = 48 << 20;
const LOCAL_LIMIT: usize = 512 << 10;

/// Idle buffers, by size class: four classes for each power of two.
struct Pool {
    classes: Vec<Vec<Vec<u64>>>,
    words: usize,
}

static SHARED: Mutex<Pool> = Mutex::new(Pool::EMPTY);

thread_local! {
    static LOCAL: RefCell<Pool> = const { RefCell::new(Pool::EMPTY) };
}

impl Pool {
    const EMPTY: Pool = Pool { classes: Vec::new(), words: 0 };

    /// Runs `action` on the pool for buffers of `size` words, with its limit.
    fn with<T>(size: usize, action: impl FnOnce(&mut Pool, usize) -> T) -> Option<T> {
        if size < SHARED_FROM {
            LOCAL.try_with(|pool| action(&mut pool.borrow_mut(), LOCAL_LIMIT)).ok()
        } else {
            Some(action(&mut SHARED.lock().unwrap_or_else(PoisonError::into_inner), SHARED_LIMIT))
        }
    }
}

/// The class of a buffer of at least `len` words, and the size of that class.
fn class(len: usize) -> (usize, usize) {
    let shift = len.max(32).ilog2() - 2;
    let steps = len.max(32).div_ceil(1 << shift);
    (4 * shift as usize + steps, steps << shift)
}

/// At least `len` words, which hold zeros or what an earlier user left.
pub(crate) fn take(len: usize) -> Vec<u64> {
    let (class, size) = class(len);
    let recycled = Pool::with(size, |pool, _| pool.classes.get_mut(class)?.pop().inspect(|_| pool.words -= size));
    recycled.flatten().unwrap_or_else(|| {
        let mut buffer = vec![0; size];
        pages::prefer_huge(&mut buffer);
        buffer
    })
}

/// Returns a buffer that [`take`] gave.
pub(crate) fn give(buffer: Vec<u64>) {
    let (class, size) = class(buffer.len());
    if size != buffer.len() {
        return;
    }
    Pool::with(size, |pool, limit| {
        if pool.words + size > limit {
            // What other sizes left behind must not crowd out today's.
            for (_, idle) in pool.classes.iter_mut().enumerate().filter(|(other, _)| *other != class) {
                pool.words -= idle.drain(..).map(|buffer| buffer.len()).sum::<usize>();
            }
        }
        if pool.words + size <= limit {
            pool.classes.resize_with(pool.classes.len().max(class + 1), Vec::new);
            pool.classes[class].push(buffer);
            pool.words += size;
        }
    });
}

/// Frees the work space that is kept from one computation for the next, at most 384 MiB.
pub fn release_memory() {
    for size in [0, SHARED_FROM] {
        Pool::with(size, |pool, _| *pool = Pool::EMPTY);
    }
}

/// Words with unspecified contents that start on a cache line.
pub struct Aligned {
    buffer: Vec<u64>,
    start: usize,
    len: usize,
}

impl Aligned {
    pub(crate) fn new(len: usize) -> Aligned {
        let buffer = take(len + 7);
        let start = (buffer.as_ptr() as usize).wrapping_neg() % 64 / 8;
        Aligned { buffer, start, len }
    }
}

impl Deref for Aligned {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        &self.buffer[self.start..self.start + self.len]
    }
}

impl DerefMut for Aligned {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.buffer[self.start..self.start + self.len]
    }
}

impl Drop for Aligned {
    fn drop(&mut self) {
        give(std::mem::take(&mut self.buffer));
    }
}
