//! Work space as the vector loops like it: on huge pages, and aligned.

use std::ops::{Deref, DerefMut};

use super::pages;
use crate::memory;

/// At least `len` words, which hold zeros or what an earlier user left.
#[inline]
pub(crate) fn take(len: usize) -> Box<[u64]> {
    memory::take(len, pages::prefer_huge)
}

/// Words with unspecified contents that start on a cache line.
pub struct Aligned {
    buffer: Box<[u64]>,
    start: usize,
    len: usize,
}

impl Aligned {
    #[inline]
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
    #[inline]
    fn drop(&mut self) {
        memory::give(std::mem::take(&mut self.buffer));
    }
}
