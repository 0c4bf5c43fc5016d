//! Series to the first order in the terms of the unknowns that are yet to be found.
//!
//! Whatever is neglected lowers the end of the value. So below that end, the true series is exactly the value
//! plus the tangent of the unknowns' rests, and Newton's iteration needs no theory of how far a step reaches.

mod functions;
mod tangent;

use odeseries_runtime::{Rational, Rationals, Ring};
pub use tangent::Tangent;

use crate::laurent::{Arithmetic, EXACT, Laurent, plus, times};
use crate::stop::{Outcome, Stop};

#[derive(Clone)]
pub struct Dual<E> {
    pub value: Laurent<E>,
    pub tangent: Tangent<E>,
}

impl<E: Clone> Dual<E> {
    /// A series that does not depend on the rests.
    pub fn plain(value: Laurent<E>) -> Self {
        Dual { value, tangent: Tangent::ZERO }
    }

    /// The least order that the true series can have.
    pub fn order(&self) -> i64 {
        self.value.start.min(self.tangent.order())
    }

    /// Forgets all from this order on, and wherever the tangent is not known.
    #[must_use]
    pub fn cut(mut self, end: i64) -> Self {
        let ends = self.tangent.0.iter().map(|(factor, source)| plus(factor.end, source.order));
        let end = ends.fold(end.min(self.value.end), i64::min);
        self.tangent.0.retain(|(factor, source)| plus(factor.start, source.order) < end);
        Dual { value: self.value.cut(end), tangent: self.tangent }
    }
}

/// Operations on [`Dual`] series. A tangent is multiplied by high powers of the variable, so it needs fewer terms.
pub struct Calculus<'a, R: Ring> {
    pub values: Arithmetic<'a, R>,
    pub tangents: Arithmetic<'a, R>,
}

type Value<R> = Dual<<R as Ring>::Element>;

impl<R: Ring> Calculus<'_, R> {
    /// A result in which terms of the order `neglected` and above were left out.
    fn neglecting(&self, value: Laurent<R::Element>, tangent: Tangent<R::Element>, neglected: i64) -> Value<R> {
        if neglected < EXACT {
            self.values.context.is_curved.set(true);
        }
        Dual { value, tangent }.cut(neglected)
    }

    fn vague(&self, order: i64) -> Value<R> {
        self.neglecting(Laurent::ZERO, Tangent::ZERO, order)
    }

    pub fn integer(&self, value: i64) -> Value<R> {
        Dual::plain(self.values.integer(value))
    }

    pub fn add(&self, a: Value<R>, b: &Value<R>, subtracts: bool) -> Value<R> {
        let tangent = a.tangent.plus(&self.tangents, &b.tangent, subtracts);
        Dual { value: self.values.add(a.value, &b.value, subtracts), tangent }.cut(EXACT)
    }

    pub fn mul(&self, a: &Value<R>, b: &Value<R>) -> Value<R> {
        let on = &self.tangents;
        let tangent = a.tangent.times(on, &b.value).plus(on, &b.tangent.times(on, &a.value), false);
        self.neglecting(self.values.mul(&a.value, &b.value), tangent, plus(a.tangent.order(), b.tangent.order()))
    }

    /// By how many orders the tangent comes after the first term, which it must not touch.
    fn clearance(&self, a: &Value<R>) -> Outcome<i64> {
        let order = a.tangent.order();
        if order >= EXACT {
            Ok(EXACT)
        } else {
            Some(order - a.value.start).filter(|&gap| gap > 0).ok_or(Stop::Unsettled)
        }
    }

    pub fn div(&self, a: &Value<R>, b: &Value<R>) -> Outcome<Value<R>> {
        let (on, gap) = (&self.tangents, self.clearance(b)?);
        let value = self.values.div(&a.value, &b.value)?;
        let above = a.tangent.clone().plus(on, &b.tangent.times(on, &value), true);
        if above.0.is_empty() {
            return Ok(Dual::plain(value));
        }
        let tangent = above.times(on, &on.div(&on.integer(1), &b.value)?);
        let neglected = plus(plus(a.tangent.order(), -b.value.start).min(plus(value.start, gap)), gap);
        Ok(self.neglecting(value, tangent, neglected))
    }

    pub fn power(&self, a: &Value<R>, exponent: &Rational) -> Outcome<Value<R>> {
        let (on, order) = (&self.tangents, a.tangent.order());
        if order >= EXACT || Rationals.is_zero(exponent) {
            return Ok(Dual::plain(self.values.power(&a.value, exponent)?));
        }
        let (one, is_positive) = (Rationals.one(), *exponent > Rationals.zero());
        if *exponent == one {
            return Ok(a.clone());
        }
        let neglected = match self.clearance(a) {
            _ if is_positive && exponent.is_integer() => {
                plus(on.vague_power(a.order(), &(exponent - Rational::from(2))).end, times(2, order))
            }
            Ok(gap) => plus(on.vague_power(a.value.start, exponent).end, times(2, gap)),
            Err(_) if is_positive => return Ok(self.vague(on.vague_power(a.order(), exponent).end)),
            Err(stop) => return Err(stop),
        };
        let value = self.values.power(&a.value, exponent)?;
        let lower =
            match a.value.terms.is_empty() || exponent.small().is_some_and(|e| matches!(e.as_integer(), Some(2..=4))) {
                true => on.power(&a.value, &(exponent - one))?,
                false => on.div(&value, &a.value)?,
            };
        Ok(self.neglecting(value, a.tangent.times(on, &on.scaled(lower, &on.image(exponent)?)), neglected))
    }
}
