//! An equation with polynomial coefficients, and its text.

use std::fmt;

use odeseries_runtime::Ring;
use odeseries_runtime::internals::Bulk;
use odeseries_runtime::internals::notation::{power, product, sum};
use odeseries_runtime::internals::polynomials::{shifted, trimmed};
use odeseries_runtime::product::Scaled;

use super::shape::{Monomial, Products, Shape};

/// Beyond this order, primes are too many to count by eye.
const MOST_PRIMES: usize = 8;

/// A sum of monomials times non-zero polynomials in `x`, the highest monomial first, that equals zero.
#[derive(Clone, Debug)]
pub struct Equation<R: Ring> {
    ring: R,
    summands: Vec<(Monomial, Vec<R::Element>)>,
    /// See [`Shape::is_euler`]. It then prints as a recurrence.
    is_euler: bool,
}

impl<R: Ring> Equation<R> {
    /// The equation of a row of an order basis.
    pub fn new(ring: &R, shape: &Shape, entries: &[R::Element]) -> Self {
        let column = |j| entries.iter().skip(j).step_by(shape.monomials.len()).cloned().collect::<Vec<_>>();
        let summands = (shape.monomials.iter().enumerate().rev())
            .map(|(j, monomial)| (monomial.clone(), column(j)))
            .filter(|(_, polynomial)| polynomial.iter().any(|c| !ring.is_zero(c)));
        Self { ring: ring.clone(), summands: summands.collect(), is_euler: shape.is_euler }
    }

    /// The highest derivative, or the first index at which the recurrence holds.
    pub fn order(&self) -> usize {
        if self.is_euler {
            let ends = self.summands.iter().filter_map(|(monomial, polynomial)| {
                Some(polynomial.iter().rposition(|c| !self.ring.is_zero(c))? + usize::from(monomial.is_empty()))
            });
            return ends.fold(0, usize::max).saturating_sub(self.least_lag());
        }
        self.summands.iter().flat_map(|(monomial, _)| monomial).copied().max().unwrap_or(0)
    }

    /// Whether the sum vanishes as far as the terms determine it.
    pub fn holds(&self, products: &mut Products<R>) -> bool {
        let mut sum =
            vec![self.ring.zero(); products.y.len().saturating_sub(if self.is_euler { 0 } else { self.order() })];
        for (monomial, polynomial) in &self.summands {
            let series = products.get(monomial, self.is_euler);
            let terms: Vec<_> = (polynomial.iter().take(sum.len()).enumerate())
                .filter(|(_, c)| !self.ring.is_zero(c))
                .map(|(shift, c)| Scaled::new(c.clone(), shift, series.coefficients()))
                .collect();
            self.ring.combine(&mut sum, true, &terms);
        }
        sum.iter().all(|c| self.ring.is_zero(c))
    }

    /// The lowest power of `x` beside the unknown.
    fn least_lag(&self) -> usize {
        let unknown = self.summands.iter().filter(|(monomial, _)| !monomial.is_empty());
        unknown.filter_map(|(_, polynomial)| polynomial.iter().position(|c| !self.ring.is_zero(c))).min().unwrap_or(0)
    }

    /// Each term `a(n - lag)` with its polynomial in `n`: `x^i (x d/dx)^j` gives `(n - i)^j a(n - i)`.
    fn lags(&self) -> Vec<(String, Vec<R::Element>)> {
        let (ring, least) = (&self.ring, self.least_lag());
        let factor = |lag: usize| {
            let mut factor = vec![ring.zero(); self.summands[0].0.first().map_or(0, |degree| degree + 1)];
            for (monomial, polynomial) in &self.summands {
                monomial.iter().zip(polynomial.get(least + lag)).for_each(|(&degree, c)| factor[degree] = c.clone());
            }
            shifted(ring, trimmed(ring, factor), &ring.integer(-(lag as i64)))
        };
        let name = |lag| if lag == 0 { "a(n)".into() } else { format!("a(n-{lag})") };
        (0..=self.order()).map(|lag| (name(lag), factor(lag))).filter(|(_, factor)| !factor.is_empty()).collect()
    }

    /// The terms of a polynomial times `factor`, or of its opposite. A residue is negative if that is shorter.
    fn terms(&self, polynomial: &[R::Element], opposite: bool, factor: &str) -> Vec<(String, String)> {
        let term = |(c, degree): (&R::Element, u64)| {
            let [plus, minus] = [c.to_string(), self.ring.neg(c).to_string()];
            let is_negative = (minus.len(), &minus) < (plus.len(), &plus);
            let size = if is_negative { minus } else { plus };
            (
                if is_negative == opposite { size } else { format!("-{size}") },
                product([power(if self.is_euler { "n" } else { "x" }, degree), factor.into()]),
            )
        };
        let mut terms: Vec<_> = polynomial.iter().zip(0..).filter(|(c, _)| !self.ring.is_zero(c)).map(term).collect();
        if self.is_euler {
            terms.reverse();
        }
        terms
    }
}

impl<R: Ring> fmt::Display for Equation<R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let [(y, below), (one, above)] = &self.summands[..]
            && (&y[..], &one[..]) == (&[0], &[])
            && !self.is_euler
        {
            let above: Vec<_> = above.iter().map(|c| self.ring.neg(c)).collect();
            let above = self.terms(&above, false, "");
            let above = if above.len() == 1 { sum(above) } else { format!("({})", sum(above)) };
            return write!(f, "y = {above}/({})", sum(self.terms(below, false, "")));
        }
        let written = |(monomial, polynomial): &(Monomial, Vec<_>)| {
            let runs = monomial.chunk_by(|a, b| a == b).rev();
            (product(runs.map(|run| power(&derivative(run[0]), run.len() as u64))), polynomial.clone())
        };
        let summands = if self.is_euler { self.lags() } else { self.summands.iter().map(written).collect() };
        let is_opposite = self.is_euler
            && summands.first().is_some_and(|(_, lead)| self.terms(lead, false, "")[0].0.starts_with('-'));
        let mut all = Vec::new();
        for (factor, polynomial) in summands {
            let polynomial: &Vec<_> =
                &polynomial.iter().map(|c| if is_opposite { self.ring.neg(c) } else { c.clone() }).collect();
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
