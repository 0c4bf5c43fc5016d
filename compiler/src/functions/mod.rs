//! The elementary functions: one rule each.

mod circular;
mod exponential;
mod hyperbolic;
mod reciprocal;
mod rounded;

use crate::Fraction;
use crate::dag::{Dag, NodeId};
pub(crate) use reciprocal::{as_quotient, has_pole_at_zero, quotient};
pub(crate) use rounded::is_kept;

/// The square root has a node of its own, so it needs a name but no rule.
pub(crate) const SQRT: &str = "sqrt";

const RULES: [&[Rule]; 3] = [exponential::RULES, circular::RULES, hyperbolic::RULES];

/// Builds an expression in a function's argument.
type Formula = fn(&mut Dag, NodeId) -> NodeId;

/// All that the compiler knows about a function.
pub(crate) struct Rule {
    /// The runtime's `Function` has a variant of this name, capitalised.
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// The one rational argument with a rational value, and that value.
    pub rational_point: (i64, i64),
    /// Whether it is analytic at every rational argument.
    pub entire: bool,
    pub derivative: Formula,
    pub recipe: Recipe,
}

/// How a Newton plan computes a function.
pub(crate) enum Recipe {
    Exp,
    Sine,
    Cosine,
    /// As the integral of its derivative, which must not mention the function itself.
    Integral,
    /// Through other functions.
    Rewrite(Formula),
}

impl Rule {
    pub fn value(&self, argument: Fraction) -> Option<Fraction> {
        let (at, value) = self.rational_point;
        (argument == Fraction::integer(at)).then_some(Fraction::integer(value))
    }
}

/// The canonical name of a function, from its name or an alias in any case.
pub fn named(name: &str) -> Option<&'static str> {
    let matches = |known: &&str| known.eq_ignore_ascii_case(name);
    let rule = rules().find(|rule| matches(&rule.name) || rule.aliases.iter().any(matches));
    rule.map(|rule| rule.name).or_else(|| reciprocal::names().chain([SQRT]).find(matches))
}

/// The derivative at `u` of a function that the graph calls.
pub(crate) fn derivative(dag: &mut Dag, name: &str, u: NodeId) -> NodeId {
    rounded::derivative(name).filter(|_| dag.rounds()).unwrap_or_else(|| rule(name).derivative)(dag, u)
}

/// The rule of a function that a graph for exact rings calls.
pub(crate) fn rule(name: &str) -> &'static Rule {
    rules().find(|rule| rule.name == name).expect("calls hold canonical names")
}

fn rules() -> impl Iterator<Item = &'static Rule> {
    RULES.into_iter().flatten()
}

/// `1 + sign × u²`.
fn one_plus_square(dag: &mut Dag, sign: i64, u: NodeId) -> NodeId {
    let square = dag.product(u, u);
    let signed = dag.scale(Fraction::integer(sign), square);
    dag.add(crate::dag::ONE, signed)
}
