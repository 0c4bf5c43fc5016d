//! Newton's iteration for one regular equation of the first order (thesis chapters 5 to 7).
//!
//! With `y` known to `m` terms, the plan gives the residual from `m` to `2m` and the linearised operator to
//! `m` terms, and the operator's solution doubles `y`. Doubling stops at a fraction of the length. Each
//! further block then comes from the same operator and from the transforms of the earlier blocks.

mod functions;
mod known;
pub mod steps;
mod sum;
mod workspace;

use crate::recurrence::{Regular, System};
use crate::ring::refusals;
use crate::update::Schedule;
use crate::{Error, Ring};
use steps::Plan;
use workspace::{Layout, Workspace};

/// The most blocks in the finish: more would spare transforms but add to the pointwise products.
const BLOCKS: usize = 14;

/// The first `terms` coefficients of the solution.
pub(crate) fn solve<R: Ring>(
    system: &System<R>,
    regular: &Regular<R>,
    plan: &Plan,
    terms: usize,
) -> Result<Vec<R::Element>, Error> {
    let ring = system.ring;
    // The iteration finds the coefficients of `y'`, which are one fewer.
    let len = terms.saturating_sub(1);
    let mut schedule = Schedule::new(ring, len, BLOCKS, 1);
    let prefix = regular.solve(system, terms.min(schedule.known + 1), false)?.swap_remove(0);
    if prefix.len() == terms {
        return Ok(prefix);
    }
    let mut layout = Layout::default();
    plan(&mut layout);
    let mut workspace = Workspace::new(system, &layout, &prefix, refusals::reciprocals(ring, terms)?, &mut schedule)?;
    for step in schedule {
        workspace.run(plan, step)?;
    }
    Ok(workspace.solution())
}
