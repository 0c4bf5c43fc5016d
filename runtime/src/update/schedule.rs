//! The order in which blocks are computed.

use crate::Ring;
use crate::product::{Grid, LARGEST_TRANSFORM};

/// Block `k` of a grid, or its beginning.
pub(crate) struct Step<'a, R: Ring> {
    pub grid: Grid<'a, R>,
    pub k: usize,
    /// The first coefficient of the block.
    pub from: usize,
    /// The end of what is wanted of it.
    pub to: usize,
}

impl<R: Ring> Clone for Step<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R: Ring> Copy for Step<'_, R> {}

/// `to`, halved upwards until it is at most `limit`.
pub(super) fn halved(mut to: usize, limit: usize) -> usize {
    while to > limit.max(1) {
        to = to.div_ceil(2);
    }
    to
}

/// The steps from the first few terms of a series to all of them.
pub(crate) struct Schedule<'a, R: Ring> {
    ring: &'a R,
    /// How many terms there are before the next step.
    pub known: usize,
    pub terms: usize,
    /// The block length at which doubling stops.
    pub block: usize,
    pub summands: usize,
}

impl<'a, R: Ring> Schedule<'a, R> {
    /// A schedule that ends in at most `blocks` blocks, for sums of products whose weights add up to `weight`.
    ///
    /// Without transforms nothing is gained by blocks, so it doubles to the end.
    pub fn new(ring: &'a R, terms: usize, blocks: usize, weight: usize) -> Self {
        let cutoffs = ring.cutoffs();
        let (known, block) = if cutoffs.transform == usize::MAX {
            (halved(terms, cutoffs.start), terms.div_ceil(2))
        } else {
            let start = 1 << cutoffs.start.max(1).ilog2();
            (terms.min(start), terms.div_ceil(blocks).next_power_of_two().clamp(start, LARGEST_TRANSFORM / 2))
        };
        Schedule { ring, known, terms, block, summands: terms * weight }
    }
}

impl<'a, R: Ring> Iterator for Schedule<'a, R> {
    type Item = Step<'a, R>;

    fn next(&mut self) -> Option<Step<'a, R>> {
        let (from, block) = (self.known, self.known.min(self.block));
        if from >= self.terms {
            return None;
        }
        let to = if from < self.block { halved(self.block, 2 * from) } else { self.terms.min(from + block) };
        self.known = to;
        Some(Step { grid: Grid::new(self.ring, block, self.summands), k: from / block, from, to })
    }
}
