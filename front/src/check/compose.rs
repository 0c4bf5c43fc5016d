//! Composition, reversion and convolution, from their definitions where the series is short.

use odeseries::internals::Inspect;
use odeseries::{Ring, algebra};

use super::laurent::{Arithmetic, Computed, EXACT, Value, cause};
use super::numbers;

/// Beyond this many terms in an exact ring, Horner's rule would take far longer than solving did.
const HORNER: i64 = 256;

/// The terms of an inverse beyond the solution's, for a division by a power to use up. Each further one costs more than
/// the last, since its fractions grow.
const SPARE: i64 = 8;

impl<R: Ring> Arithmetic<'_, R> {
    /// `a` without its terms from `precision` on.
    pub fn cut(&self, a: Value<R>, precision: i64) -> Value<R> {
        self.normalized(a.valuation, a.terms, a.sizes, a.precision.min(precision))
    }

    /// One term, moved to the order 0.
    fn term(&self, a: &Value<R>, order: i64) -> Value<R> {
        let sizes = Vec::from_iter((!self.ring.is_exact()).then(|| a.size(order)));
        self.normalized(0, vec![self.coefficient(a, order)], sizes, EXACT)
    }

    /// Each term times `factor(order)`, moved to the order `stride × order`.
    fn spread(&self, a: &Value<R>, stride: i64, precision: i64, mut factor: impl FnMut(i64) -> R::Element) -> Value<R> {
        let (mut terms, mut sizes) = (Vec::new(), Vec::new());
        for order in (a.valuation..a.valuation + a.terms.len() as i64)
            .take_while(|order| order.saturating_mul(stride) < precision)
        {
            let (factor, place) = (factor(order), (order * stride) as usize);
            terms.resize(place, self.ring.zero());
            terms.push(self.ring.mul(&self.coefficient(a, order), &factor));
            if let Some(size) = self.ring.magnitude(&factor) {
                sizes.resize(place, 0.0);
                sizes.push(size * a.size(order));
            }
        }
        self.normalized(0, terms, sizes, precision)
    }

    /// `f(g)`, for a power series `f`, and a `g` that vanishes at 0.
    pub fn compose(&self, f: &Value<R>, g: &Value<R>) -> Computed<Value<R>> {
        if self.first_nonzero(g).is_some_and(|order| order <= 0) || f.valuation < 0 {
            return Err("this substitutes a series that moves the point".into());
        }
        let g = self.tail(g, 1);
        let precision = f.precision.saturating_mul(g.valuation).min(g.precision).min(self.longest());
        let count = if precision > 0 { (precision - 1) / g.valuation + 1 } else { 0 };
        Ok(match &g.terms[..] {
            [c] => self.spread(f, g.valuation, precision, |order| numbers::power(self.ring, c, order as u64)),
            _ if count > HORNER && self.ring.is_exact() => {
                let series = algebra::compose(&self.window(f, 0, precision), &self.window(&g, 0, precision));
                self.inexact(series.map_err(cause)?.coefficients())
            }
            _ => (0..count).rev().fold(self.given(0, &[], 0), |sum, order| {
                self.cut(self.add(&self.mul(&sum, &g), &self.term(f, order)), precision)
            }),
        })
    }

    /// The inverse of `f` under composition: in floats by Lagrange's formula.
    pub fn revert(&self, f: &Value<R>) -> Computed<Value<R>> {
        let precision = f.precision.min(self.terms as i64 + SPARE);
        if self.ring.is_exact() && precision > 1 {
            return Ok(self.inexact(algebra::revert(&self.window(f, 0, precision)).map_err(cause)?.coefficients()));
        }
        let monomial = |order| self.given(order, &[self.ring.one()], EXACT);
        let (quotient, mut power) = (self.div(&monomial(1), f)?, self.integer(1));
        (1..precision.min(self.terms as i64)).try_fold(
            self.given(0, &[], precision.min(self.terms as i64)),
            |sum, order| {
                power = self.mul(&power, &quotient);
                Ok(self.add(
                    &sum,
                    &self.mul(&self.div(&self.term(&power, order - 1), &self.integer(order))?, &monomial(order)),
                ))
            },
        )
    }

    /// The integral of `f(t) g(x - t)` from 0 to `x`, which is a product of Laplace transforms.
    pub fn convolution(&self, f: &Value<R>, g: &Value<R>) -> Computed<Value<R>> {
        let (ring, precision) = (self.ring, self.last_divisible().min(self.terms as i64));
        let factorials = (1..=precision).scan(ring.one(), |product, k| {
            let next = ring.mul(product, &ring.integer(k));
            Some(std::mem::replace(product, next))
        });
        let factorials: Vec<_> = factorials.collect();
        let [f, g] = [f, g].map(|a| self.spread(a, 1, a.precision.min(precision), |k| factorials[k as usize].clone()));
        let product = self.mul(&f, &g);
        let reciprocal = |k: i64| ring.inverse(&factorials[k as usize]).unwrap_or_else(|| ring.zero());
        self.integral(&self.spread(&product, 1, product.precision.min(precision), reciprocal))
    }
}
