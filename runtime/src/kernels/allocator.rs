//! A global allocator for a program that must not be aborted or killed for lack of memory.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Smaller blocks are not counted, so that threads do not contend for the counter.
const COUNTED: usize = 4096;

/// The system's allocator, which calls a handler where it fails or would pass a budget.
///
/// A system that overcommits never fails: it grants the pages and kills the process that touches them.
pub struct Budgeted {
    budget: AtomicUsize,
    used: AtomicUsize,
    exhausted: extern "C" fn(),
}

impl Budgeted {
    /// Has no budget yet. `exhausted` should end the process; if it returns, the allocation fails.
    pub const fn new(exhausted: extern "C" fn()) -> Self {
        Budgeted { budget: AtomicUsize::new(usize::MAX), used: AtomicUsize::new(0), exhausted }
    }

    /// Sets the most bytes that may be in use.
    pub fn limit(&self, bytes: usize) {
        self.budget.store(bytes, Relaxed);
    }

    /// Replaces a block of `old` bytes by one of `new` bytes, which `allocate` makes.
    #[inline]
    fn exchange(&self, old: usize, new: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
        let is_affordable = new < COUNTED
            || self.used.load(Relaxed).saturating_add(new.saturating_sub(old)) <= self.budget.load(Relaxed);
        let block = if is_affordable { allocate() } else { std::ptr::null_mut() };
        if block.is_null() {
            (self.exhausted)();
        } else {
            self.count(old, new);
        }
        block
    }

    #[inline]
    fn count(&self, old: usize, new: usize) {
        if old.max(new) >= COUNTED {
            let [old, new] = [old, new].map(|size| if size < COUNTED { 0 } else { size });
            self.used.fetch_add(new.wrapping_sub(old), Relaxed);
        }
    }
}

// SAFETY: every block comes from `System` and goes back to it, and an `extern "C"` handler cannot unwind.
unsafe impl GlobalAlloc for Budgeted {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's guarantees are those that `System` asks for.
        self.exchange(0, layout.size(), || unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        self.exchange(0, layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `alloc`, and `block` came from `System`.
        self.exchange(layout.size(), size, || unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.count(layout.size(), 0);
        // SAFETY: as in `realloc`.
        unsafe { System.dealloc(block, layout) }
    }
}
