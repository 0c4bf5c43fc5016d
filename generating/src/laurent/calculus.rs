//! Derivatives, integrals and the elementary functions.

use odeseries_runtime::internals::refusals;
use odeseries_runtime::{Error, Function, Rational, Ring, Series};

use super::arithmetic::Value;
use super::{Arithmetic, EXACT, Laurent, gcd, plus};
use crate::stop::{Outcome, Stop};

impl<R: Ring> Arithmetic<'_, R> {
    /// Each term times a factor that depends on its order.
    fn weighted(&self, a: &Value<R>, mut factor: impl FnMut(i64) -> R::Element) -> Value<R> {
        let terms = a.terms.iter().zip(0..).map(|(c, place)| self.ring.mul(c, &factor(a.start + place * a.step)));
        self.series(a.start, a.step, terms.collect(), a.end)
    }

    pub fn derivative(&self, a: &Value<R>) -> Value<R> {
        let derivative = self.weighted(a, |order| self.ring.integer(order)).shifted(-1);
        // The constant leaves no pole behind.
        if a.start == 0 && derivative.end < 0 { Laurent::vague(0) } else { derivative }
    }

    /// Refuses a pole, where the series is used in this way.
    pub fn check_regular(&self, a: &Value<R>, usage: &str) -> Outcome<()> {
        match a.terms.first() {
            _ if a.start >= 0 => Ok(()),
            None => Err(Stop::Unsettled),
            Some(lead) => {
                self.context.suspects(lead);
                Err(Stop::no_series(
                    format!("it is no power series: {usage} has a pole at the expansion point"),
                    "correct the formula, or give initial values with which the pole cancels",
                ))
            }
        }
    }

    /// `a` without the orders that its integral cannot have in the ring.
    fn integrable(&self, a: &Value<R>) -> Outcome<Value<R>> {
        self.check_regular(a, "the integrand")?;
        let reach = if a.terms.is_empty() { 0 } else { a.last() + 2 };
        let end = self.context.dividing(if a.end < EXACT { reach.max(a.end.min(self.width) + 1) } else { reach });
        Ok(self.window(a, 0, if end < self.context.divisible { EXACT } else { end - 1 }))
    }

    /// The integral with no constant term.
    pub fn integral(&self, a: &Value<R>) -> Outcome<Value<R>> {
        Ok(self.weighted(&self.integrable(a)?.shifted(1), |order| self.context.reciprocal(order)))
    }

    /// Each term times the product of `factor` over the orders after the first, up to its own.
    fn cumulated(&self, a: &Value<R>, factor: impl Fn(i64) -> R::Element) -> Value<R> {
        let (mut reached, mut product) = (a.start, self.ring.one());
        self.weighted(a, |order| {
            product = (reached + 1..=order).fold(product.clone(), |product, k| self.ring.mul(&product, &factor(k)));
            reached = order;
            product.clone()
        })
    }

    /// The integral of `a(t) b(x - t)` from 0 to `x`, which takes `x^i/i!` and `x^j/j!` to `x^(i+j+1)/(i+j+1)!`.
    pub fn convolution(&self, a: &Value<R>, b: &Value<R>) -> Outcome<Value<R>> {
        let (ring, a, b) = (self.ring, self.integrable(a)?, self.integrable(b)?);
        let [f, g] = [&a, &b].map(|operand| self.cumulated(operand, |k| ring.integer(k)));
        let product = self.integrable(&self.mul(&f, &g))?.shifted(1);
        if product.terms.is_empty() {
            return Ok(product);
        }
        let (low, high) = (a.start.min(b.start), a.start.max(b.start));
        let beta = (1..=low).fold(self.context.reciprocal(high + 1), |beta, k| {
            ring.mul(&ring.mul(&beta, &ring.integer(k)), &self.context.reciprocal(high + 1 + k))
        });
        Ok(self.scaled(self.cumulated(&product, |k| self.context.reciprocal(k)), &beta))
    }

    /// A function of a power series with a known constant term, in the largest step that it allows.
    fn mapped(&self, a: &Value<R>, map: impl Fn(&Series<R>) -> Result<Series<R>, Error>) -> Outcome<Value<R>> {
        let step = if a.terms.is_empty() { 0 } else { gcd(a.start, a.step) };
        let end = if step == 0 { a.end } else { a.end.min(plus(a.start, self.width)) };
        // Of a high power of the variable, only the first multiples are within reach.
        let count = if step == 0 { 1 } else { self.context.dividing((end - 1).min(2 * self.width) / step + 1) };
        let terms = (0..count).map(|place| self.coefficient(a, place * step)).collect();
        let end = if step == 0 { end } else { end.min(count * step) };
        Ok(self.series(0, step, map(&Series::computed(self.ring, terms))?.into_coefficients(), end))
    }

    /// `function(a)`.
    pub fn function(&self, function: Function, a: &Value<R>) -> Outcome<Value<R>> {
        self.check_regular(a, "its argument")?;
        let (ring, constant) = (self.ring, self.coefficient(a, 0));
        if a.end == 0 || self.context.suspects(&constant) {
            return Ok(Laurent::vague(0));
        }
        if function == Function::Log && a.start > 0 {
            return Err(Stop::no_series(
                "it is no power series: its argument vanishes at the expansion point",
                "divide the argument by its lowest power of the variable",
            ));
        }
        let hyperbolic = |subtracts| -> Outcome<_> {
            let growing = self.mapped(a, Series::exp)?;
            let decaying = self.div(&self.integer(1), &growing)?;
            self.div(&self.add(growing, &decaying, subtracts), &self.integer(2))
        };
        match function {
            Function::Exp => self.mapped(a, Series::exp),
            Function::Log => self.mapped(a, Series::log),
            Function::Sin => self.mapped(a, |a| Ok(a.sin_cos()?.0)),
            Function::Cos => self.mapped(a, |a| Ok(a.sin_cos()?.1)),
            Function::Tan => self.mapped(a, |a| a.sin_cos().and_then(|(sine, cosine)| sine.divide(&cosine))),
            Function::Sinh => hyperbolic(true),
            Function::Cosh => hyperbolic(false),
            Function::Tanh => self.div(&hyperbolic(true)?, &hyperbolic(false)?),
            _ => {
                let value = self.monomial(refusals::function(ring, function, &constant)?, 0);
                let rate = self.mul(&self.slope(function, a, &value)?, &self.derivative(a));
                Ok(self.add(self.integral(&rate)?, &value, false))
            }
        }
    }

    /// The derivative of `function` at `a`. Only the inverse functions ignore their `value` there.
    pub fn slope(&self, function: Function, a: &Value<R>, value: &Value<R>) -> Outcome<Value<R>> {
        let beside_one = |u: &Value<R>, subtracts| self.add(self.integer(1), &self.mul(u, u), subtracts);
        let (one, minus_one) = (self.integer(1), self.ring.integer(-1));
        let over_root = |subtracts| {
            let radicand = beside_one(a, subtracts);
            if radicand.start > 0 {
                return Err(Stop::no_series(
                    "it is taken at a branch point",
                    "expand about another point, or write it through a square root and `asin` at 0",
                ));
            }
            self.power(&radicand, &(Rational::from(-1) / Rational::from(2)))
        };
        match function {
            Function::Log => self.div(&one, a),
            Function::Sin => self.function(Function::Cos, a),
            Function::Cos => Ok(self.scaled(self.function(Function::Sin, a)?, &minus_one)),
            Function::Tan => Ok(beside_one(value, false)),
            Function::Sinh => self.function(Function::Cosh, a),
            Function::Cosh => self.function(Function::Sinh, a),
            Function::Tanh => Ok(beside_one(value, true)),
            Function::Asin => over_root(true),
            Function::Acos => Ok(self.scaled(over_root(true)?, &minus_one)),
            Function::Asinh => over_root(false),
            Function::Atan => self.div(&one, &beside_one(a, false)),
            Function::Atanh => self.div(&one, &beside_one(a, true)),
            _ => Ok(self.window(value, 0, EXACT)),
        }
    }
}
