//! `odeseries._native`, which `odeseries/_native.pyi` describes. It converts values, and `odeseries-front` does the work.
#![cfg(feature = "extension")]
#![forbid(unsafe_code)]

mod allocator;
mod arithmetic;
mod general;
mod input;
mod number;
mod problem;
mod refusal;
mod series;
mod worker;

use pyo3::prelude::*;

// The idle workers rely on the GIL to be safe from a fork.
#[pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::allocator::command;
    #[pymodule_export]
    use crate::input::{File, Numbers};
    #[pymodule_export]
    use crate::problem::{Problem, guess};
    #[pymodule_export]
    use crate::series::Series;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
