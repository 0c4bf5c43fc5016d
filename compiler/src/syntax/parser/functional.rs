//! Operators with their operands, and whether a bracket after a name is its argument or a factor.

use std::collections::HashSet;

use super::{Parsed, Parser, is_variable_argument};
use crate::Diagnostic;
use crate::syntax::token::{Kind, Symbol, Token, closing, lone_argument};
use crate::syntax::{Expression, ExpressionId, Operator};

/// What the text is known to be.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::syntax) enum Dialect {
    /// `k(1 - y)` is a product.
    Differential,
    /// `f(2*x)` is a composition.
    Functional,
    /// `a(n - 1)` is a term.
    Recurrence,
}

/// The names that are written with the variable as their argument somewhere.
#[derive(Default)]
pub(super) struct Applied {
    /// As in `y(x)`.
    plainly: HashSet<Symbol>,
    /// As in `y'(x)`.
    primed: HashSet<Symbol>,
}

impl Applied {
    pub fn survey(statements: &[Vec<Token>]) -> Applied {
        let mut applied = Applied::default();
        for tokens in statements.iter().flat_map(|statement| (0..statement.len()).map(|start| &statement[start..])) {
            match tokens {
                [Token { kind: Kind::Symbol(name), .. }, rest @ ..] if is_variable_argument(rest) => {
                    applied.plainly.insert(*name);
                }
                [Token { kind: Kind::Symbol(name), .. }, primes, rest @ ..]
                    if primes.is_primes() && is_variable_argument(rest) =>
                {
                    applied.primed.insert(*name);
                }
                _ => {}
            }
        }
        applied
    }
}

fn is_unknown(token: &Token) -> bool {
    matches!(token.kind, Kind::Symbol(Symbol::Unknown(_)))
}

fn is_dummy(token: &Token) -> bool {
    matches!(token.kind, Kind::Symbol(Symbol::Bound(Operator::Dummy(_))))
}

impl<'a> Parser<'a> {
    pub fn speaking(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    pub(super) fn operation(&mut self, operator: Operator) -> Parsed {
        let (start, binds) = (self.start(), usize::from(matches!(operator, Operator::Definite(_))));
        self.skip(2);
        self.dummies += binds;
        let mut operands = vec![self.sum()?];
        while self.eat(&Kind::Comma) {
            operands.push(self.sum()?);
        }
        self.dummies -= binds;
        if !self.rest.first().is_some_and(Token::closes) {
            return Err(self.expected_operator());
        }
        self.skip(1);
        Ok(self.push(Expression::Operation(operator, operands), start))
    }

    /// The index after the name of the sequence.
    pub(super) fn term(&mut self, start: usize) -> Parsed {
        if !self.rest.first().is_some_and(Token::opens) {
            return Err(Diagnostic::new("a recurrence has one sequence, with an index on each term", start..self.end)
                .help("give the other names values as parameters, and write a term as in a(n - 1)")
                .into());
        }
        let index = self.group()?;
        Ok(self.push(Expression::Operation(Operator::Term, vec![index]), start))
    }

    /// `outer` at the bracket that is next.
    pub(super) fn composed(&mut self, outer: ExpressionId, start: usize) -> Parsed {
        let inner = self.group()?;
        Ok(self.push(Expression::Operation(Operator::Compose, vec![outer, inner]), start))
    }

    /// What is inside the bracket that is next, if that could hold an argument.
    fn bracket(&self) -> Option<&'a [Token]> {
        let is_next = matches!(self.peek(), Some(Kind::Open('(' | '[')));
        is_next.then(|| &self.rest[1..closing(self.rest, 0).unwrap_or(1)])
    }

    fn is_series(&self, inside: &[Token]) -> bool {
        let varies = |token: &Token| token.kind == Kind::Symbol(Symbol::Variable) || self.is_not_constant(token);
        inside.iter().any(|token| varies(token) || is_unknown(token) || is_dummy(token))
    }

    /// Whether this is the `A` of `A^2(x^3)`. In a differential equation, `y^2(1 - y)` is a product.
    pub(super) fn squares_composition(&mut self, base: ExpressionId) -> bool {
        let (Expression::Unknown { index, .. }, span) = &self.expressions[base] else { return false };
        let is_bare =
            !self.text[span.clone()].ends_with([')', ']']) && self.applied.plainly.contains(&Symbol::Unknown(*index));
        if !is_bare || !self.bracket().is_some_and(|inside| self.is_series(inside)) {
            return false;
        }
        self.factors.extend((self.dialect == Dialect::Differential).then(|| span.clone()));
        self.dialect == Dialect::Functional
    }

    /// The unknown `value`, composed with any bracket that follows. But `y(1 - y)` is a product.
    pub(super) fn unknown_argument(&mut self, index: usize, value: ExpressionId, start: usize) -> Parsed {
        let Some(inside) = self.bracket() else { return Ok(value) };
        let (name, is_capital) = (Symbol::Unknown(index), self.quote(start..self.end).starts_with(char::is_uppercase));
        let is_applied = self.applied.plainly.contains(&name) || inside.iter().any(is_dummy);
        match inside.iter().any(is_unknown) {
            true if !(is_applied || is_capital && self.dialect == Dialect::Functional) => {
                self.factors.extend(is_capital.then_some(start..self.end));
                Ok(value)
            }
            _ if self.is_series(inside) && (is_applied || is_capital || self.applied.primed.contains(&name)) => {
                self.composed(value, start)
            }
            _ => Err(self.ambiguous_bracket(start)),
        }
    }

    /// The same for a parameter, unless it is defined as a number.
    pub(super) fn parameter_argument(&mut self, index: usize, value: ExpressionId, start: usize) -> Parsed {
        let may_vary = self.definition(index).is_none_or(|definition| definition.varies());
        let is_of_unknown = lone_argument(self.rest).is_some_and(is_unknown);
        if is_variable_argument(self.rest) && (self.dummies == 0 || !may_vary) {
            self.skip(3);
            return Ok(value);
        }
        if !may_vary && is_of_unknown {
            return Err(self.ambiguous_bracket(start));
        }
        let Some(inside) =
            self.bracket().filter(|inside| may_vary && self.dialect != Dialect::Recurrence && self.is_series(inside))
        else {
            return Ok(value);
        };
        let is_applied = self.applied.plainly.contains(&Symbol::Parameter(index)) || inside.iter().any(is_dummy);
        if is_applied || is_of_unknown || self.dialect == Dialect::Functional {
            return self.composed(value, start);
        }
        self.factors.push(start..self.end);
        Ok(value)
    }
}
