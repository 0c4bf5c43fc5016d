//! From text to a tree with every name resolved.
//!
//! Names are resolved before the grammar is applied, because the grammar depends on them: `y(x)^2`
//! squares `y`, while `x(y)^2` does not square `x`.

mod definitions;
mod derivatives;
mod lexer;
pub mod limits;
mod names;
mod parser;
mod source;
mod statements;
mod token;
mod tree;
mod vocabulary;

pub use tree::*;
pub use vocabulary::greek_name;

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
    let tokens = lexer::tokenize(text)?;
    let tokens = statements::join_lines(tokens)?;
    let (tokens, variables) = derivatives::to_primes(tokens, parameters)?;
    let mut statements = statements::split(tokens);
    let mut names = names::resolve(&mut statements, parameters, variables)?;
    let definitions = definitions::read(definitions, &statements, &names)?;
    names.parameters.truncate(parameters.len() - definitions.len());
    source::assemble(text, &statements, names, &definitions)
}

/// Whether two spellings are one name, as `theta`, `\theta` and `θ` are.
pub fn same_name(one: &str, other: &str) -> bool {
    let normal = |text: &str| match lexer::tokenize(text).as_deref() {
        Ok([token]) => token.name().map(|name| vocabulary::key(name).to_owned()),
        _ => None,
    };
    one == other || normal(one).is_some_and(|name| Some(name) == normal(other))
}
