//! What a ring supplies for quasi-linear products.

use crate::kernels::{Aligned, Summand};

/// The shortest transform: each half fills two of the widest vectors.
pub const SMALLEST_TRANSFORM: usize = 64;

/// A transformed polynomial, meaningful only to the [`Transform`] that made it.
pub type Spectrum = Aligned;

/// Products modulo `x^size - 1`.
pub trait Transform<E>: Send + Sync {
    /// The cyclic length.
    fn size(&self) -> usize;
    /// The words in a spectrum.
    fn words(&self) -> usize;
    /// Transforms at most `size` coefficients.
    fn forward(&self, coefficients: &[E]) -> Spectrum;
    /// Adds up products, to be used again in other sums.
    fn sum(&self, summands: &[Summand]) -> Spectrum;
    /// Writes the coefficients of the sum from `from` on.
    fn inverse(&self, out: &mut [E], from: usize, summands: &[Summand]);

    /// Several sums, which may share factors.
    fn sums(&self, lists: &[Vec<Summand>]) -> Vec<Spectrum> {
        lists.iter().map(|summands| self.sum(summands)).collect()
    }

    /// Writes the coefficients of `±f × factor` from `from` on, where `f` is what `out` holds if it is absent.
    fn convolve(&self, out: &mut [E], from: usize, f: Option<&[E]>, factor: &[u64], negate: bool) {
        let own = self.forward(f.unwrap_or(out));
        self.inverse(out, from, &[Summand::product(if negate { -1 } else { 1 }, &own, factor)]);
    }

    /// Writes the coefficients of `f g` from `from` on. A ring may exploit that the product is short of `size`.
    fn multiply(&self, out: &mut [E], from: usize, f: &[E], g: &[E]) {
        let left = self.forward(f);
        let right = (!std::ptr::eq(f, g)).then(|| self.forward(g));
        self.inverse(out, from, &[Summand::product(1, &left, right.as_ref().unwrap_or(&left))]);
    }
}
