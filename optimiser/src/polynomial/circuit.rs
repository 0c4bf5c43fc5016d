//! Sums and products of two operands, built so that no subexpression occurs twice.

use std::ops::Neg;

use super::hash::Map;
use super::integer::gcd;
use super::terms::Term;

/// A node with a sign, which costs nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge(u32);

impl Edge {
    pub fn to(index: usize) -> Self {
        Self((index as u32) << 1)
    }

    pub fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }

    /// The same edge after the nodes have moved to `places`.
    pub fn moved(self, places: &[Edge]) -> Self {
        places[self.index()].negated_if(self.is_negative())
    }
}

impl Neg for Edge {
    type Output = Self;

    fn neg(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    Atom(u32),
    /// Not negative.
    Constant(i64),
    Sum(Edge, Edge),
    Product(Edge, Edge),
}

impl Gate {
    pub fn operands(self) -> Option<[Edge; 2]> {
        match self {
            Self::Sum(a, b) | Self::Product(a, b) => Some([a, b]),
            _ => None,
        }
    }

    pub fn moved(self, places: &[Edge]) -> Self {
        match self {
            Self::Sum(a, b) => Self::Sum(a.moved(places), b.moved(places)),
            Self::Product(a, b) => Self::Product(a.moved(places), b.moved(places)),
            leaf => leaf,
        }
    }
}

/// Gates that follow their operands. The result needs them all, and is the last up to sign.
#[derive(Clone, Debug)]
pub struct Circuit {
    pub gates: Vec<Gate>,
    pub result: Edge,
}

impl Circuit {
    /// The part of an acyclic graph, in any order, that `result` needs.
    pub fn extract(gates: &[Gate], result: Edge) -> Self {
        let mut places = vec![Edge::default(); gates.len()];
        let mut placed = vec![false; gates.len()];
        let (mut kept, mut stack) = (Vec::new(), vec![result.index()]);
        while let Some(&top) = stack.last() {
            if let Some(operand) = gates[top].operands().into_iter().flatten().find(|edge| !placed[edge.index()]) {
                stack.push(operand.index());
            } else {
                (places[top], placed[top]) = (Edge::to(kept.len()), true);
                kept.push(gates[top].moved(&places));
                stack.pop();
            }
        }
        Self { gates: kept, result: result.moved(&places) }
    }

    pub fn operations(&self) -> usize {
        self.gates.iter().filter(|gate| gate.operands().is_some()).count()
    }
}

/// An integer times a node. Holding the content back lets multiples of one polynomial share their gates.
pub type Scaled = (i64, Edge);

/// Eliminates common subexpressions, up to sign, as gates are added.
pub struct Builder {
    gates: Vec<Gate>,
    known: Map<Gate, Edge>,
}

impl Builder {
    pub const ZERO: Edge = Edge(0);
    pub const ONE: Edge = Edge(2);

    pub fn new() -> Self {
        let mut builder = Self { gates: Vec::new(), known: Map::default() };
        builder.constant(0);
        builder.constant(1);
        builder
    }

    pub fn finish(&self, result: Edge) -> Circuit {
        Circuit::extract(&self.gates, result)
    }

    fn gate(&mut self, gate: Gate) -> Edge {
        *self.known.entry(gate).or_insert_with(|| {
            self.gates.push(gate);
            Edge::to(self.gates.len() - 1)
        })
    }

    pub fn atom(&mut self, atom: u32) -> Edge {
        self.gate(Gate::Atom(atom))
    }

    pub fn constant(&mut self, value: i64) -> Edge {
        self.gate(Gate::Constant(value.abs())).negated_if(value < 0)
    }

    pub fn sum(&mut self, a: Edge, b: Edge) -> Edge {
        let (a, b) = (a.min(b), a.max(b));
        if a.index() == Self::ZERO.index() {
            return b;
        }
        let sign = a.is_negative();
        self.gate(Gate::Sum(a.negated_if(sign), b.negated_if(sign))).negated_if(sign)
    }

    pub fn product(&mut self, a: Edge, b: Edge) -> Edge {
        let sign = a.is_negative() != b.is_negative();
        let (a, b) = (Edge::to(a.min(b).index()), Edge::to(a.max(b).index()));
        if a == Self::ONE { b } else { self.gate(Gate::Product(a, b)) }.negated_if(sign)
    }

    pub fn power(&mut self, base: Edge, exponent: u32) -> Edge {
        match exponent {
            0 => Self::ONE,
            1 => base,
            _ => {
                let half = self.power(base, exponent / 2);
                let square = self.product(half, half);
                if exponent % 2 == 1 { self.product(square, base) } else { square }
            }
        }
    }

    /// `edge` times the powers of atoms in `monomial`.
    pub fn shifted(&mut self, edge: Edge, monomial: &[(u32, u32)]) -> Edge {
        monomial.iter().fold(edge, |edge, &(atom, exponent)| {
            let base = self.atom(atom);
            let power = self.power(base, exponent);
            self.product(edge, power)
        })
    }

    pub fn term(&mut self, term: &Term) -> Scaled {
        (term.coefficient, self.shifted(Self::ONE, &term.monomial))
    }

    pub fn unscaled(&mut self, (scale, edge): Scaled) -> Edge {
        let scale = if scale.abs() == 1 { Self::ONE.negated_if(scale < 0) } else { self.constant(scale) };
        self.product(scale, edge)
    }

    /// A scale of zero stands for the empty sum.
    pub fn scaled_sum(&mut self, a: Scaled, b: Scaled) -> Scaled {
        if a.0 == 0 {
            return b;
        }
        let content = gcd(a.0, b.0);
        let (a, b) = (self.unscaled((a.0 / content, a.1)), self.unscaled((b.0 / content, b.1)));
        (content, self.sum(a, b))
    }
}
