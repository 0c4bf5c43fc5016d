//! What the command and the benchmarks need. None of it is covered by the compatibility promise.

use std::sync::Arc;

pub use odeseries_runtime::internals::{
    Budgeted, Bulk, Bytes, Centre, Ending, Inspect, Known, Progress, Terms, Watch, available, check_length, each_text,
    notation, point_text, require,
};

use crate::Ode;
pub use crate::expansion::bind;
#[cfg(feature = "parse")]
pub use crate::parse::planned;

/// Has the solver report to `progress`.
pub fn watched(mut ode: Ode, progress: Arc<Progress>) -> Ode {
    ode.progress = Some(progress);
    ode
}
