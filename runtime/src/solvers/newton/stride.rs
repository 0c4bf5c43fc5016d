//! Solutions that live on every `k`-th power, stored without their zeros.

use crate::Ring;
use crate::product::{Buffer, Scaled};
use crate::ring::Bulk;

/// `y'` has only the powers `first - 1 + step × i`, and `i` is the index that the iteration works with.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Stride {
    /// `k`.
    pub step: usize,
    /// `a`, in `1..=k`.
    pub first: usize,
}

impl Default for Stride {
    fn default() -> Self {
        Stride { step: 1, first: 1 }
    }
}

impl Stride {
    /// How many more coefficients `y` stores than `y'`: its constant term, if it may have one.
    pub fn lead(self) -> usize {
        usize::from(self.first == self.step)
    }

    /// The power of `y` whose derivative is coefficient `index` of `y'`.
    pub fn power(self, index: usize) -> usize {
        self.first + self.step * index
    }

    /// How many coefficients of `y'` it takes to give `terms` terms of `y`.
    pub fn count(self, terms: usize) -> usize {
        terms.saturating_sub(self.first).div_ceil(self.step)
    }

    /// The stored coefficients of `y`, unless another is not zero.
    pub fn compress<R: Ring>(self, ring: &R, y: Vec<R::Element>) -> Option<Vec<R::Element>> {
        if self.step == 1 {
            return Some(y);
        }
        let class = self.first % self.step;
        let fits = y.iter().enumerate().all(|(power, c)| power % self.step == class || ring.is_zero(c));
        fits.then(|| y.into_iter().skip(class).step_by(self.step).collect())
    }

    /// The first `terms` terms of `y`, from its stored coefficients.
    pub fn spread<R: Ring>(self, ring: &R, stored: Vec<R::Element>, terms: usize) -> Vec<R::Element> {
        if self.step == 1 {
            return stored;
        }
        let mut y = Buffer::new(ring, terms).into_vec();
        y.fill(ring.zero());
        y.iter_mut().skip(self.first % self.step).step_by(self.step).zip(&stored).for_each(|(y, c)| y.clone_from(c));
        R::recycle(stored);
        y
    }

    /// Sets `out` to the coefficients of `y'` from `from` on, given those of `y` that they derive from.
    pub fn differentiate<R: Ring>(self, ring: &R, out: &mut [R::Element], y: &[R::Element], from: usize) {
        if self.step == 1 {
            return ring.scale_by_index(out, y, from + 1);
        }
        let mut indexed = Buffer::new(ring, out.len());
        ring.scale_by_index(&mut indexed, y, from);
        let [step, first] = [self.step, self.first].map(|factor| ring.integer(factor as i64));
        ring.combine(out, false, &[Scaled::new(step, 0, &indexed), Scaled::new(first, 0, y)]);
    }

    /// The inverse of [`Stride::differentiate`], in place, with `1/n` at index `n` of `reciprocals`.
    pub fn integrate<R: Ring>(self, ring: &R, values: &mut [R::Element], from: usize, reciprocals: &[R::Element]) {
        let reciprocals = &reciprocals[self.power(from)..];
        if self.step == 1 {
            return ring.scale(values, reciprocals);
        }
        let mut factors = Buffer::new(ring, values.len());
        factors.iter_mut().zip(reciprocals.iter().step_by(self.step)).for_each(|(factor, c)| factor.clone_from(c));
        ring.scale(values, &factors);
    }
}
