//! Gives every name its meaning.

mod point;
mod roles;
mod split;
mod usage;

use std::collections::{HashMap, HashSet};

use super::derivatives::Mention;
use super::script::Request;
use super::token::{Kind, Symbol, Token};
use super::vocabulary::{self, key};
use crate::Diagnostic;
pub(super) use split::readings;

/// The names that [`Symbol`]s refer to.
pub(super) struct Names {
    pub variable: String,
    pub unknowns: Vec<String>,
    pub parameters: Vec<String>,
}

/// Replaces every [`Kind::Name`] by one symbol, or by several if it is a product such as `xy`.
pub(super) fn resolve(
    statements: &mut [Vec<Token>],
    parameters: &[&str],
    mentions: Vec<Mention>,
    request: &Request,
) -> Result<Names, Diagnostic> {
    let mut symbols = HashMap::new();
    for (index, name) in parameters.iter().enumerate() {
        if symbols.insert(key(name), Symbol::Parameter(index)).is_some() {
            return Err(Diagnostic::new(format!("the parameter `{name}` is declared twice"), 0..0)
                .help("remove one declaration"));
        }
    }
    let is_parameter = |name: &str| symbols.contains_key(key(name));
    let (usages, equations) = usage::survey(statements, is_parameter);
    let usages = roles::without_products(&usages, &mentions, is_parameter);
    point::check(statements, &usages, &mentions, |name| is_parameter(name) || vocabulary::built_in(name).is_some())?;
    let (variable, unknowns) = roles::variable(&usages, mentions, is_parameter)
        .and_then(|variable| roles::unknowns(&usages, &variable, &equations).map(|unknowns| (variable, unknowns)))
        .map_err(|error| roles::unknown_function(&usages, equations.len()).unwrap_or(error))?;

    symbols.insert(key(&variable), Symbol::Variable);
    for (index, name) in unknowns.iter().enumerate() {
        symbols.insert(key(name), Symbol::Unknown(index));
    }
    let built_in = |name: &str| vocabulary::built_in(name).filter(|_| !request.declared.contains(key(name)));
    let meaning = |name: &str| symbols.get(key(name)).copied().or_else(|| built_in(name));
    for statement in statements.iter_mut() {
        if let [Token { kind: Kind::Point, .. }, _, token, _] = &statement[..]
            && let Some(name) = token.name().filter(|name| meaning(name).is_none())
        {
            return Err(point::without_value(name, token));
        }
        let mut tokens = std::mem::take(statement).into_iter().peekable();
        while let Some(token) = tokens.next() {
            push_resolved(token, tokens.peek().is_some_and(Token::opens), meaning, statement)?;
        }
    }
    let mut wanted = Vec::new();
    for (name, span) in &request.functions {
        match meaning(name) {
            Some(Symbol::Unknown(index)) => wanted.push(index),
            Some(Symbol::Variable) => {}
            _ => {
                return Err(Diagnostic::new(format!("`{name}` is not an unknown of the equations"), span.clone())
                    .help(format!("ask for `{}`, or remove this argument", unknowns[0])));
            }
        }
    }
    let starts: HashSet<usize> = equations.iter().map(|span| span.start).collect();
    let order =
        put_leaders_first(statements, unknowns.len(), &wanted, |statement| starts.contains(&statement[0].span.start));
    Ok(Names {
        unknowns: order.iter().map(|&index| unknowns[index].clone()).collect(),
        parameters: parameters.iter().map(|&name| name.to_owned()).collect(),
        variable,
    })
}

/// Appends the symbols that `token` stands for; it is `called` if a bracket follows.
pub(super) fn push_resolved(
    token: Token,
    called: bool,
    meaning: impl Fn(&str) -> Option<Symbol>,
    output: &mut Vec<Token>,
) -> Result<(), Diagnostic> {
    let Some(name) = token.name() else {
        output.push(token);
        return Ok(());
    };
    let readings = match meaning(name) {
        Some(_) => vec![vec![name]],
        None => readings(name, |part| meaning(part).is_some()),
    };
    let parts = match &readings[..] {
        [parts] => parts,
        [] => {
            return Err(Diagnostic::new(format!("undeclared name `{name}`"), token.span.clone())
                .help("declare it as a parameter, or write the product with `*`"));
        }
        [one, other, ..] => {
            return Err(Diagnostic::new(format!("`{name}` is ambiguous"), token.span.clone()).help(format!(
                "write {} or {}",
                one.join("*"),
                other.join("*")
            )));
        }
    };
    // `sine(y)` is a slip for `sin(y)`, not `sin(e)*y`.
    let is_function = |part: &&str| matches!(meaning(part), Some(Symbol::Function(_)));
    if called && parts.iter().any(is_function) && !parts.last().is_some_and(is_function) {
        return Err(roles::no_such_function(name, token.span.clone()));
    }
    let verbatim = token.span.len() == name.len();
    let mut start = token.span.start;
    for part in parts {
        let span = if verbatim { start..start + part.len() } else { token.span.clone() };
        start += part.len();
        output.extend(meaning(part).map(|symbol| Token { kind: Kind::Symbol(symbol), span }));
    }
    Ok(())
}

/// Renumbers the unknowns by where each first leads an equation; returns their old numbers.
///
/// If a call asks for some, the first is one of those.
fn put_leaders_first(
    statements: &mut [Vec<Token>],
    count: usize,
    wanted: &[usize],
    is_equation: impl Fn(&[Token]) -> bool,
) -> Vec<usize> {
    let leaders = statements.iter().filter(|statement| is_equation(statement)).filter_map(|equation| {
        equation.iter().find_map(|token| match token.kind {
            Kind::Symbol(Symbol::Unknown(index)) => Some(index),
            _ => None,
        })
    });
    let mut leaders = leaders.peekable();
    let first = wanted.first().copied().filter(|_| leaders.peek().is_some_and(|leader| !wanted.contains(leader)));
    let mut order = Vec::with_capacity(count);
    let mut numbers = vec![usize::MAX; count];
    for index in first.into_iter().chain(leaders).chain(0..count) {
        if numbers[index] == usize::MAX {
            numbers[index] = order.len();
            order.push(index);
        }
    }
    for token in statements.iter_mut().flatten() {
        if let Kind::Symbol(Symbol::Unknown(index)) = &mut token.kind {
            *index = numbers[*index];
        }
    }
    order
}
