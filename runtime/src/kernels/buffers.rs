//! Work space as the vector loops like it: on huge pages, and aligned.

use std::ops::{Deref, DerefMut, Range};

use super::pages;
use super::slabs::Part;
use crate::memory;

/// At least `len` words, which hold zeros or what an earlier user left.
#[inline]
pub(crate) fn take(len: usize) -> Box<[u64]> {
    memory::take(len, pages::prefer_huge)
}

/// Words with unspecified contents that start on a cache line.
pub struct Aligned(Storage);

enum Storage {
    Pooled(Box<[u64]>, Range<usize>),
    Cut(Part),
}

impl Aligned {
    #[inline]
    pub(crate) fn new(len: usize) -> Aligned {
        if Part::suits(len) {
            return Aligned(Storage::Cut(Part::new(len)));
        }
        let buffer = take(len + 7);
        let start = (buffer.as_ptr() as usize).wrapping_neg() % 64 / 8;
        Aligned(Storage::Pooled(buffer, start..start + len))
    }
}

impl Deref for Aligned {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        match &self.0 {
            Storage::Pooled(buffer, range) => &buffer[range.clone()],
            Storage::Cut(part) => part.words(),
        }
    }
}

impl DerefMut for Aligned {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        match &mut self.0 {
            Storage::Pooled(buffer, range) => &mut buffer[range.clone()],
            Storage::Cut(part) => part.words_mut(),
        }
    }
}

impl Drop for Aligned {
    #[inline]
    fn drop(&mut self) {
        if let Storage::Pooled(buffer, _) = &mut self.0 {
            memory::give(std::mem::take(buffer));
        }
    }
}
