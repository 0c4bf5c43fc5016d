//! The graph as the runtime reads it: in flat tables, which a `static` can hold.

use std::borrow::Cow;

use odeseries_plan::{Condition, Function, Node, Program, Term};

use crate::Plan;
use crate::dag::{self, Dag, NodeId};

/// The parser's bound on the length of a text keeps every index far below 2^32.
fn narrow(index: usize) -> u32 {
    u32::try_from(index).expect("a plan has fewer than 2^32 nodes")
}

impl Plan {
    /// The equations and their initial values.
    pub fn program(&self) -> Program {
        let mut terms = Vec::new();
        let nodes = (0..self.nodes.len())
            .map(|id| node(&self.nodes[id], narrow, || narrow(self.derivatives[&id]), &mut terms))
            .collect();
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

impl Dag {
    /// What `root` reads, and then `root`, for a fold that needs no function's derivative.
    pub(crate) fn program(&self, root: NodeId) -> Program {
        let (ids, mut terms) = (self.reachable(root), Vec::new());
        let place = |id| narrow(ids.partition_point(|&other| other < id));
        let nodes = ids.iter().map(|&id| node(&self[id], place, || place(id), &mut terms)).collect();
        Program { nodes, terms: terms.into(), ..Program::default() }
    }
}

/// A node whose operands are at `place`. A sum's terms are added to `terms`.
fn node(node: &dag::Node, place: impl Fn(NodeId) -> u32, derivative: impl Fn() -> u32, terms: &mut Vec<Term>) -> Node {
    match *node {
        dag::Node::One => Node::One,
        dag::Node::Parameter(index) => Node::Parameter(narrow(index)),
        dag::Node::Unknown(index, order) => Node::Unknown(narrow(index), narrow(order)),
        dag::Node::Sum(ref sum) => {
            let start = narrow(terms.len());
            terms.extend(sum.iter().map(|term| {
                let c = term.coefficient;
                Term(c.numerator(), c.denominator(), term.shift, place(term.node))
            }));
            Node::Sum(start, narrow(terms.len()))
        }
        dag::Node::Product(f, g) => Node::Product(place(f), place(g)),
        dag::Node::Quotient(f, g) => Node::Quotient(place(f), place(g)),
        dag::Node::Sqrt(f) => Node::Sqrt(place(f)),
        dag::Node::Power(base, exponent) => Node::Power {
            base: place(base),
            numerator: exponent.numerator(),
            denominator: exponent.denominator(),
            derivative: derivative(),
        },
        dag::Node::Call(name, argument) => Node::Call {
            function: Function::named(name).expect("the runtime has every function that has a rule"),
            argument: place(argument),
            derivative: derivative(),
        },
    }
}
