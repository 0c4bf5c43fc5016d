//! Products of powers, packed so that multiplying them is adding words.

/// How many variables there are.
pub const VARIABLES: usize = 16;

/// The top bit of each exponent. It is clear, so that a sum of two cannot carry into the next.
const GUARDS: u128 = u128::MAX / 0xffff * 0x8000;

/// Sixteen bits for each exponent. The order is lexicographic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial([u128; 2]);

fn place(variable: usize) -> (usize, usize) {
    (variable / 8, 16 * (7 - variable % 8))
}

impl Monomial {
    pub const ONE: Monomial = Monomial([0; 2]);

    /// For an exponent below 2^15.
    pub fn power(variable: usize, exponent: usize) -> Self {
        let ((word, shift), mut words) = (place(variable), [0; 2]);
        words[word] = (exponent as u128) << shift;
        Monomial(words)
    }

    pub fn degree(self, variable: usize) -> usize {
        let (word, shift) = place(variable);
        (self.0[word] >> shift) as u16 as usize
    }

    /// Each variable that it has, with its exponent.
    pub fn powers(self) -> impl Iterator<Item = (usize, usize)> {
        (0..VARIABLES).map(move |variable| (variable, self.degree(variable))).filter(|power| power.1 > 0)
    }

    fn each(self, other: Self, operation: impl Fn(u128, u128) -> u128) -> Self {
        Monomial([operation(self.0[0], other.0[0]), operation(self.0[1], other.0[1])])
    }

    pub fn times(self, other: Self) -> Self {
        self.each(other, u128::wrapping_add)
    }

    pub fn over(self, other: Self) -> Option<Self> {
        Some(self.each(other, u128::wrapping_sub)).filter(|quotient| !quotient.has_overflowed())
    }

    pub fn without(self, variable: usize) -> Self {
        self.each(Self::power(variable, 0xffff), |own, mask| own & !mask)
    }

    /// One that has the variables of both.
    pub fn union(self, other: Self) -> Self {
        self.each(other, |a, b| a | b)
    }

    pub fn has_overflowed(self) -> bool {
        (self.0[0] | self.0[1]) & GUARDS != 0
    }
}
