//! Names that a script assigns, and their uses.

use std::collections::{HashMap, HashSet};

use super::statement::{self, Operator};
use super::{Script, calls};
use crate::Diagnostic;
use crate::syntax::statements::{join_lines, separators};
use crate::syntax::token::{Kind, Token, lone_argument};
use crate::syntax::vocabulary::{self, key};
use crate::syntax::{Span, limits};

/// Words that show a result, in another form at most.
const SHOWING: [&str; 12] = [
    "print", "pprint", "display", "Print", "latex", "rhs", "convert", "polynom", "Normal", "simplify", "Simplify",
    "ratsimp",
];

/// What a statement is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// An equation or an initial value.
    Plain,
    /// A solver's call, or one that adds to it.
    Call,
    /// Equations under a name.
    Label,
    /// A label whose equations have been written out.
    Included,
    /// An expression under a name, which is copied to where the name is used.
    Value,
    /// A value that nothing uses, beside a solver's call.
    Unused,
}

pub(super) fn is_showing(name: &str) -> bool {
    SHOWING.contains(&name)
}

/// Whether `value` is like `y`, `y(x)` or a list.
fn names_functions(value: &[Token]) -> bool {
    value.len() == 1
        || statement::enclosed(value).is_some()
        || statement::call(value).is_some_and(|(name, _)| vocabulary::function(name).is_none())
}

fn is_usual_label(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    ["ode", "de", "deq", "eq", "eqn"].iter().any(|label| label.eq_ignore_ascii_case(stem))
}

impl<'a> Script<'a> {
    /// Tells assignments from equations. Outside a program, `a := 2` is an equation for `a`.
    pub(super) fn assign_roles(&mut self, parameters: &[&str]) {
        // Names with a meaning of their own, and the statement in which each name first appears.
        let mut taken: HashSet<&str> = parameters.iter().map(|name| key(name)).collect();
        let mut first = HashMap::new();
        for (index, statement) in self.statements.iter().enumerate() {
            for (i, name) in statement.whole.iter().enumerate().filter_map(|(i, token)| Some((i, token.name()?))) {
                let after = &statement.whole[i + 1..];
                if after.first().is_some_and(Token::is_primes) || lone_argument(after).is_some() {
                    taken.insert(key(name));
                }
                first.entry(key(name)).or_insert(index);
            }
        }
        let calls = self.statements.iter().filter_map(|statement| calls::find(statement.body()));
        let asked: HashSet<&str> =
            calls.filter_map(|(_, arguments)| arguments.get(1).copied()).flatten().filter_map(Token::name).collect();
        let is_setting = |assignment| matches!(assignment, Some(("Order" | "Digits", Operator::Define)));
        self.request.is_program |= self.statements.iter().any(|statement| is_setting(statement.assignment));
        for (index, statement) in self.statements.iter().enumerate() {
            let is_call = calls::find(statement.body()).is_some();
            let Some((name, operator)) = statement.assignment.map(|(name, operator)| (key(name), operator)) else {
                self.roles.push(if is_call { Role::Call } else { Role::Plain });
                continue;
            };
            let body = statement.body();
            let is_free = !taken.contains(name) && body.iter().filter_map(Token::name).all(|other| key(other) != name);
            let is_used = self.counts[name] > 1 || matches!(name, "Order" | "Digits");
            let assigns = match operator {
                // A call that asks for `z` makes `z = y^2` an equation. But `z = y(x)` is only another name.
                Operator::Equals if asked.contains(name) && !names_functions(body) => false,
                Operator::Equals => self.has_solver || (self.is_python && first[name] == index),
                _ => self.has_solver || self.request.is_program,
            };
            let is_derivative = || ["diff", "Derivative"].iter().any(|word| statement::has_call(body, word));
            let role = match (is_free && assigns, is_used) {
                _ if is_call => Role::Call,
                _ if statement.is_label(self.text) => Role::Label,
                (true, true) => Role::Value,
                (true, false) if self.has_solver => Role::Unused,
                (true, false) if operator == Operator::Colon || is_derivative() => Role::Label,
                // Elsewhere `w := diff(y, x)` is an equation for `w`.
                (false, false) if operator == Operator::Define && is_usual_label(name) && is_derivative() => {
                    Role::Label
                }
                _ => Role::Plain,
            };
            if role == Role::Call {
                // In `y = DSolveValue[y'[x] == …]` the name is also the unknown's.
                self.results.extend(is_free.then_some(name));
            } else if role != Role::Plain && is_free {
                self.assigned.entry(name).and_modify(|place| *place = None).or_insert(Some(index));
            }
            self.request.is_program |= role == Role::Unused && operator != Operator::Equals;
            self.roles.push(role);
        }
    }

