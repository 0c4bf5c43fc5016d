//! Decides which name is the variable and which are the unknowns.

use std::collections::HashSet;

use super::split::readings;
use super::usage::Usage;
use crate::Diagnostic;
use crate::syntax::Span;
use crate::syntax::derivatives::Mention;
use crate::syntax::vocabulary::{self, USUAL_VARIABLES, key};

/// Replaces each run of letters that is a product of other names by those names.
pub(super) fn without_products(
    usages: &[Usage],
    mentions: &[Mention],
    is_parameter: impl Fn(&str) -> bool,
) -> Vec<Usage> {
    let mut atoms: HashSet<&str> = usages.iter().map(|usage| key(&usage.name)).collect();
    atoms.extend(mentions.iter().map(|(name, _)| key(name)));
    atoms.extend(["x", "y", "z", "t"]);
    let mut kept: Vec<Usage> = Vec::new();
    let mut places = std::collections::HashMap::new();
    for usage in usages {
        let name = usage.name.as_str();
        // A primed `ex` or `pie` is far likelier a name than a product with a constant.
        let known = |part: &str| {
            atoms.contains(key(part)) || is_parameter(part) || (!usage.primed && vocabulary::built_in(part).is_some())
        };
        let is_whole =
            usage.has_initial_value || usage.defined || key(name) != name || vocabulary::built_in(name).is_some();
        let reading = if is_whole { None } else { readings(name, known).pop() };
        let parts = reading.unwrap_or_else(|| vec![name]);
        for (i, &part) in parts.iter().enumerate().filter(|(_, part)| !is_parameter(part)) {
            let place = *places.entry(key(part)).or_insert(kept.len());
            if place == kept.len() {
                kept.push(Usage { name: part.to_owned(), span: usage.span.clone(), ..Usage::default() });
            }
            let primed = kept[place].primed || (usage.primed && i + 1 == parts.len());
            if parts.len() == 1 {
                kept[place] = usage.clone();
            }
            kept[place].primed = primed;
        }
    }
    kept
}

impl Usage {
    pub(super) fn is_surely_unknown(&self) -> bool {
        self.primed || self.has_initial_value
    }

    /// Whether it is only ever called, and has no other meaning.
    fn looks_like_function(&self) -> bool {
        self.called && !self.bare && !self.is_surely_unknown() && vocabulary::built_in(&self.name).is_none()
    }

