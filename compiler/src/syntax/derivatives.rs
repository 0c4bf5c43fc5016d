//! Rewrites every notation for a derivative with primes, so that later passes know only one.

use std::collections::HashSet;

use super::token::{Kind, Token, extent, lone_argument};
use super::{Span, limits};
use crate::Diagnostic;

/// A name that the text uses as its independent variable, and where.
pub(super) type Mention = (String, Span);

/// The rewritten tokens, with no two [`Kind::Primes`] adjacent, and the variables that the
/// notations named. The brackets must match.
pub(super) fn to_primes(tokens: Vec<Token>, parameters: &[&str]) -> Result<(Vec<Token>, Vec<Mention>), Diagnostic> {
    let primed = tokens.windows(2).filter(|pair| pair[1].is_primes());
    let mut rewriter = Rewriter {
        taken: primed.filter_map(|pair| pair[0].name()).chain(parameters.iter().copied()).collect(),
        output: Vec::with_capacity(tokens.len()),
        groups: Vec::new(),
        variables: Vec::new(),
    };
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        let used = rewriter.step(rest)?;
        rest = &rest[used..];
    }
    Ok((rewriter.output, rewriter.variables))
}

struct Rewriter<'a> {
    /// Names that are certainly the user's own, such as an unknown `D` or a parameter `delta`.
    taken: HashSet<&'a str>,
    output: Vec<Token>,
    /// For each open bracket, its place in the output and that of its first comma.
    groups: Vec<(usize, Option<usize>)>,
    variables: Vec<Mention>,
}

/// A derivative in one of the notations that have a fixed shape.
struct Notation<'a> {
    /// Absent from the bare operator `d/dx`.
    function: Option<&'a str>,
    order: usize,
    /// The variable, and the power that it is raised to.
    variable: Option<(&'a str, usize)>,
}

impl<'a> Rewriter<'a> {
    /// Rewrites the start of `tokens`, and returns how many of them that took.
    fn step(&mut self, tokens: &'a [Token]) -> Result<usize, Diagnostic> {
        let shapes = [Cursor::leibniz, Cursor::repeated_operator, Cursor::bracketed_order];
        let found = shapes.into_iter().find_map(|shape| {
            let mut cursor = Cursor { rest: tokens, taken: &self.taken };
            Some((shape(&mut cursor)?, tokens.len() - cursor.rest.len()))
        });
        if let Some((notation, used)) = found {
            self.emit(notation, extent(&tokens[..used]))?;
            return Ok(used);
        }
        let token = tokens[0].clone();
        match token.kind {
            Kind::Primes(order) => self.push_primes(order, token.span)?,
            Kind::Close(_) => self.close(token)?,
            _ => {
                let place = self.output.len();
                if token.opens() {
                    self.groups.push((place, None));
                } else if let (Kind::Comma, Some((_, comma))) = (&token.kind, self.groups.last_mut()) {
                    comma.get_or_insert(place);
                }
                self.output.push(token);
            }
        }
        Ok(1)
    }

    fn emit(&mut self, notation: Notation, span: Span) -> Result<(), Diagnostic> {
        if let Some((variable, power)) = notation.variable {
            if power != notation.order {
                return Err(Diagnostic::new("the orders above and below the bar differ", span)
                    .help("write d^2y/dx^2 for a second derivative, or (dy/dx)^2 for a square"));
            }
            self.variables.push((variable.to_owned(), span.clone()));
        }
        if notation.order > limits::ORDER {
            return Err(limits::order_too_high(span));
        }
        let kind = match notation.function {
            Some(name) => Kind::Name(name.to_owned()),
            None => Kind::Differentiate(notation.order),
        };
        self.output.push(Token { kind, span: span.clone() });
        match notation.function {
            Some(_) => self.push_primes(notation.order, span),
            None => Ok(()),
        }
    }

    fn push_primes(&mut self, mut order: usize, mut span: Span) -> Result<(), Diagnostic> {
        if let Some(Token { kind: Kind::Primes(earlier), span: before }) = self.output.pop_if(|last| last.is_primes()) {
            order = order.saturating_add(earlier);
            span.start = before.start;
        }
        if order > limits::ORDER {
            return Err(limits::order_too_high(span));
        }
        self.output.push(Token { kind: Kind::Primes(order), span });
        Ok(())
    }

    /// Closes a bracket, and rewrites it if it holds the arguments of `D` or `diff`.
    fn close(&mut self, bracket: Token) -> Result<(), Diagnostic> {
        let (open, comma) = self.groups.pop().unwrap_or_default();
        let operator = self.output[..open].last().and_then(Token::name);
        let is_operator =
            operator.is_some_and(|name| matches!(name, "D" | "diff" | "Diff") && !self.taken.contains(name));
        // `D(0) = 1` is an initial value of an unknown `D`.
        if !is_operator || !self.output[open..].iter().any(|token| token.name().is_some()) {
            self.output.push(bracket);
            return Ok(());
        }
        let span = self.output[open - 1].span.start..bracket.span.end;
        let arguments = self.output.split_off(comma.unwrap_or(self.output.len()));
        let order = self.order_of(&arguments)?;
        self.output.remove(open - 1);
        if self.unwrap_bare_function(open - 1) {
            self.output[open - 1].span = span.clone();
        } else {
            self.output[open - 1].span.start = span.start;
            self.output.push(bracket);
        }
        self.push_primes(order, span)
    }

