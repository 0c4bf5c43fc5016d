//! The order of a derivative, where it is a defined name or a short formula such as `n - 1`.

use std::collections::HashMap;

use crate::Diagnostic;
use crate::syntax::token::{Kind, Token};
use crate::syntax::vocabulary::key;
use crate::syntax::{Span, lexer, limits};

/// The defined names whose values are integers.
#[derive(Default)]
pub(super) struct Orders<'a>(HashMap<&'a str, i64>);

impl<'a> Orders<'a> {
    pub fn new(definitions: &[(&'a str, &str)]) -> Self {
        let integer = |value| Self::default().sum(&lexer::tokenize(value).ok()?);
        Self(definitions.iter().filter_map(|&(name, value)| Some((key(name), integer(value)?))).collect())
    }

    pub fn defines(&self, token: &Token) -> bool {
        token.name().is_some_and(|name| self.0.contains_key(key(name)))
    }

    /// The natural number that `tokens` come to, saturated if it is a plain one.
    pub fn value(&self, tokens: &[Token]) -> Option<usize> {
        match tokens {
            [token] if token.integer().is_some() => token.integer(),
            _ => self.sum(tokens)?.try_into().ok(),
        }
    }

    /// A sum of products, without brackets.
    fn sum(&self, tokens: &[Token]) -> Option<i64> {
        let (mut total, mut term, mut wants_factor) = (0i64, 1i64, true);
        for token in tokens {
            let sign = if token.kind == Kind::Minus { -1 } else { 1 };
            match &token.kind {
                Kind::Plus | Kind::Minus if wants_factor => term = term.checked_mul(sign)?,
                Kind::Plus | Kind::Minus => (total, term) = (total.checked_add(term)?, sign),
                Kind::Times if !wants_factor => {}
                Kind::Name(name) => term = term.checked_mul(*self.0.get(key(name))?)?,
                _ if wants_factor => term = term.checked_mul(token.integer()?.try_into().ok()?)?,
                _ => return None,
            }
            wants_factor = matches!(token.kind, Kind::Plus | Kind::Minus | Kind::Times);
        }
        total.checked_add(term).filter(|_| !wants_factor)
    }

    /// Parts the order from the function in `d^ny`.
    pub fn separate(&self, tokens: Vec<Token>) -> Vec<Token> {
        let mut output: Vec<Token> = Vec::with_capacity(tokens.len());
        for token in tokens {
            let is_raised = matches!(&output[..], [.., d, caret] if d.name() == Some("d") && caret.kind == Kind::Caret);
            let joined =
                token.name().filter(|name| is_raised && name.len() <= limits::JOINED_NAME && !self.defines(&token));
            let halves = joined.and_then(|name| {
                name.char_indices().map(|(i, _)| name.split_at(i)).find(|(order, _)| self.0.contains_key(key(order)))
            });
            match halves.filter(|_| !self.0.contains_key("d")) {
                Some((order, function)) => output.extend(
                    [order, function].map(|name| Token { kind: Kind::Name(name.into()), span: token.span.clone() }),
                ),
                None => output.push(token),
            }
        }
        output
    }
}

pub(super) fn not_an_order(span: Span) -> Diagnostic {
    Diagnostic::new("the order of this derivative is not a known natural number", span)
        .help("write the order as a whole number")
}
