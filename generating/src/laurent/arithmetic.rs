//! Sums, products and quotients.

use std::borrow::Cow;

use odeseries_runtime::internals::{Bulk, refusals, scalars};
use odeseries_runtime::product::{self, Scaled};
use odeseries_runtime::{Ring, Series};

use super::{Context, EXACT, Laurent, gcd, plus};
use crate::stop::{Outcome, Stop};

/// With so few terms, an operand is applied one term at a time.
const SPARSE: usize = 4;

/// Operations whose results keep `width` orders from their first.
pub struct Arithmetic<'a, R: Ring> {
    pub context: &'a Context<'a, R>,
    pub ring: &'a R,
    pub width: i64,
}

pub(super) type Value<R> = Laurent<<R as Ring>::Element>;

impl<'a, R: Ring> Arithmetic<'a, R> {
    pub fn new(context: &'a Context<'a, R>, width: i64) -> Self {
        Arithmetic { context, ring: context.ring, width: width.max(1) }
    }

    /// The series with these terms, of which the first may be zero.
    pub fn series(&self, start: i64, step: i64, mut terms: Vec<R::Element>, end: i64) -> Value<R> {
        let Some(first) = terms.iter().position(|c| !self.ring.is_zero(c)) else { return Laurent::vague(end) };
        terms.truncate(scalars::trimmed(self.ring, &terms).len());
        terms.drain(..first);
        let series = Laurent { start: start + step * first as i64, step, terms, end };
        let end = self.clipped(series.start, series.last(), end);
        series.cut(end)
    }

    /// The end of a result that has terms from `start` to `last`.
    pub(super) fn clipped(&self, start: i64, last: i64, end: i64) -> i64 {
        if last - start >= self.width { end.min(start + self.width) } else { end }
    }

    pub fn monomial(&self, c: R::Element, order: i64) -> Value<R> {
        self.series(0, 0, vec![c], EXACT).shifted(order)
    }

    pub fn integer(&self, value: i64) -> Value<R> {
        self.monomial(self.ring.integer(value), 0)
    }

    pub fn coefficient(&self, a: &Value<R>, order: i64) -> R::Element {
        a.at(order).cloned().unwrap_or_else(|| self.ring.zero())
    }

    /// The terms from `from` up to `to`.
    pub fn window(&self, a: &Value<R>, from: i64, to: i64) -> Value<R> {
        let skipped = a.places_below(from);
        let terms = a.below(to).get(skipped..).unwrap_or_default().to_vec();
        self.series(a.start + a.step * skipped as i64, a.step, terms, a.end.min(to))
    }

