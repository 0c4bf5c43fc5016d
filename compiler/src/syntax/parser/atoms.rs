//! The operands of the grammar: numbers, names, brackets, functions and derivatives.

use super::{Dialect, Parsed, Parser, is_variable_argument};
use crate::syntax::token::{Kind, Symbol, Token, lone_argument};
use crate::syntax::{Expression, ExpressionId, limits};

impl Parser<'_> {
    pub(super) fn atom(&mut self) -> Parsed {
        let start = self.start();
        let value = match self.peek() {
            Some(Kind::Number(digits, exponent)) => {
                self.skip(1);
                return Ok(self.number(digits, *exponent, start));
            }
            Some(&Kind::Differentiate(order)) => {
                self.skip(1);
                let operand = self.operand(start, self.quote(start..self.end))?;
                self.differentiate(operand, order, start)
            }
            Some(Kind::Open(_)) => self.group(),
            Some(Kind::Fraction) => self.fraction(),
            Some(&Kind::Operator(operator)) => self.operation(operator),
            Some(&Kind::Symbol(symbol)) => self.symbol(symbol),
            _ => Err(self.expected_operand()),
        }?;
        self.primes(value, start)
    }

    fn number(&mut self, digits: &str, exponent: i32, start: usize) -> ExpressionId {
        let digits = digits.to_owned();
        self.push(Expression::Number { digits, exponent }, start)
    }

    pub(super) fn group(&mut self) -> Parsed {
        if !self.rest.first().is_some_and(Token::opens) {
            return Err(self.expected_braces());
        }
        self.skip(1);
        let value = self.sum()?;
        if !self.rest.first().is_some_and(Token::closes) {
            return Err(self.expected_operator());
        }
        self.skip(1);
        Ok(value)
    }

    fn fraction(&mut self) -> Parsed {
        let start = self.start();
        self.skip(1);
        let quotient = Expression::Quotient(self.group()?, self.group()?);
        Ok(self.push(quotient, start))
    }

    fn symbol(&mut self, symbol: Symbol) -> Parsed {
        let start = self.start();
        self.skip(1);
        Ok(match symbol {
            Symbol::Variable => self.push(Expression::Variable, start),
            Symbol::Parameter(index) => return self.parameter(index, start),
            Symbol::Unknown(index) => return self.unknown(index, start),
            Symbol::Function(name) => return self.call(name, start),
            Symbol::Bound(name) => self.push(Expression::Operation(name, Vec::new()), start),
            Symbol::E => self.call_at_one("exp", start),
            Symbol::Pi => {
                let pi = Expression::Product(self.number("4", 0, start), self.call_at_one("atan", start));
                self.push(pi, start)
            }
        })
    }

    fn call_at_one(&mut self, name: &'static str, start: usize) -> ExpressionId {
        let one = self.number("1", 0, start);
        self.push(Expression::Call(name, one), start)
    }

    fn primes(&mut self, value: ExpressionId, start: usize) -> Parsed {
        let Some(&Kind::Primes(order)) = self.peek() else {
            return Ok(value);
        };
        self.skip(1);
        self.differentiate(value, order, start)
    }

    fn differentiate(&mut self, value: ExpressionId, times: usize, start: usize) -> Parsed {
        if let (Expression::Unknown { order, .. }, span) = &mut self.expressions[value] {
            *order += times;
            *span = start.min(self.end)..self.end;
            if *order > limits::ORDER {
                return Err(limits::order_too_high(span.clone()).into());
            }
            return Ok(value);
        }
        self.derivatives += times;
        if self.derivatives > limits::DIFFERENTIATED {
            return Err(limits::derivative_too_large(start..self.end).into());
        }
        Ok((0..times).fold(value, |value, _| self.push(Expression::Derivative(value), start)))
    }

    fn parameter(&mut self, index: usize, start: usize) -> Parsed {
        let value = match self.definition(index) {
            Some(definition) => definition.copy(self.expressions.len()).fold(0, |_, part| self.push(part, start)),
            None => self.push(Expression::Parameter(index), start),
        };
        let value = self.primes(value, start)?;
        self.parameter_argument(index, value, start)
    }

    fn unknown(&mut self, index: usize, start: usize) -> Parsed {
        if self.dialect == Dialect::Recurrence {
            return self.term(start);
        }
        let value = self.push(Expression::Unknown { index, order: 0 }, start);
        self.primes(value, start)?;
        if !is_variable_argument(self.rest) {
            return self.unknown_argument(index, value, start);
        }
        self.skip(3);
        self.expressions[value].1.end = self.end;
        Ok(value)
    }

    /// What follows a function's name: `(x)`, ` x` or `^2 x`.
    fn call(&mut self, name: &'static str, start: usize) -> Parsed {
        let written = &self.text[start..self.end];
        if name == "sqrt" && written.starts_with('\\') && self.peek() == Some(&Kind::Open('[')) {
            return self.root(start);
        }
        let power = if self.eat(&Kind::Caret) { Some(self.function_power(start, written)?) } else { None };
        let argument = self.operand(start, self.quote(start..self.end))?;
        let value = self.push(Expression::Call(name, argument), start);
        Ok(power.map_or(value, |power| self.push(Expression::Power(value, power), start)))
    }

    /// The `2` of `sin^2 x`. Only a natural number will do, since `sin^-1` may be an inverse.
    fn function_power(&mut self, start: usize, written: &str) -> Parsed {
        let token = lone_argument(self.rest).or(self.rest.first());
        match token.and_then(Token::integer) {
            Some(_) => self.atom(),
            None => Err(self.ambiguous_inverse(start, written)),
        }
    }

    /// The rest of `\sqrt[3]{x}`.
    fn root(&mut self, start: usize) -> Parsed {
        let (degree, radicand) = (self.group()?, self.group()?);
        let one = self.number("1", 0, start);
        let exponent = self.push(Expression::Quotient(one, degree), start);
        Ok(self.push(Expression::Power(radicand, exponent), start))
    }

    /// What a function or `d/dx` applies to: a bracket, or one factor with its coefficient.
    fn operand(&mut self, start: usize, function: &str) -> Parsed {
        if self.rest.first().is_some_and(Token::opens) {
            return self.group();
        }
        let operand_start = self.start();
        let mut numeric = matches!(self.peek(), Some(Kind::Number(..)));
        let mut value = self.factor()?;
        if numeric && self.at_implied_factor() && !self.at_function() && function != "√" {
            let product = Expression::Product(value, self.factor()?);
            value = self.push(product, operand_start);
            numeric = false;
        }
        let runs_on = match self.peek() {
            Some(Kind::Slash) => true,
            Some(Kind::Times) => numeric,
            _ => self.at_implied_factor() && !self.at_function(),
        };
        if runs_on {
            return Err(self.ambiguous_argument(start, operand_start, function));
        }
        Ok(value)
    }

    fn at_function(&self) -> bool {
        matches!(self.peek(), Some(Kind::Symbol(Symbol::Function(_))))
    }
}
