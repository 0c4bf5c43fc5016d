//! Powers with rational exponents of any size.

use odeseries_runtime::internals::{Inspect, check_length, refusals, scalars};
use odeseries_runtime::{ErrorKind, Rational, Rationals, Ring};

use super::arithmetic::Value;
use super::{Arithmetic, EXACT, FAR, Laurent, Root};
use crate::stop::{Outcome, Stop};

/// Up to this exponent, squaring is cheaper than a logarithm and an exponential.
const SQUARED: u64 = 24;

/// `order × exponent`, rounded up, and whether it was whole.
fn scaled_order(order: i64, exponent: &Rational) -> (i64, bool) {
    match exponent.small() {
        _ if order == 0 => (0, true),
        Some(small) => {
            let (above, below) = (i128::from(order) * i128::from(small.numerator()), i128::from(small.denominator()));
            let rounded = -(-above).div_euclid(below);
            (rounded.clamp((-FAR).into(), FAR.into()) as i64, above % below == 0)
        }
        None => (if (order > 0) == (*exponent > Rationals.zero()) { FAR } else { -FAR }, exponent.is_integer()),
    }
}

impl<R: Ring> Arithmetic<'_, R> {
    /// A rational number in the ring.
    pub fn image(&self, number: &Rational) -> Outcome<R::Element> {
        let image = match number.small() {
            Some(small) => scalars::ratio(self.ring, small.numerator().into(), small.denominator().into()),
            None => number.image(self.ring),
        };
        image.ok_or_else(|| refusals::vanishes(self.ring, "a denominator").into())
    }

    /// `O(x^order)` to a positive power.
    pub fn vague_power(&self, order: i64, exponent: &Rational) -> Value<R> {
        Laurent::vague(if order >= EXACT { EXACT } else { scaled_order(order, exponent).0 })
    }

    pub fn natural_power(&self, a: &Value<R>, exponent: u64) -> Value<R> {
        let Some(top) = exponent.checked_ilog2() else { return self.integer(1) };
        (0..top).rev().fold(self.window(a, a.start, EXACT), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, a) } else { square }
        })
    }

    /// `a^exponent`. A root of a series that vanishes has the positive leading coefficient.
    pub fn power(&self, a: &Value<R>, exponent: &Rational) -> Outcome<Value<R>> {
        let is_negative = *exponent < Rationals.zero();
        if Rationals.is_zero(exponent) {
            return Ok(self.integer(1));
        }
        if is_negative {
            self.leading_inverse(a)?;
        }
        let Some(lead) = a.terms.first() else { return Ok(self.vague_power(a.end, exponent)) };
        let (start, is_whole) = scaled_order(a.start, exponent);
        let is_symbolic = !exponent.is_integer() && self.context.suspects(lead);
        if !is_whole {
            return Err(Stop::no_series(
                "it has a fractional power of the variable",
                "substitute a power of the variable, such as x^2 for x, throughout",
            ));
        }
        if is_symbolic || start.abs() == FAR {
            return Ok(Laurent::vague(start));
        }
        let lead = self.scalar_power(lead, exponent)?;
        let reach = if a.end >= EXACT { EXACT } else { a.end - a.start };
        if a.terms.len() == 1 {
            return Ok(self.series(0, 0, vec![lead], reach).shifted(start));
        }
        let (reach, whole) = (reach.min(self.width), exponent.small().and_then(|small| small.as_integer()));
        let count = a.places_below(a.start + reach) as i64;
        let has_logarithm = self.ring.is_exact() && count <= self.context.divisible;
        if let Some(whole) = whole.filter(|whole| whole.unsigned_abs() <= SQUARED || !has_logarithm) {
            let power = self.natural_power(a, whole.unsigned_abs());
            return if is_negative { self.div(&self.integer(1), &power) } else { Ok(power) };
        }
        let count = self.context.dividing(count);
        let terms = self.unit_power(a, count as usize, self.image(exponent)?)?;
        Ok(self.scaled(self.series(0, a.step, terms, reach.min(count * a.step)), &lead).shifted(start))
    }

    /// The first `count` terms of a power of `a` over its leading term.
    fn unit_power(&self, a: &Value<R>, count: usize, exponent: R::Element) -> Outcome<Vec<R::Element>> {
        let (ring, inverse) = (self.ring, self.leading_inverse(a)?);
        let (ratio, exponent) = match self.ratio(a, count) {
            Some(ratio) => (ring.neg(&ratio), ring.neg(&exponent)),
            None if a.terms.len() == 2 => (ring.mul(&a.terms[1], &inverse), exponent),
            None => {
                let mut unit = self.dense(a, a.step, count).scaled(&inverse).into_coefficients();
                unit[0] = ring.one();
                let logarithm = odeseries_runtime::Series::computed(ring, unit).log()?;
                return Ok(logarithm.scaled(&exponent).exp()?.into_coefficients());
            }
        };
        let binomials = (1..count as i64).scan(ring.one(), |term, k| {
            let factor = ring.mul(&ring.sub(&exponent, &ring.integer(k - 1)), &self.context.reciprocal(k));
            *term = ring.mul(&ring.mul(term, &ratio), &factor);
            Some(term.clone())
        });
        Ok(std::iter::once(ring.one()).chain(binomials).collect())
    }

    /// The ratio of the first `count` terms, if they are a geometric progression.
    pub(super) fn ratio(&self, a: &Value<R>, count: usize) -> Option<R::Element> {
        let terms = a.terms.get(..count).filter(|_| count > 2)?;
        let ratio = self.ring.div(&terms[1], &terms[0])?;
        terms.windows(2).all(|pair| self.ring.mul(&pair[0], &ratio) == pair[1]).then_some(ratio)
    }

    fn scalar_power(&self, base: &R::Element, exponent: &Rational) -> Outcome<R::Element> {
        let ring = self.ring;
        if *base == ring.one() {
            return Ok(ring.one());
        }
        let Some(small) = exponent.small() else {
            return Err(Stop::refusal(ErrorKind::Limit, "it has an exponent beyond 2^63", "ask for fewer terms"));
        };
        let (degree, mut roots) = (small.denominator(), self.context.roots.borrow_mut());
        let root = match roots.iter().find(|root| root.degree == degree && root.base == *base) {
            _ if degree == 1 => base.clone(),
            Some(root) => root.value.clone(),
            None => {
                let value = refusals::power(ring, base, 1, degree)?;
                roots.push(Root { base: base.clone(), degree, value: value.clone() });
                value
            }
        };
        let (size, bits) = (small.numerator().unsigned_abs(), ring.bits(&root).into_iter().fold(1, usize::max) - 1);
        check_length(bits as f64 * size as f64, || "a power".into())?;
        let root = if small.numerator() < 0 { ring.inverse(&root).ok_or(Stop::Unsettled)? } else { root };
        Ok(scalars::power(ring, &root, size))
    }
}
