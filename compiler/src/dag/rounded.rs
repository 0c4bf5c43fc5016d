//! Sums and powers for a ring that rounds, where no rewriting may add a cancellation that the text lacks.
//!
//! `0.1*y - 0.1` has lost the digits that `0.1*(y - 1)` keeps near `y = 1`, and so has `y - 0.999` beside
//! `y - 1 + 0.001`. Literal polynomials are still folded: that is exact, and rounds each coefficient once.

use super::arithmetic::{bare_node, collect_like, on_one_node};
use super::{Dag, Node, NodeId, ONE, Term};
use crate::Fraction;

impl Dag {
    /// [`Dag::sum`], in the order and with the brackets that were typed.
    pub(super) fn rounded_sum(&mut self, terms: Vec<Term>) -> NodeId {
        let mut flat = Vec::with_capacity(terms.len());
        for term in terms {
            match self.has_idle_brackets(term.node).then(|| self.distribute(&[term])).flatten() {
                Some(inner) => flat.extend(inner),
                None => flat.push(term),
            }
        }
        // Like terms are added up only before any other term has joined them, or where they leave nothing.
        let totals = collect_like(flat.clone());
        flat.retain(|term| totals.binary_search_by_key(&(term.node, term.shift), |t| (t.node, t.shift)).is_ok());
        let rest = flat.split_off(flat.iter().take_while(|term| term.node == flat[0].node).count());
        let flat = [collect_like(flat), rest].concat();
        bare_node(&flat).unwrap_or_else(|| self.intern(Node::Sum(flat)))
    }

    /// Whether the node is a polynomial times one series, or like `pi + h` has no two terms of one degree.
    fn has_idle_brackets(&self, id: NodeId) -> bool {
        let Node::Sum(terms) = &self[id] else { return false };
        on_one_node(terms) || matches!(terms[..], [f, g] if self.is_known(id) && f.shift != g.shift)
    }

    /// `base^exponent`, where the exact form would divide by a high power or multiply a root by one.
    ///
    /// The coefficients of `1/(1 + x)^50` and of `(1 + x)^20 sqrt(1 + x)` are small differences of binomials.
    pub(super) fn rounded_power(&mut self, base: NodeId, exponent: Fraction) -> Option<NodeId> {
        let size = exponent.numerator().unsigned_abs();
        match exponent.denominator() {
            _ if size < 2 || self.degree(base) == Some(0) || self.vanishes_at_point(base) => None,
            1 if exponent.numerator() < 0 => {
                let inverse = self.quotient(ONE, base);
                Some(self.natural_power(inverse, size))
            }
            2 => Some(self.intern(Node::Power(base, exponent))),
            _ => None,
        }
    }
}
