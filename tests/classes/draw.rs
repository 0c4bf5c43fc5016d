//! Random equations of each class, built so that they have exactly one series.

use fastrand::Rng;

use crate::expression::Expression::{self, *};
use crate::expression::NAMES;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    ExplicitFirstOrder,
    ImplicitFirstOrder,
    HigherOrder,
    Algebraic,
    /// Mixed orders, among them 0.
    System,
    RegularSingular,
    Divergent,
    LaneEmden,
    /// The leading matrix has no inverse, so that a coefficient is determined only an order later.
    SingularSystem,
}

pub const CLASSES: [Class; 9] = [
    Class::ExplicitFirstOrder,
    Class::ImplicitFirstOrder,
    Class::HigherOrder,
    Class::Algebraic,
    Class::System,
    Class::RegularSingular,
    Class::Divergent,
    Class::LaneEmden,
    Class::SingularSystem,
];

pub struct Problem {
    /// Each must vanish.
    pub equations: Vec<Expression>,
    /// An unknown, an order and a value.
    pub values: Vec<(usize, usize, i64)>,
}

impl Problem {
    pub fn draw(random: &mut Rng, class: Class) -> Problem {
        let orders = match class {
            Class::HigherOrder => vec![random.usize(2..5)],
            Class::Algebraic => vec![0],
            Class::System => vec![random.usize(1..3), random.usize(0..3), random.usize(0..2)],
            Class::SingularSystem => vec![1, 1],
            _ => vec![1],
        };
        let is_implicit = class != Class::ExplicitFirstOrder && (class == Class::ImplicitFirstOrder || random.bool());
        let is_regular =
            !matches!(class, Class::RegularSingular | Class::Divergent | Class::LaneEmden | Class::SingularSystem);
        let mut values = Vec::new();
        for (unknown, &top) in orders.iter().enumerate() {
            let count = top + usize::from(is_regular && (is_implicit || top == 0));
            values.extend((0..count).map(|order| (unknown, order, random.i64(-1..2))));
        }
        let offset =
            |&(unknown, order, value): &(usize, usize, i64)| Sum(vec![Unknown(unknown, order), Number(-value, 1)]);
        let leaves: Vec<_> = values.iter().map(offset).chain([X]).collect();
        let lower: Vec<_> = values.iter().filter(|value| value.1 < orders[value.0]).map(offset).chain([X]).collect();
        let (small, c) = (|k: usize| leaves[k % leaves.len()].clone(), Number(random.i64(1..6), random.i64(1..4)));
        let mut any = || Expression::draw(random, &leaves, 2);
        let equations = match class {
            Class::RegularSingular => {
                vec![Sum(vec![Product(vec![X, Unknown(0, 1)]), Product(vec![c, small(0)]), Product(vec![X, any()])])]
            }
            Class::Divergent => {
                vec![Sum(vec![Product(vec![X, X, Unknown(0, 1), any()]), small(0), Product(vec![X, any()])])]
            }
            Class::LaneEmden => vec![Sum(vec![Unknown(0, 2), Product(vec![c, OverX(Box::new(Unknown(0, 1)))]), any()])],
            Class::SingularSystem => {
                // Both start with u + v; their difference, divided by x, is u' + (u - u(0)) + ....
                let shared = Sum(vec![small(0), small(1), Product(vec![X, any()])]);
                let rest = Product(vec![X, Sum(vec![Unknown(0, 1), Product(vec![c, small(1)]), any()])]);
                vec![shared.clone(), Sum(vec![shared, rest])]
            }
            _ => {
                let equation = |(unknown, &top): (usize, &usize)| match values
                    .iter()
                    .find(|value| (value.0, value.1) == (unknown, top))
                {
                    // The last term vanishes to the second order, so it leaves the Jacobian as it is.
                    Some(value) => {
                        let (forcing, k) = (Expression::draw(random, &lower, 2), random.usize(..9));
                        let rest = Product(vec![offset(value), small(k), Expression::draw(random, &leaves, 2)]);
                        Sum(vec![
                            Product(vec![c.clone(), offset(value)]),
                            Product(vec![lower[k % lower.len()].clone(), forcing]),
                            rest,
                        ])
                    }
                    None => Sum(vec![Unknown(unknown, top), Expression::draw(random, &lower, 3)]),
                };
                orders.iter().enumerate().map(equation).collect()
            }
        };
        Problem { equations, values }
    }

    pub fn text(&self) -> String {
        let equations = self.equations.iter().map(|equation| format!("{} = 0", equation.text()));
        let values = self
            .values
            .iter()
            .map(|&(unknown, order, value)| format!("{}{}(0) = {value}", NAMES[unknown], "'".repeat(order)));
        equations.chain(values).collect::<Vec<_>>().join("; ")
    }
}
