//! Sorts the statements into equations and initial values.

use std::collections::HashSet;

use super::definitions::Definition;
use super::names::Names;
use super::parser::{Dialect, Parser};
use super::spelling::Spelling;
use super::token::{Kind, Symbol, Token, closing, extent, signed_integer};
use super::{Condition, Equation, ExpressionId, Sequence, Source, Span, limits};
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
    sequence: Option<Sequence>,
) -> Result<Source, Diagnostic> {
    let read = |dialect| {
        let parser = Parser::new(text, statements, names.parameters.len(), definitions).speaking(dialect);
        sort(parser, statements, &names, sequence.clone())
    };
    match read(if sequence.is_some() { Dialect::Recurrence } else { Dialect::Differential })? {
        source if source.is_functional() && sequence.is_none() && !source.factors.is_empty() => {
            read(Dialect::Functional)
        }
        source => Ok(source),
    }
}

fn sort<'a>(
    mut parser: Parser<'a>,
    statements: &'a [Vec<Token>],
    names: &Names,
    sequence: Option<Sequence>,
) -> Result<Source, Diagnostic> {
    let (mut equations, mut start) = (Vec::new(), Start { sequence, ..Start::default() });
    for statement in statements.iter().filter(|statement| !statement[0].is_marker()) {
        let span = extent(statement);
        let mut rest = &statement[..];
        let heads: Vec<Head> = std::iter::from_fn(|| head(&mut rest)).collect();
        if heads.is_empty() {
            equations.push(equation(&mut parser, statement)?);
            continue;
        }
        heads.iter().try_for_each(|head| check_constant(&parser, head.point, "an initial value"))?;
        check_constant(&parser, rest, "an initial value")?;
        let value = parser.expression(rest, span.end)?;
        for Head { unknown, order, point } in heads {
            if start.sequence.is_some() {
                let index = signed_integer(&point[1..point.len() - 1]).ok_or_else(|| {
                    Diagnostic::new("the index of a given term must be a whole number", extent(point))
                        .help("write it in digits, as in a(0) = 1")
                })?;
                start.add_term(unknown, index, value, span.clone())?;
                continue;
            }
            if !start.agrees(&mut parser, point)? {
                return Err(Diagnostic::new("the initial values are at different points", extent(point))
                    .help("give them all at the point of expansion, written the same way"));
            }
            start.add(Condition { unknown, order, value, span: span.clone() })?;
        }
    }
    let mut leading = Vec::new();
    for statement in statements {
        match statement[0].kind {
            Kind::Leading => {
                let Some(&Kind::Symbol(Symbol::Unknown(unknown))) = statement.get(1).map(|name| &name.kind) else {
                    return Err(Diagnostic::new("only an unknown has a leading term", statement[0].span.clone())
                        .help("write it as in y ~ 1/x^2"));
                };
                leading.push((unknown, parser.expression(&statement[2..], statement[0].span.end)?));
            }
            Kind::Point => start.expand_about(&mut parser, &statement[1..])?,
            Kind::Terms { exponential } => start.first_terms(&mut parser, statement, exponential)?,
            _ => {}
        }
    }
    if equations.len() != names.unknowns.len() {
        let span = statements.last().map_or(0..0, |statement| extent(statement));
        return Err(Diagnostic::new("the equations and the unknowns differ in number", span)
            .help("give one equation for each unknown, and initial values for unknowns only"));
    }
    Ok(Source {
        factors: std::mem::take(&mut parser.factors),
        expressions: parser.finish(),
        variable: names.variable.clone(),
        unknowns: names.unknowns.clone(),
        parameters: names.parameters.clone(),
        sequence: start.sequence,
        leading,
        symbols: 0,
        equations,
        conditions: start.conditions,
        point: start.point,
        length: None,
    })
}

/// The expansion point and the values there, as far as they have been read.
#[derive(Default)]
struct Start {
    spelling: Option<Spelling>,
    point: Option<ExpressionId>,
    conditions: Vec<Condition>,
    given: HashSet<(usize, i64)>,
    sequence: Option<Sequence>,
}

