//! The square root.

use super::{Costs, Inverse, Step, Update, part};
use crate::Ring;
use crate::product::{Convolution, Product, Recurrence, Scaled, Spectra};
use crate::ring::Bulk;

/// Block `k` of `w` is that of `f - w²`, taken without it, times the first block of `1/2w`: four transforms.
pub(crate) struct Sqrt<R: Ring> {
    constant: R::Element,
    /// The first block of `2w`.
    doubled: Vec<R::Element>,
    inverse: Inverse<R>,
    root: Spectra,
    convolution: Convolution,
}

impl<R: Ring> Sqrt<R> {
    /// Starts from `w(0)`, if twice that has an inverse.
    pub fn new(ring: &R, constant: R::Element) -> Option<Self> {
        let inverse = Inverse::new(ring.inverse(&ring.add(&constant, &constant))?);
        let (doubled, root, convolution) = Default::default();
        Some(Sqrt { constant, doubled, inverse, root, convolution })
    }
}

impl<R: Ring> Update<R> for Sqrt<R> {
    fn costs(&self) -> Costs {
        Costs { doubling: 9, block: 4, half_products: 1 }
    }

    fn start(&mut self, ring: &R, [w, _]: [&mut [R::Element]; 2], [f, _]: [&[R::Element]; 2]) {
        w[0] = self.constant.clone();
        ring.recur(w, &Recurrence { source: f, factor: None, scales: &self.inverse.coefficients()[..1] });
    }

    fn extend(&mut self, step: &Step<R>, [w, _]: [&mut [R::Element]; 2], [f, _]: [&[R::Element]; 2]) {
        let (grid, (known, new)) = (&step.grid, w.split_at_mut(step.from));
        self.doubled.extend(known[self.doubled.len()..grid.block].iter().map(|c| grid.ring.add(c, c)));
        let root = self.root.prepare(grid, known, step.k);
        let radicand = vec![Scaled::new(grid.ring.one(), 0, part(f, step.from, step.to))];
        self.convolution.blocks_plus(grid, new, step.k, &[Product(-1, root, root)], radicand);
        grid.multiply(new, 1, self.inverse.block(grid, &self.doubled));
    }
}
