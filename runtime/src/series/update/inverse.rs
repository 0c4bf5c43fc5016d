//! The inverse of a series, by Newton's iteration (thesis algorithm 23).

use super::part;
use super::schedule::halved;
use crate::Ring;
use crate::product::{Grid, Operand, Recurrence, Spectra};
use crate::ring::Bulk;

/// The first terms of `1/f`.
pub(crate) struct Inverse<R: Ring> {
    values: Vec<R::Element>,
    spectra: Spectra,
}

impl<R: Ring> Inverse<R> {
    /// Starts from `1/f(0)`.
    pub fn new(constant: R::Element) -> Self {
        Inverse { values: vec![constant], spectra: Spectra::default() }
    }

    pub fn coefficients(&self) -> &[R::Element] {
        &self.values
    }

    /// Extends to one block of `grid`, each doubling by a middle and a short product, and prepares it.
    pub fn block(&mut self, grid: &Grid<R>, f: &[R::Element]) -> Operand<'_, R> {
        if self.values.len() == 1 {
            let scales = [self.values[0].clone()];
            self.values.reserve(grid.block);
            self.values.resize(halved(grid.block, grid.ring.cutoffs().start), grid.ring.zero());
            grid.ring.recur(&mut self.values, &Recurrence { source: &[], factor: Some(f), scales: &scales });
        }
        while self.values.len() < grid.block {
            let (grid, to) = (grid.resized(self.values.len()), halved(grid.block, 2 * self.values.len()));
            self.values.resize(to, grid.ring.zero());
            let (known, new) = self.values.split_at_mut(grid.block);
            let known = self.spectra.prepare(&grid, known, 0);
            grid.middle(new, grid.block, &[(part(f, 0, to), known)]);
            grid.multiply(new, -1, known);
        }
        self.spectra.prepare(grid, &self.values[..grid.block], 0)
    }
}