    /// At most `count` coefficients, every `step` orders from the first. That must divide its own step.
    pub(super) fn spread<'b>(&self, a: &'b Value<R>, step: i64, count: usize) -> Cow<'b, [R::Element]> {
        if a.step == step || a.step == 0 {
            return Cow::Borrowed(&a.terms[..count.min(a.terms.len())]);
        }
        let stride = (a.step / step) as usize;
        let mut spread = vec![self.ring.zero(); count.min((a.terms.len() - 1) * stride + 1)];
        spread.iter_mut().step_by(stride).zip(&a.terms).for_each(|(place, c)| *place = c.clone());
        Cow::Owned(spread)
    }

    /// Exactly `count` of those.
    pub(super) fn dense(&self, a: &Value<R>, step: i64, count: usize) -> Series<R> {
        let mut terms = self.spread(a, step, count).into_owned();
        terms.resize(count, self.ring.zero());
        Series::computed(self.ring, terms)
    }

    pub fn scaled(&self, mut a: Value<R>, factor: &R::Element) -> Value<R> {
        if self.ring.is_zero(factor) {
            return Laurent::ZERO;
        }
        a.terms.iter_mut().for_each(|c| *c = self.ring.mul(c, factor));
        self.series(a.start, a.step, a.terms, a.end)
    }

    /// `a + b`, or `a - b`. It takes time in proportion to `b` alone if `a` has a place for each of its terms.
    pub fn add(&self, a: Value<R>, b: &Value<R>, subtracts: bool) -> Value<R> {
        let (ring, end) = (self.ring, a.end.min(b.end));
        let a = a.cut(end);
        if b.start >= end {
            return a;
        }
        let own = if a.terms.is_empty() { [b.start; 2] } else { [a.start, a.last()] };
        let start = own[0].min(b.start);
        let end = self.clipped(start, own[1].max(b.last()), end);
        let (a, addends) = (a.cut(end), b.below(end));
        if addends.is_empty() {
            return a;
        }
        let (offset, stride) = (b.start - start, if addends.len() > 1 { b.step } else { 0 });
        let step = gcd(gcd(a.step, stride), if a.terms.is_empty() { 0 } else { a.start - b.start }).max(1);
        let mut terms = match (a.terms.is_empty(), a.start == start && a.step <= step) {
            (true, _) | (_, true) => a.terms,
            _ => {
                let zeros = vec![ring.zero(); ((a.start - start) / step) as usize];
                [&zeros[..], &self.spread(&a, step, usize::MAX)].concat()
            }
        };
        let (offset, stride) = ((offset / step) as usize, (stride / step).max(1) as usize);
        terms.resize(terms.len().max(offset + (addends.len() - 1) * stride + 1), ring.zero());
        let is_exact = ring.is_exact();
        for (sum, c) in terms[offset..].iter_mut().step_by(stride).zip(addends) {
            *sum = match (is_exact, subtracts) {
                (true, false) => ring.add(sum, c),
                (true, true) => ring.sub(sum, c),
                (false, false) => scalars::cancelling_sum(ring, sum, c),
                (false, true) => scalars::cancelling_sum(ring, sum, &ring.neg(c)),
            };
        }
        self.series(start, step, terms, end)
    }

    pub fn mul(&self, a: &Value<R>, b: &Value<R>) -> Value<R> {
        let (ring, end) = (self.ring, plus(a.start, b.end).min(plus(b.start, a.end)));
        if a.terms.is_empty() || b.terms.is_empty() {
            return Laurent::vague(end);
        }
        let (start, span) = (a.start + b.start, a.last() - a.start + b.last() - b.start);
        let reach = self.clipped(0, span, if end >= EXACT { EXACT } else { end - start });
        let step = gcd(a.step, b.step).max(1);
        let mut terms = vec![ring.zero(); (span.min(reach - 1).max(0) / step + 1) as usize];
        let (short, long) = if a.terms.len() <= b.terms.len() { (a, b) } else { (b, a) };
        let spread = self.spread(long, step, terms.len());
        if short.terms.len() <= SPARSE {
            let shifts = (0..terms.len()).step_by((short.step / step).max(1) as usize);
            let copies = short.terms.iter().zip(shifts).map(|(c, shift)| Scaled::new(c.clone(), shift, &spread));
            let copies: Vec<_> = copies.collect();
            ring.combine(&mut terms, false, &copies);
        } else if std::ptr::eq(a, b) {
            product::window(ring, &mut terms, 0, &spread, &spread);
        } else {
            let other = self.spread(short, step, terms.len());
            product::window(ring, &mut terms, 0, &spread, &other);
        }
        self.series(0, step, terms, reach).shifted(start)
    }

    /// The inverse of the first coefficient of a divisor.
    pub(super) fn leading_inverse(&self, divisor: &Value<R>) -> Outcome<R::Element> {
        let vanishes = || match self.context.divisible {
            EXACT => Stop::no_series("it divides by zero", "correct the divisor, or the range of the index"),
            _ => refusals::vanishes(self.ring, "a divisor").into(),
        };
        match divisor.terms.first() {
            Some(lead) => {
                self.context.suspects(lead);
                self.ring.inverse(lead).ok_or_else(vanishes)
            }
            None if divisor.is_zero() => Err(vanishes()),
            None => Err(Stop::Unsettled),
        }
    }

    pub fn div(&self, a: &Value<R>, b: &Value<R>) -> Outcome<Value<R>> {
        let (ring, inverse) = (self.ring, self.leading_inverse(b)?);
        if b.terms.len() == 1 || a.terms.is_empty() {
            let inverse = self.series(0, 0, vec![inverse], plus(b.end, -b.start));
            return Ok(self.mul(a, &inverse.shifted(-b.start)));
        }
        let (reach, step) = (self.width.min(a.end - a.start).min(b.end - b.start), gcd(a.step, b.step));
        let count = ((reach - 1) / step + 1) as usize;
        let dividend = self.dense(a, step, count);
        let terms = if b.terms.len() <= SPARSE {
            let (mut terms, stride) = (dividend.into_coefficients(), (b.step / step) as usize);
            for k in 0..count {
                let earlier = (stride..=k).step_by(stride).zip(&b.terms[1..]);
                let rest =
                    earlier.fold(terms[k].clone(), |rest, (lag, c)| ring.sub(&rest, &ring.mul(c, &terms[k - lag])));
                terms[k] = ring.mul(&rest, &inverse);
            }
            terms
        } else {
            dividend.divide(&self.dense(b, step, count))?.into_coefficients()
        };
        Ok(self.series(0, step, terms, reach).shifted(a.start - b.start))
    }
}
