//! The form in which a plan is rewritten: sums and functions, with no order and no windows yet.

use super::{Primitive, Slot};
use crate::dag::{Map, NodeId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Gate {
    /// The solution or its derivative.
    Input,
    Sum(Vec<Part>),
    Primitive(Primitive),
    /// The second result of a [`Primitive::SinCos`].
    Cosine(Slot),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Part {
    /// Two operands, in order, and a weight.
    Product(Slot, Slot, i32),
    Fixed(Slot, NodeId),
    Known(NodeId),
}

impl Part {
    pub fn product(f: Slot, g: Slot, weight: i32) -> Self {
        Self::Product(f.min(g), f.max(g), weight)
    }
}

impl Gate {
    pub fn operands(&self) -> Vec<Slot> {
        match self {
            Self::Input => Vec::new(),
            Self::Sum(parts) => parts
                .iter()
                .flat_map(|part| match *part {
                    Part::Product(f, g, _) => [Some(f), Some(g)],
                    Part::Fixed(f, _) => [Some(f), None],
                    Part::Known(_) => [None, None],
                })
                .flatten()
                .collect(),
            Self::Primitive(primitive) => primitive.operands(),
            Self::Cosine(pair) => vec![*pair],
        }
    }
}

/// Rewriting a gate keeps its value, so the form that it was added in still finds it.
pub(super) struct Circuit {
    pub gates: Vec<Gate>,
    ids: Map<Gate, Slot>,
    pub residual: Slot,
    pub a: Option<Slot>,
    pub b: Option<Slot>,
}

impl Circuit {
    pub fn new() -> Self {
        Self { gates: vec![Gate::Input, Gate::Input], ids: Map::default(), residual: super::DY, a: None, b: None }
    }

    pub fn add(&mut self, gate: Gate) -> Slot {
        *self.ids.entry(gate).or_insert_with_key(|gate| {
            self.gates.push(gate.clone());
            self.gates.len() - 1
        })
    }

    /// The slot of `f × g`, if that has been added.
    pub fn find_product(&self, f: Slot, g: Slot) -> Option<Slot> {
        self.ids.get(&Gate::Sum(vec![Part::product(f, g, 1)])).copied()
    }

    /// The parts of a sum; any other gate has none.
    pub fn parts(&self, slot: Slot) -> &[Part] {
        match &self.gates[slot] {
            Gate::Sum(parts) => parts,
            _ => &[],
        }
    }

    pub fn roots(&self) -> impl Iterator<Item = Slot> {
        [Some(self.residual), self.a, self.b].into_iter().flatten()
    }

    /// The gates in use, operands first, or `None` if a rewrite has closed a cycle.
    pub fn order(&self) -> Option<Vec<Slot>> {
        let mut entered = vec![false; self.gates.len()];
        let mut left = entered.clone();
        let mut order = Vec::new();
        let mut pending: Vec<_> = self.roots().map(|root| (root, false)).collect();
        pending.reverse();
        while let Some((slot, leaving)) = pending.pop() {
            if leaving {
                left[slot] = true;
                order.push(slot);
            } else if !entered[slot] {
                entered[slot] = true;
                pending.push((slot, true));
                pending.extend(self.gates[slot].operands().into_iter().rev().map(|f| (f, false)));
            } else if !left[slot] {
                return None;
            }
        }
        Some(order)
    }
}
