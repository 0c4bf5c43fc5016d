//! Laurent series that know how far they are right, and hold only every `step`-th term.
//!
//! The step is what makes `Σ A(x^k)/k` cost `n log n`: its term `k` has `n/k` coefficients.

mod arithmetic;
mod calculus;
mod compose;
mod context;
mod powers;

pub use arithmetic::Arithmetic;
pub use context::{Context, Root};

/// The end of a series that is known in full.
pub const EXACT: i64 = i64::MAX / 4;

/// Finite orders saturate here, far beyond any number of terms.
pub const FAR: i64 = EXACT / 2;

/// The sum of two orders.
pub fn plus(a: i64, b: i64) -> i64 {
    if a.max(b) >= EXACT { EXACT } else { (a + b).clamp(-FAR, FAR) }
}

/// The product of two orders.
pub fn times(a: i64, b: i64) -> i64 {
    if a.min(b) > 0 && a.max(b) >= EXACT { EXACT } else { a.saturating_mul(b).clamp(-FAR, FAR) }
}

fn gcd(a: i64, b: i64) -> i64 {
    odeseries_plan::gcd(a.unsigned_abs().into(), b.unsigned_abs().into()) as i64
}

/// `Σ terms[i] x^(start + i step) + O(x^end)`, whose first term is not zero.
#[derive(Clone, Debug)]
pub struct Laurent<E> {
    /// Equal to `end` if there are no terms.
    pub start: i64,
    /// Zero if there are fewer than two terms.
    pub step: i64,
    pub terms: Vec<E>,
    pub end: i64,
}

impl<E> Laurent<E> {
    pub const ZERO: Self = Self::vague(EXACT);

    /// `O(x^end)`.
    pub const fn vague(end: i64) -> Self {
        Laurent { start: end, step: 0, terms: Vec::new(), end }
    }

    pub fn is_zero(&self) -> bool {
        self.start >= EXACT
    }

    /// The order of the last term that is held.
    fn last(&self) -> i64 {
        self.start + self.step * (self.terms.len() as i64 - 1).max(0)
    }

    /// How many of the places in `terms`, or after them, are below this order.
    fn places_below(&self, order: i64) -> usize {
        match (order - self.start, self.step) {
            (..=0, _) => 0,
            (_, 0) => 1,
            (distance, step) => ((distance - 1) / step + 1) as usize,
        }
    }

    /// The terms below this order.
    fn below(&self, order: i64) -> &[E] {
        &self.terms[..self.places_below(order).min(self.terms.len())]
    }

    /// The coefficient of this order, if it is held.
    pub fn at(&self, order: i64) -> Option<&E> {
        let place = self.places_below(order);
        self.terms.get(place).filter(|_| self.start + self.step * place as i64 == order)
    }

    /// Forgets all from this order on.
    #[must_use]
    pub fn cut(mut self, end: i64) -> Self {
        if end <= self.start {
            return Self::vague(end);
        }
        self.terms.truncate(self.places_below(end));
        Laurent { step: if self.terms.len() > 1 { self.step } else { 0 }, end: self.end.min(end), ..self }
    }

    /// The product by `x^shift`.
    #[must_use]
    pub fn shifted(self, shift: i64) -> Self {
        match plus(self.start, shift) {
            FAR => Self::vague(FAR),
            start if start == -FAR => Self::vague(-FAR),
            start => Laurent { start, end: plus(self.end, shift), ..self },
        }
    }
}
