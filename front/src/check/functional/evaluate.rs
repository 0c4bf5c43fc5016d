//! The value of each part.

use odeseries::internals::Inspect;
use odeseries::{Rationals, Ring};
use odeseries_plan::functional::{Functional, Iterated, Part, PartId, Range};

use crate::check::laurent::{Arithmetic, Computed, EXACT, Value};
use crate::check::{Problem, numbers, parameter};

/// An infinite sum ends after so many terms in a row that are beyond its precision, and not falling back.
const RUN: usize = 12;

/// An order that no number of terms reaches, and that can be added many times.
const FAR: i64 = 1 << 40;

pub struct Evaluator<'a, R: Ring> {
    pub on: &'a Arithmetic<'a, R>,
    problem: &'a Problem,
    pub functional: &'a Functional,
    pub unknowns: &'a [Value<R>],
    /// The result of [`Functional::free_indices`].
    pub free: Vec<u32>,
    pub indices: [i64; u32::BITS as usize],
    pub factorials: Vec<R::Element>,
    point: Value<R>,
    /// The parts that have been evaluated, of those that depend on no index.
    values: Vec<Option<Value<R>>>,
}

impl<'a, R: Ring> Evaluator<'a, R> {
    pub fn new(
        on: &'a Arithmetic<'a, R>,
        problem: &'a Problem,
        functional: &'a Functional,
        unknowns: &'a [Value<R>],
    ) -> Computed<Self> {
        let mut evaluator = Evaluator {
            on,
            problem,
            functional,
            unknowns,
            free: functional.free_indices(),
            indices: Default::default(),
            factorials: Vec::new(),
            point: on.integer(0),
            values: vec![None; functional.parts.len()],
        };
        if let Some(point) = functional.point {
            evaluator.point = evaluator.value(point)?;
        }
        Ok(evaluator)
    }

    pub fn bind(&mut self, level: u32, index: i64) {
        self.indices[level as usize] = index;
    }

    pub fn value(&mut self, id: PartId) -> Computed<Value<R>> {
        if let Some(value) = &self.values[id as usize] {
            return Ok(value.clone());
        }
        let value = self.compute(id)?;
        self.values[id as usize] = (self.free[id as usize] == 0).then(|| value.clone());
        Ok(value)
    }

    fn distance(&mut self, id: PartId) -> Computed<Value<R>> {
        Ok(self.on.sub(&self.value(id)?, &self.point))
    }

    fn compute(&mut self, id: PartId) -> Computed<Value<R>> {
        let on = self.on;
        let number = |text: &str| numbers::read(on.ring, text).ok_or("this divides by zero in the ring");
        Ok(match *self.functional.part(id) {
            Part::Integer(value) => on.integer(value),
            Part::Decimal(ref text) => on.constant(number(text)?),
            Part::Index(level) => on.integer(self.indices[level as usize]),
            Part::Variable => on.add(&on.given(1, &[on.ring.one()], EXACT), &self.point),
            Part::Parameter(index) => parameter(self.problem, on, index as usize)?,
            Part::Unknown(index, order) => on.derivative(&self.unknowns[index as usize], order as usize),
            Part::Sum(ref terms) => terms.iter().try_fold(on.integer(0), |sum, &(minus, term)| {
                self.value(term).map(|term| if minus { on.sub(&sum, &term) } else { on.add(&sum, &term) })
            })?,
            Part::Product(f, g) => on.mul(&self.value(f)?, &self.value(g)?),
            Part::Quotient(f, g) => on.div(&self.value(f)?, &self.value(g)?)?,
            Part::Power(base, exponent) => self.power(base, exponent)?,
            Part::Call(function, f) => on.call(function.name(), &self.value(f)?, None)?,
            Part::Derivative(f) => on.derivative(&self.value(f)?, 1),
            Part::Integral(f) => on.integral(&self.value(f)?)?,
            Part::Convolution(f, g) => on.convolution(&self.value(f)?, &self.value(g)?)?,
            Part::Compose(f, g) => on.compose(&self.value(f)?, &self.distance(g)?)?,
            Part::Reversion(f) => on.add(&on.revert(&self.distance(f)?)?, &self.point),
            Part::Factorial(n) => self.whole(n).map(|n| self.factorial(n))?,
            Part::Binomial(n, k) => self.binomial(id, n, k)?,
            Part::Term(index) => self.term(index)?,
            Part::Iterated(iterated) => self.iterated(iterated)?,
        })
    }

    fn term(&mut self, index: PartId) -> Computed<Value<R>> {
        let (on, index) = (self.on, self.whole(index)?);
        match self.functional.conditions.iter().find(|given| given.1 == index) {
            Some(given) => self.value(given.2),
            None if index < 0 => Ok(on.given(0, &[], 0)),
            None => Ok(on.constant(on.coefficient(&self.unknowns[0], index))),
        }
    }

    fn power(&mut self, base: PartId, exponent: PartId) -> Computed<Value<R>> {
        let (on, base) = (self.on, self.value(base)?);
        let Some(exact) = self.exact(exponent) else {
            return on.call("exp", &on.mul(&self.value(exponent)?, &on.call("log", &base, None)?), None);
        };
        if base.valuation > 0 && exact > Rationals.zero() && exact.to_f64() * base.valuation as f64 > FAR as f64 {
            return Ok(on.given(0, &[], FAR));
        }
        let fraction = exact.small().and_then(|small| Some((small.numerator(), small.denominator().try_into().ok()?)));
        // Modulo a prime, the simplest fraction that the constant term stands for chooses its root.
        let simplest = Some(&base).filter(|_| !exact.is_integer()).and_then(|base| {
            let value = on.ring.describe(&on.coefficient(base, 0)).parse::<odeseries::Rational>().ok()?.small()?;
            Some((value.numerator(), value.denominator().try_into().ok()?))
        });
        on.rational_power(&base, fraction.ok_or("this exponent is too large")?, simplest)
    }

    fn iterated(&mut self, iterated: Iterated) -> Computed<Value<R>> {
        let (on, most) = (self.on, 64 * self.on.longest());
        let (first, step, count, is_finite) = match iterated.range {
            Range::Between(first, last) => {
                self.range(first, last).map(|range| (*range.start(), 1, range.count() as i64, true))?
            }
            Range::Upwards(first) => (self.whole(first)?, 1, most, false),
            Range::Downwards(first) => (self.whole(first)?, -1, most, false),
        };
        let (mut total, mut run, mut last) = (on.integer(iterated.is_product.into()), 0, 0);
        for index in (0..count).map(|place| first + step * place) {
            self.bind(iterated.level, index);
            let body = self.value(iterated.body)?;
            let change = if iterated.is_product { on.sub(&body, &on.integer(1)) } else { body.clone() };
            total = match iterated.weight {
                _ if iterated.is_product => on.mul(&total, &body),
                Some(weight) => on.add(&total, &on.mul(&self.value(weight)?, &body)),
                None => on.add(&total, &body),
            };
            let goal = total.precision.min(on.terms as i64 + 1);
            let order = on.first_nonzero(&change);
            run = if order.is_none_or(|order| order >= goal.max(last)) { run + 1 } else { 0 };
            last = order.unwrap_or(last);
            if run == RUN && !is_finite {
                return Ok(on.cut(total, goal));
            }
        }
        if is_finite { Ok(total) } else { Err("this has not converged".into()) }
    }
}
