//! Where statements end: brackets, continued lines and lists.

use super::limits;
use super::token::{Kind, Token, closing};
use crate::Diagnostic;

/// Checks the brackets, and turns the line ends that end a statement into [`Kind::End`].
pub(super) fn join_lines(tokens: Vec<Token>) -> Result<Vec<Token>, Diagnostic> {
    use Kind::{Caret, Equals, Minus, Plus, Slash, Times};
    let mut open = Vec::new();
    let mut joined: Vec<Token> = Vec::with_capacity(tokens.len());
    for mut token in tokens {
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
                token.kind = Kind::End;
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

/// The statements, none of them empty, with lists such as `{y' = y, y(0) = 1}` unwrapped.
pub(super) fn split(tokens: Vec<Token>) -> Vec<Vec<Token>> {
    let mut statements = Vec::new();
    split_into(&tokens, &mut statements);
    statements
}

/// Recurses once for each level of brackets, which [`join_lines`] has bounded.
fn split_into(tokens: &[Token], statements: &mut Vec<Vec<Token>>) {
    let mut depth = 0;
    let is_separator = |token: &Token| {
        depth += isize::from(token.opens()) - isize::from(token.closes());
        depth == 0 && matches!(token.kind, Kind::End | Kind::Comma)
    };
    for statement in tokens.split(is_separator) {
        match statement {
            [] => {}
            [open, inside @ .., _] if open.opens() && closing(statement, 0) == Some(inside.len() + 1) => {
                split_into(inside, statements);
            }
            _ => statements.push(statement.to_vec()),
        }
    }
}
