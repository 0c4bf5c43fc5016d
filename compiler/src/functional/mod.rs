//! From the parsed tree to the parts of a functional equation. Equal parts are shared, and nothing is simplified.

mod kernel;

use std::borrow::Cow;
use std::collections::HashMap;

use odeseries_plan::Function;
use odeseries_plan::functional::{Functional, Given, Iterated, Part, PartId, Range, Sequence};

use crate::syntax::{Expression, ExpressionId, Operator, Source, limits};
use crate::{Diagnostic, functions};

type Lowered<T = PartId> = Result<T, Diagnostic>;

/// The bit of the variable among those of the dummies, in what an expression depends on.
const VARIABLE: u32 = 1 << 30;
/// The bit of the parameters, which may be series.
const PARAMETER: u32 = 1 << 31;

/// Any text as the parts of a functional equation, and each leading term with its unknown.
///
/// # Errors
/// Something in it is too large, or an integral or a term is of a kind that is not solved.
pub fn lower(source: &Source) -> Lowered<(Functional, Vec<(usize, PartId)>)> {
    let mut pass =
        Lowering { source, reads: dependencies(source)?, parts: Vec::new(), depths: Vec::new(), known: HashMap::new() };
    let mut equations = Vec::new();
    for equation in &source.equations {
        let left = pass.part(equation.left, Reading::Plain)?;
        let right = equation.right.map(|right| pass.part(right, Reading::Plain)).transpose()?;
        equations.push(right.map_or(left, |right| pass.push(Part::Sum(vec![(false, left), (true, right)].into()))));
    }
    if let (Some(_), Some(second)) = (&source.sequence, source.equations.get(1)) {
        return Err(Diagnostic::new("a recurrence is one equation for one sequence", second.span.clone())
            .help("remove this one, or write equations for the generating functions"));
    }
    let leading = source.leading.iter().map(|&(unknown, term)| Ok((unknown, pass.part(term, Reading::Plain)?)));
    let leading = leading.collect::<Lowered<_>>()?;
    let derivatives = source.conditions.iter().map(|given| (given.unknown, given.order as i64, given.value));
    let terms = source.sequence.iter().flat_map(|sequence| &sequence.terms).map(|&(index, value)| (0, index, value));
    let conditions = derivatives
        .chain(terms)
        .map(|(unknown, order, value)| Ok(Given(unknown as u32, order, pass.part(value, Reading::Plain)?)));
    let names = |names: &[String]| names.iter().cloned().map(Cow::Owned).collect();
    let functional = Functional {
        conditions: conditions.collect::<Lowered<_>>()?,
        point: source.point.map(|point| pass.part(point, Reading::Plain)).transpose()?,
        parts: pass.parts.into(),
        equations: equations.into(),
        sequence: source.sequence.as_ref().map(|own| Sequence { index: own.index.clone().into(), first: own.first }),
        variable: source.variable.clone().into(),
        unknowns: names(&source.unknowns),
        parameters: names(&source.parameters),
    };
    Ok((functional, leading))
}

fn too_deep(source: &Source, id: ExpressionId) -> Diagnostic {
    Diagnostic::new(
        format!("more than {} operations are inside one another", limits::DEPTH),
        source.expressions[id].1.clone(),
    )
    .help("name an inner part with an equation of its own, or write a long product with Product_{k=1..n}")
}

/// What each expression depends on. This also bounds the depth of every recursion over the tree.
fn dependencies(source: &Source) -> Lowered<Vec<u32>> {
    let (mut reads, mut depths) = (Vec::<u32>::new(), Vec::<usize>::new());
    for (id, (expression, _)) in source.expressions.iter().enumerate() {
        let operands = expression.operands();
        let all = operands.iter().fold(0, |all, &operand| all | reads[operand]);
        reads.push(match *expression {
            Expression::Variable | Expression::Unknown { .. } => VARIABLE,
            Expression::Parameter(_) => PARAMETER,
            Expression::Operation(Operator::Dummy(level), _) => 1 << level,
            Expression::Operation(Operator::Definite(level), _) => all & !(1 << level),
            Expression::Operation(Operator::Compose, _) => reads[operands[1]] | PARAMETER,
            _ => all,
        });
        depths.push(1 + operands.iter().map(|&operand| depths[operand]).fold(0, usize::max));
        if depths[id] > limits::DEPTH {
            return Err(too_deep(source, id));
        }
    }
    Ok(reads)
}

/// What the variable stands for.
#[derive(Clone, Copy, PartialEq)]
enum Reading {
    /// Itself. So does a dummy, in what has no other variable.
    Plain,
    /// This part.
    Substituted(PartId),
    /// The variable's place is taken by its difference from a dummy.
    Difference,
}

struct Lowering<'a> {
    source: &'a Source,
    reads: Vec<u32>,
    parts: Vec<Part>,
    depths: Vec<usize>,
    known: HashMap<Part, PartId>,
}

