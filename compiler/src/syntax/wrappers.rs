//! What other systems put around an equation: a label, a solver's call, or the words of an OEIS entry.

use super::statements::separators;
use super::token::{Kind, Token, closing};

/// Maple's and Mathematica's solvers. Their later arguments repeat what the equations say, or choose a method.
const SOLVERS: [&str; 6] = ["dsolve", "DSolve", "DSolveValue", "NDSolve", "NDSolveValue", "AsymptoticDSolveValue"];

/// The statements without their labels, as in `ode := y' = y`, and of a solver's call only the first argument.
pub(super) fn unwrap(text: &str, tokens: Vec<Token>) -> Vec<Token> {
    let mut kept = Vec::with_capacity(tokens.len());
    for piece in tokens.split_inclusive(separators()) {
        let has_end = piece.last().is_some_and(|last| matches!(last.kind, Kind::End | Kind::Newline | Kind::Comma));
        let (statement, end) = piece.split_at(piece.len() - usize::from(has_end));
        let statement = without_label(text, statement);
        kept.extend_from_slice(first_argument(statement).unwrap_or(statement));
        kept.extend_from_slice(end);
    }
    kept
}

/// A name is a label if an equation is assigned to it: by `:=`, or by `=` where the equation has `==`.
fn without_label<'a>(text: &str, statement: &'a [Token]) -> &'a [Token] {
    let [name, assign, rest @ ..] = statement else { return statement };
    let spelling = |token: &Token| &text[token.span.clone()];
    let is_label = name.name().is_some()
        && assign.kind == Kind::Equals
        && rest.iter().filter(|token| token.kind == Kind::Equals).any(|equals| match spelling(assign) {
            "=" | "＝" => spelling(equals) == "==",
            "==" | "⩵" => false,
            _ => true,
        });
    if is_label { rest } else { statement }
}

fn first_argument(statement: &[Token]) -> Option<&[Token]> {
    let [name, open, arguments @ .., _] = statement else { return None };
    let is_call = SOLVERS.contains(&name.name()?) && open.opens() && closing(statement, 1) == Some(statement.len() - 1);
    let mut is_separator = separators();
    arguments.split(|token| is_separator(token) && token.kind == Kind::Comma).next().filter(|_| is_call)
}

/// The length of an opening such as `G.f.:` or `E.g.f. A(x) satisfies`, and whether an equation must follow it.
pub(super) fn generating_function(text: &str) -> Option<(usize, bool)> {
    let marker = |marker: &&str| text.get(..marker.len()).is_some_and(|start| start.eq_ignore_ascii_case(marker));
    let rest = &text["g.f. e.g.f. o.g.f.".split(' ').find(marker)?.len()..];
    let rest = rest.strip_prefix(':').unwrap_or(rest).trim_start_matches(' ');
    // Only the name of the function may stand before the verb.
    let subject = rest.trim_start_matches(|c: char| c.is_alphanumeric() || "_()".contains(c));
    let predicate = [rest, subject.trim_start_matches(' ')].into_iter().find_map(|rest| rest.strip_prefix("satisfies"));
    let object = predicate.map(|rest| {
        let words = [" the", " differential", " functional", " equation", ":"];
        words.iter().fold(rest, |rest, word| {
            rest.strip_prefix(word).filter(|after| *word == ":" || after.starts_with([' ', ':'])).unwrap_or(rest)
        })
    });
    Some((text.len() - object.unwrap_or(rest).len(), object.is_some()))
}

/// Whether `text` is the ` - _Name_, date` that signs a formula, given that a full stop precedes it.
pub(super) fn is_signature(text: &str) -> bool {
    text.trim_start_matches(' ').strip_prefix("- _").is_some_and(|name| name.starts_with(char::is_uppercase))
}
