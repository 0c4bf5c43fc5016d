//! The shape of each statement of a script, before any name in it is looked up.

use crate::syntax::statements::separators;
use crate::syntax::token::{Kind, Token, closing};

/// Calls that set a session up, and leave the equations as they are.
const PREAMBLE: [&str; 10] =
    ["init_printing", "init_session", "var", "load", "kill", "interface", "unassign", "Clear", "ClearAll", "Remove"];

/// How a name is given its value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operator {
    /// Maple's `:=`.
    Define,
    /// Maxima's `:`.
    Colon,
    /// The `=` of Python and Mathematica, which may just as well make an equation.
    Equals,
}

/// A statement that is not empty.
#[derive(Clone, Copy)]
pub(super) struct Statement<'a> {
    pub whole: &'a [Token],
    /// Present if it reads `name = body`.
    pub assignment: Option<(&'a str, Operator)>,
}

impl<'a> Statement<'a> {
    fn new(text: &str, whole: &'a [Token]) -> Self {
        let assignment = || {
            let [name, operator, _, ..] = whole else { return None };
            let operator = match (&operator.kind, &text[operator.span.clone()]) {
                (Kind::Colon, _) => Operator::Colon,
                (Kind::Equals, "==" | "⩵") => return None,
                (Kind::Equals, "=" | "＝") => Operator::Equals,
                (Kind::Equals, _) => Operator::Define,
                _ => return None,
            };
            Some((name.name()?, operator))
        };
        Self { whole, assignment: assignment() }
    }

    /// What is assigned, or else the whole statement.
    pub fn body(&self) -> &'a [Token] {
        &self.whole[if self.assignment.is_some() { 2 } else { 0 }..]
    }

    /// Whether equations are assigned: by `:=` or `:`, or by `=` where they are written in another way.
    pub fn is_label(&self, text: &str) -> bool {
        let Some((_, operator)) = self.assignment else { return false };
        let is_equals = |token: &Token| match token.kind {
            Kind::Equals => operator != Operator::Equals || &text[token.span.clone()] == "==",
            _ => token.kind == Kind::Colon,
        };
        self.body().iter().any(is_equals) || has_call(self.body(), "Eq")
    }
}

/// The runs of tokens between terminators. Where `colons` is set, as for Maple, a `:` within a line is one too.
pub(super) fn sentences(tokens: &[Token], colons: bool) -> Vec<&[Token]> {
    let (mut sentences, mut start, mut depth) = (Vec::new(), 0, 0);
    for (i, token) in tokens.iter().enumerate() {
        depth += isize::from(token.opens()) - isize::from(token.closes());
        let ends = match (&token.kind, &tokens[start..i]) {
            (Kind::Colon, []) => colons,
            (Kind::Colon, [name]) if name.name().is_some() => name.name() == Some("restart"),
            (Kind::Colon, _) => colons,
            (kind, _) => matches!(kind, Kind::End | Kind::Newline),
        };
        if depth == 0 && ends {
            sentences.push(&tokens[start..i]);
            start = i + 1;
        }
    }
    sentences.push(&tokens[start..]);
    sentences
}

/// The statements between a sentence's commas. Where `sequences` is set, `s := y(x), z(x)` is one.
pub(super) fn statements<'a>(text: &str, sentence: &'a [Token], sequences: bool) -> Vec<Statement<'a>> {
    let mut statements: Vec<Statement> = Vec::new();
    let (mut start, mut next) = (0, 0);
    for piece in sentence.split(separators()) {
        let is_item = sequences && piece.iter().all(|token| token.kind != Kind::Equals);
        match statements.last_mut() {
            _ if piece.is_empty() => {}
            Some(Statement { whole, assignment: Some((_, Operator::Define)) }) if is_item => {
                *whole = &sentence[start..next + piece.len()];
            }
            _ => {
                start = next;
                statements.push(Statement::new(text, piece));
            }
        }
        next += piece.len() + 1;
    }
    statements
}

/// Whether the sentence is like `restart` or `load(…)`.
pub(super) fn is_preamble(sentence: &[Token]) -> bool {
    matches!(sentence, [word] if word.name() == Some("restart"))
        || call(sentence).is_some_and(|(name, _)| PREAMBLE.contains(&name))
}

/// The names that `x, t = symbols(…)` or `y = Function(…)(x)` declares, and what follows the first brackets.
pub(super) fn declaration(sentence: &[Token]) -> Option<(impl Iterator<Item = &str>, &[Token])> {
    let equals = sentence.iter().position(|token| token.kind == Kind::Equals)?;
    let (names, [_, maker, open, first, ..]) = sentence.split_at(equals) else { return None };
    let is_list = |token: &Token| matches!(token.kind, Kind::Name(_) | Kind::Comma | Kind::Open(_) | Kind::Close(_));
    let declares = matches!(maker.name()?, "symbols" | "Symbol" | "Function" | "var" | "Dummy")
        && open.opens()
        && matches!(first.kind, Kind::Text(_) | Kind::Open('['))
        && names.iter().all(is_list);
    let close = declares.then(|| closing(sentence, equals + 2))??;
    Some((names.iter().filter_map(Token::name), &sentence[close + 1..]))
}

/// What is inside the brackets, if one pair encloses all of `tokens`.
pub(in crate::syntax) fn enclosed(tokens: &[Token]) -> Option<&[Token]> {
    let [open, inside @ .., _] = tokens else { return None };
    (open.opens() && closing(tokens, 0) == Some(inside.len() + 1)).then_some(inside)
}

/// The name and what is inside the brackets, if `tokens` are one call.
pub(super) fn call(tokens: &[Token]) -> Option<(&str, &[Token])> {
    Some((tokens.first()?.name()?, enclosed(&tokens[1..])?))
}

/// The parts between the commas outside brackets, without empty ones.
pub(in crate::syntax) fn arguments(tokens: &[Token]) -> Vec<&[Token]> {
    let mut is_separator = separators();
    tokens.split(|token| is_separator(token) && token.kind == Kind::Comma).filter(|part| !part.is_empty()).collect()
}

pub(super) fn has_call(tokens: &[Token], name: &str) -> bool {
    tokens.windows(2).any(|pair| pair[0].name() == Some(name) && pair[1].opens())
}
