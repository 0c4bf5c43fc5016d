//! Checks literal initial values over Q. Whatever is not certain is left to the runtime.

mod roots;
mod value;

use std::collections::BTreeMap;

use crate::dag::NodeId;
use crate::lower::System;
use crate::syntax::{Source, Span};
use crate::{Diagnostic, Fraction};
use value::{Value, evaluate};

/// An unknown's index and the order of its derivative.
type Derivative = (usize, usize);

/// Finds values that contradict an equation, or that leave the solution of a single one open.
pub(crate) fn check(text: &str, source: &Source, system: &mut System) -> Result<(), Diagnostic> {
    let given = source
        .conditions
        .iter()
        .zip(&system.values)
        .map(|(given, &node)| {
            let value = evaluate(&system.dag, node, |_, _| None);
            ((given.unknown, given.order), (value, given.span.clone()))
        })
        .collect();
    let mut check = Check { text, source, system, given };
    if !source.conditions.is_empty() {
        (0..source.equations.len()).try_for_each(|index| check.contradiction(index))?;
    }
    if source.equations.len() == 1 && source.unknowns.len() == 1 { check.determined() } else { Ok(()) }
}

struct Check<'a> {
    text: &'a str,
    source: &'a Source,
    system: &'a mut System,
    given: BTreeMap<Derivative, (Value, Span)>,
}

impl Check<'_> {
    fn value(&self, node: NodeId, open: Option<Derivative>) -> Value {
        evaluate(&self.system.dag, node, |index, order| match self.given.get(&(index, order)) {
            _ if open == Some((index, order)) => Some(Value::open()),
            given => given.map(|(value, _)| value.clone()),
        })
    }

    /// Each rational value of `open` that satisfies the equation at the point, as a statement, and whether it
    /// is a simple root. A simple root of the highest derivative begins a solution, and a multiple one may not.
    fn candidates(&self, equation: NodeId, open: Derivative) -> Vec<(String, bool)> {
        let Value::Exact(polynomial) = self.value(equation, Some(open)) else {
            return Vec::new();
        };
        let name = name(self.text, self.source, open);
        let roots = roots::rational_roots(&polynomial).unwrap_or_default();
        roots.iter().map(|&root| (format!("{name} = {root}"), roots::is_simple(&polynomial, root))).collect()
    }

    /// Whether an equation that the values satisfy depends on this one, so that changing it is no cure.
    fn is_pinned(&self, derivative: Derivative) -> bool {
        self.system.equations.iter().any(|&equation| {
            self.value(equation, None).as_constant() == Some(Fraction::ZERO)
                && self.value(equation, Some(derivative)).as_constant().is_none()
        })
    }

    fn contradiction(&self, index: usize) -> Result<(), Diagnostic> {
        let (left, right) = self.system.sides[index];
        let equation = self.system.equations[index];
        let constant = |side| self.value(side, None).as_constant();
        let (Some(left), Some(right)) = (constant(left), constant(right)) else {
            return Ok(());
        };
        if left == right {
            return Ok(());
        }
        let dag = &self.system.dag;
        let mut suspects: Vec<Derivative> = dag
            .reachable(equation)
            .into_iter()
            .filter_map(|id| match dag[id] {
                crate::dag::Node::Unknown(index, order) => Some((index, order)),
                _ => None,
            })
            .filter(|derivative| self.given.contains_key(derivative))
            .collect();
        suspects.sort_by_key(|&(index, order)| std::cmp::Reverse((order, index)));
        // Each try evaluates the equation again, so only the few likeliest are tried.
        let cure = suspects
            .iter()
            .take(4)
            .filter(|&&suspect| !self.is_pinned(suspect))
            .map(|&suspect| (suspect, self.candidates(equation, suspect)))
            .find(|(_, candidates)| !candidates.is_empty());
        let culprit = cure.as_ref().map(|(suspect, _)| suspect).or(suspects.first());
        let span = culprit.map_or(&self.source.equations[index].span, |c| &self.given[c].1).clone();
        let help = match cure {
            Some((_, candidates)) => format!("{} would fit", either(&candidates)),
            None => "change the values, or the equation, so that the sides agree".to_owned(),
        };
        let (variable, point) = (&self.source.variable, point(self.text, self.source));
        Err(Diagnostic::new("the initial values do not satisfy the equation", span)
            .label(format!("at {variable} = {point} the left side is {left} and the right side is {right}"))
            .help(help))
    }

    fn determined(&mut self) -> Result<(), Diagnostic> {
        let equation = self.system.equations[0];
        let Some((top, _)) = self.system.dag.highest_derivative(equation) else {
            return Ok(());
        };
        // A value from the top order up may settle the lower ones; no value at all means they come later.
        if self.given.keys().any(|&(_, order)| order >= top) || (self.given.is_empty() && top > 0) {
            return Ok(());
        }
        let span = self.source.equations[0].span.clone();
        if let Some(order) = (0..top).find(|&order| !self.given.contains_key(&(0, order))) {
            let leading = self.system.dag.partial(equation, 0, top);
            let regular = self.value(equation, None) != Value::Unsure
                && self.value(leading, None).as_constant().is_some_and(|c| c != Fraction::ZERO);
            if !regular {
                return Ok(());
            }
            let name = name(self.text, self.source, (0, order));
            return Err(Diagnostic::new(format!("the initial value {name} is missing"), span)
                .label(format!("an equation of order {top} needs {top} initial values"))
                .help(format!("add one, such as `; {name} = 0`")));
        }
        let candidates = self.candidates(equation, (0, top));
        if candidates.len() < 2 || candidates.iter().any(|(_, is_simple)| !is_simple) {
            return Ok(());
        }
        let name = name(self.text, self.source, (0, top));
        Err(Diagnostic::new(format!("the equation leaves a choice of {name}"), span)
            .label(format!("{} rational values fit", candidates.len()))
            .help(format!("add {}", either(&candidates))))
    }
}

fn either(candidates: &[(String, bool)]) -> String {
    Vec::from_iter(candidates.iter().map(|(statement, _)| statement.as_str())).join(" or ")
}

fn point<'a>(text: &'a str, source: &Source) -> &'a str {
    source.point.and_then(|id| text.get(source.expressions[id].1.clone())).unwrap_or("0")
}

fn name(text: &str, source: &Source, (index, order): Derivative) -> String {
    format!("{}{}({})", source.unknowns[index], "'".repeat(order), point(text, source))
}
