//! A ring's operations on many numbers at once.

use std::sync::Arc;

use super::{Cutoffs, Ring, cutoffs, scalars};
use crate::kernels::{Recurrence, Scaled};
use crate::memory;
use crate::ntt::Transform;

/// The code behind [`Bulk`], where a ring has faster code than its documented methods give.
#[expect(missing_docs, reason = "`Bulk` documents each")]
pub trait Backend<R: Ring> {
    fn cutoffs(&self, ring: &R) -> Cutoffs {
        // Numbers on the heap tend to grow, and to cost as much to add as to multiply.
        match (ring.is_exact(), std::mem::needs_drop::<R::Element>()) {
            (true, false) => cutoffs::GENERIC,
            (true, true) => cutoffs::GENERIC_HEAP,
            (false, _) => Cutoffs::QUADRATIC,
        }
    }

    fn transform<'a>(&self, _: &'a R, _size: usize, _summands: usize) -> Option<&'a dyn Transform<R::Element>> {
        None
    }

    #[inline]
    fn sum_of_products<'a>(&self, ring: &R, pairs: impl Pairs<'a, R::Element>) -> R::Element {
        pairs.fold(ring.zero(), |sum, (a, b)| ring.add(&sum, &ring.mul(a, b)))
    }

    #[inline]
    fn dot(&self, ring: &R, a: &[R::Element], b: &[R::Element]) -> R::Element {
        self.sum_of_products(ring, a.iter().zip(b.iter().rev()))
    }

    fn combine(&self, ring: &R, out: &mut [R::Element], keep: bool, terms: &[Scaled<R::Element>]) {
        scalars::combine(ring, out, keep, terms);
    }

    fn schoolbook(&self, ring: &R, out: &mut [R::Element], from: usize, f: &[R::Element], g: &[R::Element]) {
        scalars::shifted_copies(ring, out, from, f, g);
    }

    fn recur(&self, ring: &R, w: &mut [R::Element], rule: &Recurrence<R::Element>) {
        scalars::recur(ring, w, rule);
    }

    fn scale(&self, ring: &R, out: &mut [R::Element], factors: &[R::Element]) {
        scalars::scale(ring, out, factors);
    }

    fn scale_by_index(&self, ring: &R, out: &mut [R::Element], values: &[R::Element], first: usize) {
        scalars::scale_by_index(ring, out, values, first);
    }

    fn reciprocals(&self, ring: &R, len: usize) -> Arc<Vec<R::Element>> {
        let inverses = (1..len).map_while(|k| ring.inverse(&ring.integer(k as i64)));
        Arc::new(std::iter::once(ring.zero()).chain(inverses).collect())
    }

    fn buffer(&self, ring: &R, len: usize) -> Vec<R::Element> {
        memory::filled(ring.zero(), len)
    }

    fn recycle(&self, _: Vec<R::Element>) {}
}

/// The factors of a sum of products.
pub trait Pairs<'a, E: 'a>: ExactSizeIterator<Item = (&'a E, &'a E)> {}

impl<'a, E: 'a, I: ExactSizeIterator<Item = (&'a E, &'a E)>> Pairs<'a, E> for I {}

/// What any ring can do with many numbers at once.
pub trait Bulk: Ring {
    /// Where one algorithm hands over to the next.
    #[inline]
    fn cutoffs(&self) -> Cutoffs {
        Self::backend().cutoffs(self)
    }

    /// A cyclic transform of a length that is a power of two, in which each result may be a signed
    /// sum of `summands` products. A ring that has any has all from the smallest to the largest.
    fn transform(&self, size: usize, summands: usize) -> Option<&dyn Transform<Self::Element>> {
        Self::backend().transform(self, size, summands)
    }

    /// `Σ a b`.
    #[inline(always)]
    fn sum_of_products<'a>(&self, pairs: impl Pairs<'a, Self::Element>) -> Self::Element {
        Self::backend().sum_of_products(self, pairs)
    }

    /// `Σ a[i] b[len - 1 - i]`, for slices of one length.
    #[inline(always)]
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        Self::backend().dot(self, a, b)
    }

    /// Sets `out` to the sum of the `terms`, plus itself if `keep`.
    fn combine(&self, out: &mut [Self::Element], keep: bool, terms: &[Scaled<Self::Element>]) {
        Self::backend().combine(self, out, keep, terms);
    }

    /// The coefficients of `f g` from `from` on, in an exact ring, where `f` is the shorter.
    fn schoolbook(&self, out: &mut [Self::Element], from: usize, f: &[Self::Element], g: &[Self::Element]) {
        Self::backend().schoolbook(self, out, from, f, g);
    }

    /// Fills `w` from its first coefficient, by a quadratic recurrence.
    fn recur(&self, w: &mut [Self::Element], rule: &Recurrence<Self::Element>) {
        Self::backend().recur(self, w, rule);
    }

    /// Multiplies `out` by `factors`, one by one.
    fn scale(&self, out: &mut [Self::Element], factors: &[Self::Element]) {
        Self::backend().scale(self, out, factors);
    }

    /// Sets `out[i]` to `(first + i) values[i]`.
    fn scale_by_index(&self, out: &mut [Self::Element], values: &[Self::Element], first: usize) {
        Self::backend().scale_by_index(self, out, values, first);
    }

    /// A zero and then `1/1, 1/2, ...`: at least `len` entries, or all up to the first that does not exist.
    fn reciprocals(&self, len: usize) -> Arc<Vec<Self::Element>> {
        Self::backend().reciprocals(self, len)
    }

    /// At least `len` elements of unspecified value.
    fn buffer(&self, len: usize) -> Vec<Self::Element> {
        Self::backend().buffer(self, len)
    }

    /// Takes back what [`Bulk::buffer`] gave.
    fn recycle(buffer: Vec<Self::Element>) {
        Self::backend().recycle(buffer);
    }
}

impl<R: Ring> Bulk for R {}
