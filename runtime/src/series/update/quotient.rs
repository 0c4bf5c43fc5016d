//! `f / g`.

use super::{Costs, Inverse, Step, Update, part};
use crate::Ring;
use crate::product::{Convolution, Product, Recurrence, Scaled, Spectra};
use crate::ring::Bulk;

/// Block `k` of `q` is that of `f - g q`, taken without it, times the first block of `1/g`: five transforms.
pub(crate) struct Quotient<R: Ring> {
    pub inverse: Inverse<R>,
    divisor: Spectra,
    quotient: Spectra,
    convolution: Convolution,
}

impl<R: Ring> Quotient<R> {
    /// Starts from `1/g(0)`.
    pub fn new(inverse: R::Element) -> Self {
        let (divisor, quotient, convolution) = Default::default();
        Quotient { inverse: Inverse::new(inverse), divisor, quotient, convolution }
    }
}

impl<R: Ring> Update<R> for Quotient<R> {
    fn costs(&self) -> Costs {
        Costs { doubling: 5, block: 5, half_products: 2 }
    }

    fn start(&mut self, ring: &R, [q, _]: [&mut [R::Element]; 2], [f, g]: [&[R::Element]; 2]) {
        let scales = &self.inverse.coefficients()[..1];
        q[0] = f.first().map_or_else(|| ring.zero(), |constant| ring.mul(constant, &scales[0]));
        ring.recur(q, &Recurrence { source: f, factor: Some(g), scales });
    }

    fn extend(&mut self, step: &Step<R>, [q, _]: [&mut [R::Element]; 2], [f, g]: [&[R::Element]; 2]) {
        let (grid, (known, new)) = (&step.grid, q.split_at_mut(step.from));
        self.divisor.forget(step.from);
        let product = Product(
            -1,
            self.divisor.prepare(grid, part(g, 0, step.to), step.k),
            self.quotient.prepare(grid, known, step.k),
        );
        let dividend = vec![Scaled::new(grid.ring.one(), 0, part(f, step.from, step.to))];
        self.convolution.blocks_plus(grid, new, step.k, &[product], dividend);
        grid.multiply(new, 1, self.inverse.block(grid, g));
    }
}
