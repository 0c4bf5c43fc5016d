//! Series cut into blocks, each of which is transformed once.

use std::ops::{Deref, DerefMut};

use super::{SMALLEST_TRANSFORM, Spectrum, Summand, Transform, window};
use crate::Ring;
use crate::product::Scaled;
use crate::ring::Bulk;

/// A newest block of at most this many coefficients is multiplied out and not transformed.
const HEAD: usize = crate::program::newton::MAX_OVERHANG as usize + 1;

/// A block length `m`, and the transform of length `2m` if that pays.
pub(crate) struct Grid<'a, R: Ring> {
    pub ring: &'a R,
    pub block: usize,
    pub transform: Option<&'a dyn Transform<R::Element>>,
    /// The most products that any one coefficient adds up, counted with their weights.
    pub summands: usize,
    /// How many blocks will be asked for, or 0 if that is not known.
    pub count: usize,
}

impl<R: Ring> Clone for Grid<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R: Ring> Copy for Grid<'_, R> {}

impl<'a, R: Ring> Grid<'a, R> {
    pub fn new(ring: &'a R, block: usize, summands: usize) -> Self {
        let shortest = ring.cutoffs().transform.div_ceil(ring.cutoffs().reuse).max(SMALLEST_TRANSFORM / 2);
        let worthwhile = block.is_power_of_two() && block >= shortest;
        let transform = worthwhile.then(|| ring.transform(2 * block, summands)).flatten();
        Grid { ring, block, transform, summands, count: 0 }
    }

    /// The same grid, for series that will reach `terms` terms.
    pub fn reaching(self, terms: usize) -> Self {
        Grid { count: terms.div_ceil(self.block), ..self }
    }

    /// The grid for another block length in the same computation.
    pub fn resized(&self, block: usize) -> Self {
        Grid::new(self.ring, block, self.summands)
    }

    /// Tells spectra of this grid from those of any other.
    pub fn key(&self) -> usize {
        self.transform.map_or(0, |transform| std::ptr::from_ref(transform).addr())
    }

    /// Replaces at most a block of `values` by their short product with `weight × factor`, for a weight of ±1.
    pub fn multiply(&self, values: &mut [R::Element], weight: i32, factor: Operand<R>) {
        self.multiply_from(values, None, weight, factor);
    }

    /// [`Grid::multiply`] of a `source` that is no longer than `values`, or else of those.
    pub fn multiply_from(
        &self,
        values: &mut [R::Element],
        source: Option<&[R::Element]>,
        weight: i32,
        factor: Operand<R>,
    ) {
        match (self.transform, factor.spectra.first()) {
            (Some(transform), Some(spectrum)) if 4 * values.len() > self.block => {
                transform.convolve(values, 0, source, spectrum, weight < 0);
            }
            _ => {
                let mut product = Buffer::new(self.ring, values.len());
                window(self.ring, &mut product, 0, source.unwrap_or(values), factor.coefficients);
                self.ring.combine(values, false, &[Scaled::new(self.ring.integer(weight.into()), 0, &product)]);
            }
        }
    }

    /// The coefficients from `from >= m - 1` on of a sum of products of up to `2m` terms by one block.
    pub fn middle(&self, out: &mut [R::Element], from: usize, products: &[(&[R::Element], Operand<R>)]) {
        let Some(transform) = self.transform else {
            let pairs = products.iter().map(|(long, short)| (1, *long, short.coefficients));
            return self.sum_windows(out, from, pairs);
        };
        let end = from + out.len();
        if let [(long, Operand { spectra: [short, ..], .. })] = products {
            return transform.convolve(out, from, Some(&long[..long.len().min(end)]), short, false);
        }
        let pairs =
            products.iter().filter_map(|(long, short)| Some((&long[..long.len().min(end)], short.spectra.first()?)));
        let pairs: Vec<_> = pairs.map(|(long, short)| (transform.forward(long), short)).collect();
        let summands: Vec<_> = pairs.iter().map(|(long, short)| Summand::product(1, long, short)).collect();
        transform.inverse(out, from, &summands);
    }

    /// The coefficients from `from` on of a weighted sum of products, with nothing prepared.
    pub(super) fn sum_windows<'b>(
        &self,
        out: &mut [R::Element],
        from: usize,
        products: impl Iterator<Item = (i32, &'b [R::Element], &'b [R::Element])>,
    ) {
        let mut keep = false;
        for (weight, f, g) in products {
            if !keep && weight == 1 {
                window(self.ring, out, from, f, g);
            } else {
                let mut product = Buffer::new(self.ring, out.len());
                window(self.ring, &mut product, from, f, g);
                self.ring.combine(out, keep, &[Scaled::new(self.ring.integer(weight.into()), 0, &product)]);
            }
            keep = true;
        }
        if !keep {
            out.fill(self.ring.zero());
        }
    }
}

