//! Exponents and limits, which are exact in every ring, and factorials and binomial coefficients.

use odeseries_plan::functional::{Part, PartId, Range};
use odeseries_runtime::internals::{Inspect, check_length, scalars};
use odeseries_runtime::{ErrorKind, Rational, Rationals, Ring};

use super::Evaluator;
use crate::dual::Dual;
use crate::stop::{Outcome, Stop};

/// The most factors in an exact factorial or binomial coefficient, which are multiplied one by one.
const EXACT_FACTORS: i64 = 100_000;

/// The most values of an index in a finite range, and the most factors modulo a prime.
pub const LONGEST_RANGE: i64 = 10_000_000;

fn too_many_factors(limit: i64) -> Stop {
    Stop::refusal(ErrorKind::Limit, format!("it has more than {limit} factors"), "use smaller numbers or fewer terms")
}

fn exact_binomial(n: &Rational, k: i64) -> Outcome<Rational> {
    let k = n.small().and_then(|n| n.as_integer()).filter(|&n| n >= 0).map_or(k, |n| k.min(n.saturating_sub(k)));
    match k {
        ..0 => Ok(Rationals.zero()),
        0..=EXACT_FACTORS => {
            Ok((0..k).fold(Rationals.one(), |c, i| c * (n - Rational::from(i)) / Rational::from(i + 1)))
        }
        _ => Err(too_many_factors(EXACT_FACTORS)),
    }
}

fn exact_power(base: &Rational, exponent: &Rational) -> Outcome<Option<Rational>> {
    let Some(exponent) = exponent.small() else { return Ok(None) };
    let root = Rationals.root(base, exponent.denominator());
    let root = if exponent.numerator() < 0 { root.and_then(|root| Rationals.inverse(&root)) } else { root };
    let (Some(root), size) = (root, exponent.numerator().unsigned_abs()) else { return Ok(None) };
    let bits = Rationals.bits(&root).into_iter().fold(1, usize::max) - 1;
    check_length(bits as f64 * size as f64, || "an exponent or a limit".into())?;
    Ok(Some(scalars::power(&Rationals, &root, size)))
}

