//! Tells the initial value `y(a) = 1`, whose point has no value, from the equation `u(t) = 1`.

use std::collections::{HashMap, HashSet};

use super::usage::Usage;
use crate::Diagnostic;
use crate::syntax::derivatives::Mention;
use crate::syntax::token::{Kind, Token, closing, lone_argument};
use crate::syntax::vocabulary::{self, USUAL_VARIABLES, key};

/// A statement `y'(a) = value`, where `a` has no meaning yet and `value` has no unknown.
struct Head<'a> {
    function: &'a str,
    order: usize,
    point: &'a Token,
    /// Whether `a` is in the value too.
    varies: bool,
    /// Whether the point is a formula such as `a + 1`, so that the left side may be a product.
    is_formula: bool,
}

/// Refuses such a statement where the rest of the text shows that `a` is not the variable.
pub(super) fn check(
    statements: &[Vec<Token>],
    usages: &[Usage],
    mentions: &[Mention],
    is_given: impl Fn(&str) -> bool,
) -> Result<(), Diagnostic> {
    let is_unknown = |usage: &&Usage| usage.is_surely_unknown() || usage.defined || usage.called;
    let unknowns: HashSet<&str> = usages.iter().filter(is_unknown).map(|usage| key(&usage.name)).collect();
    let mut variables: HashSet<&str> = mentions.iter().map(|(name, _)| key(name)).collect();
    // The highest order of each name in the other statements.
    let (mut heads, mut orders) = (Vec::new(), HashMap::new());
    for statement in statements {
        if let Some(head) = head(statement, &unknowns, &is_given) {
            heads.push(head);
            continue;
        }
        for (i, name) in statement.iter().enumerate().filter_map(|(i, token)| Some((i, key(token.name()?)))) {
            let (order, after) = primes(&statement[i + 1..]);
            orders.entry(name).and_modify(|highest: &mut usize| *highest = order.max(*highest)).or_insert(order);
            let argument = lone_argument(after).and_then(Token::name).filter(|_| !is_given(name));
            variables.extend(argument.map(key).filter(|argument| !unknowns.contains(argument)));
        }
    }
    let free: Vec<&str> = usages
        .iter()
        .filter(|usage| !is_unknown(usage))
        .map(|usage| &*usage.name)
        .filter(|name| matches!(*name, "x" | "t"))
        .collect();
    let started: HashSet<&str> =
        usages.iter().filter(|usage| usage.has_initial_value).map(|usage| key(&usage.name)).collect();
    for Head { function, order, point, varies, is_formula } in heads {
        let name = point.name().unwrap_or_default();
        let Some(&highest) = orders.get(function).filter(|_| name != "x" && !variables.contains(key(name))) else {
            continue;
        };
        let has_rival = !variables.is_empty() || free.iter().any(|&other| other != name);
        let is_below = order < highest && !USUAL_VARIABLES.contains(&name);
        let is_point = match (is_formula, varies) {
            (true, _) => is_below && !started.contains(function) && !orders.contains_key(key(name)),
            (false, true) => has_rival && is_below,
            (false, false) => has_rival || is_below,
        };
        if is_point {
            return Err(without_value(name, point));
        }
    }
    Ok(())
}

pub(super) fn without_value(name: &str, token: &Token) -> Diagnostic {
    Diagnostic::new(format!("the point `{name}` has no value"), token.span.clone())
        .help(format!("write a number, or give `{name}` a value as a parameter"))
}

/// The order of the primes that `tokens` begin with, and what follows them.
fn primes(tokens: &[Token]) -> (usize, &[Token]) {
    match tokens {
        [Token { kind: Kind::Primes(order), .. }, rest @ ..] => (*order, rest),
        _ => (0, tokens),
    }
}

fn head<'a>(statement: &'a [Token], unknowns: &HashSet<&str>, is_given: impl Fn(&str) -> bool) -> Option<Head<'a>> {
    let function = key(statement.first()?.name().filter(|name| vocabulary::function(name).is_none())?);
    let (order, rest) = primes(&statement[1..]);
    let close = closing(rest, 0).filter(|_| rest[0].opens())?;
    let point = rest[..close].iter().find(|token| token.name().is_some_and(|name| !is_given(name)))?;
    let name = key(point.name().filter(|name| !unknowns.contains(key(name)))?);
    let [Token { kind: Kind::Equals, .. }, value @ ..] = &rest[close + 1..] else { return None };
    let names = || value.iter().filter_map(Token::name).filter(|name| !is_given(name)).map(key);
    let varies = names().any(|other| other == name);
    names().all(|other| !unknowns.contains(other)).then_some(Head {
        function,
        order,
        point,
        varies,
        is_formula: close > 2,
    })
}
