//! Newton's iteration for one regular equation of the first order (thesis chapters 5 to 7).
//!
//! With `y` known to `m` terms, the plan gives the residual from `m` to `2m` and the linearised operator to
//! `m` terms, and the operator's solution doubles `y`. Doubling stops at a fraction of the length. Each
//! further block then comes from the same operator and from the transforms of the earlier blocks.

mod functions;
mod known;
mod layout;
mod stride;
mod sum;
mod workspace;

use crate::program::newton::Newton;
use crate::ring::{Bulk, refusals};
use crate::series::update::Schedule;
use crate::solvers::compiled::{self, Compiled};
use crate::solvers::recurrence::{Regular, System};
use crate::{Error, Ring};
use layout::Layout;
use workspace::Workspace;

/// The fewest terms that a strided iteration starts from: a step on fewer is all overhead.
const MIN_START: usize = 4;

/// The first `terms` coefficients of the solution.
pub(crate) fn solve<R: Ring>(
    system: &System<R>,
    regular: &Regular<R>,
    plan: &Newton,
    taylor: Option<&Compiled>,
    terms: usize,
) -> Result<Vec<R::Element>, Error> {
    let ring = system.ring;
    let layout = Layout::of(plan);
    let stride = layout.stride;
    let by_recurrence = |terms: usize| {
        let tile = stride.step > 1 && terms > ring.cutoffs().relaxed;
        let compiled = taylor.and_then(|code| compiled::solve(system, regular, code, terms));
        compiled.unwrap_or_else(|| regular.solve(system, terms, tile)).map(|mut unknowns| unknowns.swap_remove(0))
    };
    // The iteration finds the coefficients of `y'`.
    let mut schedule = Schedule::new(ring, stride.count(terms), layout.costs(), 1);
    if schedule.known == schedule.terms {
        return by_recurrence(terms);
    }
    system.make_room(terms, || layout.footprint(system, &schedule, terms))?;
    // The recurrence pays for the zeros too, so it stops near its usual length.
    let usual = schedule.known;
    while schedule.known * stride.step > usual && schedule.known >= 2 * MIN_START {
        schedule.known = schedule.known.div_ceil(2);
    }
    let Some(prefix) = stride.compress(ring, by_recurrence(stride.power(schedule.known - 1) + 1)?) else {
        return by_recurrence(terms);
    };
    let mut workspace = Workspace::new(system, &layout, &prefix, refusals::reciprocals(ring, terms)?, &mut schedule)?;
    for step in schedule {
        workspace.run(plan, step)?;
        system.reach(stride.power(step.to - 1));
    }
    Ok(workspace.solution(terms))
}
