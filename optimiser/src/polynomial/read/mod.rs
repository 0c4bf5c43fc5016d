//! Text to a polynomial, both multiplied out and as it was written.

mod expansion;
mod lexer;

use std::collections::HashMap;

use odeseries_compiler::Diagnostic;

use super::circuit::{Builder, Edge};
use super::integer::Integer;
use super::terms::{self, Term};
use super::{Atom, Polynomial, limits};
use expansion::{Budget, Expansion};
use lexer::{Kind, Token};

type Parsed = Result<(Expansion, Edge), Diagnostic>;

pub fn polynomial(text: &str) -> Result<Polynomial, Diagnostic> {
    let start = Token { kind: Kind::End, start: 0, end: 0 };
    if text.len() > limits::TEXT {
        let message = format!("the text is longer than {} MiB", limits::TEXT >> 20);
        return Err(start.error(message, "optimise the polynomial in parts"));
    }
    let mut reader = Reader {
        text,
        previous: start,
        next: lexer::token(text, 0)?,
        atoms: Vec::new(),
        indices: HashMap::new(),
        builder: Builder::new(),
        budget: Budget(limits::EXPANSION + limits::EXPANSION_PER_BYTE * text.len()),
    };
    if reader.next.kind == Kind::End {
        return Err(start.error("there is no polynomial", "write one, as in `3*x^2*y - y + 1`"));
    }
    let (expansion, result) = reader.sum(0)?;
    if reader.next.kind == Kind::Close {
        return Err(reader.next.error("this bracket was never opened", "remove it, or add a `(`"));
    }
    let term = |(mut monomial, coefficient): (_, Integer)| {
        let magnitude = coefficient.small().unwrap_or_else(|| {
            monomial = terms::product(&monomial, &vec![(reader.atom(Atom::Digits(coefficient.digits())), 1)]);
            1
        });
        Term { monomial, coefficient: if coefficient.negative { -magnitude } else { magnitude } }
    };
    let terms = expansion.into_iter().map(term).collect();
    Ok(Polynomial { terms, written: reader.builder.finish(result), atoms: reader.atoms })
}

struct Reader<'a> {
    text: &'a str,
    previous: Token,
    next: Token,
    atoms: Vec<Atom>,
    indices: HashMap<Atom, u32>,
    builder: Builder,
    budget: Budget,
}

impl<'a> Reader<'a> {
    fn advance(&mut self) -> Result<Token, Diagnostic> {
        (self.previous, self.next) = (self.next, lexer::token(self.text, self.next.end)?);
        Ok(self.previous)
    }

    fn spelling(&self, token: Token) -> &'a str {
        &self.text[token.start..token.end]
    }

    fn atom(&mut self, atom: Atom) -> u32 {
        *self.indices.entry(atom).or_insert_with_key(|atom| {
            self.atoms.push(atom.clone());
            self.atoms.len() as u32 - 1
        })
    }

    fn sum(&mut self, depth: usize) -> Parsed {
        let (mut terms, mut total) = self.product(depth)?;
        while matches!(self.next.kind, Kind::Plus | Kind::Minus) {
            let (more, edge) = self.product(depth)?;
            terms.extend(more);
            total = self.builder.sum(total, edge);
        }
        Ok((expansion::collect(terms), total))
    }

    fn product(&mut self, depth: usize) -> Parsed {
        let (mut factors, mut total) = (Vec::new(), Builder::ONE);
        loop {
            let first = self.next;
            let (factor, edge) = self.factor(depth)?;
            factors.push((factor, Token { end: self.previous.end, ..first }));
            total = self.builder.product(total, edge);
            match self.next.kind {
                Kind::Times => drop(self.advance()?),
                Kind::Name | Kind::Number | Kind::Open => self.check_implied_product()?,
                _ => return Ok((self.budget.product_of(&mut factors)?, total)),
            }
        }
    }

    fn check_implied_product(&self) -> Result<(), Diagnostic> {
        let gap = &self.text[self.previous.end..self.next.start];
        if self.next.kind == Kind::Number || gap.contains(['\n', '\r']) {
            return Err(self.next.error("an operator is missing before this", "put `+`, `-` or `*` there"));
        }
        let is_word = self.spelling(self.previous).chars().filter(|c| c.is_alphabetic()).count() > 1;
        if self.next.kind == Kind::Open && is_word {
            return Err(self
                .previous
                .error("a polynomial has no functions", "for a product, put `*` before the bracket"));
        }
        Ok(())
    }

    fn factor(&mut self, depth: usize) -> Parsed {
        let mut negative = false;
        while matches!(self.next.kind, Kind::Plus | Kind::Minus) {
            negative ^= self.advance()?.kind == Kind::Minus;
        }
        let first = self.next;
        let (mut terms, mut edge) = self.primary(depth)?;
        if self.next.kind == Kind::Power {
            self.advance()?;
            let exponent = self.exponent()?;
            terms = self.budget.power(&terms, exponent, Token { end: self.previous.end, ..first })?;
            edge = self.builder.power(edge, exponent);
        }
        terms.iter_mut().for_each(|(_, coefficient)| coefficient.negative ^= negative);
        Ok((terms, edge.negated_if(negative)))
    }

    fn exponent(&mut self) -> Result<u32, Diagnostic> {
        let bracketed = self.next.kind == Kind::Open;
        if bracketed {
            self.advance()?;
        }
        let number = self.advance()?;
        if number.kind != Kind::Number || bracketed && self.advance()?.kind != Kind::Close {
            return Err(self.previous.error("an exponent must be a whole number", "write it as in `x^3`"));
        }
        if self.next.kind == Kind::Power {
            return Err(self.next.error("a power of a power is ambiguous", "write it as in `(x^2)^3`"));
        }
        let exponent = self.spelling(number).parse().ok().filter(|&exponent| exponent <= limits::EXPONENT);
        exponent.ok_or_else(|| expansion::exponent_too_large(number))
    }

    fn primary(&mut self, depth: usize) -> Parsed {
        let token = self.advance()?;
        match token.kind {
            Kind::Name => {
                let atom = self.atom(Atom::Variable(self.spelling(token).to_owned()));
                Ok((vec![(vec![(atom, 1)], Integer::parse("1"))], self.builder.atom(atom)))
            }
            Kind::Number => {
                let value = Integer::parse(self.spelling(token));
                let edge = if let Some(small) = value.small() {
                    self.builder.constant(small)
                } else {
                    let atom = self.atom(Atom::Digits(value.digits()));
                    self.builder.atom(atom)
                };
                Ok((vec![(Vec::new(), value)], edge))
            }
            Kind::Open if depth == limits::NESTING => {
                let message = format!("the nesting is deeper than {} levels", limits::NESTING);
                Err(token.error(message, "multiply out an inner part"))
            }
            Kind::Open => {
                let inner = self.sum(depth + 1)?;
                if self.advance()?.kind != Kind::Close {
                    return Err(token.error("this bracket is never closed", "add a `)`"));
                }
                Ok(inner)
            }
            _ => Err(token.error("expected a name, an integer or `(`", "add the operand, or remove the operator")),
        }
    }
}
