//! The compiler's graph in the runtime's types. Neither crate depends on the other.

use std::borrow::Cow;

use odeseries_compiler::{self as compiler, Plan};
use odeseries_runtime::Function;
use odeseries_runtime::expansion::{Condition, Node, Program, Term};

/// The parser's bound on the length of a text keeps every index far below 2^32.
pub(super) fn narrow(index: usize) -> u32 {
    u32::try_from(index).expect("a plan has fewer than 2^32 nodes")
}

pub(super) fn program(plan: &Plan) -> Program {
    let mut terms = Vec::new();
    let nodes = (0..plan.nodes.len()).map(|id| node(plan, id, &mut terms)).collect();
    let names = |names: &[String]| names.iter().cloned().map(Cow::Owned).collect();
    Program {
        nodes,
        terms: terms.into(),
        equations: plan.equations.iter().copied().map(narrow).collect(),
        conditions: plan
            .conditions
            .iter()
            .map(|&(index, order, value)| Condition(narrow(index), narrow(order), narrow(value)))
            .collect(),
        point: plan.point.map(narrow),
        variable: plan.variable.clone().into(),
        unknowns: names(&plan.unknowns),
        parameters: names(&plan.parameters),
    }
}

fn node(plan: &Plan, id: usize, terms: &mut Vec<Term>) -> Node {
    match plan.nodes[id] {
        compiler::Node::One => Node::One,
        compiler::Node::Parameter(index) => Node::Parameter(narrow(index)),
        compiler::Node::Unknown(index, order) => Node::Unknown(narrow(index), narrow(order)),
        compiler::Node::Sum(ref sum) => {
            let start = narrow(terms.len());
            terms.extend(sum.iter().map(|term| {
                let c = term.coefficient;
                Term(c.numerator(), c.denominator(), term.shift, narrow(term.node))
            }));
            Node::Sum(start, narrow(terms.len()))
        }
        compiler::Node::Product(f, g) => Node::Product(narrow(f), narrow(g)),
        compiler::Node::Quotient(f, g) => Node::Quotient(narrow(f), narrow(g)),
        compiler::Node::Sqrt(f) => Node::Sqrt(narrow(f)),
        compiler::Node::Power(base, exponent) => Node::Power {
            base: narrow(base),
            numerator: exponent.numerator(),
            denominator: exponent.denominator(),
            derivative: narrow(plan.derivatives[&id]),
        },
        compiler::Node::Call(name, argument) => Node::Call {
            function: Function::named(name).expect("the runtime has every function that has a rule"),
            argument: narrow(argument),
            derivative: narrow(plan.derivatives[&id]),
        },
    }
}
