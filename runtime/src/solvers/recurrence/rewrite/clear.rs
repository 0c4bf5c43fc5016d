//! Clears the denominators that may vanish at the expansion point, so that every node is a power series.

use super::{System, new_unknown, push, sum};
use crate::program::{Node, NodeId, Program, Term};
use crate::{Error, Ring};

/// A numerator and, unless it is 1, a denominator.
type Fraction = (NodeId, Option<NodeId>);

fn times(program: &mut Program, a: NodeId, b: Option<NodeId>) -> NodeId {
    b.map_or(a, |b| push(program, Node::Product(a, b)))
}

fn product(program: &mut Program, a: Option<NodeId>, b: Option<NodeId>) -> Option<NodeId> {
    a.map(|a| times(program, a, b)).or(b)
}

/// Adds up terms over one denominator at a time.
fn sum_of_fractions(program: &mut Program, terms: &[Term], fractions: &[Fraction]) -> Fraction {
    let denominator = |term: &Term| fractions[term.3 as usize].1;
    let mut terms = terms.to_vec();
    terms.sort_by_key(denominator);
    let mut total: Option<Fraction> = None;
    for group in terms.chunk_by(|a, b| denominator(a) == denominator(b)) {
        let (c, d) = (
            sum(program, group.iter().map(|&Term(p, q, shift, id)| Term(p, q, shift, fractions[id as usize].0))),
            denominator(&group[0]),
        );
        total = Some(total.map_or((c, d), |(a, b)| {
            let cross = [times(program, a, d), times(program, c, b)];
            (sum(program, cross.map(|id| Term(1, 1, 0, id))), product(program, b, d))
        }));
    }
    total.expect("a sum with a denominator has terms")
}

impl<R: Ring> System<'_, R> {
    /// Multiplies each equation through by its doubtful denominators. A quotient within a function
    /// cannot be cleared; if its divisor vanishes it becomes a further unknown `q`, with `q g = f`.
    pub fn clear_denominators(&mut self) -> Result<(), Error> {
        let (original, ring) = (self.program.clone().into_owned(), self.ring);
        let (mut reached, mut within) = (vec![false; original.nodes.len()], vec![false; original.nodes.len()]);
        original.equations.iter().for_each(|&id| reached[id as usize] = true);
        for id in (0..reached.len()).rev() {
            let is_function = matches!(original.nodes[id], Node::Sqrt(_) | Node::Power { .. } | Node::Call { .. });
            for operand in original.operands(id) {
                (reached[operand], within[operand]) =
                    (reached[operand] || reached[id], within[operand] || reached[id] && (within[id] || is_function));
            }
        }
        let program = self.program.to_mut();
        let (mut fractions, mut definitions): (Vec<Fraction>, Vec<NodeId>) = Default::default();
        for (id, &node) in original.nodes.iter().enumerate() {
            let of = |id: NodeId| fractions[id as usize];
            let is_plain = original
                .operands(id)
                .all(|operand| fractions[operand].1.is_none() && fractions[operand].0 as usize == operand);
            let origin = |id: NodeId| self.origins[id as usize].as_ref();
            let fraction = match node {
                _ if !reached[id] => (id as NodeId, None),
                Node::Quotient(f, g) if within[id] => {
                    if origin(g).is_some_and(|value| ring.is_zero(value))
                        || origin(g).is_none()
                            && (self.rewriting.is_thorough
                                || self.given.iter().zip(&self.orders).all(|(given, &top)| given.len() >= top))
                    {
                        // The node keeps its number, since the function's derivative may refer to it.
                        program.nodes.to_mut()[id] = new_unknown(program);
                        let product = push(program, Node::Product(id as NodeId, g));
                        definitions.push(sum(program, [Term(1, 1, 0, product), Term(-1, 1, 0, f)]));
                        self.divisors.push(g);
                    }
                    (id as NodeId, None)
                }
                Node::Quotient(f, g) if !is_plain || origin(g).is_none_or(|value| ring.is_zero(value)) => {
                    let ((a, b), (c, d)) = (of(f), of(g));
                    self.divisors.push(c);
                    (times(program, a, d), Some(times(program, c, b)))
                }
                Node::Product(f, g) if !is_plain => {
                    (times(program, of(f).0, Some(of(g).0)), product(program, of(f).1, of(g).1))
                }
                Node::Sum(first, end) if !is_plain => sum_of_fractions(program, original.sum(first, end), &fractions),
                _ => (id as NodeId, None),
            };
            fractions.push(fraction);
        }
        program.equations = original.equations.iter().map(|&id| fractions[id as usize].0).chain(definitions).collect();
        self.survey()?;
        self.evaluate_origins()
    }
}
