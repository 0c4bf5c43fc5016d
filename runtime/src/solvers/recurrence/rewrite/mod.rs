//! Turns a system that is singular at the expansion point into one whose nodes are all power series.

mod clear;
mod powers;
mod radicals;
mod ramify;

use super::System;
use super::multiple::Multiple;
use crate::Ring;
use crate::program::{Node, NodeId, Program, Term};
use crate::ring::scalars;
pub(super) use radicals::Radical;

/// How a system differs from the one that was written.
#[derive(Clone)]
pub(crate) struct Rewriting<E> {
    /// How many of the unknowns are the user's. The others stand for roots and quotients.
    pub(super) unknowns: usize,
    /// Whether every root and every inner quotient that may be singular is among those others.
    pub(super) is_thorough: bool,
    /// Whether an equation has lost a repeated factor.
    pub(super) has_lost_power: bool,
    pub(super) radicals: Vec<Radical>,
    /// Leading coefficients that the unknown of a radical has over the rationals, which choose its root modulo a prime.
    pub(super) leads: Vec<(usize, E)>,
    /// The series are in `t`, and the distance from the point is `scale × t^stride`.
    pub(super) stride: usize,
    pub(super) scale: E,
    /// The equations that have been replaced by a partial derivative.
    pub(super) multiples: Vec<Multiple>,
}

impl<E> Rewriting<E> {
    /// Whether the equations are in the user's variable, and whatever solves them solves the user's.
    pub fn is_plain(&self) -> bool {
        self.stride == 1 && self.multiples.is_empty()
    }

    /// No difference, for a system with so many unknowns.
    pub(super) fn none<R: Ring<Element = E>>(ring: &R, unknowns: usize) -> Self {
        Rewriting {
            unknowns,
            is_thorough: false,
            has_lost_power: false,
            radicals: Vec::new(),
            leads: Vec::new(),
            stride: 1,
            scale: ring.one(),
            multiples: Vec::new(),
        }
    }

    /// The same in another ring, once every root has been chosen.
    #[cfg(feature = "big")]
    pub(super) fn image<F>(&self, map: impl Fn(&E) -> Option<F>) -> Option<Rewriting<F>> {
        Some(Rewriting {
            unknowns: self.unknowns,
            is_thorough: self.is_thorough,
            has_lost_power: self.has_lost_power,
            radicals: self.radicals.clone(),
            leads: Vec::new(),
            stride: self.stride,
            scale: map(&self.scale)?,
            multiples: self.multiples.clone(),
        })
    }

    /// Whether this coefficient is zero because the unknown is a series in `t^stride`.
    pub(super) fn skips(&self, unknown: usize, degree: usize) -> bool {
        unknown < self.unknowns && !degree.is_multiple_of(self.stride)
    }
}

pub(super) fn push(program: &mut Program, node: Node) -> NodeId {
    program.nodes.to_mut().push(node);
    program.nodes.len() as NodeId - 1
}

pub(super) fn sum(program: &mut Program, terms: impl IntoIterator<Item = Term>) -> NodeId {
    let first = program.terms.len() as u32;
    program.terms.to_mut().extend(terms);
    push(program, Node::Sum(first, program.terms.len() as u32))
}

/// A further unknown, which no message names.
fn new_unknown(program: &mut Program) -> Node {
    program.unknowns.to_mut().push("".into());
    Node::Unknown(program.unknowns.len() as u32 - 1, 0)
}

impl<R: Ring> System<'_, R> {
    /// Copies the nodes in order. For each, given its old number and its new operands, `copy` adds the nodes
    /// that take its place and returns the last. The result has the new number of each node.
    fn renumber(&mut self, mut copy: impl FnMut(&mut Self, usize, Node) -> NodeId) -> Vec<NodeId> {
        let (nodes, terms) = (std::mem::take(&mut self.program.to_mut().nodes), self.program.terms.len());
        let mut numbers: Vec<NodeId> = Vec::with_capacity(nodes.len());
        for (id, mut node) in nodes.iter().copied().enumerate() {
            match &mut node {
                Node::Product(a, b) | Node::Quotient(a, b) => (*a, *b) = (numbers[*a as usize], numbers[*b as usize]),
                Node::Sqrt(a) | Node::Power { base: a, .. } | Node::Call { argument: a, .. } => {
                    *a = numbers[*a as usize]
                }
                _ => {}
            }
            numbers.push(copy(self, id, node));
        }
        let (program, update) = (self.program.to_mut(), |id: &mut NodeId| *id = numbers[*id as usize]);
        for node in program.nodes.to_mut() {
            if let Node::Power { derivative, .. } | Node::Call { derivative, .. } = node {
                update(derivative);
            }
        }
        program.terms.to_mut()[..terms].iter_mut().for_each(|term| update(&mut term.3));
        program.conditions.to_mut().iter_mut().for_each(|condition| update(&mut condition.2));
        program.equations.to_mut().iter_mut().chain(&mut program.point).for_each(update);
        self.rewriting.radicals.iter_mut().for_each(|radical| update(&mut radical.base));
        self.roots.iter_mut().for_each(|(id, _)| *id = numbers[*id] as usize);
        self.origins.clear();
        numbers
    }

    /// What turns the coefficient of this degree in `t` into the derivative of order `degree / stride`.
    pub(super) fn derivative_factor(&self, degree: usize) -> R::Element {
        let (ring, order) = (self.ring, degree / self.rewriting.stride);
        let scale = scalars::power(ring, &self.rewriting.scale, order as u64);
        ring.div(&scalars::falling(ring, order, order), &scale).expect("the scale has an inverse")
    }
}
