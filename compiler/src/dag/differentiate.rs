//! Forward-mode automatic differentiation.

use super::{Dag, Map, Node, NodeId, ONE, Term, ZERO};
use crate::Fraction;

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    /// Along the variable, with the unknowns as functions of it.
    Total,
    /// Along one derivative of one unknown.
    Partial(NodeId),
}

impl Dag {
    /// The derivative of `root` with respect to one derivative of one unknown.
    pub fn partial(&mut self, root: NodeId, unknown: usize, order: usize) -> NodeId {
        let target = self.intern(Node::Unknown(unknown, order));
        self.differentiate(root, Direction::Partial(target))
    }

    /// The derivative of `root` with respect to the variable. Parameters count as constants.
    pub fn total(&mut self, root: NodeId) -> NodeId {
        self.differentiate(root, Direction::Total)
    }

    /// The derivative of a root, a power or a call with respect to its operand.
    pub fn outer_derivative(&mut self, id: NodeId) -> Option<NodeId> {
        // A power is expressed through itself, since a lower power would need a derivative in turn.
        let (factor, quotient) = match self[id] {
            Node::Sqrt(_) => (Fraction::HALF, self.quotient(ONE, id)),
            Node::Power(base, exponent) => (exponent, self.quotient(id, base)),
            Node::Call(name, argument) => return Some(crate::functions::derivative(self, name, argument)),
            _ => return None,
        };
        Some(self.scale(factor, quotient))
    }

    fn differentiate(&mut self, root: NodeId, direction: Direction) -> NodeId {
        let total = direction == Direction::Total;
        let mut rates: Map<NodeId, NodeId> = Map::default();
        for id in self.reachable(root) {
            let rate = match self[id].clone() {
                _ if direction == Direction::Partial(id) => ONE,
                _ if !total && self.is_known(id) => ZERO,
                Node::Unknown(index, order) if total => self.intern(Node::Unknown(index, order + 1)),
                Node::One | Node::Parameter(_) | Node::Unknown(..) => ZERO,
                Node::Sum(terms) => {
                    let mut rate = Vec::new();
                    for term in terms {
                        rate.push(Term { node: rates[&term.node], ..term });
                        if total && term.shift > 0 {
                            let node = self.scale(Fraction::integer(term.shift.into()), term.node);
                            rate.push(Term::new(term.coefficient, term.shift - 1, node));
                        }
                    }
                    self.sum(rate)
                }
                Node::Product(f, g) => {
                    let (left, right) = (self.product(rates[&f], g), self.product(f, rates[&g]));
                    self.add(left, right)
                }
                Node::Quotient(f, g) => {
                    let drift = self.product(id, rates[&g]);
                    let dividend = self.subtract(rates[&f], drift);
                    self.quotient(dividend, g)
                }
                Node::Sqrt(f) | Node::Power(f, _) | Node::Call(_, f) => {
                    let outer = self.outer_derivative(id).unwrap_or(ZERO);
                    self.product(outer, rates[&f])
                }
            };
            rates.insert(id, rate);
        }
        rates[&root]
    }
}
