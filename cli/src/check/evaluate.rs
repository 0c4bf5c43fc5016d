//! The value of the parsed text at a solution.

use std::collections::HashMap;

use odeseries::Ring;
use odeseries_compiler::syntax::{Expression, ExpressionId, Source, Span};

use super::exponent::{self, Fraction};
use super::laurent::{Arithmetic, Computed, Value};

type Values<R> = HashMap<ExpressionId, Value<R>>;

/// The value of every side of an equation and of every initial value.
pub fn roots<R: Ring>(
    arithmetic: &Arithmetic<R>,
    source: &Source,
    unknowns: &[Value<R>],
) -> Result<Values<R>, (String, Span)> {
    let mut evaluator = Evaluator {
        arithmetic,
        fractions: exponent::fractions(source),
        unknowns,
        variable: arithmetic.polynomial(vec![arithmetic.ring.zero(), arithmetic.ring.integer(1)]),
        values: HashMap::new(),
    };
    if let Some(point) = source.point {
        evaluator.within(source, &source.expressions[point].1)?;
        let point = evaluator.take(point);
        evaluator.variable = arithmetic.add(&evaluator.variable, &point);
    }
    evaluator.within(source, &(0..usize::MAX))?;
    Ok(evaluator.values)
}

struct Evaluator<'a, R: Ring> {
    arithmetic: &'a Arithmetic<'a, R>,
    fractions: Vec<Option<Fraction>>,
    unknowns: &'a [Value<R>],
    variable: Value<R>,
    /// The subexpressions that nothing has used yet.
    values: Values<R>,
}

impl<R: Ring> Evaluator<'_, R> {
    /// Evaluates the subexpressions in a part of the text.
    fn within(&mut self, source: &Source, part: &Span) -> Result<(), (String, Span)> {
        for (id, (expression, span)) in source.expressions.iter().enumerate() {
            if part.start <= span.start && span.end <= part.end {
                let value = self.evaluate(expression).map_err(|cause| (cause, span.clone()))?;
                self.values.insert(id, value);
            }
        }
        Ok(())
    }

    /// Frees an operand as it is used, since a long equation has many and each may be large.
    fn take(&mut self, id: ExpressionId) -> Value<R> {
        self.values.remove(&id).expect("an operand precedes its only use")
    }

    fn evaluate(&mut self, expression: &Expression) -> Computed<Value<R>> {
        let arithmetic = self.arithmetic;
        Ok(match *expression {
            Expression::Number { ref digits, exponent } => self.number(digits, exponent)?,
            Expression::Variable => self.variable.clone(),
            Expression::Parameter(_) => return Err("a parameter has no value".into()),
            Expression::Unknown { index, order } => arithmetic.derivative(&self.unknowns[index], order),
            Expression::Sum(ref terms) => terms.iter().fold(arithmetic.integer(0), |sum, &(negative, term)| {
                let term = self.take(term);
                if negative { arithmetic.sub(&sum, &term) } else { arithmetic.add(&sum, &term) }
            }),
            Expression::Product(a, b) => arithmetic.mul(&self.take(a), &self.take(b)),
            Expression::Quotient(a, b) => arithmetic.div(&self.take(a), &self.take(b))?,
            Expression::Power(a, b) => {
                let (base, exponent) = (self.take(a), self.take(b));
                match self.fractions[b] {
                    Some(fraction) => arithmetic.rational_power(&base, fraction)?,
                    None => arithmetic.call("exp", &arithmetic.mul(&exponent, &arithmetic.call("log", &base)?))?,
                }
            }
            Expression::Call(name, argument) => arithmetic.call(name, &self.take(argument))?,
            Expression::Derivative(operand) => arithmetic.derivative(&self.take(operand), 1),
        })
    }

    fn number(&self, digits: &str, exponent: i32) -> Computed<Value<R>> {
        let (arithmetic, ring) = (self.arithmetic, self.arithmetic.ring);
        let integer = digits.bytes().fold(ring.zero(), |value, digit| {
            ring.add(&ring.mul(&value, &ring.integer(10)), &ring.integer((digit - b'0').into()))
        });
        let scale = arithmetic.rational_power(&arithmetic.integer(10), (exponent.into(), 1))?;
        Ok(arithmetic.mul(&arithmetic.polynomial(vec![integer]), &scale))
    }
}