impl<R: Ring> Evaluator<'_, R> {
    /// The value of a part, if it is a rational number whatever the ring.
    pub fn exact(&mut self, id: PartId) -> Outcome<Option<Rational>> {
        macro_rules! exact {
            ($operand:expr) => {
                match self.exact($operand)? {
                    Some(value) => value,
                    None => return Ok(None),
                }
            };
        }
        Ok(Some(match *self.functional.part(id) {
            Part::Integer(value) => value.into(),
            Part::Index(level) => self.indices[level as usize].value.into(),
            Part::Decimal(ref text) => text.parse()?,
            Part::Parameter(index) => return Ok(self.setting.exact_parameters[index as usize].clone()),
            Part::Sum(ref terms) => {
                let mut sum = Rationals.zero();
                for &(minus, term) in terms.iter() {
                    sum = if minus { sum - exact!(term) } else { sum + exact!(term) };
                }
                sum
            }
            Part::Product(f, g) => exact!(f) * exact!(g),
            Part::Quotient(f, g) => return Ok(Rationals.div(&exact!(f), &exact!(g))),
            Part::Power(f, g) => return exact_power(&exact!(f), &exact!(g)),
            Part::Factorial(n) => {
                (1..=self.count(n, EXACT_FACTORS)?).fold(Rationals.one(), |c, k| c * Rational::from(k))
            }
            Part::Binomial(n, k) => exact_binomial(&exact!(n), self.whole(k)?)?,
            Part::Iterated(iterated) => {
                let Range::Between(first, last) = iterated.range else { return Ok(None) };
                let mut total = Rationals.integer(iterated.is_product.into());
                for index in self.range(first, last)? {
                    self.step(iterated.level, index)?;
                    let weight = if let Some(weight) = iterated.weight { exact!(weight) } else { Rationals.one() };
                    total = if iterated.is_product {
                        total * exact!(iterated.body)
                    } else {
                        total + weight * exact!(iterated.body)
                    };
                }
                total
            }
            _ => return Ok(None),
        }))
    }

    /// The value of a part that must be a whole number.
    pub fn whole(&mut self, id: PartId) -> Outcome<i64> {
        let value = self.exact(id)?.and_then(|value| value.small()?.as_integer());
        value.filter(|value| value.unsigned_abs() < 1 << 60).ok_or_else(|| {
            let cause = format!("`{}` is not a whole number below 2^60", self.functional.formula(id));
            Stop::refusal(ErrorKind::Parameter, cause, "limits, indices and factorials take whole numbers")
        })
    }

    /// The nearest whole number in this direction.
    fn rounded(&mut self, id: PartId, direction: i64) -> Outcome<i64> {
        match self.exact(id)?.and_then(|value| value.small()).filter(|value| value.as_integer().is_none()) {
            Some(value) => {
                Ok(i128::from(value.numerator()).div_euclid(value.denominator().into()) as i64 + direction.max(0))
            }
            None => self.whole(id),
        }
    }

    pub(super) fn range(&mut self, first: PartId, last: PartId) -> Outcome<std::ops::RangeInclusive<i64>> {
        let (first, last) = (self.rounded(first, 1)?, self.rounded(last, -1)?);
        if last - first >= LONGEST_RANGE {
            let cause = format!("it has more than {LONGEST_RANGE} terms");
            return Err(Stop::refusal(ErrorKind::Limit, cause, "if the terms' orders grow, write an infinite range"));
        }
        Ok(first..=last)
    }

    /// The number of factors in a factorial.
    fn count(&mut self, n: PartId, limit: i64) -> Outcome<i64> {
        match self.whole(n)? {
            n @ ..0 => Err(Stop::refusal(
                ErrorKind::Parameter,
                format!("it needs the factorial of {n}"),
                "start the index where the factorial is defined",
            )),
            n if n > limit => Err(too_many_factors(limit)),
            n => Ok(n),
        }
    }

    /// `n!` modulo a prime.
    fn tabulated(&mut self, n: i64) -> R::Element {
        let ring = self.calculus.values.ring;
        for k in self.factorials.len() as i64..=n {
            self.factorials.push(self.factorials.last().map_or(ring.one(), |last| ring.mul(last, &ring.integer(k))));
        }
        self.factorials[n as usize].clone()
    }

    /// The value of the part `id`, which is the factorial of `n`.
    pub(super) fn factorial(&mut self, id: PartId, n: PartId) -> Outcome<R::Element> {
        if self.calculus.values.ring.characteristic().is_some() {
            return self.count(n, LONGEST_RANGE).map(|n| self.tabulated(n));
        }
        let exact = self.exact(id)?.ok_or(Stop::Unsettled)?;
        self.calculus.values.image(&exact)
    }

    pub(super) fn binomial(&mut self, n: PartId, k: PartId) -> Outcome<Dual<R::Element>> {
        let (ring, k) = (self.calculus.values.ring, self.whole(k)?);
        let Some(n) = self.exact(n)? else {
            let (n, on) = (self.value(n)?, &self.calculus);
            let factor = |i| on.div(&on.add((*n).clone(), &on.integer(i), true), &on.integer(i + 1));
            return match k {
                ..=EXACT_FACTORS => (0..k).try_fold(on.integer((k >= 0).into()), |c, i| Ok(on.mul(&c, &factor(i)?))),
                _ => Err(too_many_factors(EXACT_FACTORS)),
            };
        };
        let bound = ring.characteristic().map_or(0, |_| self.calculus.values.context.divisible.min(LONGEST_RANGE));
        let (above, below) = match n.small().and_then(|n| n.as_integer()) {
            Some(n) if (0..=n).contains(&k) && n < bound => {
                (self.tabulated(n), ring.mul(&self.tabulated(k), &self.tabulated(n - k)))
            }
            None | Some(..0) if (0..bound).contains(&k) => {
                let n = self.calculus.values.image(&n)?;
                ((0..k).fold(ring.one(), |c, i| ring.mul(&c, &ring.sub(&n, &ring.integer(i)))), self.tabulated(k))
            }
            _ => (self.calculus.values.image(&exact_binomial(&n, k)?)?, ring.one()),
        };
        Ok(self.constant(ring.div(&above, &below).ok_or(Stop::Unsettled)?))
    }
}