impl Start {
    /// Whether `point`, in its brackets, is the expansion point. The first one becomes it.
    fn agrees<'a>(&mut self, parser: &mut Parser<'a>, point: &'a [Token]) -> Result<bool, Diagnostic> {
        let spelling = Spelling::of(point);
        if self.spelling.is_none() && !spelling.is_zero() {
            self.point = Some(parser.expression(point, extent(point).end)?);
        }
        Ok(*self.spelling.get_or_insert_with(|| spelling.clone()) == spelling)
    }

    fn add(&mut self, condition: Condition) -> Result<(), Diagnostic> {
        if !self.given.insert((condition.unknown, condition.order as i64)) {
            return Err(Diagnostic::new("this initial value is given twice", condition.span)
                .help("remove one, or add the prime that is missing"));
        }
        self.conditions.push(condition);
        Ok(())
    }

    fn add_term(&mut self, unknown: usize, index: i64, value: ExpressionId, span: Span) -> Result<(), Diagnostic> {
        if !self.given.insert((unknown, index)) {
            return Err(Diagnostic::new("this term is given twice", span).help("remove one, or correct its index"));
        }
        self.sequence.iter_mut().for_each(|sequence| sequence.terms.push((index, value)));
        Ok(())
    }

    /// Takes the point that a solver's call names, or at which an integral starts.
    fn expand_about<'a>(&mut self, parser: &mut Parser<'a>, point: &'a [Token]) -> Result<(), Diagnostic> {
        check_constant(parser, point, "the expansion point")?;
        if self.agrees(parser, point)? {
            return Ok(());
        }
        let other =
            if self.conditions.is_empty() { "the one that was asked for before" } else { "that of the initial values" };
        Err(Diagnostic::new(format!("this expansion point is not {other}"), extent(point))
            .help("use one point throughout, written the same way"))
    }

    /// Takes the terms in `starting with [1, 1, 6]` as the first unknown's values at 0.
    fn first_terms<'a>(
        &mut self,
        parser: &mut Parser<'a>,
        statement: &'a [Token],
        exponential: bool,
    ) -> Result<(), Diagnostic> {
        let (span, close) = (extent(statement), closing(statement, 1).unwrap_or(1));
        if let Some(extra) = statement.get(close + 1) {
            return Err(Diagnostic::new("the list of terms must end its statement", extra.span.clone())
                .help("put `;` after the list"));
        }
        if self.point.is_some() {
            return Err(Diagnostic::new("these terms are at 0, and the expansion point is not", span)
                .help("give them as initial values, as in y(1) = 1"));
        }
        let list = &statement[2..close];
        let list =
            if list.last().is_some_and(|last| last.kind == Kind::Comma) { &list[..list.len() - 1] } else { list };
        for (order, term) in list.split(|token| token.kind == Kind::Comma).enumerate() {
            if order > limits::ORDER {
                return Err(Diagnostic::new(format!("the list has more than {} terms", limits::ORDER + 1), span)
                    .help("keep the first few"));
            }
            let value = parser.expression(term, span.end)?;
            if self.sequence.is_some() {
                self.add_term(0, order as i64, value, extent(term))?;
                continue;
            }
            let value = if exponential || order < 2 { value } else { parser.times_factorial(value, order)? };
            self.add(Condition { unknown: 0, order, value, span: extent(term) })?;
        }
        Ok(())
    }
}

fn check_constant(parser: &Parser, tokens: &[Token], what: &str) -> Result<(), Diagnostic> {
    match tokens.iter().find(|token| varies(token) || parser.is_not_constant(token)) {
        Some(token) => Err(Diagnostic::new(format!("{what} must be a constant"), token.span.clone())
            .help("use only numbers and parameters here")),
        None => Ok(()),
    }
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
    if tokens.get(close + 1)?.kind != Kind::Equals || point.iter().any(|token| varies(token) || token.is_bound()) {
        return None;
    }
    *rest = &tokens[close + 2..];
    Some(Head { unknown, order, point })
}
