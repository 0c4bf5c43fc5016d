//! The tokens that every spelling is reduced to.

use super::{Operator, Span};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    /// Digits and a power of ten.
    Number(String, i32),
    /// A name that is not yet resolved.
    Name(String),
    Symbol(Symbol),
    /// That many primes.
    Primes(usize),
    /// The operator `d^n/dx^n`.
    Differentiate(usize),
    /// LaTeX's `\frac`.
    Fraction,
    /// Maple's `@@`.
    Repeat,
    /// The `!` of a factorial.
    Bang,
    /// A `:` within a line, which may follow a label or a key, or end a statement.
    Colon,
    /// The dot before a method.
    Dot,
    /// Mathematica's `->`.
    Arrow,
    /// Quoted text.
    Text(String),
    /// The `%` that names an earlier result.
    Previous,
    /// Starts a statement that gives the expansion point, in brackets.
    Point,
    /// Starts a statement that lists the first terms, in brackets.
    Terms {
        /// Whether they are those of an exponential generating function.
        exponential: bool,
    },
    /// The `~` of a leading term. It is moved to the start of its statement.
    Leading,
    /// An operator, whose operands follow in brackets.
    Operator(Operator),
    /// The `..` of a range.
    Dots,
    /// `>`, or `>=` if it is true.
    Above(bool),
    /// `<`, or `<=` if it is true.
    Below(bool),
    Plus,
    Minus,
    Times,
    Slash,
    Caret,
    Equals,
    Comma,
    /// The end of a statement.
    End,
    Newline,
    /// An opening bracket.
    Open(char),
    /// A closing bracket, by the opening one that it matches.
    Close(char),
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Symbol {
    Variable,
    Unknown(usize),
    Parameter(usize),
    Function(&'static str),
    /// An index or a dummy.
    Bound(Operator),
    Pi,
    E,
}

impl Token {
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// The value of a plain integer, saturated.
    pub fn integer(&self) -> Option<usize> {
        match &self.kind {
            Kind::Number(digits, 0) => Some(digits.parse().unwrap_or(usize::MAX)),
            _ => None,
        }
    }

    pub fn opens(&self) -> bool {
        matches!(self.kind, Kind::Open(_))
    }

    pub fn closes(&self) -> bool {
        matches!(self.kind, Kind::Close(_))
    }

    /// Whether a statement that it starts is neither an equation nor an initial value.
    pub fn is_marker(&self) -> bool {
        matches!(self.kind, Kind::Point | Kind::Leading | Kind::Terms { .. })
    }

    pub fn is_bound(&self) -> bool {
        matches!(self.kind, Kind::Symbol(Symbol::Bound(_)))
    }

    pub fn is_primes(&self) -> bool {
        matches!(self.kind, Kind::Primes(_))
    }
}

/// The span of a run of tokens, which must not be empty.
pub(super) fn extent(tokens: &[Token]) -> Span {
    let first = &tokens[0].span;
    // A script may bring tokens together from different places.
    first.start..tokens[tokens.len() - 1].span.end.max(first.end)
}

/// The index of the bracket that closes `tokens[open]`.
pub(super) fn closing(tokens: &[Token], open: usize) -> Option<usize> {
    let mut depth = 0;
    (open..tokens.len()).find(|&i| {
        depth += isize::from(tokens[i].opens()) - isize::from(tokens[i].closes());
        depth == 0
    })
}

/// The only token in the brackets that `tokens` begins with, as in `(x)`.
pub(super) fn lone_argument(tokens: &[Token]) -> Option<&Token> {
    match tokens {
        [open, argument, close, ..] if open.opens() && close.closes() => Some(argument),
        _ => None,
    }
}

/// The value of `3` or `-3`, if it is far from overflowing.
pub(super) fn signed_integer(tokens: &[Token]) -> Option<i64> {
    let size = |token: &Token| token.integer().and_then(|size| i64::try_from(size).ok()).filter(|&size| size < 1 << 40);
    match tokens {
        [number] => size(number),
        [Token { kind: Kind::Minus, .. }, number] => size(number).map(|size| -size),
        _ => None,
    }
}
