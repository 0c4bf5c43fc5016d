//! A matrix of limbs, stored as the vector loop reads it.

use std::ops::Range;

use crate::kernels::columns::{COLUMNS, Row, column_sums};

/// Strips of [`COLUMNS`] columns, one after another.
pub struct Matrix {
    height: usize,
    width: usize,
    rows: Vec<Row>,
}

impl Matrix {
    /// A matrix with no columns yet.
    pub const fn new(height: usize) -> Matrix {
        Matrix { height, width: 0, rows: Vec::new() }
    }

    pub fn height(&self) -> usize {
        self.height
    }

    /// Adds columns of zeros, to make `width` at least.
    pub fn widen(&mut self, width: usize) {
        self.width = self.width.max(width);
        self.rows.resize(self.width.div_ceil(COLUMNS) * self.height, Row::default());
    }

    pub fn at(&mut self, row: usize, column: usize) -> &mut u64 {
        &mut self.rows[column / COLUMNS * self.height + row].0[column % COLUMNS]
    }

    /// The columns of each strip.
    pub fn strips(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let width = self.width;
        (0..width).step_by(COLUMNS).map(move |first| first..width.min(first + COLUMNS))
    }

    /// For each column of the `strip`, `Σ values[i] × entry[i]` over the rows from `first` on.
    pub fn times(&self, values: &[u64], first: usize, strip: &Range<usize>) -> [u128; COLUMNS] {
        let rows = &self.rows[strip.start / COLUMNS * self.height..][..self.height];
        column_sums(&values[first..], &rows[first..], strip.len())
    }
}
