//! The graph as the runtime reads it: in flat tables, which a `static` can hold.

use std::borrow::Cow;

use odeseries_plan::{Condition, Function, Node, Program, Term};

use crate::{Plan, dag};

/// The parser's bound on the length of a text keeps every index far below 2^32.
fn narrow(index: usize) -> u32 {
    u32::try_from(index).expect("a plan has fewer than 2^32 nodes")
}

impl Plan {
    /// The equations and their initial values.
    pub fn program(&self) -> Program {
        let mut terms = Vec::new();
        let nodes = (0..self.nodes.len()).map(|id| node(self, id, &mut terms)).collect();
        let names = |names: &[String]| names.iter().cloned().map(Cow::Owned).collect();
        Program {
            nodes,
            terms: terms.into(),
            equations: self.equations.iter().copied().map(narrow).collect(),
            conditions: self
                .conditions
                .iter()
                .map(|&(index, order, value)| Condition(narrow(index), narrow(order), narrow(value)))
                .collect(),
            point: self.point.map(narrow),
            variable: self.variable.clone().into(),
            unknowns: names(&self.unknowns),
            parameters: names(&self.parameters),
            rounded: self.rounded.iter().map(|plan| plan.program()).collect(),
        }
    }
}

fn node(plan: &Plan, id: usize, terms: &mut Vec<Term>) -> Node {
    match plan.nodes[id] {
        dag::Node::One => Node::One,
        dag::Node::Parameter(index) => Node::Parameter(narrow(index)),
        dag::Node::Unknown(index, order) => Node::Unknown(narrow(index), narrow(order)),
        dag::Node::Sum(ref sum) => {
            let start = narrow(terms.len());
            terms.extend(sum.iter().map(|term| {
                let c = term.coefficient;
                Term(c.numerator(), c.denominator(), term.shift, narrow(term.node))
            }));
            Node::Sum(start, narrow(terms.len()))
        }
        dag::Node::Product(f, g) => Node::Product(narrow(f), narrow(g)),
        dag::Node::Quotient(f, g) => Node::Quotient(narrow(f), narrow(g)),
        dag::Node::Sqrt(f) => Node::Sqrt(narrow(f)),
        dag::Node::Power(base, exponent) => Node::Power {
            base: narrow(base),
            numerator: exponent.numerator(),
            denominator: exponent.denominator(),
            derivative: narrow(plan.derivatives[&id]),
        },
        dag::Node::Call(name, argument) => Node::Call {
            function: Function::named(name).expect("the runtime has every function that has a rule"),
            argument: narrow(argument),
            derivative: narrow(plan.derivatives[&id]),
        },
    }
}
