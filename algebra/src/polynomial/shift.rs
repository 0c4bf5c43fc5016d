//! The Taylor shift.

use odeseries_runtime::Ring;

use super::Polynomial;

impl<R: Ring> Polynomial<R> {
    /// The polynomial `self(x + shift)`.
    ///
    /// Costs `O(M(n) log n)`. It divides by nothing, so the degree may exceed the modulus.
    #[must_use]
    pub fn taylor_shift(&self, shift: &R::Element) -> Self {
        let mut powers = vec![Polynomial::new(&self.ring, vec![shift.clone(), self.ring.one()])];
        while 1 << powers.len() < self.coefficients.len() {
            let last = &powers[powers.len() - 1];
            powers.push(last * last);
        }
        shifted(&self.ring, &self.coefficients, &powers)
    }
}

/// `f(x + shift)`, where `powers[k]` is `(x + shift)^(2^k)`.
fn shifted<R: Ring>(ring: &R, f: &[R::Element], powers: &[Polynomial<R>]) -> Polynomial<R> {
    if f.len() <= 1 {
        return Polynomial::trimmed(ring, f.to_vec());
    }
    let level = (f.len() - 1).ilog2() as usize;
    let (low, high) = f.split_at(1 << level);
    shifted(ring, low, powers) + shifted(ring, high, powers) * &powers[level]
}
