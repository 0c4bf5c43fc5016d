//! The linearised equation `a h' + b h = -r` (thesis 5.5 and algorithm 25).
//!
//! If `a K' + b K = 0` and `U = 1/aK`, then `h = -K ∫ U r`. The thesis forms `b/a`, its exponential and two
//! inverses. Here `K` is extended by the very solve that it serves, which takes a third fewer transforms.
//!
//! If `a` and `b / x^(k-1)` are series in `t = x^k`, so are `K` and `U`, and `k a dK/dt + (b / x^(k-1)) K = 0`.

use super::schedule::halved;
use super::{Inverse, part};
use crate::Ring;
use crate::product::{Buffer, Convolution, Grid, Product, Recurrence, Scaled, Spectra, Track, coefficient};
use crate::ring::Bulk;

/// `a`, absent if it is 1, and `b`, absent if it is 0.
pub(crate) type Coefficients<'a, E> = [Option<&'a [E]>; 2];

/// The first terms of `K` and `U`.
pub(crate) struct Operator<R: Ring> {
    /// `K`.
    homogeneous: Track<R>,
    /// `K'` and `aK`, where both `a` and `b` are present.
    slope: Track<R>,
    product: Track<R>,
    /// `U`.
    integrating_factor: Inverse<R>,
}

impl<R: Ring> Operator<R> {
    /// Starts from `1/a(0)`, with room for blocks of `capacity` terms.
    pub fn new(ring: &R, inverse: R::Element, capacity: usize) -> Self {
        let [homogeneous, slope, product] = [(); 3].map(|()| Track::new(ring, capacity));
        Operator { homogeneous, slope, product, integrating_factor: Inverse::new(inverse) }
    }

    /// Makes the operator ready for blocks of `grid`, whose variable is `x^step`.
    pub fn prepare(
        &mut self,
        grid: &Grid<R>,
        [a, b]: Coefficients<R::Element>,
        step: usize,
        reciprocals: &[R::Element],
    ) {
        let Some(b) = b.filter(|_| self.homogeneous.coefficients().len() < grid.block) else { return };
        if step == 1 {
            return self.extend(grid, a, b, reciprocals);
        }
        // The plan cannot hold this factor: a prime that divides it still allows a few terms.
        let mut scaled = Buffer::new(grid.ring, b.len().min(grid.block));
        grid.ring.combine(&mut scaled, false, &[Scaled::new(reciprocals[step].clone(), 0, part(b, 0, grid.block))]);
        self.extend(grid, a, &scaled, reciprocals);
    }

    /// Sets `values` to the first coefficients of `h`, from at most a block of `r` with none before them.
    ///
    /// If `r` is absent, `values` holds it. `integrate` divides each by its power of `x` in `h`.
    pub fn apply(
        &mut self,
        grid: &Grid<R>,
        values: &mut [R::Element],
        r: Option<&[R::Element]>,
        [a, b]: Coefficients<R::Element>,
        integrate: impl FnOnce(&mut [R::Element]),
    ) {
        let denominator = match (a, b) {
            (Some(_), Some(_)) => Some(self.product.coefficients()),
            (None, Some(_)) => Some(self.homogeneous.coefficients()),
            (_, None) => a,
        };
        match (denominator, r) {
            (Some(denominator), _) => {
                grid.multiply_from(values, r, -1, self.integrating_factor.block(grid, denominator))
            }
            (None, Some(r)) => grid.ring.combine(values, false, &[Scaled::new(grid.ring.integer(-1), 0, r)]),
            (None, None) => values.iter_mut().for_each(|value| *value = grid.ring.neg(value)),
        }
        integrate(values);
        if b.is_some() {
            grid.multiply(values, 1, self.homogeneous.prepare(grid, 0));
        }
    }

    /// The first `len` terms of `K`, by its recurrence.
    fn start(&mut self, ring: &R, len: usize, a: Option<&[R::Element]>, b: &[R::Element], reciprocals: &[R::Element]) {
        let (k, slope) = (self.homogeneous.write(0, len), self.slope.write(0, len - 1));
        let factor = ring.neg(&self.integrating_factor.coefficients()[0]);
        k[0] = ring.one();
        let Some(a) = a else {
            let rate = [&[ring.zero()], part(b, 0, len - 1)].concat();
            return ring.recur(k, &Recurrence { source: &[], factor: Some(&rate), scales: reciprocals });
        };
        for index in 0..len - 1 {
            let sum = coefficient(ring, index, b, &k[..=index]);
            slope[index] = ring.mul(&ring.add(&sum, &coefficient(ring, index, a, &slope[..index])), &factor);
            k[index + 1] = ring.mul(&slope[index], &reciprocals[index + 1]);
        }
        crate::product::window(ring, self.product.write(0, len), 0, a, k);
    }

    /// Extends `K` to one block of `grid`: a transposed product gives its residual, and two short ones solve.
    fn extend(&mut self, grid: &Grid<R>, a: Option<&[R::Element]>, b: &[R::Element], reciprocals: &[R::Element]) {
        let ring = grid.ring;
        if self.homogeneous.coefficients().is_empty() {
            self.start(ring, halved(grid.block, ring.cutoffs().start), a, b, reciprocals);
        }
        while self.homogeneous.coefficients().len() < grid.block {
            let from = self.homogeneous.coefficients().len();
            let (grid, to) = (grid.resized(from), halved(grid.block, 2 * from));
            let mut new = Buffer::new(ring, to - from);
            let mut products = vec![(b, self.homogeneous.prepare(&grid, 0))];
            products.extend(a.map(|a| (a, self.slope.prepare(&grid, 0))));
            grid.middle(&mut new, from - 1, &products);
            self.apply(&grid, &mut new, None, [a, Some(b)], |values| ring.scale(values, &reciprocals[from..]));
            self.homogeneous.write(from, to)[from..].clone_from_slice(&new);
            if let Some(a) = a {
                ring.scale_by_index(&mut self.slope.write(from - 1, to - 1)[from - 1..], &new, from);
                let mut spectra = Spectra::default();
                let product = Product(1, spectra.prepare(&grid, part(a, 0, to), 1), self.homogeneous.prepare(&grid, 1));
                Convolution::default().blocks(&grid, &mut self.product.write(from, to)[from..], 1, &[product]);
            }
        }
    }
}
