//! An equation with polynomial coefficients, and its text.

use std::fmt;

use odeseries_runtime::Ring;
use odeseries_runtime::internals::Bulk;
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

    /// The signed terms of a polynomial times `factor`. A residue is negative if that is shorter.
    fn terms(&self, polynomial: &[R::Element], factor: &str) -> Vec<(bool, String)> {
        let term = |(degree, c): (usize, &R::Element)| {
            let [plus, minus] = [c.to_string(), self.ring.neg(c).to_string()];
            let is_negative = (minus.len(), &minus) < (plus.len(), &plus);
            let size = if is_negative { minus } else { plus };
            let factors = [if size == "1" { "" } else { &size }, &power("x", degree), factor];
            let product = factors.into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>().join("*");
            (is_negative, if product.is_empty() { size } else { product })
        };
        polynomial.iter().enumerate().filter(|(_, c)| !self.ring.is_zero(c)).map(term).collect()
    }
}

impl<R: Ring> fmt::Display for Equation<R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let [(y, below), (one, above)] = &self.summands[..]
            && (&y[..], &one[..]) == (&[0], &[])
        {
            let above: Vec<_> = above.iter().map(|c| self.ring.neg(c)).collect();
            let above = self.terms(&above, "");
            let above = if above.len() == 1 { sum(&above) } else { format!("({})", sum(&above)) };
            return write!(f, "y = {above}/({})", sum(&self.terms(below, "")));
        }
        let mut all = Vec::new();
        for (monomial, polynomial) in &self.summands {
            let powers = monomial.chunk_by(|a, b| a == b).rev().map(|run| power(&derivative(run[0]), run.len()));
            let factor = powers.collect::<Vec<_>>().join("*");
            let terms = self.terms(polynomial, "");
            if terms.len() == 1 || factor.is_empty() {
                all.extend(self.terms(polynomial, &factor));
            } else {
                let is_negative = terms[0].0;
                let inner: Vec<_> = terms.into_iter().map(|(sign, text)| (sign != is_negative, text)).collect();
                all.push((is_negative, format!("({})*{factor}", sum(&inner))));
            }
        }
        write!(f, "{} = 0", sum(&all))
    }
}

/// The name of a derivative of `y`.
pub fn derivative(order: usize) -> String {
    if order <= MOST_PRIMES { format!("y{}", "'".repeat(order)) } else { format!("diff(y, x, {order})") }
}

fn power(base: &str, exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => base.into(),
        _ => format!("{base}^{exponent}"),
    }
}

fn sum(terms: &[(bool, String)]) -> String {
    let sign = |place: usize, is_negative: bool| [["", "-"], [" + ", " - "]][place.min(1)][usize::from(is_negative)];
    terms.iter().enumerate().flat_map(|(place, (is_negative, text))| [sign(place, *is_negative), text]).collect()
}