/// Coefficients of unspecified value, handed back to the ring when dropped.
pub(crate) struct Buffer<R: Ring> {
    values: Vec<R::Element>,
    len: usize,
}

impl<R: Ring> Buffer<R> {
    pub fn new(ring: &R, len: usize) -> Self {
        Buffer { values: ring.buffer(len), len }
    }

    pub fn into_vec(mut self) -> Vec<R::Element> {
        self.values.truncate(self.len);
        std::mem::take(&mut self.values)
    }
}

impl<R: Ring> Default for Buffer<R> {
    fn default() -> Self {
        Buffer { values: Vec::new(), len: 0 }
    }
}

impl<R: Ring> Deref for Buffer<R> {
    type Target = [R::Element];

    #[inline]
    fn deref(&self) -> &[R::Element] {
        &self.values[..self.len]
    }
}

impl<R: Ring> DerefMut for Buffer<R> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [R::Element] {
        &mut self.values[..self.len]
    }
}

impl<R: Ring> Drop for Buffer<R> {
    fn drop(&mut self) {
        R::recycle(std::mem::take(&mut self.values));
    }
}

/// A series and the transforms of its first blocks. Any coefficients past those are few, or not yet needed.
pub(crate) struct Operand<'a, R: Ring> {
    pub coefficients: &'a [R::Element],
    pub spectra: &'a [Spectrum],
}

impl<R: Ring> Clone for Operand<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R: Ring> Copy for Operand<'_, R> {}

/// The transforms of the first blocks of one series.
#[derive(Default)]
pub(crate) struct Spectra {
    key: usize,
    block: usize,
    blocks: Vec<Spectrum>,
}

impl Spectra {
    /// Transforms whichever of the blocks `0..=k` of `coefficients` are missing.
    pub fn prepare<'a, R: Ring>(
        &'a mut self,
        grid: &Grid<R>,
        coefficients: &'a [R::Element],
        k: usize,
    ) -> Operand<'a, R> {
        if self.key != grid.key() {
            self.blocks.clear();
            (self.key, self.block) = (grid.key(), grid.block);
        }
        if let Some(transform) = grid.transform {
            while self.blocks.len() <= k && self.blocks.len() * grid.block < coefficients.len() {
                let rest = &coefficients[self.blocks.len() * grid.block..];
                if self.blocks.len() == k && k > 0 && rest.len() <= HEAD {
                    break;
                }
                self.blocks.push(transform.forward(&rest[..rest.len().min(grid.block)]));
            }
        }
        Operand { coefficients, spectra: &self.blocks }
    }

    /// Drops the transforms that a change from coefficient `from` on makes stale.
    pub fn forget(&mut self, from: usize) {
        self.blocks.truncate(from.checked_div(self.block).unwrap_or(0));
    }
}

/// A growing series with the transforms of its blocks.
pub(crate) struct Track<R: Ring> {
    values: Buffer<R>,
    len: usize,
    spectra: Spectra,
}

impl<R: Ring> Default for Track<R> {
    fn default() -> Self {
        Track { values: Buffer::default(), len: 0, spectra: Spectra::default() }
    }
}

impl<R: Ring> Track<R> {
    pub fn new(ring: &R, capacity: usize) -> Self {
        Track { values: Buffer::new(ring, capacity), ..Track::default() }
    }

    /// The coefficients so far; all later ones count as zero.
    pub fn coefficients(&self) -> &[R::Element] {
        &self.values[..self.len]
    }

    /// Makes the series end at `to`, and gives all of it for `from..to` to be written.
    pub fn write(&mut self, from: usize, to: usize) -> &mut [R::Element] {
        debug_assert!(from <= self.len);
        self.spectra.forget(from);
        self.len = to;
        &mut self.values[..to]
    }

    /// The coefficients so far, without a copy.
    pub fn into_vec(mut self) -> Vec<R::Element> {
        self.values.len = self.len;
        self.values.into_vec()
    }

    /// See [`Spectra::prepare`].
    pub fn prepare(&mut self, grid: &Grid<R>, k: usize) -> Operand<'_, R> {
        self.spectra.prepare(grid, &self.values[..self.len], k)
    }

    /// The series as it was last prepared.
    pub fn operand(&self) -> Operand<'_, R> {
        Operand { coefficients: self.coefficients(), spectra: &self.spectra.blocks }
    }
}