    /// Whether it is like `k`, `a_1` or `omega`, and not like `erf` or `Gamma`.
    fn is_letter(&self) -> bool {
        let stem = key(self.name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_'));
        stem.chars().count() == 1 && !"Γγζψ".contains(stem)
    }
}

/// The variable that the text names, or else the first usual one that it leaves free.
pub(super) fn variable(
    usages: &[Usage],
    mut mentions: Vec<Mention>,
    is_parameter: impl Fn(&str) -> bool,
) -> Result<String, Diagnostic> {
    let usage_of = |name: &str| usages.iter().find(|usage| key(&usage.name) == key(name));
    let is_taken = |name: &str| is_parameter(name) || usage_of(name).is_some_and(Usage::is_surely_unknown);
    let free = usages.iter().filter(|usage| !usage.is_surely_unknown() && !usage.defined);
    mentions.extend(free.filter_map(|usage| Some((usage.name.clone(), usage.argument.clone()?))));

    if let Some((name, span)) = mentions.first() {
        if let Some((other, span)) = mentions.iter().find(|(other, _)| key(other) != key(name)) {
            let message = format!("both `{name}` and `{other}` are used as the variable");
            return Err(Diagnostic::new(message, span.clone())
                .help("use one variable throughout, and write a product with `*`"));
        }
        if is_taken(name) {
            let message = format!("the variable `{name}` is also an unknown or a parameter");
            return Err(Diagnostic::new(message, span.clone()).help("rename one of the two"));
        }
        return Ok(name.clone());
    }

    let appears_free =
        |name| usage_of(name).filter(|usage| !usage.is_surely_unknown() && (name == "x" || !usage.defined));
    match USUAL_VARIABLES.map(appears_free) {
        [Some(usage), _, _] | [None, Some(usage), None] | [None, None, Some(usage)] => Ok(usage.name.clone()),
        [None, Some(_), Some(z)] => Err(Diagnostic::new("either `t` or `z` could be the variable", z.span.clone())
            .help("give an unknown its argument, as in y(t) or y(z)")),
        [None, None, None] => {
            let unused = |name: &String| !is_parameter(name) && usage_of(name).is_none();
            let usual = USUAL_VARIABLES.into_iter().chain(["s"]).map(String::from);
            let numbered = (0usize..).map(|i| format!("x{i}"));
            Ok(usual.chain(numbered).find(unused).unwrap_or_default())
        }
    }
}

/// One unknown for each equation, in order of appearance.
pub(super) fn unknowns(usages: &[Usage], variable: &str, equations: &[Span]) -> Result<Vec<String>, Diagnostic> {
    let candidates: Vec<&Usage> = usages
        .iter()
        .filter(|usage| key(&usage.name) != key(variable))
        .filter(|usage| usage.is_surely_unknown() || usage.defined || vocabulary::built_in(&usage.name).is_none())
        .collect();
    let names: Vec<String> = candidates.iter().map(|usage| usage.name.clone()).collect();
    if equations.is_empty() {
        let span = candidates.first().map_or(0..0, |usage| usage.span.clone());
        return Err(Diagnostic::new("there is no equation", span).help("write one, as in y' = 1 + y^2; y(0) = 0"));
    }
    if let ([span], []) = (equations, &names[..]) {
        return Err(Diagnostic::new("this equation has no unknown", span.clone())
            .help(format!("to expand a formula in `{variable}`, write `y =` and then the formula alone")));
    }
    if let Some(span) = equations.get(names.len()) {
        return Err(Diagnostic::new(miscount(equations.len(), &names), span.clone()).help(format!(
            "give one equation for each unknown (`{variable}` is the variable), and write an initial value as y(0) = 1"
        )));
    }

    let mut likeliest = candidates;
    likeliest.sort_by_key(|usage| (!usage.has_initial_value, !usage.primed, !usage.defined, usage.name != "y"));
    let surplus = &likeliest[equations.len()..];
    if let Some(usage) = surplus.iter().find(|usage| !usage.is_surely_unknown()) {
        return Err(undeclared(usage, variable));
    }
    match surplus.first() {
        Some(usage) => Err(Diagnostic::new(miscount(equations.len(), &names), usage.span.clone())
            .help(format!("add an equation for `{}`, or declare it as a parameter", usage.name))),
        None => Ok(names),
    }
}

fn miscount(equations: usize, unknowns: &[String]) -> String {
    let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let mut message = format!("{} for {}", counted(equations, "equation"), counted(unknowns.len(), "unknown"));
    if (1..=10).contains(&unknowns.len()) {
        message += &format!(" ({})", unknowns.join(", "));
    }
    message
}

/// The error for a word such as `erf(x)`, if the text has unknowns enough without it.
///
/// Its argument may have been taken for the variable, so this goes before any other error about the roles.
pub(super) fn unknown_function(usages: &[Usage], equations: usize) -> Option<Diagnostic> {
    let unknowns = usages.iter().filter(|usage| usage.is_surely_unknown() || usage.defined || usage.name == "y");
    let function = usages.iter().find(|usage| usage.looks_like_function() && !usage.is_letter())?;
    (unknowns.count() >= equations).then(|| no_such_function(&function.name, function.span.clone()))
}

pub(super) fn no_such_function(name: &str, span: Span) -> Diagnostic {
    Diagnostic::new(format!("unknown function `{name}`"), span)
        .help(format!("{}; write a product with `*`", vocabulary::FUNCTIONS))
}

fn undeclared(usage: &Usage, variable: &str) -> Diagnostic {
    let name = &usage.name;
    let cure = if usage.looks_like_function() {
        // A parameter may be written `f(x)` or `k(1 - y)`, but cannot be applied to an unknown.
        if !usage.is_letter() || usage.applied_to.as_ref().is_some_and(|argument| key(argument) != key(variable)) {
            return no_such_function(name, usage.span.clone());
        }
        format!(
            "there is no function of this name; for a factor, give `{name}` a value as a parameter, or add an equation for it"
        )
    } else {
        format!(
            "declare `{name}` as a parameter, or add an equation for it; \
             if it is the variable in place of `{variable}`, show that as in y({name})"
        )
    };
    Diagnostic::new(format!("undeclared name `{name}`"), usage.span.clone()).help(cure)
}
