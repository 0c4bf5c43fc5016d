//! A global allocator for a program that must not be aborted or killed for lack of memory.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

/// A thread reports to the shared counter once its balance has moved this far, so that threads do not contend for it.
const BATCH: usize = 32 << 10;

thread_local! {
    /// The bytes that this thread has taken, less those it has freed, since it last reported. Having no destructor,
    /// it is there for the whole life of the thread and allocates nothing.
    static UNREPORTED: Cell<isize> = const { Cell::new(0) };
}

/// The system's allocator, which calls a handler where it fails or would pass a budget. A program has at most one.
///
/// A system that overcommits never fails: it grants the pages and kills the process that touches them.
pub struct Budgeted {
    budget: AtomicIsize,
    used: AtomicIsize,
    exhausted: extern "C" fn() -> bool,
}

/// What a block takes in the GNU allocator, with its header and padding. For the shortest that is most of it.
#[inline]
fn cost(size: usize) -> isize {
    ((size + 8 + 15) & !15).clamp(32, isize::MAX as usize / 2) as isize
}

impl Budgeted {
    /// Has no budget yet. `exhausted` ends the process, or says whether to try again.
    pub const fn new(exhausted: extern "C" fn() -> bool) -> Self {
        Budgeted { budget: AtomicIsize::new(isize::MAX), used: AtomicIsize::new(0), exhausted }
    }

    /// Sets the most bytes that may be in use, and keeps threads from reserving a limited address space.
    /// That holds for the whole process, so it is for a program to call, before it starts a thread.
    pub fn limit(&self, bytes: usize) {
        self.budget.store(bytes.try_into().unwrap_or(isize::MAX), Relaxed);
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        ration_arenas();
    }

    /// About how many bytes are in use.
    pub fn used(&self) -> usize {
        self.used.load(Relaxed).max(0) as usize
    }

    /// Calls `allocate`, which takes `growth` more bytes, if the budget allows.
    #[inline]
    fn exchange(&self, growth: isize, allocate: impl Fn() -> *mut u8) -> *mut u8 {
        loop {
            let block = if self.count(growth) || growth <= 0 { allocate() } else { std::ptr::null_mut() };
            if !block.is_null() || !self.refuse(growth) {
                return block;
            }
        }
    }

    /// Returns false if the budget is seen to be passed.
    #[inline]
    fn count(&self, growth: isize) -> bool {
        let balance = UNREPORTED.get() + growth;
        if balance.unsigned_abs() < BATCH {
            UNREPORTED.set(balance);
            return true;
        }
        UNREPORTED.set(0);
        self.used.fetch_add(balance, Relaxed).saturating_add(balance) <= self.budget.load(Relaxed)
    }

    #[cold]
    fn refuse(&self, growth: isize) -> bool {
        // Not through the thread's balance, which leaves the handler a batch to end the process with.
        self.used.fetch_sub(growth, Relaxed);
        (self.exhausted)()
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn ration_arenas() {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: the pointer is to a whole `rlimit`, which a failure leaves as it is.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
    if limit.rlim_cur != libc::RLIM_INFINITY {
        let arenas = crate::memory::addresses::ration_arenas(limit.rlim_cur as usize);
        // SAFETY: this sets a number that the allocator reads when a thread first allocates.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, arenas.try_into().unwrap_or(libc::c_int::MAX)) };
    }
}

// SAFETY: every block comes from `System` and goes back to it, and an `extern "C"` handler cannot unwind.
unsafe impl GlobalAlloc for Budgeted {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's guarantees are those that `System` asks for.
        self.exchange(cost(layout.size()), || unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        self.exchange(cost(layout.size()), || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `alloc`, and `block` came from `System`.
        self.exchange(cost(size) - cost(layout.size()), || unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.count(-cost(layout.size()));
        // SAFETY: as in `realloc`.
        unsafe { System.dealloc(block, layout) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_blocks_count_on_any_thread() {
        extern "C" fn go_on() -> bool {
            false
        }
        let (allocator, layout) = (Budgeted::new(go_on), Layout::new::<[u64; 7]>());
        allocator.budget.store(1 << 20, Relaxed);
        for _ in 0..3 {
            let take = || {
                // SAFETY: the layout is not empty.
                let blocks = (0..1 << 16).map(|_| unsafe { allocator.alloc(layout) }.expose_provenance());
                blocks.take_while(|&block| block != 0).collect::<Vec<_>>()
            };
            let blocks = std::thread::scope(|scope| scope.spawn(take).join().unwrap());
            assert!((64 * blocks.len()).abs_diff(1 << 20) <= 2 * BATCH, "{}", blocks.len());
            for block in blocks {
                // SAFETY: each block came from this allocator with this layout.
                unsafe { allocator.dealloc(std::ptr::with_exposed_provenance_mut(block), layout) };
            }
        }
    }
}
