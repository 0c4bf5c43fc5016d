//! Memory, of which a lack ends the command, but only a solver's work in an interpreter.

use std::ffi::OsString;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use odeseries::internals::{Budgeted, Watch, available};
use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: Budgeted = Budgeted::new(exhausted);

static IS_COMMAND: AtomicBool = AtomicBool::new(false);

/// The part of the free memory that one call may take. The rest is for what it takes before it is stopped.
const SHARE: f64 = 0.875;

extern "C" fn exhausted() -> bool {
    if IS_COMMAND.load(Relaxed) { odeseries_cli::out_of_memory() } else { Watch::starve() }
}

/// The most bytes that may come to be in use. A system that overcommits would kill the process and refuse nothing.
pub struct Ceiling(f64);

impl Ceiling {
    pub fn now() -> Self {
        Ceiling(ALLOCATOR.used() as f64 + available().ok().flatten().map_or(f64::INFINITY, |bytes| SHARE * bytes.0))
    }

    pub fn is_passed(&self) -> bool {
        ALLOCATOR.used() as f64 > self.0
    }
}

/// Runs the command, as the whole of this process's work.
#[pyfunction]
pub fn command(arguments: Vec<OsString>) -> u8 {
    IS_COMMAND.store(true, Relaxed);
    odeseries_cli::main(arguments, &ALLOCATOR)
}