    /// The statement that assigns the name in `token`, if one does.
    pub(super) fn assignment(&self, token: &Token) -> Result<Option<usize>, Diagnostic> {
        match token.name().and_then(|name| Some((name, self.assigned.get(key(name))?))) {
            Some((name, None)) => Err(Diagnostic::new(format!("`{name}` is assigned twice"), token.span.clone())
                .help("keep only the assignment that you mean")),
            found => Ok(found.and_then(|(_, place)| *place)),
        }
    }

    pub(super) fn is_result(&self, token: &Token) -> bool {
        token.kind == Kind::Previous || token.name().is_some_and(|name| self.results.contains(key(name)))
    }

    /// Whether `tokens` are like `print(sol)`.
    pub(super) fn only_shows(&self, tokens: &[Token]) -> bool {
        let is_shown = |token: &Token| match &token.kind {
            Kind::Name(name) => is_showing(name) || self.is_result(token) || self.assigned.contains_key(key(name)),
            kind => matches!(
                kind,
                Kind::Open(_) | Kind::Close(_) | Kind::Comma | Kind::Dot | Kind::Text(_) | Kind::Previous
            ),
        };
        let shows = |token: &Token| self.is_result(token) || token.name().is_some_and(is_showing);
        self.has_solver && tokens.iter().all(is_shown) && tokens.iter().any(shows)
    }

    /// Writes out a list of statements and labels, as what the statement at `place` comes to.
    pub(super) fn items(&mut self, tokens: &'a [Token], place: usize) -> Result<(), Diagnostic> {
        let (mut is_separator, mut depth, has_solver) = (separators(), 0, self.has_solver);
        let ends_item = |token: &Token| {
            depth += isize::from(token.opens()) - isize::from(token.closes());
            is_separator(token) || (has_solver && depth == 0 && token.name() == Some("union"))
        };
        self.depth += 1;
        for item in tokens.split(ends_item).filter(|item| !item.is_empty()) {
            let joined =
                statement::call(item).filter(|(name, _)| has_solver && matches!(*name, "Join" | "Flatten" | "op"));
            if let Some(inside) = statement::enclosed(item).or(joined.map(|(_, inside)| inside)) {
                let is_dictionary = item[0].kind == Kind::Open('{');
                let before = self.output[place].len();
                self.items(inside, place)?;
                let colons = self.output[place][before..].iter_mut().filter(|token| token.kind == Kind::Colon);
                colons.filter(|_| is_dictionary).for_each(|colon| colon.kind = Kind::Equals);
            } else if let [name] = item
                && let Some(index) = self.assignment(name)?
            {
                self.check_depth(name)?;
                self.request.is_program = true;
                self.include(index)?;
            } else if !(has_solver && matches!(item, [Token { kind: Kind::Previous, .. }])) {
                let statement = self.expanded(item)?;
                self.emit(statement, place);
            }
        }
        self.depth -= 1;
        Ok(())
    }

    /// Makes statements of what is assigned at `index`, once.
    pub(super) fn include(&mut self, index: usize) -> Result<(), Diagnostic> {
        match std::mem::replace(&mut self.roles[index], Role::Included) {
            Role::Included => Ok(()),
            _ => self.items(self.statements[index].body(), index),
        }
    }

