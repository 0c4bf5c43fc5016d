//! A hash-consed graph of series in the distance `h` from the expansion point.

mod arithmetic;
mod differentiate;
mod hash;
mod rounded;

use std::hash::BuildHasher;

use crate::Fraction;
pub(crate) use hash::{Map, Set};

/// An index into a list of nodes, in which operands come first.
pub type NodeId = usize;

/// The node that holds 1.
pub(crate) const ONE: NodeId = 0;

/// The empty sum.
pub(crate) const ZERO: NodeId = 1;

/// One series.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The constant 1.
    One,
    /// The parameter of this index.
    Parameter(usize),
    /// An unknown's index and the order of its derivative.
    Unknown(usize, usize),
    /// A sum, in order of node and then of shift, or as typed in the form for rings that round.
    Sum(Vec<Term>),
    /// A product.
    Product(NodeId, NodeId),
    /// A dividend and a divisor.
    Quotient(NodeId, NodeId),
    /// A square root.
    Sqrt(NodeId),
    /// A base and an exponent whose denominator is above 2, or is 2 in the form for rings that round.
    Power(NodeId, Fraction),
    /// An elementary function, by the name of its rule, and its argument.
    Call(&'static str, NodeId),
}

/// `coefficient × h^shift × node`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term {
    /// The series that is scaled and shifted.
    pub node: NodeId,
    /// The power of `h`.
    pub shift: u32,
    /// The scalar.
    pub coefficient: Fraction,
}

impl Term {
    pub(crate) fn new(coefficient: Fraction, shift: u32, node: NodeId) -> Self {
        Self { node, shift, coefficient }
    }
}

impl Node {
    /// The nodes that this one reads.
    pub fn operands(&self) -> impl Iterator<Item = NodeId> + '_ {
        let (terms, pair): (&[Term], _) = match *self {
            Self::One | Self::Parameter(_) | Self::Unknown(..) => (&[], [None, None]),
            Self::Sum(ref terms) => (terms, [None, None]),
            Self::Product(f, g) | Self::Quotient(f, g) => (&[], [Some(f), Some(g)]),
            Self::Sqrt(f) | Self::Power(f, _) | Self::Call(_, f) => (&[], [Some(f), None]),
        };
        terms.iter().map(|term| term.node).chain(pair.into_iter().flatten())
    }
}

/// The nodes made so far. Equal nodes have equal indices.
pub(crate) struct Dag {
    entries: Vec<Entry>,
    /// The latest node with each hash. Keeping hashes spares a copy of each node, and reading it when the map grows.
    ids: Map<u64, NodeId>,
    rounds: bool,
}

struct Entry {
    node: Node,
    known: bool,
    degree: Option<u32>,
    /// The node before it with the same hash.
    rival: Option<NodeId>,
}

impl Dag {
    pub fn new() -> Self {
        let mut dag = Self { entries: Vec::new(), ids: Map::default(), rounds: false };
        dag.intern(Node::One);
        dag.intern(Node::Sum(Vec::new()));
        dag
    }

    /// A graph for rings that round, whose constructors add no cancellation.
    pub fn rounded() -> Self {
        Self { rounds: true, ..Self::new() }
    }

    pub fn rounds(&self) -> bool {
        self.rounds
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Adds `node` as it is, with no simplification.
    pub fn intern(&mut self, node: Node) -> NodeId {
        let hash = self.ids.hasher().hash_one(&node);
        let mut rivals = std::iter::successors(self.ids.get(&hash).copied(), |&id| self.entries[id].rival);
        if let Some(id) = rivals.find(|&id| self[id] == node) {
            return id;
        }
        let known = !matches!(node, Node::Unknown(..)) && node.operands().all(|f| self.is_known(f));
        let degree = self.degree_of(&node);
        let rival = self.ids.insert(hash, self.len());
        self.entries.push(Entry { node, known, degree, rival });
        self.len() - 1
    }

    fn degree_of(&self, node: &Node) -> Option<u32> {
        match *node {
            Node::One => Some(0),
            Node::Sum(ref terms) => terms
                .iter()
                .try_fold(0, |degree: u32, term| Some(degree.max(self.degree(term.node)?.saturating_add(term.shift)))),
            Node::Product(f, g) => Some(self.degree(f)?.saturating_add(self.degree(g)?)),
            _ => None,
        }
    }

    /// Whether the node is free of the unknowns.
    pub fn is_known(&self, id: NodeId) -> bool {
        self.entries[id].known
    }

    /// A bound on the degree, if the node is a polynomial in `h` made of literals.
    pub fn degree(&self, id: NodeId) -> Option<u32> {
        self.entries[id].degree
    }

    /// The value of a folded constant.
    pub fn as_constant(&self, id: NodeId) -> Option<Fraction> {
        match &self[id] {
            Node::One => Some(Fraction::ONE),
            Node::Sum(terms) => match terms[..] {
                [] => Some(Fraction::ZERO),
                [Term { node: ONE, shift: 0, coefficient }] => Some(coefficient),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether the node is written as a multiple of `h`.
    pub fn vanishes_at_point(&self, id: NodeId) -> bool {
        matches!(&self[id], Node::Sum(terms) if terms.iter().all(|term| term.shift > 0))
    }

    /// `root` and all that it reads, operands first.
    pub fn reachable(&self, root: NodeId) -> Vec<NodeId> {
        let mut seen = Set::from_iter([root]);
        let mut found = vec![root];
        let mut next = 0;
        while let Some(&id) = found.get(next) {
            found.extend(self[id].operands().filter(|&f| seen.insert(f)));
            next += 1;
        }
        found.sort_unstable();
        found
    }

    /// The highest derivative of any unknown under `root`, as its order and its unknown's index.
    pub fn highest_derivative(&self, root: NodeId) -> Option<(usize, usize)> {
        let derivatives = self.reachable(root).into_iter().filter_map(|id| match self[id] {
            Node::Unknown(index, order) => Some((order, index)),
            _ => None,
        });
        derivatives.max()
    }
}

impl std::ops::Index<NodeId> for Dag {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.entries[id].node
    }
}
