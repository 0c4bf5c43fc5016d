//! Composition, by the cheapest method that the inner series allows, and reversion.

use odeseries_algebra as algebra;
use odeseries_runtime::internals::Bulk;
use odeseries_runtime::{Rational, Ring, Series};

use super::arithmetic::Value;
use super::{Arithmetic, EXACT, Laurent, gcd, plus, times};
use crate::stop::{Outcome, Stop};

/// Up to this many terms of the outer series, Horner's rule takes fewer products than Kinoshita and Li's method.
const HORNER: usize = 16;

impl<R: Ring> Arithmetic<'_, R> {
    /// `f(g)`, where `g` vanishes at the point.
    pub fn compose(&self, f: &Value<R>, g: &Value<R>) -> Outcome<Value<R>> {
        if f.terms.is_empty() {
            return Ok(Laurent::vague(if f.end < 0 && g.terms.is_empty() { f.end } else { times(f.end, g.start) }));
        }
        let end = times(plus(f.end, -f.start), g.start);
        let inner = self.power(g, &Rational::from(f.step.max(1)))?;
        let unit = self.substitute(&f.terms, &inner, end)?;
        Ok(if f.start == 0 { unit } else { self.mul(&unit, &self.power(g, &Rational::from(f.start))?) })
    }

    /// `Σ f[i] g^i + O(x^end)`, where `f[0]` is not zero.
    fn substitute(&self, f: &[R::Element], g: &Value<R>, end: i64) -> Outcome<Value<R>> {
        let (ring, end) = (self.ring, if f.len() > 1 { end.min(g.end) } else { end });
        let end = self.clipped(0, if g.terms.is_empty() { 0 } else { times(f.len() as i64 - 1, g.last()) }, end);
        let f = &f[..f.len().min(((end - 1) / g.start + 1) as usize)];
        if f.len() == 1 || g.terms.is_empty() {
            return Ok(self.series(0, 0, f[..1].to_vec(), end));
        }
        if let [scale] = &g.terms[..] {
            let mut terms = f.to_vec();
            if *scale != ring.one() {
                ring.scale(&mut terms, &self.progression(scale, f.len()));
            }
            return Ok(self.series(0, g.start, terms, end));
        }
        // Fast methods would destroy the small coefficients of floats.
        if f.len() <= HORNER || !ring.is_exact() {
            return Ok(f.iter().enumerate().rev().fold(Laurent::ZERO, |sum, (place, c)| {
                let reach = plus(end, -times(place as i64, g.start));
                let product = Arithmetic::new(self.context, reach.min(self.width)).mul(&sum, g);
                self.add(product, &self.monomial(c.clone(), 0), false).cut(reach)
            }));
        }
        let (step, end) = (gcd(g.start, g.step), end.min(self.width));
        let count = ((end - 1) / step + 1) as usize;
        let outer = self.dense(&self.series(0, 1, f.to_vec(), EXACT), 1, count);
        let has_factorials = g.start == step && g.step == step && count as i64 <= self.context.divisible;
        let terms = match has_factorials.then(|| self.ratio(g, count - 1)).flatten() {
            Some(ratio) => self.moebius(outer, &g.terms[0], &ratio),
            None => {
                let inner = (0..count as i64).map(|place| self.coefficient(g, place * step)).collect();
                algebra::compose(&outer, &Series::computed(ring, inner))?.into_coefficients()
            }
        };
        Ok(self.series(0, step, terms, end))
    }

    /// The first `count` powers of `ratio`.
    fn progression(&self, ratio: &R::Element, count: usize) -> Vec<R::Element> {
        std::iter::successors(Some(self.ring.one()), |power| Some(self.ring.mul(power, ratio))).take(count).collect()
    }

    /// `f(a x/(1 - b x))`, whose term `n + 1` is `Σ C(n, i) f[i + 1] a^(i + 1) b^(n - i)`: one product.
    fn moebius(&self, f: Series<R>, a: &R::Element, b: &R::Element) -> Vec<R::Element> {
        let (ring, mut f) = (self.ring, f.into_coefficients());
        let running = |first: R::Element, factor: &dyn Fn(i64) -> R::Element| -> Vec<_> {
            let later = (1..f.len() as i64 - 1).scan(first.clone(), |product, k| {
                *product = ring.mul(product, &factor(k));
                Some(product.clone())
            });
            std::iter::once(first).chain(later).collect()
        };
        let mut scaled = running(a.clone(), &|k| ring.mul(a, &self.context.reciprocal(k)));
        let exponential = running(ring.one(), &|k| ring.mul(b, &self.context.reciprocal(k)));
        let factorials = running(ring.one(), &|k| ring.integer(k));
        ring.scale(&mut scaled, &f[1..]);
        odeseries_runtime::product::window(ring, &mut f[1..], 0, &scaled, &exponential);
        ring.scale(&mut f[1..], &factorials);
        f
    }

    /// The inverse under composition of a series that begins with its linear term.
    pub fn revert(&self, f: &Value<R>) -> Outcome<Value<R>> {
        let (ring, inverse) = (self.ring, self.leading_inverse(f)?);
        if f.terms.len() == 1 {
            return Ok(self.series(1, 0, vec![inverse], f.end));
        }
        let end = f.end.min(self.width + 1);
        if ring.is_exact() {
            let terms = (0..end).map(|order| self.coefficient(f, order)).collect();
            return Ok(self.series(0, 1, algebra::revert(&Series::computed(ring, terms))?.into_coefficients(), end));
        }
        // Lagrange's formula, which keeps the small coefficients of floats.
        let quotient = self.div(&self.monomial(ring.one(), 1), f)?;
        let terms = (1..end).scan(self.integer(1), |power, n| {
            *power = self.mul(power, &quotient);
            Some(ring.div(&self.coefficient(power, n - 1), &ring.integer(n)).ok_or(Stop::Unsettled))
        });
        Ok(self.series(1, 1, terms.collect::<Outcome<_>>()?, end))
    }
}