impl<'a> Lowering<'a> {
    fn expression(&self, id: ExpressionId) -> &'a Expression {
        &self.source.expressions[id].0
    }

    fn refusal(&self, id: ExpressionId, cause: impl Into<String>, help: impl Into<String>) -> Diagnostic {
        Diagnostic::new(cause, self.source.expressions[id].1.clone()).help(help)
    }

    fn push(&mut self, part: Part) -> PartId {
        *self.known.entry(part).or_insert_with_key(|part| {
            self.depths
                .push(1 + part.operands().iter().map(|&operand| self.depths[operand as usize]).fold(0, usize::max));
            self.parts.push(part.clone());
            (self.parts.len() - 1) as PartId
        })
    }

    fn part(&mut self, id: ExpressionId, reading: Reading) -> Lowered {
        if reading == Reading::Difference
            && let Some(is_reversed) = self.difference(id)
        {
            let variable = self.push(Part::Variable);
            return Ok(if is_reversed { self.push(Part::Sum(vec![(true, variable)].into())) } else { variable });
        }
        let part = match *self.expression(id) {
            Expression::Number { ref digits, exponent } => match (digits.parse(), exponent) {
                (Ok(value), 0) => Part::Integer(value),
                _ => Part::Decimal(format!("{digits}e{exponent}").into()),
            },
            Expression::Variable if self.source.sequence.is_some() => {
                let name = &self.source.variable;
                return Err(self.refusal(
                    id,
                    format!("a recurrence has no variable `{name}`"),
                    format!("give `{name}` a value as a parameter"),
                ));
            }
            Expression::Variable => match reading {
                Reading::Substituted(part) => return Ok(part),
                _ => Part::Variable,
            },
            Expression::Parameter(index) => Part::Parameter(index as u32),
            Expression::Unknown { index, order } => Part::Unknown(index as u32, order as u32),
            Expression::Sum(ref terms) => Part::Sum(
                terms.iter().map(|&(minus, term)| Ok((minus, self.part(term, reading)?))).collect::<Lowered<_>>()?,
            ),
            Expression::Product(f, g) => Part::Product(self.part(f, reading)?, self.part(g, reading)?),
            Expression::Quotient(f, g) => Part::Quotient(self.part(f, reading)?, self.part(g, reading)?),
            Expression::Power(f, g) => Part::Power(self.part(f, reading)?, self.part(g, reading)?),
            Expression::Call(name, f) => self.part(f, reading).map(|argument| self.call(name, argument))?,
            Expression::Derivative(_) if self.source.sequence.is_some() => {
                return Err(self.refusal(
                    id,
                    "a recurrence has no derivatives",
                    "write a difference, as in a(n) - a(n-1)",
                ));
            }
            Expression::Derivative(f) => Part::Derivative(self.part(f, reading)?),
            Expression::Operation(operator, ref operands) => return self.operation(id, operator, operands, reading),
        };
        Ok(self.push(part))
    }

    fn call(&mut self, name: &str, argument: PartId) -> Part {
        let call = |name| Part::Call(Function::named(name).expect("calls hold canonical names"), argument);
        match functions::as_quotient(name) {
            Some((dividend, divisor)) => {
                Part::Quotient(self.push(dividend.map_or(Part::Integer(1), call)), self.push(call(divisor)))
            }
            None if name == functions::SQRT => {
                let half = Part::Quotient(self.push(Part::Integer(1)), self.push(Part::Integer(2)));
                Part::Power(argument, self.push(half))
            }
            None => call(name),
        }
    }

    fn operation(
        &mut self,
        id: ExpressionId,
        operator: Operator,
        operands: &[ExpressionId],
        reading: Reading,
    ) -> Lowered {
        let part = match (operator, operands) {
            (Operator::Index(level), _) => Part::Index(level),
            (Operator::Dummy(_), _) => Part::Variable,
            (Operator::Compose, &[outer, inner]) => {
                let (inner, outer) = (self.part(inner, reading)?, self.definition(outer).unwrap_or(outer));
                // A formula has a value anywhere, and a series only near its point.
                let reading = if self.is_formula(outer) { Reading::Substituted(inner) } else { Reading::Plain };
                let outer = self.part(outer, reading)?;
                let composed = if reading == Reading::Plain { self.composed(outer, inner) } else { outer };
                return if self.depths[composed as usize] > limits::DEPTH {
                    Err(too_deep(self.source, id))
                } else {
                    Ok(composed)
                };
            }
            (Operator::Integral, &[integrand, variable]) => {
                let is_variable = matches!(
                    self.expression(variable),
                    Expression::Variable | Expression::Operation(Operator::Dummy(_), _)
                );
                if !is_variable || self.reads[integrand] & !PARAMETER & !self.reads[variable] != 0 {
                    let name = &self.source.variable;
                    let help = format!("integrate in `{name}`, or from the expansion point up to `{name}`");
                    return Err(self.refusal(id, "this integral is not in the variable of its integrand", help));
                }
                self.part(variable, reading)?;
                Part::Integral(self.part(integrand, reading)?)
            }
            (Operator::Definite(level), &[upper, integrand]) => return self.definite(id, level, upper, integrand),
            (Operator::Reversion, &[f]) => Part::Reversion(self.part(f, reading)?),
            (Operator::Factorial, &[n]) => Part::Factorial(self.part(n, reading)?),
            (Operator::Binomial, &[n, k]) => Part::Binomial(self.part(n, reading)?, self.part(k, reading)?),
            (Operator::Term, &[index]) if matches!(self.slope(index), Some(0 | 1)) => {
                Part::Term(self.part(index, reading)?)
            }
            (Operator::Term, _) => {
                let cause = "a term's index must be the recurrence's own, plus or minus a whole number";
                return Err(self.refusal(
                    id,
                    cause,
                    "write an equation for the generating function instead, where A(x^2) halves the index",
                ));
            }
            (Operator::Iterated { is_product, level, descends }, [limits @ .., body]) => {
                let range = match *limits {
                    [first, last] => Range::Between(self.part(first, reading)?, self.part(last, reading)?),
                    _ if descends => Range::Downwards(self.part(limits[0], reading)?),
                    _ => Range::Upwards(self.part(limits[0], reading)?),
                };
                let (weight, body) = match if is_product { [None, None] } else { self.weighed(*body, reading)? } {
                    [weight, Some(rest)] => (weight, rest),
                    _ => (None, self.part(*body, reading)?),
                };
                Part::Iterated(Iterated { is_product, level, range, weight, body })
            }
            _ => return Err(self.refusal(id, "this has the wrong number of arguments", "remove the others")),
        };
        Ok(self.push(part))
    }

    fn composed(&mut self, outer: PartId, inner: PartId) -> PartId {
        if self.parts[inner as usize] == Part::Variable { outer } else { self.push(Part::Compose(outer, inner)) }
    }

    /// The formula in `where F(x) = 1 + x^2`, if `id` is that unknown, and no divisor may vanish with the variable.
    fn definition(&self, id: ExpressionId) -> Option<ExpressionId> {
        let unknown =
            Some(self.expression(id)).filter(|unknown| matches!(unknown, Expression::Unknown { order: 0, .. }))?;
        let right = self.source.equations.iter().find(|equation| self.expression(equation.left) == unknown)?.right?;
        (self.is_formula(right) && self.divides_by_units(right)).then_some(right)
    }

    fn divides_by_units(&self, id: ExpressionId) -> bool {
        let is_unit = |divisor| match self.expression(divisor) {
            Expression::Sum(terms) => terms.iter().any(|term| self.reads[term.1] == 0),
            _ => self.reads[divisor] == 0,
        };
        let expression = self.expression(id);
        !matches!(*expression, Expression::Quotient(_, divisor) if !is_unit(divisor))
            && expression.operands().iter().all(|&operand| self.divides_by_units(operand))
    }

    fn is_formula(&self, id: ExpressionId) -> bool {
        let expression = self.expression(id);
        !matches!(
            expression,
            Expression::Unknown { .. }
                | Expression::Parameter(_)
                | Expression::Derivative(_)
                | Expression::Operation(..)
        ) && expression.operands().iter().all(|&operand| self.is_formula(operand))
    }

    /// The factor of the recurrence's index, if the expression is a plain sum of it and constants.
    fn slope(&self, id: ExpressionId) -> Option<i64> {
        match self.expression(id) {
            Expression::Operation(Operator::Index(0), _) => Some(1),
            Expression::Sum(terms) => {
                terms.iter().map(|&(minus, term)| Some(self.slope(term)? * if minus { -1 } else { 1 })).sum()
            }
            Expression::Operation(..) => None,
            other => other.operands().iter().all(|&operand| self.slope(operand) == Some(0)).then_some(0),
        }
    }

    /// The product of two factors, either of which may be absent.
    fn times(&mut self, f: Option<PartId>, g: Option<PartId>) -> Option<PartId> {
        f.zip(g).map(|(f, g)| self.push(Part::Product(f, g))).or(f).or(g)
    }

    /// The same for a quotient.
    fn over(&mut self, f: Option<PartId>, g: Option<PartId>) -> Option<PartId> {
        let Some(g) = g else { return f };
        let f = f.unwrap_or_else(|| self.push(Part::Integer(1)));
        Some(self.push(Part::Quotient(f, g)))
    }

    /// The factors of a summand that are numbers, and the others.
    fn weighed(&mut self, id: ExpressionId, reading: Reading) -> Lowered<[Option<PartId>; 2]> {
        let (f, g, join): (_, _, fn(&mut Self, _, _) -> _) = match *self.expression(id) {
            _ if self.reads[id] == 0 => return Ok([Some(self.part(id, reading)?), None]),
            Expression::Product(f, g) => (f, g, Self::times),
            Expression::Quotient(f, g) => (f, g, Self::over),
            _ => return Ok([None, Some(self.part(id, reading)?)]),
        };
        let (f, g) = (self.weighed(f, reading)?, self.weighed(g, reading)?);
        Ok([0, 1].map(|side| join(self, f[side], g[side])))
    }
}
