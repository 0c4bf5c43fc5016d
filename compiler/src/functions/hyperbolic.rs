//! The hyperbolic functions and their inverses.

use super::{Recipe, Rule, one_plus_square};
use crate::Fraction;
use crate::dag::{Dag, NodeId, ONE, Term};

pub(super) const RULES: &[Rule] = &[
    Rule {
        name: "sinh",
        aliases: &[],
        rational_point: (0, 0),
        entire: true,
        derivative: |dag, u| dag.call("cosh", u),
        recipe: Recipe::Rewrite(|dag, u| exponentials(dag, u, -Fraction::HALF)),
    },
    Rule {
        name: "cosh",
        aliases: &[],
        rational_point: (0, 1),
        entire: true,
        derivative: |dag, u| dag.call("sinh", u),
        recipe: Recipe::Rewrite(|dag, u| exponentials(dag, u, Fraction::HALF)),
    },
    Rule {
        name: "tanh",
        aliases: &[],
        rational_point: (0, 0),
        entire: true,
        derivative: |dag, u| {
            let tangent = dag.call("tanh", u);
            one_plus_square(dag, -1, tangent)
        },
        recipe: Recipe::Rewrite(|dag, u| {
            let double = dag.add(u, u);
            let growth = dag.call("exp", double);
            let (dividend, divisor) = (dag.subtract(growth, ONE), dag.add(growth, ONE));
            dag.quotient(dividend, divisor)
        }),
    },
    Rule {
        name: "asinh",
        aliases: &["arcsinh", "arsinh"],
        rational_point: (0, 0),
        entire: true,
        derivative: |dag, u| {
            let base = one_plus_square(dag, 1, u);
            dag.power(base, -Fraction::HALF)
        },
        recipe: Recipe::Integral,
    },
    Rule {
        name: "atanh",
        aliases: &["arctanh", "artanh"],
        rational_point: (0, 0),
        entire: false,
        derivative: |dag, u| {
            let divisor = one_plus_square(dag, -1, u);
            dag.quotient(ONE, divisor)
        },
        recipe: Recipe::Integral,
    },
];

/// `exp(u)/2 + weight/exp(u)`.
fn exponentials(dag: &mut Dag, u: NodeId, weight: Fraction) -> NodeId {
    let growth = dag.call("exp", u);
    let decay = dag.quotient(ONE, growth);
    dag.sum(vec![Term::new(Fraction::HALF, 0, growth), Term::new(weight, 0, decay)])
}
