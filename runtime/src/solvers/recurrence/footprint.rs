//! The memory that an [`Engine`](super::Engine) will take.

use std::collections::BTreeMap;

use super::System;
use crate::Ring;
use crate::product::Footprint;
use crate::program::{Node, NodeId};
use crate::solvers::relaxed::Relaxed;

impl<R: Ring> System<'_, R> {
    /// What `terms` coefficients of the `roots` take, apart from the unknowns, with relaxed products if `tile`.
    pub fn engine_footprint(&self, roots: impl Iterator<Item = NodeId>, terms: usize, tile: bool) -> Footprint {
        let (live, nodes) = (self.reachable(roots), &self.program.nodes);
        let len = |id: usize| self.extents[id].min(terms);
        let relaxed = Relaxed::new(self.ring, terms, 0, tile);
        let (mut total, mut operands) = (Footprint::default(), BTreeMap::new());
        for (id, &node) in nodes.iter().enumerate().filter(|(id, _)| live[*id] && len(*id) > 1) {
            let factors = match node {
                Node::Unknown(..) => continue,
                Node::Product(a, b) => Some([a as usize, b as usize]),
                Node::Quotient(_, b) => Some([b as usize, id]),
                Node::Sqrt(_) => Some([id, id]),
                _ => node.chain_rule().map(Into::into),
            };
            let own = 1 + usize::from(node.chain_rule().is_some());
            total = total + Footprint::series(own, len(id));
            if let Some([f, g]) = factors.filter(|&[f, g]| relaxed.is_tiled(len(f), len(g))) {
                total = total + Footprint::series(1, terms);
                // A function multiplies its own copy of `x argument'`.
                operands.extend([(if own == 2 { nodes.len() + id } else { f }, len(f)), (g, len(g))]);
            }
        }
        total + relaxed.footprint(&Vec::from_iter(operands.into_values()))
    }

    /// What `terms` terms take by recurrences: the engine, the unknowns, the reciprocals and the result.
    pub fn footprint(&self, terms: usize, tile: bool) -> Footprint {
        let roots = self.program.equations.iter().chain(&self.divisors).copied();
        let unknowns: usize = self.orders.iter().map(|top| top + 2).sum();
        self.engine_footprint(roots, terms, tile) + Footprint::series(unknowns + 1, terms)
    }
}
