//! Where statements end: brackets, continued lines and lists.

use super::limits;
use super::token::{Kind, Token, closing};
use crate::Diagnostic;

/// Checks the brackets, and drops the line ends that follow an operator or are inside brackets.
pub(super) fn join_lines(tokens: Vec<Token>) -> Result<Vec<Token>, Diagnostic> {
    use Kind::{Caret, Equals, Minus, Plus, Slash, Times};
    let mut open = Vec::new();
    let mut joined: Vec<Token> = Vec::with_capacity(tokens.len());
    for token in tokens {
        match token.kind {
            Kind::Open(_) if open.len() == limits::NESTING => {
                return Err(limits::too_deep(token.span));
            }
            Kind::Open(bracket) => open.push((bracket, token.span.clone())),
            Kind::Close(bracket) => match open.pop() {
                Some((opened, _)) if opened == bracket => {}
                Some((opened, _)) => {
                    return Err(Diagnostic::new("the brackets do not match", token.span)
                        .help(format!("close the `{opened}` before it first")));
                }
                None => {
                    return Err(Diagnostic::new("this bracket was never opened", token.span)
                        .help(format!("remove it, or add a `{bracket}` before it")));
                }
            },
            Kind::Newline => {
                let last = joined.last().map(|token| &token.kind);
                let unfinished = matches!(last, Some(Plus | Minus | Times | Slash | Caret | Equals));
                if unfinished || !open.is_empty() {
                    continue;
                }
            }
            _ => {}
        }
        joined.push(token);
    }
    match open.pop() {
        Some((_, span)) => {
            Err(Diagnostic::new("this bracket is never closed", span)
                .help("add the closing bracket, or remove this one"))
        }
        None => Ok(joined),
    }
}

/// Continues a statement with each line that starts with an operator, unless both have an `=`.
///
/// Returns `None` if there is no such line.
pub(super) fn join_leading_operators(tokens: Vec<Token>) -> Option<Vec<Token>> {
    use Kind::{Caret, Equals, Minus, Newline, Plus, Slash, Times};
    let mut joined: Vec<Token> = Vec::with_capacity(tokens.len());
    let (mut had_equals, mut changed) = (false, false);
    for piece in tokens.split_inclusive(separators()) {
        let has_equals = piece.iter().any(|token| token.kind == Equals);
        let follows_line = joined.last().is_some_and(|last| last.kind == Newline);
        match piece[0].kind {
            Newline if follows_line => continue,
            Plus | Minus | Times | Slash | Caret | Equals if follows_line && !(had_equals && has_equals) => {
                joined.pop();
                (had_equals, changed) = (had_equals || has_equals, true);
            }
            _ => had_equals = has_equals,
        }
        joined.extend_from_slice(piece);
    }
    changed.then_some(joined)
}

/// The statements, none of them empty, with lists such as `{y' = y, y(0) = 1}` unwrapped.
pub(super) fn split(tokens: Vec<Token>) -> Vec<Vec<Token>> {
    let mut statements = Vec::new();
    split_into(&tokens, &mut statements);
    statements
}

/// Tells whether each token in turn ends a statement.
pub(super) fn separators() -> impl FnMut(&Token) -> bool {
    let mut depth = 0;
    move |token| {
        depth += isize::from(token.opens()) - isize::from(token.closes());
        depth == 0 && matches!(token.kind, Kind::End | Kind::Newline | Kind::Comma)
    }
}

/// Recurses once for each level of brackets, which [`join_lines`] has bounded.
fn split_into(tokens: &[Token], statements: &mut Vec<Vec<Token>>) {
    for statement in tokens.split(separators()) {
        match statement {
            [] => {}
            [open, inside @ .., _] if open.opens() && closing(statement, 0) == Some(inside.len() + 1) => {
                split_into(inside, statements);
            }
            [name, leading @ Token { kind: Kind::Leading, .. }, term @ ..]
            | [
                name,
                Token { kind: Kind::Open(_), .. },
                Token { kind: Kind::Name(_), .. },
                _,
                leading @ Token { kind: Kind::Leading, .. },
                term @ ..,
            ] => {
                statements.push([leading, name].into_iter().chain(term).cloned().collect());
            }
            _ => statements.push(statement.to_vec()),
        }
    }
}
