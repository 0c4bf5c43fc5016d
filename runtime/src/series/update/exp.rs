//! The exponential (thesis algorithm 24).

use std::sync::Arc;

use super::integral::Euler;
use super::{Costs, Inverse, Step, Update};
use crate::Ring;
use crate::product::{Convolution, Product, Recurrence, Spectra};
use crate::ring::Bulk;

/// Solves `w' = f' w`. If `t` is block `k` of `f' w` without that of `w`, the latter is `w ∫ t/w`,
/// for which the first blocks of `w` and `1/w` suffice: seven transforms.
pub(crate) struct Exp<R: Ring> {
    constant: R::Element,
    euler: Euler<R>,
    inverse: Inverse<R>,
    exponential: Spectra,
    convolution: Convolution,
}

impl<R: Ring> Exp<R> {
    /// Starts from `w(0)`, if that has an inverse.
    pub fn new(ring: &R, constant: R::Element, terms: usize, reciprocals: Arc<Vec<R::Element>>) -> Option<Self> {
        let (inverse, (exponential, convolution)) = (Inverse::new(ring.inverse(&constant)?), Default::default());
        Some(Exp { constant, euler: Euler::new(ring, terms, reciprocals), inverse, exponential, convolution })
    }
}

impl<R: Ring> Update<R> for Exp<R> {
    fn costs(&self) -> Costs {
        Costs { doubling: 12, block: 7, half_products: 2 }
    }

    fn start(&mut self, ring: &R, [w, _]: [&mut [R::Element]; 2], [f, _]: [&[R::Element]; 2]) {
        let reciprocals = self.euler.reciprocals.clone();
        let rate: Vec<_> = self.euler.renew(ring, f, 0, w.len()).iter().map(|c| ring.neg(c)).collect();
        w[0] = self.constant.clone();
        ring.recur(w, &Recurrence { source: &[], factor: Some(&rate), scales: &reciprocals });
    }

    fn extend(&mut self, step: &Step<R>, [w, _]: [&mut [R::Element]; 2], [f, _]: [&[R::Element]; 2]) {
        let (grid, (known, new)) = (&step.grid, w.split_at_mut(step.from));
        let exponential = self.exponential.prepare(grid, known, step.k);
        self.convolution.blocks(grid, new, step.k, &[Product(1, self.euler.prepare(step, f), exponential)]);
        grid.multiply(new, 1, self.inverse.block(grid, known));
        grid.ring.scale(new, &self.euler.reciprocals[step.from..]);
        grid.multiply(new, 1, exponential);
    }
}
