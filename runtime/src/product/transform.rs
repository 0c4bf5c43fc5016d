//! What a ring supplies for quasi-linear products.

use crate::kernels::Aligned;

/// The shortest transform: each half fills two of the widest vectors.
pub const SMALLEST_TRANSFORM: usize = 64;

/// The longest transform, which is what the 30-bit primes allow. Longer products go block by block.
pub const LARGEST_TRANSFORM: usize = 1 << 23;

/// A transformed polynomial, meaningful only to the [`Transform`] that made it.
pub type Spectrum = Aligned;

/// One term of a sum in the transform domain.
#[derive(Clone, Copy)]
pub struct Summand<'a> {
    /// A small integer factor, which is ±1 unless this is a product.
    pub weight: i32,
    /// Whether the term is multiplied by `x^(size/2)`.
    pub shifted: bool,
    /// A result of [`Transform::forward`] in a product, else of [`Transform::sum`].
    pub left: &'a [u64],
    /// The other factor of a product.
    pub right: Option<&'a [u64]>,
}

impl<'a> Summand<'a> {
    /// `weight × left × right`.
    pub fn product(weight: i32, left: &'a [u64], right: &'a [u64]) -> Self {
        Summand { weight, shifted: false, left, right: Some(right) }
    }

    /// A result of [`Transform::sum`].
    pub fn sum(sum: &'a [u64]) -> Self {
        Summand { weight: 1, shifted: false, left: sum, right: None }
    }
}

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
