//! The grammar of expressions, by recursive descent over resolved tokens.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = factor { "*" factor | "/" factor | factor }
//! factor  = { "+" | "-" } atom [ "!" ] [ "^" factor ]
//! ```

mod atoms;
mod errors;
mod factorial;
mod functional;

use super::definitions::Definition;
use super::token::{Kind, Symbol, Token, lone_argument};
use super::{Expression, ExpressionId, Operator, Span, limits};
use crate::Diagnostic;
use functional::Applied;
pub(super) use functional::Dialect;

/// Boxed, since every frame of the descent holds several.
type Parsed<T = ExpressionId> = Result<T, Box<Diagnostic>>;

pub(super) struct Parser<'a> {
    text: &'a str,
    expressions: Vec<(Expression, Span)>,
    applied: Applied,
    dialect: Dialect,
    /// See [`Source::factors`](super::Source::factors).
    pub factors: Vec<Span>,
    /// The integrals with a dummy around what is being read.
    dummies: usize,
    /// The number of true parameters. The defined names are numbered after them.
    parameters: usize,
    definitions: &'a [Definition],
    rest: &'a [Token],
    /// Where the last token that was read ends.
    end: usize,
    depth: usize,
    /// The derivatives of formulas so far. A few bytes can ask for hundreds.
    derivatives: usize,
    /// The digits of the factorials so far. A few bytes can ask for thousands.
    factorial_digits: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, statements: &[Vec<Token>], parameters: usize, definitions: &'a [Definition]) -> Self {
        Self {
            text,
            expressions: Vec::new(),
            applied: Applied::survey(statements),
            dialect: Dialect::Differential,
            factors: Vec::new(),
            dummies: 0,
            parameters,
            definitions,
            rest: &[],
            end: 0,
            depth: 0,
            derivatives: 0,
            factorial_digits: 0,
        }
    }

    /// Reads all of `tokens`. If there are none, the error points at `position`.
    pub fn expression(&mut self, tokens: &'a [Token], position: usize) -> Result<ExpressionId, Diagnostic> {
        (self.rest, self.end) = (tokens, position);
        let value = self.sum().map_err(|error| *error)?;
        self.all_read(value)
    }

    /// Reads all of `tokens` as `left` or `left = right`.
    pub fn sides(&mut self, tokens: &'a [Token]) -> Result<(ExpressionId, Option<ExpressionId>), Diagnostic> {
        self.rest = tokens;
        let left = self.sum().map_err(|error| *error)?;
        if self.eat(&Kind::Equals) {
            Ok((left, Some(self.expression(self.rest, self.end)?)))
        } else {
            self.all_read((left, None))
        }
    }

    /// Whether `token` is a defined name whose value has the variable in it, or the index of a recurrence.
    pub fn is_not_constant(&self, token: &Token) -> bool {
        match token.kind {
            Kind::Symbol(Symbol::Parameter(index)) => self.definition(index).is_some_and(Definition::varies),
            Kind::Symbol(Symbol::Bound(Operator::Index(0))) => self.dialect == Dialect::Recurrence,
            _ => false,
        }
    }

    fn definition(&self, index: usize) -> Option<&'a Definition> {
        self.definitions.get(index.checked_sub(self.parameters)?)
    }

    pub fn finish(self) -> Vec<(Expression, Span)> {
        self.expressions
    }

    fn all_read<T>(&self, value: T) -> Result<T, Diagnostic> {
        if self.rest.is_empty() { Ok(value) } else { Err(*self.expected_operator()) }
    }

    fn peek(&self) -> Option<&'a Kind> {
        self.rest.first().map(|token| &token.kind)
    }

    /// Where the next token begins.
    fn start(&self) -> usize {
        self.rest.first().map_or(self.end, |token| token.span.start)
    }

    fn skip(&mut self, count: usize) {
        self.end = self.rest[count - 1].span.end;
        self.rest = &self.rest[count..];
    }

    fn eat(&mut self, kind: &Kind) -> bool {
        let found = self.peek() == Some(kind);
        if found {
            self.skip(1);
        }
        found
    }

    /// Adds an expression that runs from `start` to the last token read.
    fn push(&mut self, expression: Expression, start: usize) -> ExpressionId {
        self.expressions.push((expression, start.min(self.end)..self.end));
        self.expressions.len() - 1
    }

    /// Whether a factor follows with no operator. A number does not count: `y 2` is a slip.
    fn at_implied_factor(&self) -> bool {
        matches!(
            self.peek(),
            Some(Kind::Symbol(_) | Kind::Open(_) | Kind::Fraction | Kind::Differentiate(_) | Kind::Operator(_))
        )
    }

    /// Reads any run of signs; true if it negates.
    fn signs(&mut self) -> bool {
        let mut negative = false;
        while let Some(sign @ (Kind::Plus | Kind::Minus)) = self.peek() {
            negative ^= *sign == Kind::Minus;
            self.skip(1);
        }
        negative
    }

    fn sum(&mut self) -> Parsed {
        let start = self.start();
        let mut terms = Vec::new();
        while terms.is_empty() || matches!(self.peek(), Some(Kind::Plus | Kind::Minus)) {
            terms.push((self.signs(), self.product()?));
        }
        Ok(match terms[..] {
            [(false, term)] => term,
            _ => self.push(Expression::Sum(terms), start),
        })
    }

    fn product(&mut self) -> Parsed {
        let start = self.start();
        let mut left = self.factor()?;
        loop {
            let expression = if self.eat(&Kind::Slash) {
                let divisor_start = self.start();
                let divisor = self.factor()?;
                if self.at_implied_factor() {
                    return Err(self.ambiguous_divisor(start, divisor_start));
                }
                Expression::Quotient(left, divisor)
            } else if self.eat(&Kind::Times) || self.at_implied_factor() {
                Expression::Product(left, self.factor()?)
            } else {
                return Ok(left);
            };
            left = self.push(expression, start);
        }
    }

    /// Every cycle of the descent passes through here, so this is where its depth is bounded.
    fn factor(&mut self) -> Parsed {
        let start = self.start();
        if self.depth > limits::NESTING {
            return Err(limits::too_deep(start..start).into());
        }
        self.depth += 1;
        let negative = self.signs();
        let value = self.power()?;
        self.depth -= 1;
        Ok(if negative { self.push(Expression::Sum(vec![(true, value)]), start) } else { value })
    }

    fn power(&mut self) -> Parsed {
        let start = self.start();
        let first = self.peek();
        if first == Some(&Kind::Symbol(Symbol::E)) && self.rest.get(1).is_some_and(|token| token.kind == Kind::Caret) {
            return self.exponential();
        }
        let known = self.expressions.len();
        let base = self.atom()?;
        let mut base = self.factorial(base, known, start)?;
        let base_end = self.end;
        if !self.eat(&Kind::Caret) {
            return Ok(base);
        }
        let bracketed = self.peek() == Some(&Kind::Open('('));
        let exponent = self.factor()?;
        // Papers write `A^2(x)` for a square, and `A^(2)(x)` for a derivative as often as not.
        if matches!(first, Some(Kind::Symbol(Symbol::Unknown(_)))) && is_variable_argument(self.rest) {
            if bracketed {
                return Err(self.ambiguous_order(start..base_end));
            }
            self.skip(3);
        } else if self.squares_composition(base) {
            if bracketed {
                return Err(self.ambiguous_order(start..base_end));
            }
            base = self.composed(base, start)?;
        }
        Ok(self.push(Expression::Power(base, exponent), start))
    }

    /// `e^u`.
    fn exponential(&mut self) -> Parsed {
        let start = self.start();
        self.skip(2);
        let exponent_start = self.start();
        let bracketed = self.rest.first().is_some_and(Token::opens);
        let exponent = self.factor()?;
        if !bracketed && self.start() == self.end && matches!(self.peek(), Some(Kind::Symbol(_))) {
            return Err(self.ambiguous_argument(start, exponent_start, "exp"));
        }
        Ok(self.push(Expression::Call("exp", exponent), start))
    }
}

/// Whether `tokens` begins with `(x)`.
fn is_variable_argument(tokens: &[Token]) -> bool {
    lone_argument(tokens).is_some_and(|token| token.kind == Kind::Symbol(Symbol::Variable))
}
