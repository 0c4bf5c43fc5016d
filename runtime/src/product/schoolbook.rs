//! Quadratic products: as a sum of shifted copies, which vectorises, or one coefficient at a time.

use crate::Ring;

/// `factor × values`, placed at `start` in an output and cut off at its end.
#[derive(Clone)]
pub struct Scaled<'a, E> {
    /// The multiplier.
    pub factor: E,
    /// What is multiplied.
    pub values: &'a [E],
    /// The index in the output of the first value.
    pub start: usize,
}

impl<'a, E: Clone> Scaled<'a, E> {
    /// `factor × x^shift × values`.
    pub fn new(factor: E, shift: usize, values: &'a [E]) -> Self {
        Scaled { factor, values, start: shift }
    }

    /// The same term for an output that begins `from` coefficients later.
    #[must_use]
    pub fn from(&self, from: usize) -> Self {
        let skip = from.saturating_sub(self.start).min(self.values.len());
        Scaled { factor: self.factor.clone(), values: &self.values[skip..], start: self.start.saturating_sub(from) }
    }
}

/// The coefficients of `f g` from `from` on, in `out.len() × f.len()` operations.
pub(super) fn schoolbook<R: Ring>(ring: &R, out: &mut [R::Element], from: usize, f: &[R::Element], g: &[R::Element]) {
    if out.len() < 4 || !ring.is_exact() {
        out.iter_mut().zip(from..).for_each(|(out, index)| *out = coefficient(ring, index, f, g));
    } else {
        let terms: Vec<_> =
            f.iter().enumerate().map(|(shift, c)| Scaled::new(c.clone(), shift, g).from(from)).collect();
        ring.combine(out, false, &terms);
    }
}

/// The coefficient of `x^index` in `f g`. A square takes half the products.
#[cfg_attr(optimised, inline(always))]
pub fn coefficient<R: Ring>(ring: &R, index: usize, f: &[R::Element], g: &[R::Element]) -> R::Element {
    let (first, end) = ((index + 1).saturating_sub(g.len()), f.len().min(index + 1));
    if first >= end {
        return ring.zero();
    }
    if !std::ptr::eq(f, g) {
        return ring.dot(&f[first..end], &g[index + 1 - end..=index - first]);
    }
    let pairs = (end - first) / 2;
    let half = ring.dot(&f[first..first + pairs], &f[end - pairs..end]);
    let sum = ring.add(&half, &half);
    if index.is_multiple_of(2) { ring.add(&sum, &ring.mul(&f[index / 2], &f[index / 2])) } else { sum }
}

/// `w_t = scale_t (source_t - Σ factor_i w_(t-i))`, over `0 < i <= t`, from a given `w_0`.
pub struct Recurrence<'a, E> {
    /// Zero past its end.
    pub source: &'a [E],
    /// Zero past its end. If absent, it is `w` itself, and the sum leaves out `i = t` too.
    pub factor: Option<&'a [E]>,
    /// The last one serves all later terms.
    pub scales: &'a [E],
}

impl<E: Clone> Recurrence<'_, E> {
    /// [`Ring::recur`], one sum at a time.
    pub(crate) fn by_sums<R: Ring<Element = E>>(&self, ring: &R, w: &mut [E]) {
        for t in 1..w.len() {
            let known = coefficient(ring, t, self.factor.unwrap_or(&w[..t]), &w[..t]);
            let rest = self.source.get(t).map_or_else(|| ring.neg(&known), |source| ring.sub(source, &known));
            w[t] = ring.mul(&rest, &self.scales[t.min(self.scales.len() - 1)]);
        }
    }
}
