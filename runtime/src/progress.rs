//! How far a solver has come, for another thread to show.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use crate::memory::Bytes;

/// Written by a solver as it goes.
#[derive(Debug, Default)]
pub struct Progress {
    known: AtomicUsize,
    wanted: AtomicUsize,
    bytes: AtomicU64,
    remark: OnceLock<String>,
}

impl Progress {
    /// How many terms are known, and how many are wanted.
    pub fn terms(&self) -> [usize; 2] {
        let wanted = self.wanted.load(Relaxed);
        [self.known.load(Relaxed).min(wanted), wanted]
    }

    /// The estimate of the memory that the solver takes. A small problem has none.
    pub fn memory(&self) -> Option<Bytes> {
        Some(Bytes(self.bytes.load(Relaxed) as f64)).filter(|bytes| bytes.0 > 0.0)
    }

    /// A convention that the result rests on, if the user should be told of one.
    pub fn convention(&self) -> Option<&str> {
        self.remark.get().map(String::as_str)
    }

    /// Keeps the first convention that is met.
    pub fn remark(&self, convention: String) {
        self.remark.get_or_init(|| convention);
    }

    /// Starts anew, towards so many terms.
    pub fn begin(&self, terms: usize) {
        self.known.store(0, Relaxed);
        self.bytes.store(0, Relaxed);
        self.wanted.store(terms, Relaxed);
    }

    /// So many terms are known. This is a checkpoint.
    #[inline]
    pub fn reach(&self, terms: usize) {
        crate::memory::checkpoint();
        self.known.store(terms, Relaxed);
    }

    /// A solver that calls another keeps the larger of their estimates.
    pub fn expect(&self, memory: Bytes) {
        self.bytes.fetch_max(memory.0 as u64, Relaxed);
    }
}
