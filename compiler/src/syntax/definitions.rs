//! Names that stand for an expression, which the parser copies to wherever they are used.
//!
//! Unlike a parameter, whose value arrives after compiling, a defined name can be an exponent and
//! can be differentiated.

use std::collections::HashSet;

use super::names::{self, Names};
use super::parser::Parser;
use super::token::{Kind, Symbol, Token};
use super::vocabulary::{self, key};
use super::{Expression, lexer, limits, statements, sympy};
use crate::Diagnostic;

/// The subexpressions of a value, each after its operands, so that the whole comes last.
pub(super) struct Definition(Vec<Expression>);

impl Definition {
    /// Whether the variable appears in it.
    pub fn varies(&self) -> bool {
        self.0.contains(&Expression::Variable)
    }

    /// The subexpressions, renumbered to follow `offset` others.
    pub fn copy(&self, offset: usize) -> impl Iterator<Item = Expression> {
        self.0.iter().map(move |expression| match *expression {
            Expression::Sum(ref terms) => Expression::Sum(terms.iter().map(|&(sign, f)| (sign, f + offset)).collect()),
            Expression::Product(f, g) => Expression::Product(f + offset, g + offset),
            Expression::Quotient(f, g) => Expression::Quotient(f + offset, g + offset),
            Expression::Power(f, g) => Expression::Power(f + offset, g + offset),
            Expression::Call(name, f) => Expression::Call(name, f + offset),
            Expression::Derivative(f) => Expression::Derivative(f + offset),
            ref leaf => leaf.clone(),
        })
    }
}

/// Parses the values of the last `definitions.len()` of the parameters in `names`.
///
/// Those in `orders` have been used already, as the order of a derivative.
pub(super) fn read(
    definitions: &[(&str, &str)],
    statements: &[Vec<Token>],
    names: &Names,
    orders: &HashSet<String>,
) -> Result<Vec<Definition>, Diagnostic> {
    let mut copied = 0;
    let read_one = |(&(name, value), index): (&(&str, &str), usize)| {
        let is_use = |token: &&Token| token.kind == Kind::Symbol(Symbol::Parameter(index));
        let uses: Vec<_> = statements.iter().flatten().filter(is_use).collect();
        let Some(first) = uses.first() else {
            if orders.contains(key(name)) {
                return Ok(Definition(Vec::new()));
            }
            return Err(Diagnostic::new(format!("`{name}` is given a value, but is not in the equation"), 0..0)
                .help("correct the name, or leave the value out"));
        };
        copied = uses.len().saturating_mul(value.len()).saturating_add(copied);
        if copied > limits::TEXT {
            let message = format!("with `{name}` written out, the text is longer than {} MiB", limits::TEXT >> 20);
            return Err(Diagnostic::new(message, first.span.clone()).help("pass its coefficients as a series"));
        }
        expression(value, &names.variable).map_err(|error| Diagnostic {
            message: format!("in the value of `{name}`: {}", error.message),
            span: first.span.clone(),
            label: String::new(),
            help: error.help,
        })
    };
    definitions.iter().zip(names.parameters.len() - definitions.len()..).map(read_one).collect()
}

fn expression(text: &str, variable: &str) -> Result<Definition, Diagnostic> {
    let meaning = |name: &str| (key(name) == key(variable)).then_some(Symbol::Variable).or(vocabulary::built_in(name));
    let mut tokens = Vec::new();
    for token in sympy::rewrite(statements::join_lines(lexer::tokenize(text)?)?, &[variable])? {
        names::push_resolved(token, false, meaning, &mut tokens)
            .map_err(|error| error.help(format!("use only numbers, functions and the variable `{variable}`")))?;
    }
    if let Some(token) = tokens.iter().find(|token| matches!(token.kind, Kind::Dots | Kind::Above(_) | Kind::Below(_)))
    {
        return Err(lexer::misplaced(text, token));
    }
    let mut parser = Parser::new(text, &[], 0, &[]);
    parser.expression(&tokens, 0)?;
    Ok(Definition(parser.finish().into_iter().map(|(expression, _)| expression).collect()))
}
