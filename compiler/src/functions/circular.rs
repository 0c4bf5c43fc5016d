//! The circular functions and their inverses.

use super::{Recipe, Rule, one_plus_square};
use crate::Fraction;
use crate::dag::{ONE, ZERO};

pub(super) const RULES: &[Rule] = &[
    Rule {
        name: "sin",
        aliases: &[],
        rational_point: (0, 0),
        entire: true,
        derivative: |dag, u| dag.call("cos", u),
        recipe: Recipe::Sine,
    },
    Rule {
        name: "cos",
        aliases: &[],
        rational_point: (0, 1),
        entire: true,
        derivative: |dag, u| {
            let sine = dag.call("sin", u);
            dag.subtract(ZERO, sine)
        },
        recipe: Recipe::Cosine,
    },
    Rule {
        name: "tan",
        aliases: &[],
        rational_point: (0, 0),
        entire: true,
        derivative: |dag, u| {
            let tangent = dag.call("tan", u);
            one_plus_square(dag, 1, tangent)
        },
        recipe: Recipe::Rewrite(|dag, u| {
            let (sine, cosine) = (dag.call("sin", u), dag.call("cos", u));
            dag.quotient(sine, cosine)
        }),
    },
    Rule {
        name: "asin",
        aliases: &["arcsin"],
        rational_point: (0, 0),
        entire: false,
        derivative: |dag, u| {
            let base = one_plus_square(dag, -1, u);
            dag.power(base, -Fraction::HALF)
        },
        recipe: Recipe::Integral,
    },
    Rule {
        name: "acos",
        aliases: &["arccos"],
        rational_point: (1, 0),
        entire: false,
        derivative: |dag, u| {
            let base = one_plus_square(dag, -1, u);
            let rate = dag.power(base, -Fraction::HALF);
            dag.subtract(ZERO, rate)
        },
        recipe: Recipe::Integral,
    },
    Rule {
        name: "atan",
        aliases: &["arctan"],
        rational_point: (0, 0),
        entire: true,
        derivative: |dag, u| {
            let divisor = one_plus_square(dag, 1, u);
            dag.quotient(ONE, divisor)
        },
        recipe: Recipe::Integral,
    },
];
