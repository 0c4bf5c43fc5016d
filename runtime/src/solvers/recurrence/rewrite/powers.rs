//! An equation that is written as a product has the same solutions with each factor taken once.

use super::{System, push};
use crate::program::{Node, NodeId};
use crate::{Error, Ring};

impl<R: Ring> System<'_, R> {
    /// Replaces each equation that repeats a factor by the product of its distinct factors.
    pub(crate) fn remove_powers(&mut self) -> Result<(), Error> {
        for equation in 0..self.program.equations.len() {
            let Some(factors) = self.repeated_factors(self.program.equations[equation]) else { continue };
            let program = self.program.to_mut();
            let product = factors.into_iter().reduce(|product, factor| push(program, Node::Product(product, factor)));
            program.equations.to_mut()[equation] = product.expect("a node has a factor");
            self.rewriting.has_lost_power = true;
            self.survey()?;
        }
        self.evaluate_origins()
    }

    /// The distinct factors of a node apart from polynomials, if one that involves an unknown occurs twice.
    fn repeated_factors(&self, root: NodeId) -> Option<Vec<NodeId>> {
        let mut counts = std::collections::BTreeMap::from([(root, 1u8)]);
        let (mut factors, mut repeated) = (Vec::new(), Vec::new());
        // Operands come first, so the count of the last node is complete.
        while let Some((id, count)) = counts.pop_last() {
            let parts = match self.program.nodes[id as usize] {
                Node::Product(a, b) => vec![a, b],
                Node::Sum(first, end) => Vec::from_iter(self.scaled_node(first, end)),
                _ => Vec::new(),
            };
            if parts.is_empty() {
                factors.push(id);
                repeated.extend((count > 1).then_some(id));
            }
            for part in parts {
                let total = counts.entry(part).or_default();
                *total = total.saturating_add(count);
            }
        }
        let live = self.reachable(repeated.into_iter());
        let mut nodes = self.program.nodes.iter().zip(live);
        nodes.any(|(node, is_live)| is_live && matches!(node, Node::Unknown(..))).then_some(factors)
    }

    /// The node that a sum multiplies by a polynomial, if that is all it does and the polynomial is not zero.
    fn scaled_node(&self, first: u32, end: u32) -> Option<NodeId> {
        let (terms, factors) = (self.program.sum(first, end), &self.factors[first as usize..end as usize]);
        let is_polynomial = terms.windows(2).all(|pair| pair[0].3 == pair[1].3 && pair[0].2 < pair[1].2);
        (is_polynomial && factors.iter().any(|factor| !self.ring.is_zero(factor))).then(|| terms[0].3)
    }
}
