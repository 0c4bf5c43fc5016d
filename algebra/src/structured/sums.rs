//! Sums of polynomial products in which each factor is transformed once.

use odeseries_runtime::Ring;
use odeseries_runtime::internals::Bulk;
use odeseries_runtime::product::{LARGEST_TRANSFORM, SMALLEST_TRANSFORM, Spectrum, Summand, Transform};

use super::columns::{Columns, Vector, add_to, product};

/// Fixed polynomials, for the coefficients `from..from + len` of their products with others.
pub struct Factors<'a, R: Ring> {
    ring: &'a R,
    factors: &'a [Vector<R>],
    from: usize,
    len: usize,
    transform: Option<&'a dyn Transform<R::Element>>,
    spectra: Vec<Spectrum>,
}

impl<'a, R: Ring> Factors<'a, R> {
    /// Prepares for other factors of at most `other` coefficients.
    pub fn new(ring: &'a R, factors: &'a [Vector<R>], other: usize, from: usize, len: usize) -> Self {
        let own = factors.iter().map(Vec::len).max().unwrap_or(0);
        // What wraps around must land below the window.
        let size = (from + len).max((own + other).saturating_sub(from + 1)).max(own).max(other);
        let size = size.next_power_of_two().max(SMALLEST_TRANSFORM);
        let worthwhile = own.min(other) >= ring.cutoffs().transform / 2 && size <= LARGEST_TRANSFORM;
        let transform = worthwhile.then(|| ring.transform(size, own.min(other) * factors.len())).flatten();
        let spectra = transform.iter().flat_map(|t| factors.iter().map(|f| t.forward(f))).collect();
        Factors { ring, factors, from, len, transform, spectra }
    }

    /// The product of each factor with `other`.
    pub fn each(&self, other: &[R::Element]) -> Columns<R> {
        let Some(transform) = self.transform else {
            return self.factors.iter().map(|f| product(self.ring, self.from, self.len, f, other)).collect();
        };
        let mut out = vec![vec![self.ring.zero(); self.len]; self.factors.len()];
        if let [spectrum] = &self.spectra[..] {
            transform.convolve(&mut out[0], self.from, Some(other), spectrum, false);
        } else {
            let other = transform.forward(other);
            for (out, spectrum) in out.iter_mut().zip(&self.spectra) {
                transform.inverse(out, self.from, &[Summand::product(1, spectrum, &other)]);
            }
        }
        out
    }

    /// `Σ factors[k] others[k]`, with one inverse transform.
    pub fn sum(&self, others: &[Vector<R>]) -> Vector<R> {
        let mut out = vec![self.ring.zero(); self.len];
        if let Some(transform) = self.transform {
            let others: Vec<_> = others.iter().map(|other| transform.forward(other)).collect();
            let terms: Vec<_> = self.spectra.iter().zip(&others).map(|(f, g)| Summand::product(1, f, g)).collect();
            transform.inverse(&mut out, self.from, &terms);
        } else {
            for (f, g) in self.factors.iter().zip(others) {
                add_to(self.ring, &mut out, &product(self.ring, self.from, self.len, f, g));
            }
        }
        out
    }
}
