//! An equation with polynomial coefficients, and its text.

use std::fmt;

use odeseries_runtime::Ring;
use odeseries_runtime::internals::Bulk;
use odeseries_runtime::internals::notation::{power, product, sum};
use odeseries_runtime::product::Scaled;

use super::shape::{Monomial, Products, Shape};

/// Beyond this order, primes are too many to count by eye.
const MOST_PRIMES: usize = 8;

/// A sum of monomials times non-zero polynomials in `x`, the highest monomial first, that equals zero.
#[derive(Clone, Debug)]
pub struct Equation<R: Ring> {
    ring: R,
    summands: Vec<(Monomial, Vec<R::Element>)>,
}

impl<R: Ring> Equation<R> {
    /// The equation of a row of an order basis.
    pub fn new(ring: &R, shape: &Shape, entries: &[R::Element]) -> Self {
        let column = |j| entries.iter().skip(j).step_by(shape.monomials.len()).cloned().collect::<Vec<_>>();
        let summands = (shape.monomials.iter().enumerate().rev())
            .map(|(j, monomial)| (monomial.clone(), column(j)))
            .filter(|(_, polynomial)| polynomial.iter().any(|c| !ring.is_zero(c)));
        Self { ring: ring.clone(), summands: summands.collect() }
    }

    /// The highest derivative.
    pub fn order(&self) -> usize {
        self.summands.iter().flat_map(|(monomial, _)| monomial).copied().max().unwrap_or(0)
    }

    /// Whether the sum vanishes as far as the terms determine it.
    pub fn holds(&self, products: &mut Products<R>) -> bool {
        let mut sum = vec![self.ring.zero(); products.y.len().saturating_sub(self.order())];
        for (monomial, polynomial) in &self.summands {
            let series = products.get(monomial);
            let terms: Vec<_> = (polynomial.iter().take(sum.len()).enumerate())
                .filter(|(_, c)| !self.ring.is_zero(c))
                .map(|(shift, c)| Scaled::new(c.clone(), shift, series.coefficients()))
                .collect();
            self.ring.combine(&mut sum, true, &terms);
        }
        sum.iter().all(|c| self.ring.is_zero(c))
    }

    /// The terms of a polynomial times `factor`, or of its opposite. A residue is negative if that is shorter.
    fn terms(&self, polynomial: &[R::Element], opposite: bool, factor: &str) -> Vec<(String, String)> {
        let term = |(c, degree): (&R::Element, u64)| {
            let [plus, minus] = [c.to_string(), self.ring.neg(c).to_string()];
            let is_negative = (minus.len(), &minus) < (plus.len(), &plus);
            let size = if is_negative { minus } else { plus };
            (
                if is_negative == opposite { size } else { format!("-{size}") },
                product([power("x", degree), factor.into()]),
            )
        };
        polynomial.iter().zip(0..).filter(|(c, _)| !self.ring.is_zero(c)).map(term).collect()
    }
}

impl<R: Ring> fmt::Display for Equation<R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let [(y, below), (one, above)] = &self.summands[..]
            && (&y[..], &one[..]) == (&[0], &[])
        {
            let above: Vec<_> = above.iter().map(|c| self.ring.neg(c)).collect();
            let above = self.terms(&above, false, "");
            let above = if above.len() == 1 { sum(above) } else { format!("({})", sum(above)) };
            return write!(f, "y = {above}/({})", sum(self.terms(below, false, "")));
        }
        let mut all = Vec::new();
        for (monomial, polynomial) in &self.summands {
            let runs = monomial.chunk_by(|a, b| a == b).rev();
            let factor = product(runs.map(|run| power(&derivative(run[0]), run.len() as u64)));
            let terms = self.terms(polynomial, false, &factor);
            if terms.len() == 1 || factor.is_empty() {
                all.extend(terms);
            } else {
                let is_negative = terms[0].0.starts_with('-');
                let inner = sum(self.terms(polynomial, is_negative, ""));
                all.push((if is_negative { "-1" } else { "1" }.into(), format!("({inner})*{factor}")));
            }
        }
        write!(f, "{} = 0", sum(all))
    }
}

/// The name of a derivative of `y`.
pub fn derivative(order: usize) -> String {
    if order <= MOST_PRIMES { format!("y{}", "'".repeat(order)) } else { format!("diff(y, x, {order})") }
}
