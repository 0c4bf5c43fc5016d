//! What the text shows about each name, before any of them has a meaning.

use std::collections::HashMap;

use crate::syntax::Span;
use crate::syntax::token::{Kind, Token, closing, extent, lone_argument};
use crate::syntax::vocabulary::{self, key};

/// How one name is used.
#[derive(Clone, Default)]
pub(super) struct Usage {
    /// Its first spelling.
    pub name: String,
    /// Its first appearance.
    pub span: Span,
    pub primed: bool,
    pub has_initial_value: bool,
    /// It is the whole left side of an equation.
    pub defined: bool,
    /// It is followed by a bracket somewhere.
    pub called: bool,
    /// It is followed by no bracket somewhere.
    pub bare: bool,
    /// The lone name in the first brackets that follow it and have one.
    pub applied_to: Option<String>,
    /// It is the lone argument of another name, as `t` is in `y(t)`, here.
    pub argument: Option<Span>,
}

/// The usage of every name but the parameters, in order of appearance, and the equations' spans.
pub(super) fn survey(statements: &[Vec<Token>], is_parameter: impl Fn(&str) -> bool) -> (Vec<Usage>, Vec<Span>) {
    let is_given = |name: &str| is_parameter(name) || vocabulary::built_in(name).is_some();
    let mut places = HashMap::new();
    let mut usages: Vec<Usage> = Vec::new();
    let mut equations = Vec::new();
    for statement in statements.iter().filter(|statement| !statement[0].is_marker()) {
        let mut heads_end = 0;
        while let Some(length) = initial_value_head(&statement[heads_end..], is_given) {
            heads_end += length;
        }
        if heads_end == 0 {
            equations.push(extent(statement));
        }
        for (i, token) in statement.iter().enumerate() {
            let Some(name) = token.name().filter(|name| !is_parameter(name)) else {
                continue;
            };
            let place = *places.entry(key(name)).or_insert(usages.len());
            if place == usages.len() {
                usages.push(Usage { name: name.to_owned(), span: token.span.clone(), ..Usage::default() });
            }
            let usage = &mut usages[place];
            let (before, after) = (&statement[..i], &statement[i + 1..]);
            let starts_side = before.last().is_none_or(|token| token.kind == Kind::Equals);
            usage.has_initial_value |= starts_side && i < heads_end;
            usage.defined |= i == 0 && after.first().is_some_and(|token| token.kind == Kind::Equals);
            usage.primed |= after.first().is_some_and(Token::is_primes);
            usage.called |= after.first().is_some_and(Token::opens);
            usage.bare |= !after.first().is_some_and(Token::opens);
            usage.applied_to = usage.applied_to.take().or_else(|| Some(lone_argument(after)?.name()?.to_owned()));
            if i >= 2 && lone_argument(&statement[i - 1..]).is_some() && !is_given(name) {
                let primes = usize::from(i >= 3 && statement[i - 2].is_primes());
                let function = statement[i - 2 - primes].name();
                if function.is_some_and(|f| f != name && !is_given(f) && !ends_in_function(f)) {
                    usage.argument.get_or_insert(token.span.clone());
                }
            }
        }
    }
    (usages, equations)
}

/// Whether `name` is like the `xsin` of `xsin(y)`.
fn ends_in_function(name: &str) -> bool {
    name.len() <= crate::syntax::limits::JOINED_NAME
        && name.char_indices().any(|(i, _)| vocabulary::function(&name[i..]).is_some())
}

/// The length of a leading `y'(point) =`, where the point has only names that are given.
fn initial_value_head(tokens: &[Token], is_given: impl Fn(&str) -> bool) -> Option<usize> {
    tokens.first()?.name().filter(|name| vocabulary::function(name).is_none())?;
    let open = 1 + usize::from(tokens.get(1)?.is_primes());
    let close = closing(tokens, open).filter(|_| tokens[open].opens())?;
    let point = &tokens[open..close];
    let constant = point.iter().filter_map(Token::name).all(is_given) && !point.iter().any(Token::is_bound);
    (constant && tokens.get(close + 1)?.kind == Kind::Equals).then_some(close + 2)
}
