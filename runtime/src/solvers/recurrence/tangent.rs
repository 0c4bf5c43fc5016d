//! The partial derivatives of the program along a solution, by forward differentiation of short series.

use super::System;
use crate::Ring;
use crate::product::coefficient;
use crate::product::part;
use crate::program::Node;
use crate::ring::scalars::cancelling_sum;

impl<R: Ring> System<'_, R> {
    /// For each live node in turn, `depth` coefficients of its derivative with respect to the node `seed`.
    ///
    /// `series` gives the nodes' own coefficients. Nothing is returned if a divisor has no inverse.
    pub(super) fn tangents<'s>(
        &self,
        seed: Node,
        depth: usize,
        series: impl Fn(usize) -> &'s [R::Element],
    ) -> Option<Vec<R::Element>> {
        let ring = self.ring;
        let mut tangents = vec![ring.zero(); self.live.len() * depth];
        for (id, &node) in
            self.program.nodes.iter().enumerate().filter(|(id, _)| self.live[*id] && self.extents[*id] > 1)
        {
            let (earlier, own) = tangents[..(id + 1) * depth].split_at_mut(id * depth);
            let of = |id: usize| &earlier[id * depth..][..depth];
            for t in 0..depth {
                let product =
                    |tangent: &[R::Element], id: usize| coefficient(ring, t, tangent, part(series(id), 0, depth));
                let less = |a: &R::Element, b: R::Element| cancelling_sum(ring, a, &ring.neg(&b));
                own[t] = match node {
                    _ if node == seed && t == 0 => ring.one(),
                    Node::One | Node::Parameter(_) | Node::Unknown(..) => continue,
                    Node::Sum(first, end) => {
                        let terms = self.program.sum(first, end).iter().zip(&self.factors[first as usize..]);
                        let terms = terms.filter_map(|(term, factor)| {
                            Some(ring.mul(factor, &of(term.3 as usize)[t.checked_sub(term.2 as usize)?]))
                        });
                        terms.fold(ring.zero(), |sum, term| cancelling_sum(ring, &sum, &term))
                    }
                    Node::Product(a, b) => {
                        cancelling_sum(ring, &product(of(a as usize), b as usize), &product(of(b as usize), a as usize))
                    }
                    Node::Quotient(a, b) => {
                        let (a, b) = (a as usize, b as usize);
                        ring.div(&less(&less(&of(a)[t], product(of(b), id)), product(&own[..t], b)), &series(b)[0])?
                    }
                    Node::Sqrt(a) => ring.div(
                        &less(&ring.div(&of(a as usize)[t], &ring.integer(2))?, product(&own[..t], id)),
                        &series(id)[0],
                    )?,
                    Node::Power { base: a, derivative, .. } | Node::Call { argument: a, derivative, .. } => {
                        product(of(a as usize), derivative as usize)
                    }
                };
            }
        }
        Some(tangents)
    }
}
