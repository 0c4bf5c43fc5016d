//! The notations that have a fixed shape, such as `dy/dx` and `y^{(4)}`.

use std::collections::HashSet;

use super::Rewriter;
use crate::syntax::Span;
use crate::syntax::token::{Kind, Token, extent, lone_argument};
use crate::syntax::vocabulary::{self, USUAL_VARIABLES};

/// A derivative in one of the notations that have a fixed shape.
pub(super) struct Notation<'a> {
    /// Absent from the bare operator `d/dx`.
    pub function: Option<&'a str>,
    pub order: usize,
    /// The variable, and the power that it is raised to.
    pub variable: Option<(&'a str, usize)>,
}

/// The parameters and the likely variables, without those that have a prime or an initial value.
pub(super) fn bases<'a>(tokens: &'a [Token], parameters: &[&'a str]) -> HashSet<&'a str> {
    let mut bases: HashSet<&str> = USUAL_VARIABLES.into_iter().chain(["e", "E", "pi", "Pi", "π"]).collect();
    let mut unknowns = HashSet::new();
    for (i, name) in tokens.iter().enumerate().filter_map(|(i, token)| Some((i, token.name()?))) {
        let after = &tokens[i + 1..];
        let argument = lone_argument(after).filter(|_| name != "D" && vocabulary::function(name).is_none());
        bases.extend(argument.and_then(Token::name));
        if i > 0 && tokens[i - 1].kind == Kind::Slash {
            bases.extend(name.strip_prefix('d'));
        }
        let is_given = argument.is_some() && after.get(3).is_some_and(|next| next.kind == Kind::Equals);
        unknowns.extend((is_given || after.first().is_some_and(Token::is_primes)).then_some(name));
    }
    bases.difference(&unknowns).chain(parameters).copied().collect()
}

/// Matches one shape. Each method returns `None` if the tokens have another.
pub(super) struct Cursor<'a, 'b> {
    pub rest: &'a [Token],
    pub rewriter: &'b Rewriter<'a>,
    /// Where an order has no value. That is an error only if the rest of the shape matches.
    pub fault: Option<Span>,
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

    /// The tokens up to the next bracket, of which there must be one at least.
    fn formula(&mut self) -> Option<&'a [Token]> {
        let length = self.rest.iter().position(|token| token.opens() || token.closes())?;
        self.rest.split_off(..length).filter(|formula| !formula.is_empty())
    }

    fn order(&mut self, formula: &[Token]) -> usize {
        self.rewriter.orders.value(formula).unwrap_or_else(|| {
            self.fault = Some(extent(formula));
            1
        })
    }

    /// An optional `^2`.
    fn power(&mut self) -> Option<usize> {
        if self.expect(Kind::Caret).is_none() {
            return Some(1);
        }
        let formula =
            if self.rest.first()?.opens() { self.bracketed(Self::formula) } else { self.rest.split_off(..1) }?;
        Some(self.order(formula))
    }

    /// What follows the `d` of a name.
    fn differential(&mut self) -> Option<&'a str> {
        let name = self.next(Token::name)?;
        let rest = name.strip_prefix('d').filter(|_| !self.rewriter.taken.contains(name))?;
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
    pub fn leibniz(&mut self) -> Option<Notation<'a>> {
        let fraction = self.expect(Kind::Fraction).is_some();
        let (function, order) = self.maybe_bracketed(Self::numerator)?;
        if !fraction {
            self.expect(Kind::Slash)?;
        }
        let variable = Some(self.maybe_bracketed(Self::denominator)?);
        Some(Notation { function, order, variable })
    }

    /// Maple's `(D@@2)(y)` or Mathematica's `Derivative[2][y]`.
    pub fn repeated_operator(&mut self) -> Option<Notation<'a>> {
        let mathematica = self.next(|token| token.name().filter(|&name| name == "Derivative"));
        let order = self.bracketed(|cursor| {
            if mathematica.is_none() {
                cursor.next(|token| token.name().filter(|&name| name == "D"))?;
                cursor.expect(Kind::Repeat)?;
            }
            let formula =
                if cursor.rest.first()?.opens() { cursor.bracketed(Self::formula) } else { cursor.formula() }?;
            Some(cursor.order(formula))
        })?;
        let function = Some(self.bracketed(|cursor| cursor.next(Token::name))?);
        Some(Notation { function, order, variable: None })
    }

    /// `y^{(4)}`, or the `y^(4)` of `y^(4)(0)`. Anywhere else `y^(4)` is a power.
    pub fn bracketed_order(&mut self) -> Option<Notation<'a>> {
        let name = self.next(Token::name)?;
        self.expect(Kind::Caret)?;
        let braced = self.expect(Kind::Open('{')).is_some();
        self.expect(Kind::Open('('))?;
        let (formula, Rewriter { orders, bases, .. }) = (self.formula()?, self.rewriter);
        let is_order = match formula.iter().any(|token| orders.defines(token)) {
            true => !bases.contains(name) && vocabulary::function(name).is_none(),
            false => formula.len() == 1,
        };
        let (function, order) = (Some(name), orders.value(formula).filter(|_| is_order)?);
        self.expect(Kind::Close('('))?;
        if braced {
            self.expect(Kind::Close('{'))?;
        } else {
            lone_argument(self.rest).filter(|point| matches!(point.kind, Kind::Number(..)))?;
        }
        Some(Notation { function, order, variable: None })
    }
}
