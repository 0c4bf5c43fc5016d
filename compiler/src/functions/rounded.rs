//! Where a ring that rounds needs other formulas, because the usual ones cancel or overflow at a large argument.

use super::Formula;
use crate::Fraction;
use crate::dag::{Dag, NodeId, ZERO};

/// A constant that keeps the square of its argument's multiple within range. It is 1 unless the argument is huge.
const SCALE: &str = "scale";

/// The derivatives that replace those of the rules, and those of the functions that only such a ring calls.
const DERIVATIVES: [(&str, Formula); 7] = [
    ("tanh", |dag, u| product(dag, Fraction::ONE, ["sech", "sech"], u)),
    ("sech", |dag, u| product(dag, -Fraction::ONE, ["sech", "tanh"], u)),
    ("coth", |dag, u| product(dag, -Fraction::ONE, ["csch", "csch"], u)),
    ("csch", |dag, u| product(dag, -Fraction::ONE, ["csch", "coth"], u)),
    ("atan", |dag, u| {
        let (scale, divisor) = scaled_one_plus_square(dag, u);
        let quotient = dag.quotient(scale, divisor);
        dag.product(scale, quotient)
    }),
    ("asinh", |dag, u| {
        let (scale, radicand) = scaled_one_plus_square(dag, u);
        let root = dag.sqrt(radicand);
        dag.quotient(scale, root)
    }),
    (SCALE, |_, _| ZERO),
];

pub(super) fn derivative(name: &str) -> Option<Formula> {
    DERIVATIVES.into_iter().find(|&(known, _)| known == name).map(|(_, formula)| formula)
}

/// Whether a call stays one, rather than become a quotient. Only a quotient can have a pole at the point.
pub(crate) fn is_kept(dag: &Dag, name: &str, u: NodeId) -> bool {
    dag.rounds() && (name == SCALE || matches!(name, "sech" | "csch" | "coth") && !dag.vanishes_at_point(u))
}

fn product(dag: &mut Dag, sign: Fraction, names: [&'static str; 2], u: NodeId) -> NodeId {
    let [f, g] = names.map(|name| dag.call(name, u));
    let product = dag.product(f, g);
    dag.scale(sign, product)
}

/// The scale `c`, and `c² + (c u)²`.
fn scaled_one_plus_square(dag: &mut Dag, u: NodeId) -> (NodeId, NodeId) {
    let scale = dag.call(SCALE, u);
    let scaled = dag.product(scale, u);
    let [small, large] = [scale, scaled].map(|f| dag.product(f, f));
    (scale, dag.add(small, large))
}
