//! `∫ rate × f'`, which is any function of `f` whose derivative is known.

use std::sync::Arc;

use super::{Costs, Step, Update, part};
use crate::Ring;
use crate::product::{Convolution, Operand, Product, Spectra, Track, window};
use crate::ring::Bulk;

/// `x f'` for an input `f`, and the table that undoes `x d/dx`.
pub(super) struct Euler<R: Ring> {
    track: Track<R>,
    pub reciprocals: Arc<Vec<R::Element>>,
}

impl<R: Ring> Euler<R> {
    /// The table of `reciprocals` must reach `terms`.
    pub fn new(ring: &R, terms: usize, reciprocals: Arc<Vec<R::Element>>) -> Self {
        Euler { track: Track::new(ring, terms), reciprocals }
    }

    /// Renews the coefficients `from..to`, and returns all.
    pub fn renew(&mut self, ring: &R, f: &[R::Element], from: usize, to: usize) -> &[R::Element] {
        let (from, to) = (from.min(f.len()), to.min(f.len()));
        let from = from.min(self.track.coefficients().len());
        ring.scale_by_index(&mut self.track.write(from, to)[from..], &f[from..to], from);
        self.track.coefficients()
    }

    /// Renews and prepares the block of a step.
    pub fn prepare(&mut self, step: &Step<R>, f: &[R::Element]) -> Operand<'_, R> {
        self.renew(step.grid.ring, f, step.from, step.to);
        self.track.prepare(&step.grid, step.k)
    }
}

/// Block `k` is that of `rate × x f'`, divided by the indices: three transforms.
pub(crate) struct Integral<R: Ring> {
    constant: R::Element,
    euler: Euler<R>,
    rate: Spectra,
    convolution: Convolution,
}

impl<R: Ring> Integral<R> {
    pub fn new(ring: &R, constant: R::Element, terms: usize, reciprocals: Arc<Vec<R::Element>>) -> Self {
        let (rate, convolution) = Default::default();
        Integral { constant, euler: Euler::new(ring, terms, reciprocals), rate, convolution }
    }
}

impl<R: Ring> Update<R> for Integral<R> {
    fn costs(&self) -> Costs {
        Costs { doubling: 3, block: 3, half_products: 2 }
    }

    fn start(&mut self, ring: &R, [w, _]: [&mut [R::Element]; 2], [f, rate]: [&[R::Element]; 2]) {
        window(ring, w, 0, self.euler.renew(ring, f, 0, w.len()), rate);
        ring.scale(w, &self.euler.reciprocals);
        w[0] = self.constant.clone();
    }

    fn extend(&mut self, step: &Step<R>, [w, _]: [&mut [R::Element]; 2], [f, rate]: [&[R::Element]; 2]) {
        let (grid, new) = (&step.grid, &mut w[step.from..]);
        self.rate.forget(step.from);
        let product = Product(1, self.euler.prepare(step, f), self.rate.prepare(grid, part(rate, 0, step.to), step.k));
        self.convolution.blocks(grid, new, step.k, &[product]);
        grid.ring.scale(new, &self.euler.reciprocals[step.from..]);
    }
}
