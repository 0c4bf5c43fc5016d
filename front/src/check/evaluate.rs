//! The value of the parsed text at a solution.

use std::collections::HashMap;

use odeseries::Ring;
use odeseries_compiler::syntax::{Expression, ExpressionId, Span};

use super::fractions::{self, Fraction};
use super::laurent::{Arithmetic, Computed, EXACT, Value};
use super::ramified::Ramification;
use super::{Problem, numbers, parameter};

pub type Values<R> = HashMap<ExpressionId, Value<R>>;

const NO_INVERSE: &str = "this divides by zero in the ring";

/// The value of every side of an equation and of every initial value, or of a smaller `part` of the text.
pub fn roots<R: Ring>(
    arithmetic: &Arithmetic<R>,
    problem: &Problem,
    unknowns: &[Value<R>],
    by: &Ramification<R::Element>,
    part: &Span,
) -> Result<Values<R>, (String, Span)> {
    let source = &problem.source;
    let constants = fractions::constants(source);
    let mut evaluator = Evaluator {
        arithmetic,
        problem,
        at_point: fractions::at_point(source, &constants),
        constants,
        unknowns,
        by,
        variable: arithmetic.ramified(arithmetic.given(1, &[arithmetic.ring.one()], EXACT), by),
        values: HashMap::new(),
    };
    if let Some(point) = source.point {
        evaluator.within(&source.expressions[point].1)?;
        let point = evaluator.take(point).map_err(|cause| (cause, source.expressions[point].1.clone()))?;
        evaluator.variable = arithmetic.add(&evaluator.variable, &point);
    }
    evaluator.within(part)?;
    let whole = |(id, value): (ExpressionId, Option<_>)| {
        Ok((id, value.ok_or_else(|| (NO_INVERSE.to_owned(), source.expressions[id].1.clone()))?))
    };
    evaluator.values.into_iter().map(whole).collect()
}

struct Evaluator<'a, R: Ring> {
    arithmetic: &'a Arithmetic<'a, R>,
    problem: &'a Problem,
    constants: Vec<Option<Fraction>>,
    at_point: Vec<Option<Fraction>>,
    unknowns: &'a [Value<R>],
    by: &'a Ramification<R::Element>,
    variable: Value<R>,
    /// The subexpressions that nothing has used yet. A fraction may have no image, and still serve as an exponent.
    values: HashMap<ExpressionId, Option<Value<R>>>,
}

impl<R: Ring> Evaluator<'_, R> {
    /// Evaluates the subexpressions in a part of the text.
    fn within(&mut self, part: &Span) -> Result<(), (String, Span)> {
        for (id, (expression, span)) in self.problem.source.expressions.iter().enumerate() {
            if part.start <= span.start && span.end <= part.end {
                let value = self.evaluate(expression);
                let value = match self.constants[id] {
                    Some(fraction) => self.arithmetic.image(fraction).map(|c| self.arithmetic.constant(c)),
                    None => Some(value.map_err(|cause| (cause, span.clone()))?),
                };
                self.values.insert(id, value);
            }
        }
        Ok(())
    }

    /// Frees an operand as it is used, since a long equation has many and each may be large.
    fn take(&mut self, id: ExpressionId) -> Computed<Value<R>> {
        self.values.remove(&id).expect("an operand precedes its only use").ok_or_else(|| NO_INVERSE.into())
    }

    fn evaluate(&mut self, expression: &Expression) -> Computed<Value<R>> {
        let arithmetic = self.arithmetic;
        let number = |text: &str| numbers::read(arithmetic.ring, text).ok_or(NO_INVERSE);
        Ok(match *expression {
            Expression::Number { ref digits, exponent } => {
                arithmetic.constant(number(&format!("{digits}e{exponent}"))?)
            }
            Expression::Variable => self.variable.clone(),
            Expression::Parameter(index) => arithmetic.ramified(parameter(self.problem, arithmetic, index)?, self.by),
            Expression::Unknown { index, order } => {
                arithmetic.ramified(arithmetic.derivative(&self.unknowns[index], order), self.by)
            }
            // Every operand is taken before an error returns, so that none is left to pass for a whole side.
            Expression::Sum(ref terms) => {
                let mut sum: Computed<_> = Ok(arithmetic.integer(0));
                for &(negative, term) in terms {
                    let term = self.take(term);
                    sum = sum.and_then(|sum| {
                        Ok(if negative { arithmetic.sub(&sum, &term?) } else { arithmetic.add(&sum, &term?) })
                    });
                }
                sum?
            }
            Expression::Product(a, b) => {
                let (a, b) = (self.take(a), self.take(b));
                arithmetic.mul(&a?, &b?)
            }
            Expression::Quotient(a, b) => {
                let (a, b) = (self.take(a), self.take(b));
                arithmetic.div(&a?, &b?)?
            }
            Expression::Power(a, b) => {
                let (base, exponent) = (self.take(a), self.take(b));
                match self.constants[b] {
                    Some(fraction) => arithmetic.rational_power(&base?, fraction, self.at_point[a])?,
                    None => arithmetic.call(
                        "exp",
                        &arithmetic.mul(&exponent?, &arithmetic.call("log", &base?, None)?),
                        None,
                    )?,
                }
            }
            Expression::Call(name, argument) => {
                arithmetic.call(name, &self.take(argument)?, self.at_point[argument])?
            }
            Expression::Derivative(operand) => arithmetic
                .div(&arithmetic.derivative(&self.take(operand)?, 1), &arithmetic.derivative(&self.variable, 1))?,
            Expression::Operation(..) => return Err("this is no part of a differential equation".into()),
        })
    }
}
