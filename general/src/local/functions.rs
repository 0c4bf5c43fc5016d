//! Powers and the elementary functions, at poles and branch points too.

use odeseries_generating::laurent::{Arithmetic, EXACT, Laurent};
use odeseries_runtime::internals::refusals;
use odeseries_runtime::{Function, Rational, Rationals, Ring};

use super::{Attempt, Block, Blocks, Halt, Local, Series, unsupported};
use crate::symbolic::Exact;

/// Up to this exponent, a power is multiplied out whatever its base.
const MULTIPLIED: i64 = 64;

impl Local<'_> {
    /// The block's leading coefficient and order, and its sum of logarithms over that term.
    fn split<'b>(&self, a: &'b [Block]) -> Attempt<(&'b Block, Exact, i64, Blocks)> {
        let block = match a {
            [block] => block,
            [] => {
                return Err(self
                    .on
                    .div(&self.on.integer(1), &Laurent::ZERO)
                    .map_or_else(Halt::from, |_| Halt::Imprecise));
            }
            _ => return Err(unsupported("a divisor, a root or a logarithm has summands that grow in different ways")),
        };
        let (order, first) = (block.order(), &block.logs[0]);
        if block.logs[1..].iter().any(|series| series.start == order) {
            return Err(unsupported("a divisor, a root or a logarithm begins with a logarithm"));
        }
        let lead = first.terms.first().ok_or(Halt::Imprecise)?;
        let monomial = self.on.monomial(lead.clone(), order);
        let unit = block.logs.iter().map(|series| self.on.div(series, &monomial));
        Ok((block, lead.clone(), order, self.bare(unit.collect::<Result<_, _>>()?)))
    }

    /// `map(a)` for a bare `a` whose logarithms are all multiplied by positive powers, given `map` on power series.
    fn analytic(
        &self,
        a: &[Block],
        map: impl Fn(&Arithmetic<crate::Symbolic>, &Series) -> Attempt<Series>,
    ) -> Attempt<Blocks> {
        if let Some(series) = self.as_series(a) {
            return Ok(self.plain(map(&self.on, &series)?));
        }
        let (ring, constant) = (self.on.ring, self.on.coefficient(&a[0].logs[0], 0));
        let small = self.add(a.to_vec(), &self.constant(ring.neg(&constant)))?;
        let count = (self.on.width / small[0].order().max(1)).max(1) + 1;
        let short = Arithmetic::new(self.on.context, count);
        let taylor = map(&short, &short.series(0, 1, vec![constant, ring.one()], count))?;
        (0..count.min(taylor.end)).rev().try_fold(self.plain(Laurent::vague(0)), |sum, k| {
            self.add(self.mul(&sum, &small)?, &self.constant(self.on.coefficient(&taylor, k)))
        })
    }

    pub fn power(&self, a: &[Block], exponent: &Exact) -> Attempt<Blocks> {
        let (ring, rational) = (self.on.ring, exponent.as_rational());
        if let Some(count @ 0..=MULTIPLIED) = rational.and_then(|exponent| exponent.small()?.as_integer()) {
            return (0..count).try_fold(self.integer(1), |power, _| self.mul(&power, a));
        }
        let Some(rational) = rational else {
            return self.exp(&self.scaled(self.log(a)?, exponent));
        };
        if a.is_empty() && *rational > Rationals.zero() {
            return Ok(Vec::new());
        }
        let (block, lead, order, unit) = self.split(a)?;
        let growth = ring.mul(&ring.add(&block.exponent, &ring.integer(order)), exponent);
        let factor = self.factor(self.on.scaled(block.exponential.clone(), exponent), growth)?;
        let lead = self.plain(self.on.power(&self.on.monomial(lead, 0), rational)?);
        self.mul(&self.mul(&factor, &lead)?, &self.analytic(&unit, |on, unit| Ok(on.power(unit, rational)?))?)
    }

    pub fn div(&self, a: &[Block], b: &[Block]) -> Attempt<Blocks> {
        match self.as_series(a).zip(self.as_series(b)) {
            Some((a, b)) => Ok(self.plain(self.on.div(&a, &b)?)),
            None => self.mul(a, &self.power(b, &self.on.ring.integer(-1))?),
        }
    }

    pub fn log(&self, a: &[Block]) -> Attempt<Blocks> {
        let (ring, (block, lead, order, unit)) = (self.on.ring, self.split(a)?);
        let constant = match lead.as_rational().filter(|lead| **lead < Rationals.zero()) {
            Some(_) => ring.add(
                &refusals::function(ring, Function::Log, &ring.neg(&lead))?,
                &ring.mul(&ring.imaginary_unit(), &ring.pi()),
            ),
            None => refusals::function(ring, Function::Log, &lead)?,
        };
        let share = ring.rational(Rationals.one() / Rational::from(self.ramification));
        let growth = self.on.monomial(ring.mul(&ring.add(&block.exponent, &ring.integer(order)), &share), 0);
        let large =
            self.bare(vec![self.on.add(block.exponential.clone(), &self.on.monomial(constant, 0), false), growth]);
        self.add(large, &self.analytic(&unit, |on, unit| Ok(on.function(Function::Log, unit)?))?)
    }

    pub fn exp(&self, a: &[Block]) -> Attempt<Blocks> {
        let (on, ring) = (&self.on, self.on.ring);
        let too_fast = || unsupported("an exponential has an argument that grows like no power or logarithm");
        let logs = match a {
            [] => return Ok(self.integer(1)),
            [block] if block.is_bare() => &block.logs,
            _ => return Err(too_fast()),
        };
        if logs[0].end <= 0 {
            return Err(Halt::Imprecise);
        }
        if logs.iter().enumerate().skip(1).any(|(power, series)| series.start < i64::from(power > 1)) {
            return Err(too_fast());
        }
        let exponential = Laurent { end: EXACT, ..on.window(&logs[0], logs[0].start, 0) };
        let exponential = if exponential.terms.is_empty() { Laurent::ZERO } else { exponential };
        let growth = logs
            .get(1)
            .map_or(ring.zero(), |series| ring.mul(&on.coefficient(series, 0), &ring.integer(self.ramification)));
        let rest = logs.iter().enumerate().map(|(power, series)| on.window(series, i64::from(power > 0), EXACT));
        self.mul(
            &self.factor(exponential, growth)?,
            &self.analytic(&self.bare(rest.collect()), |on, a| Ok(on.function(Function::Exp, a)?))?,
        )
    }

    pub fn function(&self, function: Function, a: &[Block]) -> Attempt<Blocks> {
        use Function::*;
        let (ring, one) = (self.on.ring, self.integer(1));
        let half = ring.rational(Rationals.one() / Rational::from(2));
        let is_finite = |block: &Block| {
            block.is_bare() && block.order() >= 0 && block.logs[1..].iter().all(|series| series.start > 0)
        };
        let constant = a.first().map_or(ring.zero(), |block| self.on.coefficient(&block.logs[0], 0));
        let is_branch_point = matches!(function, Asin | Acos | Atanh) && ring.mul(&constant, &constant) == ring.one();
        let beside_one = |a: Blocks| self.add(a, &one);
        let hyperbolic = |a: &[Block], sign| {
            let decaying = self.scaled(self.exp(&self.negated(a.to_vec()))?, &ring.integer(sign));
            Ok::<_, Halt>(self.scaled(self.add(self.exp(a)?, &decaying)?, &half))
        };
        let right_angle = || self.constant(ring.mul(&ring.pi(), &half));
        match function {
            Exp => self.exp(a),
            Log => self.log(a),
            _ if a.iter().all(is_finite) && !is_branch_point => self.analytic(a, |on, a| Ok(on.function(function, a)?)),
            Sinh => hyperbolic(a, -1),
            Cosh => hyperbolic(a, 1),
            Sin => Ok(self.scaled(
                hyperbolic(&self.scaled(a.to_vec(), &ring.imaginary_unit()), -1)?,
                &ring.neg(&ring.imaginary_unit()),
            )),
            Cos => hyperbolic(&self.scaled(a.to_vec(), &ring.imaginary_unit()), 1),
            Atan | Asinh | Asin if self.split(a)?.1.is_negative() => {
                Ok(self.negated(self.function(function, &self.negated(a.to_vec()))?))
            }
            Atan if self.as_series(a).is_some() => {
                self.add(self.negated(self.function(Atan, &self.div(&one, a)?)?), &right_angle())
            }
            Asinh => self.log(&self.add(self.power(&beside_one(self.mul(a, a)?)?, &half)?, a)?),
            Atanh if is_branch_point => {
                let ratio = self.div(&beside_one(a.to_vec())?, &beside_one(self.negated(a.to_vec()))?)?;
                Ok(self.scaled(self.log(&ratio)?, &half))
            }
            Asin if is_branch_point && a.iter().all(is_finite) => {
                let cosine = self.power(&beside_one(self.negated(self.mul(a, a)?))?, &half)?;
                self.add(self.negated(self.function(Asin, &cosine)?), &right_angle())
            }
            Acos => self.add(self.negated(self.function(Asin, a)?), &right_angle()),
            _ => Err(unsupported(&format!("`{}` is not expanded where its argument is infinite", function.name()))),
        }
    }
}
