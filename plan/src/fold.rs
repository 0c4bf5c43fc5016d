//! The one walk that gives each node a value from those of its operands: a constant term, a degree, an error bound.

use crate::{Node, NodeId, Program, Term};

/// A node, with values in place of its operands.
pub enum Operation<'a, V> {
    /// The constant 1.
    One,
    /// The parameter of this index.
    Parameter(usize),
    /// An unknown's index and the order of its derivative.
    Unknown(usize, usize),
    /// A sum.
    Sum(Summands<'a, V>),
    /// A product.
    Product(&'a V, &'a V),
    /// A dividend and a divisor.
    Quotient(&'a V, &'a V),
    /// A root or an elementary function, which the node names, of this argument.
    Function(&'a V),
}

/// The terms of a sum: each with its index in [`Program::terms`], and the value of its node.
pub struct Summands<'a, V> {
    terms: &'a [Term],
    indices: std::ops::Range<usize>,
    values: &'a [V],
}

impl<'a, V> Iterator for Summands<'a, V> {
    type Item = (usize, Term, &'a V);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.indices.next().map(|index| (index, self.terms[index], &self.values[self.terms[index].3 as usize]))
    }
}

impl Program {
    /// The value that `step` gives to each node in turn.
    #[inline]
    pub fn fold<V>(&self, mut step: impl FnMut(usize, Operation<'_, V>) -> V) -> Vec<V> {
        let mut values = Vec::with_capacity(self.nodes.len());
        for id in 0..self.nodes.len() {
            values.push(step(id, self.operation(id, &values)));
        }
        values
    }

    /// One step of [`Program::fold`], for values that are filled in as they become known.
    #[inline]
    pub fn operation<'a, V>(&'a self, id: usize, values: &'a [V]) -> Operation<'a, V> {
        let of = |id: NodeId| &values[id as usize];
        match self.nodes[id] {
            Node::One => Operation::One,
            Node::Parameter(index) => Operation::Parameter(index as usize),
            Node::Unknown(index, order) => Operation::Unknown(index as usize, order as usize),
            Node::Sum(first, end) => {
                Operation::Sum(Summands { terms: &self.terms, indices: first as usize..end as usize, values })
            }
            Node::Product(f, g) => Operation::Product(of(f), of(g)),
            Node::Quotient(f, g) => Operation::Quotient(of(f), of(g)),
            Node::Sqrt(f) | Node::Power { base: f, .. } | Node::Call { argument: f, .. } => Operation::Function(of(f)),
        }
    }
}
