//! What other systems put around the equations: a preamble, labels, values and a solver's call.
//!
//! Each part of a script is honoured, is known to leave the series as it is, or is refused.

mod calls;
mod labels;
mod options;
pub(super) mod statement;

use std::collections::{HashMap, HashSet};

use super::derivatives::Mention;
use super::token::{Kind, Token, extent, lone_argument};
use super::{Length, vocabulary};
use crate::Diagnostic;
use labels::Role;
use statement::{Operator, Statement};

/// What a script says besides its statements.
#[derive(Default)]
pub(super) struct Request {
    /// Each place that names the variable.
    pub variables: Vec<Mention>,
    /// The functions that it asks for.
    pub functions: Vec<Mention>,
    /// The names that it declares, which are then not constants such as `E`.
    pub declared: HashSet<String>,
    /// The order that a call asks for.
    pub terms: Option<usize>,
    /// Maple's `Order`, which a call may override.
    pub order: Option<usize>,
    /// Whether there is more to it than statements of the plain language in a call's first argument.
    pub is_program: bool,
}

impl Request {
    /// The number of terms that is asked for. A call whose point is `moved` from 0 by an argument counts as a program.
    pub fn length(&self, moved: bool) -> Option<Length> {
        self.terms.or(self.order).map(|terms| Length { terms, binding: self.is_program || moved })
    }
}

/// The equations and initial values alone, with any point as a statement that starts with [`Kind::Point`].
///
/// The brackets must match.
pub(super) fn read(text: &str, tokens: &[Token], parameters: &[&str]) -> Result<(Vec<Token>, Request), Diagnostic> {
    let mut script = Script { text, ..Script::default() };
    script.survey(tokens)?;
    script.assign_roles(parameters);
    for index in 0..script.statements.len() {
        script.statement(index)?;
    }
    // A label that no call names still holds a statement.
    for index in 0..script.statements.len() {
        script.leftover(index)?;
    }
    Ok((script.output.into_iter().flatten().collect(), script.request))
}

#[derive(Default)]
struct Script<'a> {
    text: &'a str,
    statements: Vec<Statement<'a>>,
    roles: Vec<Role>,
    /// What each statement comes to. A labelled equation stays in its place, however often it is named.
    output: Vec<Vec<Token>>,
    /// The statement that gives each name its meaning, or `None` if several do.
    assigned: HashMap<&'a str, Option<usize>>,
    /// The names of solvers' results.
    results: HashSet<&'a str>,
    /// How often each name appears.
    counts: HashMap<&'a str, usize>,
    has_solver: bool,
    is_python: bool,
    /// Lists and names that are being written out, one inside another.
    depth: usize,
    /// The tokens that have been copied in place of names.
    copied: usize,
    request: Request,
}

impl<'a> Script<'a> {
    /// Collects the statements, without those that only declare.
    fn survey(&mut self, tokens: &'a [Token]) -> Result<(), Diagnostic> {
        let is_maple = |token: &Token| {
            matches!(token.name(), Some("dsolve" | "restart")) || &self.text[token.span.clone()] == ":="
        };
        let sentences = statement::sentences(tokens, tokens.iter().any(is_maple));
        let has_dsolve = statement::has_call(tokens, "dsolve");
        let has = |wanted: fn(&Kind) -> bool| tokens.iter().any(|token| wanted(&token.kind));
        self.is_python = has(|kind| *kind == Kind::Dot)
            || statement::has_call(tokens, "Eq")
            || tokens.windows(2).any(|pair| pair[0].name() == Some("Derivative") && pair[1].kind == Kind::Open('('));
        self.request.is_program = self.is_python || has(|kind| matches!(kind, Kind::Colon | Kind::Arrow | Kind::Bang));
        for sentence in sentences {
            if let Some((names, rest)) = statement::declaration(sentence) {
                self.request.declared.extend(names.map(|name| vocabulary::key(name).to_owned()));
                match lone_argument(rest).filter(|variable| rest.len() == 3 && variable.name().is_some()) {
                    Some(variable) => self.mention(variable),
                    None if rest.is_empty() => {}
                    None => {
                        return Err(Diagnostic::new("a declaration cannot be part of a formula", extent(rest))
                            .help("declare each name on a line of its own, as in y = Function('y')"));
                    }
                }
                (self.is_python, self.request.is_program) = (true, true);
            } else if statement::is_preamble(sentence) {
                self.request.is_program = true;
            } else {
                self.statements.extend(statement::statements(self.text, sentence, has_dsolve));
            }
        }
        for name in self.statements.iter().flat_map(|statement| statement.whole).filter_map(Token::name) {
            *self.counts.entry(vocabulary::key(name)).or_default() += 1;
        }
        self.has_solver = self.statements.iter().any(|statement| calls::find(statement.body()).is_some());
        self.output = vec![Vec::new(); self.statements.len()];
        Ok(())
    }

    fn statement(&mut self, index: usize) -> Result<(), Diagnostic> {
        let statement = self.statements[index];
        if let Some(("Order", operator)) = statement.assignment
            && self.roles[index] == Role::Value
            && (operator == Operator::Define || self.has_solver)
        {
            self.request.order = Some(self.count(statement.body())?);
        }
        match self.roles[index] {
            Role::Call => self.call(statement.body(), index),
            Role::Plain if !self.only_shows(statement.whole) => self.items(statement.whole, index),
            _ => Ok(()),
        }
    }

    fn leftover(&mut self, index: usize) -> Result<(), Diagnostic> {
        let statement = self.statements[index];
        match self.roles[index] {
            Role::Label => self.include(index),
            Role::Unused if self.only_shows(statement.body()) => Ok(()),
            // Beside a call in the plain language, `z = y^2` is one more equation.
            Role::Unused if !self.request.is_program => {
                statement.assignment.inspect(|(name, _)| _ = self.assigned.remove(vocabulary::key(name)));
                self.items(statement.whole, index)
            }
            // The call says what is solved, and this is no part of it. But it must not build on the result.
            Role::Unused => self.expanded(statement.body()).map(drop),
            _ => Ok(()),
        }
    }

    fn mention(&mut self, variable: &Token) {
        self.request.variables.extend(variable.name().map(|name| (name.to_owned(), variable.span.clone())));
    }
}
