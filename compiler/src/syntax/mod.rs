//! From text to a tree with every name resolved.
//!
//! Names are resolved before the grammar is applied, because the grammar depends on them: `y(x)^2`
//! squares `y`, while `x(y)^2` does not square `x`.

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

use crate::Diagnostic;

/// Reads equations and initial values, in which the names in `parameters` may appear.
///
/// Takes time linear in the length of the text, and stack bounded by [`limits::NESTING`].
pub fn parse(text: &str, parameters: &[&str]) -> Result<Source, Diagnostic> {
    let tokens = lexer::tokenize(text)?;
    let tokens = statements::join_lines(tokens)?;
    let (tokens, variables) = derivatives::to_primes(tokens, parameters)?;
    let mut statements = statements::split(tokens);
    let names = names::resolve(&mut statements, parameters, variables)?;
    source::assemble(text, &statements, names)
}
