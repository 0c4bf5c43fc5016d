//! From text to a tree with every name resolved.
//!
//! Names are resolved before the grammar is applied, because the grammar depends on them: `y(x)^2`
//! squares `y`, while `x(y)^2` does not square `x`.

mod definitions;
mod derivatives;
mod lexer;
pub mod limits;
mod names;
mod operators;
mod parser;
mod recurrence;
mod script;
mod source;
mod spelling;
mod statements;
mod sympy;
mod title;
mod token;
mod tree;
mod vocabulary;

pub use tree::*;

use crate::Diagnostic;

/// Reads equations and initial values, in which the names in `parameters` may appear.
///
/// Takes time linear in the length of the text, and stack bounded by [`limits::NESTING`].
pub fn parse(text: &str, parameters: &[&str]) -> Result<Source, Diagnostic> {
    parse_defining(text, parameters, &[])
}

/// Like [`parse`], with names that stand for the text of an expression in the variable.
///
/// The tree holds a copy of that expression for each use, with the span of the name.
pub fn parse_defining(text: &str, parameters: &[&str], definitions: &[(&str, &str)]) -> Result<Source, Diagnostic> {
    let parameters = &parameters.iter().copied().chain(definitions.iter().map(|&(name, _)| name)).collect::<Vec<_>>();
    let lines = || statements::join_lines(title::tokenize_body(text, parameters)?);
    // `- u` on a line of its own may be an equation, so it continues a sum only where that reading fails.
    read(text, lines()?, parameters, definitions).or_else(|error| match statements::join_leading_operators(lines()?) {
        Some(tokens) => read(text, tokens, parameters, definitions),
        None => Err(error),
    })
}

/// Like [`parse_defining`], with `symbols` after the parameters. Where `I` has no other meaning, it is one more.
pub fn parse_symbolic(
    text: &str,
    parameters: &[&str],
    symbols: &[&str],
    definitions: &[(&str, &str)],
) -> Result<Source, Diagnostic> {
    let parse = |unit: &[&str]| {
        let mut source = parse_defining(text, &[parameters, symbols, unit].concat(), definitions)?;
        source.symbols = symbols.len() + unit.len();
        source
            .factors
            .retain(|name| ![symbols, unit].concat().iter().any(|symbol| same_name(symbol, &text[name.clone()])));
        Ok(source)
    };
    let has_unit = || lexer::tokenize(text).is_ok_and(|tokens| tokens.iter().any(|token| token.name() == Some(UNIT)));
    parse(&[]).or_else(|error: Diagnostic| match has_unit().then(|| parse(&[UNIT])) {
        Some(outcome) if outcome.is_ok() || text.get(error.span.clone()) == Some(UNIT) => outcome,
        _ => Err(error),
    })
}

/// The name of the imaginary unit.
pub const UNIT: &str = "I";

/// Whether `text` is one name.
pub fn is_name(text: &str) -> bool {
    matches!(lexer::tokenize(text).as_deref(), Ok([token]) if token.name().is_some())
}

fn read(
    text: &str,
    tokens: Vec<token::Token>,
    parameters: &[&str],
    definitions: &[(&str, &str)],
) -> Result<Source, Diagnostic> {
    let (tokens, sequence) = recurrence::read(tokens, parameters)?;
    let (tokens, points) = operators::rewrite(text, tokens, parameters, sequence.as_ref())?;
    let (mut tokens, request) = script::read(text, &tokens, parameters)?;
    tokens.extend(points);
    let primed = derivatives::to_primes(sympy::rewrite(tokens, parameters)?, parameters, definitions)?;
    let mut statements = statements::split(primed.tokens);
    let variables = [primed.variables, request.variables.clone()].concat();
    let mut names = names::resolve(&mut statements, parameters, variables, &request)?;
    let definitions = definitions::read(definitions, &statements, &names, &primed.orders)?;
    names.parameters.truncate(parameters.len() - definitions.len());
    let source = source::assemble(text, &statements, names, &definitions, sequence)?;
    Ok(Source { length: request.length(source.point.is_some() && source.conditions.is_empty()), ..source })
}

/// Whether two spellings are one name, as `theta`, `\theta` and `θ` are.
pub fn same_name(one: &str, other: &str) -> bool {
    let normal = |text: &str| match lexer::tokenize(text).as_deref() {
        Ok([token]) => token.name().map(|name| vocabulary::key(name).to_owned()),
        _ => None,
    };
    one == other || normal(one).is_some_and(|name| Some(name) == normal(other))
}
