//! Sorts the statements into equations and initial values.

use std::collections::HashSet;

use super::definitions::Definition;
use super::names::Names;
use super::parser::Parser;
use super::token::{Kind, Symbol, Token, closing, extent};
use super::{Condition, Equation, Source};
use crate::Diagnostic;

/// The `y'(0)` of an initial value.
struct Head<'a> {
    unknown: usize,
    order: usize,
    /// The point, in its brackets.
    point: &'a [Token],
}

pub(super) fn assemble(
    text: &str,
    statements: &[Vec<Token>],
    names: Names,
    definitions: &[Definition],
) -> Result<Source, Diagnostic> {
    let mut parser = Parser::new(text, statements, names.parameters.len(), definitions);
    let (mut equations, mut conditions) = (Vec::new(), Vec::new());
    let mut given = HashSet::new();
    let mut first_point = None;
    let mut point = None;
    for statement in statements {
        let span = extent(statement);
        let mut rest = &statement[..];
        let heads: Vec<Head> = std::iter::from_fn(|| head(&mut rest)).collect();
        if heads.is_empty() {
            equations.push(equation(&mut parser, statement)?);
            continue;
        }
        if let Some(token) = heads
            .iter()
            .flat_map(|head| head.point)
            .chain(rest)
            .find(|token| varies(token) || parser.stands_for_series(token))
        {
            return Err(Diagnostic::new("an initial value must be a constant", token.span.clone())
                .help("use only numbers and parameters here"));
        }
        let value = parser.expression(rest, span.end)?;
        for head in heads {
            let spelling = normal_form(head.point);
            match &first_point {
                None => {
                    if spelling != [Kind::Number(String::new(), 0)] {
                        point = Some(parser.expression(head.point, span.end)?);
                    }
                    first_point = Some(spelling);
                }
                Some(first) if *first == spelling => {}
                Some(_) => {
                    return Err(Diagnostic::new("the initial values are at different points", extent(head.point))
                        .help("give them all at the point of expansion, written the same way"));
                }
            }
            if !given.insert((head.unknown, head.order)) {
                return Err(Diagnostic::new("this initial value is given twice", span)
                    .help("remove one, or add the prime that is missing"));
            }
            conditions.push(Condition { unknown: head.unknown, order: head.order, value, span: span.clone() });
        }
    }
    if equations.len() != names.unknowns.len() {
        let span = statements.last().map_or(0..0, |statement| extent(statement));
        return Err(Diagnostic::new("the equations and the unknowns differ in number", span)
            .help("give one equation for each unknown, and initial values for unknowns only"));
    }
    Ok(Source {
        expressions: parser.finish(),
        variable: names.variable,
        unknowns: names.unknowns,
        parameters: names.parameters,
        equations,
        conditions,
        point,
    })
}

fn equation<'a>(parser: &mut Parser<'a>, statement: &'a [Token]) -> Result<Equation, Diagnostic> {
    let span = extent(statement);
    let (left, right) = parser.sides(statement)?;
    let is_unknown = |token: &Token| matches!(token.kind, Kind::Symbol(Symbol::Unknown(_)));
    if !statement.iter().any(is_unknown) {
        return Err(Diagnostic::new("this equation has no unknown in it", span)
            .help("remove it; a constant is given as a parameter"));
    }
    Ok(Equation { left, right, span })
}

fn varies(token: &Token) -> bool {
    matches!(token.kind, Kind::Symbol(Symbol::Variable | Symbol::Unknown(_)))
}

/// Takes a leading `y'(point) =` off `rest`.
fn head<'a>(rest: &mut &'a [Token]) -> Option<Head<'a>> {
    let tokens = *rest;
    let Kind::Symbol(Symbol::Unknown(unknown)) = tokens.first()?.kind else {
        return None;
    };
    let (order, open) = match tokens.get(1)?.kind {
        Kind::Primes(order) => (order, 2),
        _ => (0, 1),
    };
    let close = closing(tokens, open).filter(|_| tokens[open].opens())?;
    let point = &tokens[open..=close];
    if tokens.get(close + 1)?.kind != Kind::Equals || point.iter().any(varies) {
        return None;
    }
    *rest = &tokens[close + 2..];
    Some(Head { unknown, order, point })
}

/// The tokens inside the brackets, with numbers stripped of zeros so that `1` equals `1.0`.
fn normal_form(point: &[Token]) -> Vec<Kind> {
    let normalize = |token: &Token| match &token.kind {
        Kind::Number(digits, exponent) => {
            let stripped = digits.trim_end_matches('0');
            let shift = (digits.len() - stripped.len()) as i32;
            let exponent = if stripped.is_empty() { 0 } else { exponent + shift };
            Kind::Number(stripped.trim_start_matches('0').to_owned(), exponent)
        }
        kind => kind.clone(),
    };
    point[1..point.len() - 1].iter().map(normalize).collect()
}
