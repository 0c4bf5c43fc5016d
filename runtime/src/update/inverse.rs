//! The inverse of a series, by Newton's iteration (thesis algorithm 23).

use super::part;
use super::schedule::halved;
use crate::Ring;
use crate::product::{Grid, Operand, Spectra, coefficient};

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

    /// Extends to `len` terms by the quadratic recurrence.
    pub fn recur(&mut self, ring: &R, f: &[R::Element], len: usize) {
        let factor = ring.neg(&self.values[0]);
        self.values.reserve(len.saturating_sub(self.values.len()));
        for index in self.values.len()..len {
            self.values.push(ring.mul(&coefficient(ring, index, f, &self.values), &factor));
        }
    }

    /// Extends to one block of `grid`, each doubling by a middle and a short product, and prepares it.
    pub fn block(&mut self, grid: &Grid<R>, f: &[R::Element]) -> Operand<'_, R> {
        if self.values.len() == 1 {
            self.recur(grid.ring, f, halved(grid.block, grid.ring.cutoffs().start));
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