    pub(super) fn emit(&mut self, statement: Vec<Token>, place: usize) {
        let end = statement.last().map(|last| Token { kind: Kind::End, span: last.span.clone() });
        self.output[place].extend(statement.into_iter().chain(end));
    }

    /// `tokens` with each value in place of its name.
    pub(super) fn expanded(&mut self, tokens: &[Token]) -> Result<Vec<Token>, Diagnostic> {
        let mut output = Vec::with_capacity(tokens.len());
        self.expand(tokens, &mut output)?;
        // The values bring brackets of their own.
        join_lines(output)
    }

    fn expand(&mut self, tokens: &[Token], output: &mut Vec<Token>) -> Result<(), Diagnostic> {
        for (i, token) in tokens.iter().enumerate() {
            let span = || token.span.clone();
            if i > 0 && tokens[i - 1].kind == Kind::Dot {
                output.push(token.clone());
                continue;
            }
            if self.is_result(token) {
                return Err(Diagnostic::new("an earlier result cannot be used in a formula", span()).help(
                    "remove this statement; to expand a formula in the solution, add z = y^2 or the like to the equations of the call",
                ));
            }
            if token.name().is_some_and(calls::is_solver) && tokens.get(i + 1).is_some_and(Token::opens) {
                return Err(Diagnostic::new("a solver's call must be a whole statement", span())
                    .help("remove what stands around the call"));
            }
            let is_visible = self.has_solver || self.request.is_program;
            match if is_visible { self.assignment(token)? } else { None } {
                Some(index) if self.statements[index].is_label(self.text) => {
                    return Err(Diagnostic::new(
                        "this name stands for an equation, and cannot be part of a formula",
                        span(),
                    )
                    .help("write the equation out as it is to be solved"));
                }
                Some(index) => self.copy(token, self.statements[index].body(), output)?,
                None => output.push(token.clone()),
            }
        }
        Ok(())
    }

    fn copy(&mut self, name: &Token, value: &[Token], output: &mut Vec<Token>) -> Result<(), Diagnostic> {
        self.check_depth(name)?;
        self.copied += value.len();
        if self.copied > limits::COPIED {
            return Err(Diagnostic::new(
                "with the assigned names written out, the text is too long",
                name.span.clone(),
            )
            .help("make the longest of them an unknown, with an equation in the call"));
        }
        self.request.is_program = true;
        let at_name = |kind| Token { kind, span: name.span.clone() };
        // Mathematica's `y a` is a product, and must not become the call `y(1/2)`.
        let follows_factor = output.last().is_some_and(|last| match &last.kind {
            Kind::Name(name) => vocabulary::function(name).is_none(),
            kind => matches!(kind, Kind::Close(_) | Kind::Number(..) | Kind::Primes(_)),
        });
        output.extend(follows_factor.then(|| at_name(Kind::Times)));
        // A number or a `y(x)` needs no brackets, and some notations for a derivative allow none.
        let is_atom = value.len() == 1 || statement::call(value).is_some_and(|(_, inside)| inside.len() == 1);
        self.depth += 1;
        if is_atom {
            self.expand(&respanned(value, &name.span), output)?;
        } else {
            output.push(at_name(Kind::Open('(')));
            self.expand(value, output)?;
            output.push(at_name(Kind::Close('(')));
        }
        self.depth -= 1;
        Ok(())
    }

    fn check_depth(&self, name: &Token) -> Result<(), Diagnostic> {
        if self.depth > limits::NESTING {
            let message =
                format!("this name is assigned through itself, or through more than {} others", limits::NESTING);
            return Err(Diagnostic::new(message, name.span.clone()).help("write its value out"));
        }
        Ok(())
    }
}

fn respanned(tokens: &[Token], span: &Span) -> Vec<Token> {
    tokens.iter().map(|token| Token { kind: token.kind.clone(), span: span.clone() }).collect()
}
