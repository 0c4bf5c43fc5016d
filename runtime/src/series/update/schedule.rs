//! The order in which blocks are computed.

use crate::Ring;
use crate::product::{Grid, LARGEST_TRANSFORM};
use crate::ring::Bulk;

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

/// What the steps of an iteration cost.
#[derive(Clone, Copy)]
pub(crate) struct Costs {
    /// Transforms in a step that doubles, with the updates that the longer block needs.
    pub doubling: usize,
    /// Transforms in any other step.
    pub block: usize,
    /// Products whose earlier blocks are summed in each step, counted in halves: a square is one.
    pub half_products: usize,
}

impl Costs {
    /// The block length from `start` up that finishes `terms` terms soonest.
    ///
    /// The unit is one level of a transform for one value. As an estimate, the calls around a transform cost
    /// 700 of those, and a pointwise product 1.5 in cache and 2 beyond. Each doubling of a transform whose
    /// twiddle factors have left the cache adds a tenth. `cargo bench --bench jobs` is flat around these choices.
    fn best_block(self, start: usize, terms: usize) -> usize {
        let transform = |block: usize| {
            let beyond = f64::from(block.ilog2().saturating_sub(14));
            (2 * block * (block.ilog2() as usize + 2) + 700) as f64 * (1.0 + 0.1 * beyond)
        };
        let (mut best, mut doubled) = ((f64::MAX, start), 0.0);
        let blocks = std::iter::successors(Some(start), |block| Some(2 * block));
        for block in blocks.take_while(|&block| block < terms && block <= LARGEST_TRANSFORM / 2) {
            let steps = (terms.div_ceil(block) - 1) as f64;
            let pairs = (steps - 1.0) * (steps / 2.0 * self.half_products as f64 / 2.0 + 3.0);
            let cost = doubled
                + steps * self.block as f64 * transform(block)
                + pairs * block as f64 * if block < 1 << 14 { 3.0 } else { 4.0 };
            best = if cost < best.0 { (cost, block) } else { best };
            doubled += self.doubling as f64 * transform(block);
        }
        best.1
    }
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
    /// That of the previous step.
    grid: Option<Grid<'a, R>>,
}

impl<'a, R: Ring> Schedule<'a, R> {
    /// The cheapest schedule, for sums of products whose weights add up to `weight`.
    ///
    /// Without transforms nothing is gained by blocks, so it doubles to the end.
    pub fn new(ring: &'a R, terms: usize, costs: Costs, weight: usize) -> Self {
        let cutoffs = ring.cutoffs();
        let (known, block) = if cutoffs.transform == usize::MAX {
            (halved(terms, cutoffs.start), terms.div_ceil(2))
        } else {
            let start = 1 << cutoffs.start.max(1).ilog2();
            (terms.min(start), costs.best_block(start, terms))
        };
        Schedule { ring, known, terms, block, summands: terms * weight, grid: None }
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
        self.grid.take_if(|grid| grid.block != block);
        let grid = *self.grid.get_or_insert_with(|| Grid::new(self.ring, block, self.summands).reaching(self.terms));
        Some(Step { grid, k: from / block, from, to })
    }
}
