//! Exponents, limits, factorials and binomial coefficients.

use odeseries::{Rational, Rationals, Ring};
use odeseries_plan::functional::{Part, PartId, Range};

use super::evaluate::Evaluator;
use crate::check::laurent::{Computed, Value};
use crate::check::numbers;

impl<R: Ring> Evaluator<'_, R> {
    /// The value of a part that is a rational number.
    pub fn exact(&mut self, id: PartId) -> Option<Rational> {
        Some(match *self.functional.part(id) {
            Part::Integer(value) => value.into(),
            Part::Decimal(ref text) => text.parse().ok()?,
            Part::Index(level) => self.indices[level as usize].into(),
            Part::Sum(ref terms) => terms.iter().try_fold(Rationals.zero(), |sum, &(minus, term)| {
                self.exact(term).map(|term| if minus { sum - term } else { sum + term })
            })?,
            Part::Product(f, g) => self.exact(f)? * self.exact(g)?,
            Part::Quotient(f, g) => Rationals.div(&self.exact(f)?, &self.exact(g)?)?,
            Part::Power(f, g) => {
                let (base, exponent) = (self.exact(f)?, self.exact(g)?.small()?);
                let power = numbers::power(
                    &Rationals,
                    &Rationals.root(&base, exponent.denominator())?,
                    exponent.numerator().unsigned_abs(),
                );
                if exponent.numerator() < 0 { Rationals.inverse(&power)? } else { power }
            }
            Part::Factorial(n) => {
                (1..=self.whole(n).ok()?).fold(Rationals.one(), |product, k| product * Rational::from(k))
            }
            Part::Binomial(n, k) => {
                let (n, k) = (self.exact(n)?, self.whole(k).ok()?);
                (0..k).fold(Rationals.integer((k >= 0).into()), |c, i| {
                    c * (&n - Rational::from(i)) / Rational::from(i + 1)
                })
            }
            Part::Iterated(iterated) => {
                let Range::Between(first, last) = iterated.range else { return None };
                self.range(first, last).ok()?.try_fold(
                    Rationals.integer(iterated.is_product.into()),
                    |total, index| {
                        self.bind(iterated.level, index);
                        let term = self.exact(iterated.body)?
                            * iterated.weight.map_or(Some(Rationals.one()), |weight| self.exact(weight))?;
                        Some(if iterated.is_product { total * term } else { total + term })
                    },
                )?
            }
            _ => return None,
        })
    }

    pub fn whole(&mut self, id: PartId) -> Computed<i64> {
        self.exact(id).and_then(|value| value.small()?.as_integer()).ok_or_else(|| "this needs a whole number".into())
    }

    /// The whole numbers between two limits.
    pub fn range(&mut self, first: PartId, last: PartId) -> Computed<std::ops::RangeInclusive<i64>> {
        let mut floor = |id, sign: i64| {
            let value = self.exact(id)?.small()?;
            Some(sign * (sign * value.numerator()).div_euclid(value.denominator().try_into().ok()?))
        };
        floor(first, -1)
            .zip(floor(last, 1))
            .map(|(first, last)| first..=last)
            .ok_or_else(|| "a limit is not a number".into())
    }

    pub fn factorial(&mut self, n: i64) -> Value<R> {
        let ring = self.on.ring;
        while self.factorials.len() as i64 <= n {
            let last = self.factorials.last().map(|last| ring.mul(last, &ring.integer(self.factorials.len() as i64)));
            self.factorials.push(last.unwrap_or_else(|| ring.one()));
        }
        self.on.constant(self.factorials[n.max(0) as usize].clone())
    }

    /// The part `id`, which is the binomial coefficient of `n` and `k`.
    pub fn binomial(&mut self, id: PartId, n: PartId, k: PartId) -> Computed<Value<R>> {
        let (on, k) = (self.on, self.whole(k)?);
        if let Ok(n) = self.whole(n)
            && on.ring.is_exact()
            && (0..=n).contains(&k)
            && n < 1 << 20
        {
            let divisor = on.mul(&self.factorial(k), &self.factorial(n - k));
            if let Ok(quotient) = on.div(&self.factorial(n), &divisor) {
                return Ok(quotient);
            }
        }
        if let Some(value) = self.exact(id).and_then(|value| value.image(on.ring)) {
            return Ok(on.constant(value));
        }
        let n = self.value(n)?;
        (0..k).try_fold(on.integer((k >= 0).into()), |c, i| {
            on.div(&on.mul(&c, &on.sub(&n, &on.integer(i))), &on.integer(i + 1))
        })
    }
}
