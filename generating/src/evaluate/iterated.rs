//! Sums and products over an index.

use odeseries_plan::functional::{Iterated, Part, PartId, Range};
use odeseries_runtime::{ErrorKind, Function, Ring};

use super::growth::{Growth, PATIENCE, Trend, is_monotone};
use super::{Evaluator, Shared};
use crate::dual::Dual;
use crate::laurent::{EXACT, Laurent, plus};
use crate::stop::{Outcome, Stop};

/// The most terms of all sums and products in one evaluation, beside a few for each order.
const MOST_STEPS: u64 = 100_000_000;

/// A finite sum or product, to be extended when only its last index rises.
pub struct Partial<E> {
    stamp: u64,
    range: std::ops::RangeInclusive<i64>,
    total: Dual<E>,
}

impl<R: Ring> Evaluator<'_, R> {
    /// Gives an index its next value.
    pub(super) fn step(&mut self, level: u32, index: i64) -> Outcome<()> {
        self.bind(level, index);
        if self.assignments > MOST_STEPS + 16 * self.calculus.values.width as u64 {
            let cause = format!("the sums and products have more than {MOST_STEPS} terms in all");
            return Err(Stop::refusal(
                ErrorKind::Limit,
                cause,
                "ask for fewer terms, or write an inner sum in closed form",
            ));
        }
        Ok(())
    }

    /// Joins one more term, whose `body` is known, to the `total`.
    fn join(&mut self, total: Dual<R::Element>, iterated: Iterated, body: &Shared<R>) -> Outcome<Dual<R::Element>> {
        let weight = iterated.weight.map(|weight| self.value(weight)).transpose()?;
        Ok(match weight {
            _ if iterated.is_product => self.calculus.mul(&total, body),
            Some(weight) => self.calculus.add(total, &self.calculus.mul(&weight, body), false),
            None => self.calculus.add(total, body, false),
        })
    }

    pub(super) fn iterated(&mut self, id: PartId, iterated: Iterated) -> Outcome<Dual<R::Element>> {
        let range = match iterated.range {
            Range::Between(first, last) => self.range(first, last)?,
            Range::Upwards(first) => return self.whole(first).and_then(|first| self.infinite(iterated, first, 1)),
            Range::Downwards(first) => return self.whole(first).and_then(|first| self.infinite(iterated, first, -1)),
        };
        let read = [iterated.body].into_iter().chain(iterated.weight).map(|part| self.setting.free[part as usize]);
        let stamp = self.stamp(read.fold(0, |all, levels| all | levels) & !(1 << iterated.level));
        let earlier = self.partial.remove(&id).filter(|earlier| {
            earlier.stamp == stamp && earlier.range.start() == range.start() && earlier.range.end() <= range.end()
        });
        let (next, mut total) = match earlier {
            Some(earlier) => (*range.start().max(&(earlier.range.end() + 1)), earlier.total),
            None => (*range.start(), self.calculus.integer(iterated.is_product.into())),
        };
        for index in next..=*range.end() {
            self.step(iterated.level, index)?;
            let body = self.value(iterated.body)?;
            total = self.join(total, iterated, &body)?;
        }
        self.partial.insert(id, Partial { stamp, range, total: total.clone() });
        Ok(total)
    }

    /// A product goes through the sum of its factors' logarithms, each of which costs only as much as it has terms.
    fn infinite(&mut self, iterated: Iterated, first: i64, direction: i64) -> Outcome<Dual<R::Element>> {
        let (context, width) = (self.calculus.values.context, self.calculus.values.width);
        let has_logarithms = iterated.is_product && context.ring.is_exact() && 2 * width < context.divisible;
        let (mut total, mut logarithms) =
            (self.calculus.integer(iterated.is_product.into()), Dual::plain(Laurent::ZERO));
        let (mut growth, mut index) = (Growth::default(), first);
        let goal = loop {
            self.step(iterated.level, index)?;
            let body = self.value(iterated.body)?;
            let excess =
                iterated.is_product.then(|| self.calculus.add((*body).clone(), &self.calculus.integer(1), true));
            let term = excess.as_ref().unwrap_or(&body);
            if has_logarithms && term.order() > 0 {
                logarithms = self.calculus.add(logarithms, &self.calculus.function(Function::Log, &body)?, false);
            } else {
                total = self.join(total, iterated, &body)?;
            }
            let lowest = if total.order() < EXACT { total.order() } else { 0 };
            let goal = match iterated.is_product {
                true => plus(total.value.end, -lowest).min(logarithms.value.end).min(width),
                false => total.value.end.min(plus(lowest, width)),
            };
            let trend = growth.observe(term.order(), goal);
            if let (1..=2, Some(lead)) = (growth.stalled, term.value.terms.first()) {
                context.suspects(lead);
            }
            match trend {
                Trend::Open => {}
                Trend::Converged if self.has_turned(iterated, index - 2 * direction, direction)? => break goal,
                Trend::Stalled if self.has_turned(iterated, index - PATIENCE as i64 * direction, direction)? => {
                    return Err(diverges(iterated, term));
                }
                _ => growth = Growth::default(),
            }
            index += direction;
        };
        if !iterated.is_product {
            return Ok(total.cut(goal));
        }
        let rest = self.calculus.function(Function::Exp, &logarithms.cut(goal))?;
        Ok(self.calculus.mul(&total, &rest))
    }

    /// Whether every polynomial exponent in the terms is monotone from this index on.
    fn has_turned(&mut self, iterated: Iterated, index: i64, direction: i64) -> Outcome<bool> {
        let (functional, free) = (self.functional, &self.setting.free);
        let exponents = functional.within(iterated.body).filter_map(|(_, part)| match *part {
            Part::Power(_, exponent) if free[exponent as usize] >> iterated.level == 1 => Some(exponent),
            _ => None,
        });
        for exponent in exponents {
            let values = (0..6).map(|step| {
                self.bind(iterated.level, index + step * direction);
                self.whole(exponent).ok().map(i128::from)
            });
            if values
                .collect::<Option<Vec<_>>>()
                .and_then(|values| values.try_into().ok())
                .is_some_and(|v| !is_monotone(v))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The refusal of terms that stay at the order of `term`, unless the unknown rests may yet cancel that.
fn diverges<E: Clone>(iterated: Iterated, term: &Dual<E>) -> Stop {
    if term.value.terms.is_empty() || term.tangent.order() <= term.value.start {
        return Stop::Unsettled;
    }
    let what = if iterated.is_product { "its factors, less 1," } else { "its terms" };
    Stop::no_series(
        format!("it does not converge as a formal series: the orders of {what} do not grow"),
        "give the index a finite range, or write the result in closed form",
    )
}
