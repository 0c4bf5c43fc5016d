//! The tokens of a polynomial.

use odeseries_compiler::Diagnostic;
use odeseries_compiler::syntax::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    Plus,
    Minus,
    Times,
    Power,
    Open,
    Close,
    End,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

impl Token {
    pub fn error(self, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message, Span { start: self.start, end: self.end }).help(help)
    }
}

fn skip_blanks(mut rest: &str) -> &str {
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        if !rest.starts_with('#') {
            return rest;
        }
        rest = rest.trim_start_matches(|c| c != '\n' && c != '\r');
    }
}

fn is_name(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || matches!(c, '_' | '₀'..='₉')
}

/// The first token at or after byte `from`.
pub fn token(text: &str, from: usize) -> Result<Token, Diagnostic> {
    let rest = skip_blanks(&text[from..]);
    let start = text.len() - rest.len();
    let token = |kind, length| Token { kind, start, end: start + length };
    let run = |accepts: fn(char) -> bool| rest.find(|c| !accepts(c)).unwrap_or(rest.len());
    let end = Token { kind: Kind::End, start: from, end: from };
    let Some(first) = rest.chars().next() else { return Ok(end) };
    let refuse = |message: &str, help| Err(token(Kind::End, first.len_utf8()).error(message, help));
    let kind = match first {
        '0'..='9' => {
            let length = run(|c| c.is_ascii_digit());
            if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
                rest.as_bytes()[length..]
            {
                let help = "write a power of ten as in `2*10^5`, or a product as in `2*e5`";
                return Err(token(Kind::Number, length + 1).error("this may be a number or a product", help));
            }
            return Ok(token(Kind::Number, length));
        }
        _ if is_name(first) => return Ok(token(Kind::Name, run(is_name))),
        '*' if rest.starts_with("**") => return Ok(token(Kind::Power, 2)),
        '+' => Kind::Plus,
        '-' | '−' => Kind::Minus,
        '*' | '·' | '×' | '⋅' => Kind::Times,
        '^' => Kind::Power,
        '(' => Kind::Open,
        ')' => Kind::Close,
        ';' | ',' if skip_blanks(&rest[1..]).is_empty() => return Ok(end),
        '/' => return refuse("a polynomial has no division", "multiply through by the denominator"),
        '.' => return refuse("coefficients must be integers", "multiply through by a power of ten"),
        '=' => return refuse("expected a polynomial, not an equation", "give only the side to evaluate"),
        _ => return refuse(&format!("unexpected character {first:?}"), "use names, integers, + - * ^ and ( )"),
    };
    Ok(token(kind, first.len_utf8()))
}
