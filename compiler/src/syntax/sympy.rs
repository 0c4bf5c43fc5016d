//! Rewrites SymPy's constructors with operators: `Eq(a, b)`, `Rational(1, 2)`, `S(1)`, `S.Half`, `factorial(n)`.

use std::collections::HashSet;

use super::token::{Kind, Symbol, Token, lone_argument};
use super::{Span, lexer};
use crate::Diagnostic;

/// Each gives its one argument back as an exact number.
const NUMBERS: [&str; 5] = ["S", "Integer", "Rational", "Float", "sympify"];

/// The rewritten tokens, in which only `.diff` and `.subs` still have a dot. The brackets must match.
pub(super) fn rewrite(tokens: Vec<Token>, parameters: &[&str]) -> Result<Vec<Token>, Diagnostic> {
    let own = own_names(&tokens, parameters);
    let mut output: Vec<Token> = Vec::with_capacity(tokens.len());
    // For each open bracket, its place in the output and those of its commas.
    let mut groups: Vec<(usize, Vec<usize>)> = Vec::new();
    let mut rest = &tokens[..];
    while let [token, after @ ..] = rest {
        rest = after;
        match token.kind {
            Kind::Dot => {
                rest = &after[attribute(token, after, &mut output)?..];
                continue;
            }
            Kind::Colon if !groups.last().is_some_and(|&(open, _)| output[open].kind == Kind::Open('{')) => {
                return Err(lexer::stray(':', token.span.clone()));
            }
            Kind::Colon => {
                output.push(Token { kind: Kind::Equals, span: token.span.clone() });
                continue;
            }
            Kind::Open(_) => groups.push((output.len(), Vec::new())),
            Kind::Comma => groups.last_mut().into_iter().for_each(|(_, commas)| commas.push(output.len())),
            _ => {}
        }
        output.push(token.clone());
        if token.closes()
            && let Some((open, commas)) = groups.pop()
        {
            constructor(&mut output, open, &commas, &own)?;
        }
    }
    Ok(output)
}

/// The names that the text uses as its own, such as the unknown `S` of an epidemic.
fn own_names<'a>(tokens: &'a [Token], parameters: &[&'a str]) -> HashSet<&'a str> {
    let mut own: HashSet<&str> = parameters.iter().copied().collect();
    for (i, name) in tokens.iter().enumerate().filter_map(|(i, token)| Some((i, token.name()?))) {
        let after = &tokens[i + 1..];
        let is_call = after.first().is_some_and(|next| next.opens() || next.kind == Kind::Dot);
        let starts_statement = i == 0 || tokens[i - 1].kind == Kind::End;
        let is_function = lone_argument(after).is_some_and(|argument| {
            argument
                .name()
                .is_some_and(|argument| !parameters.contains(&argument) && !name.eq_ignore_ascii_case("factorial"))
                || (starts_statement && after.get(3).is_some_and(|next| next.kind == Kind::Equals))
        });
        if !is_call || is_function {
            own.extend([name, name.strip_prefix('d').unwrap_or(name)]);
        }
    }
    own
}

/// Rewrites the call that ends `output`, if it is a constructor.
fn constructor(output: &mut Vec<Token>, open: usize, commas: &[usize], own: &HashSet<&str>) -> Result<(), Diagnostic> {
    let Some(name) = output[..open].last().and_then(Token::name) else { return Ok(()) };
    let span = output[open - 1].span.start..output[output.len() - 1].span.end;
    let mark = |kind| Token { kind, span: span.clone() };
    let (left, right) = (|| mark(Kind::Open('(')), || mark(Kind::Close('(')));
    let inside = &output[open + 1..output.len() - 1];
    let sides = |comma: usize| (inside[..comma - open - 1].to_vec(), inside[comma - open..].to_vec());
    let parts = match (name, commas) {
        ("Eq", &[comma]) => {
            let (one, other) = sides(comma);
            vec![one, vec![Token { kind: Kind::Equals, span: output[comma].span.clone() }], other]
        }
        ("Rational", &[comma]) => {
            let (numerator, denominator) = sides(comma);
            vec![vec![left()], numerator, vec![right(), mark(Kind::Slash), left()], denominator, vec![right()]]
        }
        (_, []) if own.contains(name) => return Ok(()),
        ("factorial" | "Factorial", []) => vec![vec![left()], inside.to_vec(), vec![right(), mark(Kind::Bang)]],
        (_, []) if NUMBERS.contains(&name) => match inside {
            [Token { kind: Kind::Text(number), .. }] => vec![quoted_number(number, &span)?],
            _ => vec![inside.to_vec()],
        },
        _ => return Ok(()),
    };
    output.truncate(open - 1);
    output.extend([left()].into_iter().chain(parts.into_iter().flatten()).chain([right()]));
    Ok(())
}

/// The tokens of the `1/2` in `S('1/2')`.
fn quoted_number(number: &str, span: &Span) -> Result<Vec<Token>, Diagnostic> {
    let is_plain = |token: &Token| matches!(token.kind, Kind::Number(..) | Kind::Slash | Kind::Minus);
    match lexer::tokenize(number) {
        Ok(tokens) if tokens.iter().all(is_plain) => {
            Ok(tokens.into_iter().map(|token| Token { span: span.clone(), ..token }).collect())
        }
        _ => Err(Diagnostic::new("only a number can be quoted", span.clone()).help("write the formula without quotes")),
    }
}

/// Reads what follows a dot, and returns how many tokens of `after` that took.
fn attribute(dot: &Token, after: &[Token], output: &mut Vec<Token>) -> Result<usize, Diagnostic> {
    let number = |digit: &str| Kind::Number(digit.into(), 0);
    let is_singleton = output.last().and_then(Token::name) == Some("S");
    let value = match (after.first().and_then(Token::name), after.get(1..).unwrap_or_default()) {
        (Some("diff" | "subs"), [open, ..]) if open.opens() => {
            output.push(dot.clone());
            return Ok(0);
        }
        (Some("doit" | "expand" | "simplify"), [open, close, ..]) if open.opens() && close.closes() => return Ok(3),
        (Some("Half"), _) if is_singleton => vec![number("1"), Kind::Slash, number("2")],
        (Some("Zero"), _) if is_singleton => vec![number("0")],
        (Some("One"), _) if is_singleton => vec![number("1")],
        (Some("NegativeOne"), _) if is_singleton => vec![Kind::Minus, number("1")],
        (Some("Pi"), _) if is_singleton => vec![Kind::Symbol(Symbol::Pi)],
        (Some("Exp1"), _) if is_singleton => vec![Kind::Symbol(Symbol::E)],
        _ => {
            return Err(lexer::stray('.', dot.span.clone())
                .help("write a product with `*`, and separate statements with `;`; the methods are .diff and .subs"));
        }
    };
    let span = output.pop().map_or(dot.span.start, |name| name.span.start)..after[0].span.end;
    let kinds = [Kind::Open('(')].into_iter().chain(value).chain([Kind::Close('(')]);
    output.extend(kinds.map(|kind| Token { kind, span: span.clone() }));
    Ok(1)
}
