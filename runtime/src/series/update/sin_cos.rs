//! The sine and the cosine, as the exponential `c + i s` in a ring that need not have `i`.

use std::sync::Arc;

use super::integral::Euler;
use super::{Costs, Step, Update};
use crate::Ring;
use crate::product::{Convolution, Grid, Operand, Product, Spectra, coefficient};
use crate::ring::Bulk;

/// As [`Exp`](super::Exp), where the inverse is the conjugate and costs nothing: thirteen transforms.
pub(crate) struct SinCos<R: Ring> {
    constants: [R::Element; 2],
    euler: Euler<R>,
    spectra: [Spectra; 2],
    convolutions: [Convolution; 2],
}

impl<R: Ring> SinCos<R> {
    /// Starts from the sine and the cosine of `f(0)`.
    pub fn new(ring: &R, constants: [R::Element; 2], terms: usize, reciprocals: Arc<Vec<R::Element>>) -> Self {
        let (spectra, convolutions) = Default::default();
        SinCos { constants, euler: Euler::new(ring, terms, reciprocals), spectra, convolutions }
    }
}

/// Multiplies `real + i imaginary` by the first block of `c + i sign s`.
fn rotate<R: Ring>(grid: &Grid<R>, [imaginary, real]: [&mut [R::Element]; 2], sign: i32, [s, c]: [Operand<R>; 2]) {
    let (copies, mut spectra) = ([real.to_vec(), imaginary.to_vec()], <[Spectra; 2]>::default());
    let [first, second] = &mut spectra;
    let (a, b) = (first.prepare(grid, &copies[0], 0), second.prepare(grid, &copies[1], 0));
    Convolution::default().blocks(grid, real, 0, &[Product(1, a, c), Product(-sign, b, s)]);
    Convolution::default().blocks(grid, imaginary, 0, &[Product(1, b, c), Product(sign, a, s)]);
}

impl<R: Ring> Update<R> for SinCos<R> {
    fn costs(&self) -> Costs {
        Costs { doubling: 14, block: 13, half_products: 4 }
    }

    fn start(&mut self, ring: &R, [s, c]: [&mut [R::Element]; 2], [f, _]: [&[R::Element]; 2]) {
        let reciprocals = self.euler.reciprocals.clone();
        let rate = self.euler.renew(ring, f, 0, s.len());
        [s[0], c[0]] = self.constants.clone();
        for index in 1..s.len() {
            s[index] = ring.mul(&coefficient(ring, index, rate, &c[..index]), &reciprocals[index]);
            c[index] = ring.neg(&ring.mul(&coefficient(ring, index, rate, &s[..index]), &reciprocals[index]));
        }
    }

    fn extend(&mut self, step: &Step<R>, [s, c]: [&mut [R::Element]; 2], [f, _]: [&[R::Element]; 2]) {
        let (grid, (s, new_s), (c, new_c)) = (&step.grid, s.split_at_mut(step.from), c.split_at_mut(step.from));
        let [sines, cosines] = &mut self.spectra;
        let (s, c, rate) =
            (sines.prepare(grid, s, step.k), cosines.prepare(grid, c, step.k), self.euler.prepare(step, f));
        self.convolutions[0].blocks(grid, new_s, step.k, &[Product(1, rate, c)]);
        self.convolutions[1].blocks(grid, new_c, step.k, &[Product(-1, rate, s)]);
        rotate(grid, [new_s, new_c], -1, [s, c]);
        grid.ring.scale(new_s, &self.euler.reciprocals[step.from..]);
        grid.ring.scale(new_c, &self.euler.reciprocals[step.from..]);
        rotate(grid, [new_s, new_c], 1, [s, c]);
    }
}
