//! States between the ends of the steps.

use odeseries::{Error, Real, State, Steps};

/// About how many points of a trajectory are drawn, and the most in one step.
const DRAWN: [usize; 2] = [20_000, 32];

/// The states at the `times` that each step calls for, which are given its number, its start and its end.
fn sampled<R: Real>(
    steps: Steps<R>,
    mut times: impl FnMut(usize, &R::Element, &R::Element) -> Vec<R::Element>,
) -> Result<Vec<State<R>>, Error> {
    steps.enumerate().try_fold(Vec::new(), |mut states, (number, step)| {
        let step = step?;
        states.extend(times(number, step.start(), step.end()).iter().map(|time| step.at(time)));
        Ok(states)
    })
}

/// The place `part` of `parts` of the way.
fn between<R: Real>(ring: &R, [from, to]: [&R::Element; 2], part: usize, parts: usize) -> R::Element {
    let distance = ring.div(&ring.mul(&ring.sub(to, from), &ring.integer(part as i64)), &ring.integer(parts as i64));
    ring.add(from, &distance.unwrap_or_else(|| ring.zero()))
}

/// `count` equally spaced states, of which the last is `end`.
pub fn spaced<R: Real>(ring: &R, steps: Steps<R>, end: &State<R>, count: usize) -> Result<Vec<State<R>>, Error> {
    let (mut first, mut next) = (None, 0);
    let mut states = sampled(steps, |_, from, to| {
        let ends = [&*first.get_or_insert_with(|| from.clone()), end.time()];
        let times = (next..count - 1).map(|part| between(ring, ends, part, count - 1));
        let times: Vec<_> = times.take_while(|time| if from < to { time <= to } else { time >= to }).collect();
        next += times.len();
        times
    })?;
    states.resize(count, end.clone());
    Ok(states)
}

/// Enough states to draw a run of `count` steps.
pub fn drawn<R: Real>(ring: &R, steps: Steps<R>, count: usize) -> Result<Vec<State<R>>, Error> {
    let (parts, stride) =
        ((DRAWN[0] / count.max(1)).clamp(1, DRAWN[1].max(400 / count.max(1))), count.div_ceil(DRAWN[0]).max(1));
    sampled(steps, |number, from, to| {
        (0..parts).filter(|_| number % stride == 0).map(|part| between(ring, [from, to], part, parts)).collect()
    })
}