    /// Reduces an unclosed `(y`, `(y'` or `(y'(x)` at `open` to the name and its primes.
    fn unwrap_bare_function(&mut self, open: usize) -> bool {
        let operand = &self.output[open + 1..];
        let Some(name) = operand.first().and_then(Token::name) else {
            return false;
        };
        let length = 1 + usize::from(operand.get(1).is_some_and(Token::is_primes));
        if operand.len() > length {
            let argument = lone_argument(&operand[length..]).filter(|_| operand.len() == length + 3);
            let variable = self.variables.last().map(|(variable, _)| variable.as_str());
            let of_variable = variable.is_some() && argument.and_then(Token::name) == variable;
            if !of_variable || super::vocabulary::function(name).is_some() {
                return false;
            }
        }
        self.output.truncate(open + 1 + length);
        self.output.remove(open);
        true
    }

    /// The order that `, x`, `, x, x`, `, x, 2`, `, {x, 2}` or no argument at all asks for.
    fn order_of(&mut self, arguments: &[Token]) -> Result<usize, Diagnostic> {
        let (mut settled, mut pending) = (0usize, 0);
        for token in arguments {
            if let Some(name) = token.name() {
                self.variables.push((name.to_owned(), token.span.clone()));
                (settled, pending) = (settled.saturating_add(pending), 1);
            } else if let Some(count) = token.integer() {
                (settled, pending) = (settled.saturating_add(count), 0);
            } else if !(token.kind == Kind::Comma || token.opens() || token.closes()) {
                return Err(Diagnostic::new("expected a variable or an order", token.span.clone())
                    .help("write diff(y, x) or diff(y, x, 2)"));
            }
        }
        let unspecified = arguments.iter().all(|token| token.name().is_none() && token.integer().is_none());
        Ok(if unspecified { 1 } else { settled.saturating_add(pending) })
    }
}

/// Matches one shape. Each method returns `None` if the tokens have another.
struct Cursor<'a, 'b> {
    rest: &'a [Token],
    taken: &'b HashSet<&'a str>,
}

impl<'a> Cursor<'a, '_> {
    fn next<T>(&mut self, read: impl FnOnce(&'a Token) -> Option<T>) -> Option<T> {
        let value = read(self.rest.first()?)?;
        self.rest = &self.rest[1..];
        Some(value)
    }

    fn expect(&mut self, kind: Kind) -> Option<()> {
        self.next(|token| (token.kind == kind).then_some(()))
    }

    fn bracketed<T>(&mut self, inside: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.next(|token| token.opens().then_some(()))?;
        let value = inside(self)?;
        self.next(|token| token.closes().then_some(value))
    }

    fn maybe_bracketed<T>(&mut self, inside: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.rest.first()?.opens() { self.bracketed(inside) } else { inside(self) }
    }

    /// An optional `^2`.
    fn power(&mut self) -> Option<usize> {
        match self.expect(Kind::Caret) {
            Some(()) => self.maybe_bracketed(|cursor| cursor.next(Token::integer)),
            None => Some(1),
        }
    }

    /// What follows the `d` of a name.
    fn differential(&mut self) -> Option<&'a str> {
        let name = self.next(Token::name)?;
        let rest = name.strip_prefix('d').filter(|_| !self.taken.contains(name))?;
        (!rest.starts_with(|c: char| c.is_ascii_digit())).then_some(rest)
    }

    fn numerator(&mut self) -> Option<(Option<&'a str>, usize)> {
        let (function, order) = match self.differential()? {
            "" => {
                let order = self.power()?;
                (self.next(Token::name), order)
            }
            name => (Some(name), 1),
        };
        if function.is_some() && lone_argument(self.rest).and_then(Token::name).is_some() {
            self.rest = &self.rest[3..];
        }
        Some((function, order))
    }

    fn denominator(&mut self) -> Option<(&'a str, usize)> {
        let variable = match self.differential()? {
            "" => self.next(Token::name)?,
            name => name,
        };
        Some((variable, self.power()?))
    }

    /// `dy/dx`, `d^2y/dx^2`, `d/dx` or `\frac{dy}{dx}`.
    fn leibniz(&mut self) -> Option<Notation<'a>> {
        let fraction = self.expect(Kind::Fraction).is_some();
        let (function, order) = self.maybe_bracketed(Self::numerator)?;
        if !fraction {
            self.expect(Kind::Slash)?;
        }
        let variable = Some(self.maybe_bracketed(Self::denominator)?);
        Some(Notation { function, order, variable })
    }

    /// Maple's `(D@@2)(y)` or Mathematica's `Derivative[2][y]`.
    fn repeated_operator(&mut self) -> Option<Notation<'a>> {
        let mathematica = self.next(|token| token.name().filter(|&name| name == "Derivative"));
        let order = self.bracketed(|cursor| {
            if mathematica.is_none() {
                cursor.next(|token| token.name().filter(|&name| name == "D"))?;
                cursor.expect(Kind::Repeat)?;
            }
            cursor.next(Token::integer)
        })?;
        let function = Some(self.bracketed(|cursor| cursor.next(Token::name))?);
        Some(Notation { function, order, variable: None })
    }

    /// `y^{(4)}`, or the `y^(4)` of `y^(4)(0)`. Anywhere else `y^(4)` is a power.
    fn bracketed_order(&mut self) -> Option<Notation<'a>> {
        let function = Some(self.next(Token::name)?);
        self.expect(Kind::Caret)?;
        let braced = self.expect(Kind::Open('{')).is_some();
        self.expect(Kind::Open('('))?;
        let order = self.next(Token::integer)?;
        self.expect(Kind::Close('('))?;
        if braced {
            self.expect(Kind::Close('{'))?;
        } else {
            lone_argument(self.rest).filter(|point| matches!(point.kind, Kind::Number(..)))?;
        }
        Some(Notation { function, order, variable: None })
    }
}
