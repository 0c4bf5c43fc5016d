//! The exponential and the logarithm.

use super::{Recipe, Rule};
use crate::dag::ONE;

pub(super) const RULES: &[Rule] = &[
    Rule {
        name: "exp",
        aliases: &[],
        rational_point: (0, 1),
        entire: true,
        derivative: |dag, u| dag.call("exp", u),
        recipe: Recipe::Exp,
    },
    Rule {
        name: "log",
        aliases: &["ln"],
        rational_point: (1, 0),
        entire: false,
        derivative: |dag, u| dag.quotient(ONE, u),
        recipe: Recipe::Integral,
    },
];
