//! The five kernels: at each level of the recursion, the length chooses a scheme or the schoolbook.

use super::{Level, SCHEMES, Scheme, all};
use crate::Ring;
use crate::product::coefficient;

/// A scheme that the ring can use.
pub(super) struct Rung<R: Ring> {
    pub scheme: Scheme<R>,
    /// The inverse of its denominator.
    pub inverse: R::Element,
    cutoff: usize,
}

/// Products by the schemes, which allocate nothing.
///
/// Operands count as zero past their ends, and all of `out` is written. The cost is that of the longest
/// operand. Each kernel panics if `scratch`, whose contents do not matter, is shorter than [`Kernels::scratch`].
pub struct Kernels<'a, R: Ring> {
    pub(super) ring: &'a R,
    rungs: [Option<Rung<R>>; SCHEMES.len()],
}

impl<'a, R: Ring> Kernels<'a, R> {
    /// Kernels that use, at each length, the scheme with the largest of the `cutoffs` that it reaches.
    ///
    /// A scheme is left out if it has no cut-off, or the ring rounds or cannot divide by its constants.
    pub fn new(ring: &'a R, cutoffs: impl IntoIterator<Item = usize>) -> Self {
        let mut cutoffs = cutoffs.into_iter();
        let rungs = all().map(|scheme| {
            let cutoff = cutoffs.next().filter(|&cutoff| cutoff < usize::MAX && ring.is_exact())?.max(2);
            let inverse = match scheme.denominator {
                1 => ring.one(),
                denominator => ring.inverse(&ring.integer(denominator))?,
            };
            Some(Rung { scheme, inverse, cutoff })
        });
        Kernels { ring, rungs }
    }

    /// The least length at which a scheme is used.
    pub fn cutoff(&self) -> usize {
        self.rungs.iter().flatten().map(|rung| rung.cutoff).fold(usize::MAX, usize::min)
    }

    /// Enough scratch for any kernel with factors of up to `n` terms, and as many results if short or transposed.
    pub fn scratch(&self, n: usize) -> usize {
        // No scheme has blocks longer than half, and the transposed schoolbook takes a copy of one factor.
        let level = self.reached(n).map(|rung| rung.scheme.blocks * n.div_ceil(rung.scheme.ways)).max();
        level.map_or(n, |level| level + self.scratch(n.div_ceil(2)))
    }

    fn reached(&self, n: usize) -> impl Iterator<Item = &Rung<R>> {
        self.rungs.iter().flatten().filter(move |rung| rung.cutoff <= n)
    }

    fn rung(&self, n: usize) -> Option<&Rung<R>> {
        self.reached(n).max_by_key(|rung| rung.cutoff)
    }

    #[inline(never)]
    fn schoolbook(&self, out: &mut [R::Element], from: usize, a: &[R::Element], b: &[R::Element]) {
        out.iter_mut().zip(from..).for_each(|(out, index)| *out = coefficient(self.ring, index, a, b));
    }

    /// `a b`.
    pub fn plain(&self, out: &mut [R::Element], a: &[R::Element], b: &[R::Element], scratch: &mut [R::Element]) {
        match self.rung(a.len().min(b.len())) {
            Some(rung) => (rung.scheme.plain)(Level::new(self, rung, a.len().max(b.len()), scratch), out, a, b),
            None => self.schoolbook(out, 0, a, b),
        }
    }

    /// `a²`.
    pub fn square(&self, out: &mut [R::Element], a: &[R::Element], scratch: &mut [R::Element]) {
        match self.rung(a.len()) {
            Some(rung) => (rung.scheme.square)(Level::new(self, rung, a.len(), scratch), out, a),
            None => self.schoolbook(out, 0, a, a),
        }
    }

    /// `a b` modulo `x^out.len()`.
    pub fn short(&self, out: &mut [R::Element], a: &[R::Element], b: &[R::Element], scratch: &mut [R::Element]) {
        let (a, b) = (&a[..a.len().min(out.len())], &b[..b.len().min(out.len())]);
        match self.rung(a.len().min(b.len())) {
            Some(rung) => (rung.scheme.short)(Level::new(self, rung, out.len(), scratch), out, a, b),
            None => self.schoolbook(out, 0, a, b),
        }
    }

    /// `a²` modulo `x^out.len()`.
    pub fn short_square(&self, out: &mut [R::Element], a: &[R::Element], scratch: &mut [R::Element]) {
        let a = &a[..a.len().min(out.len())];
        match self.rung(a.len()) {
            Some(rung) => (rung.scheme.short_square)(Level::new(self, rung, out.len(), scratch), out, a),
            None => self.schoolbook(out, 0, a, a),
        }
    }

    /// The transpose of the product by `a`: `out[i] = Σ a[j] c[i + j]`.
    pub fn transposed(&self, out: &mut [R::Element], a: &[R::Element], c: &[R::Element], scratch: &mut [R::Element]) {
        if let Some(rung) = self.rung(a.len().min(out.len())) {
            return (rung.scheme.transposed)(Level::new(self, rung, a.len().max(out.len()), scratch), out, a, c);
        }
        // The rings' fast sums run through one operand backwards.
        let reversed = &mut scratch[..a.len()];
        reversed.iter_mut().zip(a.iter().rev()).for_each(|(to, from)| to.clone_from(from));
        self.schoolbook(out, a.len().saturating_sub(1), reversed, c);
    }
}
