//! The chain rule: for calculus, the elementary functions, composition and reversion.

use odeseries_runtime::{Function, Ring};

use super::{Calculus, Dual, Tangent, Value};
use crate::laurent::{EXACT, plus, times};
use crate::stop::{Outcome, Stop};

impl<R: Ring> Calculus<'_, R> {
    pub fn derivative(&self, a: &Value<R>) -> Value<R> {
        Dual { value: self.values.derivative(&a.value), tangent: a.tangent.derivative(&self.tangents) }.cut(EXACT)
    }

    /// Waits until the tangent has no pole that might cancel one of the value.
    fn check_settled(&self, a: &Value<R>) -> Outcome<()> {
        if a.tangent.order() < 0 { Err(Stop::Unsettled) } else { Ok(()) }
    }

    pub fn integral(&self, a: &Value<R>) -> Outcome<Value<R>> {
        self.check_settled(a)?;
        let end = if a.tangent.0.is_empty() { EXACT } else { self.reach_of_integrals() };
        Ok(Dual { value: self.values.integral(&a.value)?, tangent: a.tangent.integral(&self.tangents) }.cut(end))
    }

    /// The order up to which the rests can be integrated.
    fn reach_of_integrals(&self) -> i64 {
        self.values.context.dividing(self.values.width);
        self.values.context.divisible
    }

    pub fn convolution(&self, a: &Value<R>, b: &Value<R>) -> Outcome<Value<R>> {
        self.check_settled(a).and(self.check_settled(b))?;
        let (on, value) = (&self.tangents, self.values.convolution(&a.value, &b.value)?);
        let tangent = a.tangent.convolution(on, &b.value).plus(on, &b.tangent.convolution(on, &a.value), false);
        let known =
            |f: &Value<R>, g: &Value<R>| plus(f.tangent.order(), g.value.end.min(plus(g.value.start, on.width)));
        let end = plus(known(a, b).min(known(b, a)), 1).min(self.reach_of_integrals());
        Ok(self.neglecting(value, tangent, plus(plus(a.tangent.order(), b.tangent.order()), 1)).cut(end))
    }

    pub fn function(&self, function: Function, a: &Value<R>) -> Outcome<Value<R>> {
        self.check_settled(a)?;
        let order = a.tangent.order();
        if order == 0 {
            return Ok(self.vague(0));
        }
        let (on, value) = (&self.tangents, self.values.function(function, &a.value)?);
        if order >= EXACT {
            return Ok(Dual::plain(value));
        }
        let tangent = a.tangent.times(on, &on.slope(function, &a.value, &value)?);
        Ok(self.neglecting(value, tangent, times(2, order)))
    }

    /// Refuses a series that does not vanish at the point, for this reason.
    fn check_vanishing(&self, g: &Value<R>, cause: &str) -> Outcome<()> {
        match g.value.terms.first() {
            _ if g.order() > 0 => Ok(()),
            Some(lead) if g.value.start < g.tangent.order() => {
                self.values.context.suspects(lead);
                Err(Stop::no_series(
                    cause,
                    "a series about one point says nothing of values near another: substitute only what fixes the point",
                ))
            }
            _ => Err(Stop::Unsettled),
        }
    }

    /// `f(g)`, where both are in the distance from the point.
    pub fn compose(&self, f: &Value<R>, g: &Value<R>) -> Outcome<Value<R>> {
        self.check_vanishing(g, "it moves the expansion point")?;
        let (on, own, inner) = (&self.tangents, f.tangent.order(), g.tangent.order());
        if f.order() < 0 && (own < 0 || inner <= g.value.start) {
            return Err(Stop::Unsettled);
        }
        let value = self.values.compose(&f.value, &g.value)?;
        // At a higher power, the rest of `f` comes later than the terms that a step can find.
        let is_linear = g.value.start == 1 && !g.value.terms.is_empty();
        let mut tangent = if is_linear { f.tangent.composition(on, &g.value) } else { Tangent::ZERO };
        let end = if is_linear { plus(own, (g.value.end - 1).min(on.width)) } else { EXACT };
        let mut neglected = if is_linear { EXACT } else { times(own, g.value.start) };
        if inner < EXACT {
            tangent = tangent.plus(on, &g.tangent.times(on, &on.compose(&on.derivative(&f.value), &g.value)?), false);
            let derived = |order: i64, count: i64| match order {
                ..0 => times(order - count, g.order()),
                _ => times(plus(order, -count).max(0), g.order()),
            };
            neglected = neglected.min(plus(derived(own, 1), inner));
            neglected = neglected.min(plus(derived(f.value.start, 2), times(2, inner)));
        }
        Ok(self.neglecting(value, tangent, neglected).cut(end))
    }

    /// The inverse of `f` under composition, where both are in the distance from the point.
    pub fn revert(&self, f: &Value<R>) -> Outcome<Value<R>> {
        let (on, order) = (&self.tangents, f.tangent.order());
        match self.check_vanishing(f, "it reverts a series that moves the expansion point") {
            Err(Stop::Unsettled) => return Ok(self.vague(1)),
            checked => checked?,
        }
        if order == 1 || f.value.end == 1 {
            return Ok(self.vague(1));
        }
        if f.value.start > 1 {
            return Err(Stop::no_series("it reverts a series that has no linear term", "revert a root of it instead"));
        }
        let value = self.values.revert(&f.value)?;
        let slope = on.scaled(on.derivative(&value), &on.ring.integer(-1));
        let (tangent, end) = (f.tangent.composition(on, &value).times(on, &slope), plus(order, on.width));
        Ok(self.neglecting(value, tangent, plus(times(2, order), -1)).cut(end))
    }
}
