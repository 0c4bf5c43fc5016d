//! The partial derivatives of an equation in one unknown, as further nodes.

use super::Partial;
use crate::program::{Node, NodeId, Program, Term};
use crate::solvers::recurrence::rewrite::{push, sum};

/// Each degree may double the nodes, so there is a bound on how many are added.
const MOST_NODES: usize = 4000;

/// Every partial derivative of `root` up to this degree, by the derivatives of its unknown up to `top`.
pub(super) fn up_to(program: &mut Program, root: NodeId, top: usize, degree: usize) -> Option<Vec<Partial>> {
    let limit = program.nodes.len() + MOST_NODES;
    let (mut partials, mut rates) = (vec![Partial { by: Vec::new(), node: root }], vec![Rates::new(); top + 1]);
    for index in 0.. {
        let Some(Partial { by, node }) = partials.get(index).filter(|partial| partial.by.len() < degree).cloned()
        else {
            break;
        };
        for (order, rates) in rates.iter_mut().enumerate().skip(by.last().copied().unwrap_or(0)) {
            let rate = differentiate(program, node, order as u32, rates);
            partials.extend(rate.map(|node| Partial { by: [&by[..], &[order]].concat(), node }));
            if program.nodes.len().max(partials.len()) > limit {
                return None;
            }
        }
    }
    Some(partials)
}

/// The derivative of each node that has been differentiated, unless it is zero.
type Rates = std::collections::BTreeMap<usize, Option<NodeId>>;

fn differentiate(program: &mut Program, root: NodeId, order: u32, rates: &mut Rates) -> Option<NodeId> {
    let (mut pending, mut needed) = (vec![root as usize], Vec::new());
    while let Some(id) = pending.pop() {
        if let std::collections::btree_map::Entry::Vacant(entry) = rates.entry(id) {
            entry.insert(None);
            needed.push(id);
            pending.extend(program.operands(id));
        }
    }
    needed.sort_unstable();
    for id in needed {
        let of = |id: NodeId| rates[&(id as usize)];
        // The sign, and a derivative times a node.
        let products = |program: &mut Program, parts: &[(i64, Option<NodeId>, NodeId)]| {
            let terms = parts.iter().filter_map(|&(sign, rate, other)| {
                Some(Term(sign, 1, 0, if rate? == 0 { other } else { push(program, Node::Product(rate?, other)) }))
            });
            let terms = Vec::from_iter(terms);
            (!terms.is_empty()).then(|| sum(program, terms))
        };
        let rate = match program.nodes[id] {
            Node::Unknown(_, own) => (own == order).then_some(0),
            Node::One | Node::Parameter(_) => None,
            Node::Sum(first, end) => {
                let terms = program.sum(first, end).iter();
                let terms = Vec::from_iter(terms.filter_map(|&Term(p, q, shift, id)| Some(Term(p, q, shift, of(id)?))));
                (!terms.is_empty()).then(|| sum(program, terms))
            }
            Node::Product(a, b) if a == b => products(program, &[(2, of(a), a)]),
            Node::Product(a, b) => products(program, &[(1, of(a), b), (1, of(b), a)]),
            Node::Quotient(a, b) => products(program, &[(1, of(a), 0), (-1, of(b), id as NodeId)])
                .map(|dividend| push(program, Node::Quotient(dividend, b))),
            Node::Sqrt(a) => of(a).map(|rate| {
                let twice = sum(program, [Term(2, 1, 0, id as NodeId)]);
                push(program, Node::Quotient(rate, twice))
            }),
            Node::Power { base: a, derivative, .. } | Node::Call { argument: a, derivative, .. } => {
                products(program, &[(1, of(a), derivative)])
            }
        };
        rates.insert(id, rate);
    }
    rates[&(root as usize)]
}
