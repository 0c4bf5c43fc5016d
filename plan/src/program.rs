//! Equations as the solvers read them: a graph of series in the distance `h` from the expansion point.

use std::borrow::Cow;

use crate::Function;

/// An index into [`Program::nodes`].
pub type NodeId = u32;

/// A system of equations and its initial values.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Each node comes after its operands; only a `derivative` may point forwards. Node 0 is [`Node::One`].
    pub nodes: Cow<'static, [Node]>,
    /// The terms of every [`Node::Sum`].
    pub terms: Cow<'static, [Term]>,
    /// The nodes that must vanish, one for each equation.
    pub equations: Cow<'static, [NodeId]>,
    /// The initial values that the text gives.
    pub conditions: Cow<'static, [Condition]>,
    /// The constant node that holds the expansion point, if that is not zero.
    pub point: Option<NodeId>,
    /// The name of the independent variable.
    pub variable: Cow<'static, str>,
    /// The names of the unknowns.
    pub unknowns: Cow<'static, [Cow<'static, str>]>,
    /// The names of the parameters.
    pub parameters: Cow<'static, [Cow<'static, str>]>,
    /// At most one program: the same equations for rings that round, with no rewriting that adds a cancellation.
    pub rounded: Cow<'static, [Program]>,
}

/// One series.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// The constant 1.
    One,
    /// The parameter of this index: a scalar, a polynomial or a series.
    Parameter(u32),
    /// An unknown's index and the order of its derivative.
    Unknown(u32, u32),
    /// The sum of [`Program::terms`] from the first index up to the second.
    ///
    /// Numbers and polynomials are sums over [`Node::One`]; a long literal is a chain of sums.
    Sum(u32, u32),
    /// A product.
    Product(NodeId, NodeId),
    /// A dividend and a divisor. The divisor may vanish at the expansion point.
    Quotient(NodeId, NodeId),
    /// A square root.
    Sqrt(NodeId),
    /// `base^(numerator/denominator)`, in lowest terms, with a denominator above 2, or from 2 in [`Program::rounded`].
    Power {
        /// The base.
        base: NodeId,
        /// The exponent's numerator.
        numerator: i64,
        /// The exponent's denominator.
        denominator: u64,
        /// The derivative of the power with respect to its base.
        derivative: NodeId,
    },
    /// An elementary function.
    Call {
        /// Gives the constant term; the derivative gives the others.
        function: Function,
        /// The argument.
        argument: NodeId,
        /// The derivative of the function at the argument.
        derivative: NodeId,
    },
}

/// `numerator/denominator × h^shift × node`, with the fields in that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term(pub i64, pub u64, pub u32, pub NodeId);

/// An unknown's index, the order of its derivative, and the constant node that holds its value at the point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition(pub u32, pub u32, pub NodeId);

impl Program {
    /// The terms of the sum with this range.
    #[inline]
    pub fn sum(&self, first: u32, end: u32) -> &[Term] {
        &self.terms[first as usize..end as usize]
    }

    /// For each unknown, its highest derivative.
    pub fn orders(&self) -> Vec<usize> {
        let mut orders = vec![0; self.unknowns.len()];
        for node in self.nodes.iter() {
            if let Node::Unknown(index, order) = *node {
                orders[index as usize] = orders[index as usize].max(order as usize);
            }
        }
        orders
    }

    /// Marks the nodes of the equations and the initial values, but not those of functions' derivatives alone.
    pub fn written(&self) -> Vec<bool> {
        let mut marks = vec![false; self.nodes.len()];
        let values = self.conditions.iter().map(|condition| condition.2).chain(self.point);
        self.equations.iter().copied().chain(values).for_each(|root| marks[root as usize] = true);
        for id in (0..marks.len()).rev() {
            if marks[id] {
                self.operands(id).for_each(|operand| marks[operand] = true);
            }
        }
        marks
    }

    /// The operands of a node, without a function's derivative.
    #[inline]
    pub fn operands(&self, node: usize) -> impl Iterator<Item = usize> {
        let (terms, direct): (&[Term], _) = match self.nodes[node] {
            Node::One | Node::Parameter(_) | Node::Unknown(..) => (&[], [None, None]),
            Node::Sum(first, end) => (self.sum(first, end), [None, None]),
            Node::Product(a, b) | Node::Quotient(a, b) => (&[], [Some(a), Some(b)]),
            Node::Sqrt(a) | Node::Power { base: a, .. } | Node::Call { argument: a, .. } => (&[], [Some(a), None]),
        };
        terms.iter().map(|term| term.3).chain(direct.into_iter().flatten()).map(|id| id as usize)
    }
}

impl Node {
    /// Whether it is a square root or a fractional power.
    #[inline]
    pub fn is_root(self) -> bool {
        matches!(self, Node::Sqrt(_) | Node::Power { .. })
    }

    /// The argument and the derivative of a function that is defined by its derivative.
    #[inline]
    pub fn chain_rule(self) -> Option<(usize, usize)> {
        match self {
            Node::Power { base: argument, derivative, .. } | Node::Call { argument, derivative, .. } => {
                Some((argument as usize, derivative as usize))
            }
            _ => None,
        }
    }
}
