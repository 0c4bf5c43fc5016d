//! What the loops take.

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

/// `w_t = scale_t (source_t - Σ factor_i w_(t-i))`, over `0 < i <= t`, from a given `w_0`.
pub struct Recurrence<'a, E> {
    /// Zero past its end.
    pub source: &'a [E],
    /// Zero past its end. If absent, it is `w` itself, and the sum leaves out `i = t` too.
    pub factor: Option<&'a [E]>,
    /// The last one serves all later terms.
    pub scales: &'a [E],
}

/// One term of a sum in the transform domain.
#[derive(Clone, Copy)]
pub struct Summand<'a> {
    /// A small integer factor, which is ±1 unless this is a product.
    pub weight: i32,
    /// Whether the term is multiplied by `x^(size/2)`.
    pub shifted: bool,
    /// A forward transform in a product, else an earlier sum.
    pub left: &'a [u64],
    /// The other factor of a product.
    pub right: Option<&'a [u64]>,
}

impl<'a> Summand<'a> {
    /// `weight × left × right`.
    pub fn product(weight: i32, left: &'a [u64], right: &'a [u64]) -> Self {
        Summand { weight, shifted: false, left, right: Some(right) }
    }

    /// An earlier sum.
    pub fn sum(sum: &'a [u64]) -> Self {
        Summand { weight: 1, shifted: false, left: sum, right: None }
    }
}
