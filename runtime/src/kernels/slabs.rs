//! Buffers of about the size of a huge page, cut from slabs that hold several such pages.
//!
//! On their own they would seldom cover an aligned huge page, and sums that read dozens would wait on the TLB.

use std::ptr::NonNull;

use super::buffers::take;
use crate::memory::{self, Lock};

/// The words in a slab: 14 MiB, and a size class of the pool.
const SLAB: usize = 7 << 18;

/// The shortest part. All are multiples of half of it, so that few lengths are in use at once.
const SHORTEST: usize = 1 << 16;

/// Nine cache lines lie between parts, so that the same place in each does not fall in the same set.
const GAP: usize = 72;

/// The slabs that have a part in use. The others go back to the pool.
static SLABS: Lock<Vec<Slab>> = Lock::new(Vec::new());

struct Slab {
    words: NonNull<[u64]>,
    /// The length of each part.
    len: usize,
    /// A bit for each part in use.
    used: u32,
}

/// Words with unspecified contents that start on a cache line.
pub(super) struct Part {
    words: NonNull<[u64]>,
    /// The address of its slab.
    slab: usize,
    index: u32,
}

// SAFETY: a slab is a `Box<[u64]>` that is reached only through its parts.
unsafe impl Send for Slab {}
// SAFETY: a part is the only way to its words, like a `&mut [u64]`.
unsafe impl Send for Part {}
// SAFETY: the same.
unsafe impl Sync for Part {}

impl Slab {
    fn cut(&mut self, len: usize) -> Option<Part> {
        let (index, first) = (self.used.trailing_ones(), self.words.cast::<u64>());
        let start = first.addr().get().wrapping_neg() % 64 / 8 + index as usize * (len + GAP);
        (self.len == len && start + len <= SLAB).then(|| {
            self.used |= 1 << index;
            // SAFETY: the slab has at least `SLAB` words.
            let words = NonNull::slice_from_raw_parts(unsafe { first.add(start) }, len);
            Part { words, slab: first.addr().get(), index }
        })
    }
}

impl Part {
    /// Whether buffers of `len` words are cut from slabs.
    #[inline]
    pub fn suits(len: usize) -> bool {
        (SHORTEST..SLAB / 4).contains(&len) && len.is_multiple_of(SHORTEST / 2)
    }

    pub fn new(len: usize) -> Part {
        const { assert!(SLAB / SHORTEST < u32::BITS as usize) };
        SLABS.with(|slabs| slabs.iter_mut().find_map(|slab| slab.cut(len))).unwrap_or_else(|| {
            let mut slab = Slab { words: NonNull::from(Box::leak(take(SLAB))), len, used: 0 };
            let part = slab.cut(len).expect("a slab holds four parts");
            SLABS.with(|slabs| slabs.push(slab));
            part
        })
    }

    #[inline]
    pub fn words(&self) -> &[u64] {
        // SAFETY: the slab lives while this part is in use, and no other part overlaps it.
        unsafe { self.words.as_ref() }
    }

    #[inline]
    pub fn words_mut(&mut self) -> &mut [u64] {
        // SAFETY: the same.
        unsafe { self.words.as_mut() }
    }
}

impl Drop for Part {
    fn drop(&mut self) {
        let unused = SLABS.with(|slabs| {
            let own = slabs.iter().position(|slab| slab.words.addr().get() == self.slab)?;
            slabs[own].used &= !(1 << self.index);
            (slabs[own].used == 0).then(|| slabs.swap_remove(own))
        });
        if let Some(slab) = unused {
            // SAFETY: this is the box that `Part::new` leaked, and its last part is gone.
            memory::give(unsafe { Box::from_raw(slab.words.as_ptr()) });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_are_aligned_and_never_overlap() {
        let (mut random, mut parts) = (fastrand::Rng::with_seed(7), Vec::<(u64, Part)>::new());
        for mark in 0..150 {
            if !parts.is_empty() && random.usize(..3) == 0 {
                parts.swap_remove(random.usize(..parts.len()));
            }
            let mut part = Part::new([2, 2, 2, 3, 12][random.usize(..5)] * SHORTEST / 2);
            assert_eq!(part.words().as_ptr().addr() % 64, 0);
            part.words_mut().fill(mark);
            parts.push((mark, part));
        }
        assert!(parts.iter().all(|(mark, part)| part.words().iter().all(|word| word == mark)));
    }
}
