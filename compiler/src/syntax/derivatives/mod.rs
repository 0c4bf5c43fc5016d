//! Rewrites every notation for a derivative with primes, so that later passes know only one.

mod calls;
mod orders;
mod shapes;

use std::collections::HashSet;

use super::token::{Kind, Token, extent};
use super::vocabulary::key;
use super::{Span, limits};
use crate::Diagnostic;
use orders::Orders;
use shapes::{Cursor, Notation};

/// A name that the text uses as its independent variable, and where.
pub(super) type Mention = (String, Span);

/// What is left of the notations.
pub(super) struct Primed {
    /// No two [`Kind::Primes`] are adjacent.
    pub tokens: Vec<Token>,
    /// The variables that the notations named.
    pub variables: Vec<Mention>,
    /// The defined names that gave an order.
    pub orders: HashSet<String>,
}

/// The brackets must match. The `parameters` include the names of the `definitions`.
pub(super) fn to_primes(
    tokens: Vec<Token>,
    parameters: &[&str],
    definitions: &[(&str, &str)],
) -> Result<Primed, Diagnostic> {
    let orders = Orders::new(definitions);
    let tokens = orders.separate(tokens);
    let primed = tokens.windows(2).filter(|pair| pair[1].is_primes());
    let mut rewriter = Rewriter {
        taken: primed.filter_map(|pair| pair[0].name()).chain(parameters.iter().copied()).collect(),
        output: Vec::with_capacity(tokens.len()),
        groups: Vec::new(),
        variables: Vec::new(),
        parameters: parameters.iter().map(|name| key(name)).collect(),
        bases: if definitions.is_empty() { HashSet::new() } else { shapes::bases(&tokens, parameters) },
        orders,
        used: HashSet::new(),
    };
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        let used = rewriter.step(rest)?;
        rest = &rest[used..];
    }
    Ok(Primed { tokens: rewriter.output, variables: rewriter.variables, orders: rewriter.used })
}

struct Rewriter<'a> {
    /// Names that are certainly the user's own, such as an unknown `D` or a parameter `delta`.
    taken: HashSet<&'a str>,
    output: Vec<Token>,
    /// For each open bracket, its place in the output and that of its first comma.
    groups: Vec<(usize, Option<usize>)>,
    variables: Vec<Mention>,
    parameters: HashSet<&'a str>,
    /// Names such as the variable, of which `x^{(n)}` is a power.
    bases: HashSet<&'a str>,
    orders: Orders<'a>,
    /// The defined names that gave an order.
    used: HashSet<String>,
}

impl<'a> Rewriter<'a> {
    /// Rewrites the start of `tokens`, and returns how many of them that took.
    fn step(&mut self, tokens: &'a [Token]) -> Result<usize, Diagnostic> {
        let shapes = [Cursor::leibniz, Cursor::repeated_operator, Cursor::bracketed_order];
        let is_method = self.output.last().is_some_and(|last| last.kind == Kind::Dot);
        let found = shapes.into_iter().filter(|_| !is_method).find_map(|shape| {
            let mut cursor = Cursor { rest: tokens, rewriter: self, fault: None };
            Some((shape(&mut cursor)?, tokens.len() - cursor.rest.len(), cursor.fault))
        });
        if let Some((notation, used, fault)) = found {
            fault.map_or(Ok(()), |span| Err(orders::not_an_order(span)))?;
            self.note_orders(&tokens[..used]);
            self.emit(notation, extent(&tokens[..used]))?;
            return Ok(used);
        }
        let token = tokens[0].clone();
        match token.kind {
            Kind::Primes(order) => self.push_primes(order, token.span)?,
            Kind::Close(_) => self.close(token, tokens.get(1).is_some_and(|next| next.kind == Kind::Dot))?,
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

    /// Records that the defined names among `tokens` were used.
    fn note_orders(&mut self, tokens: &[Token]) {
        let names = tokens.iter().filter(|token| self.orders.defines(token)).filter_map(Token::name);
        self.used.extend(names.map(|name| key(name).to_owned()));
    }
}
