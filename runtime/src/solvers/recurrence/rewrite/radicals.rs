//! A root whose base may vanish at the expansion point becomes a further unknown `r`, with `r^degree = base`.
//!
//! Of the roots of that equation, `r` is the one whose leading coefficient is the ring's own root.

use super::{System, new_unknown, push, sum};
use crate::program::{Node, NodeId, Program, Term, gcd};
use crate::ring::{Inspect, refusals, scalars};
use crate::{Error, Ring};

#[derive(Clone, Copy)]
pub(crate) struct Radical {
    pub unknown: usize,
    pub degree: u64,
    pub base: NodeId,
    /// The root is a series in the distance from the point to the power `1/ramification`.
    pub ramification: u64,
    /// Whether the base involves the user's unknowns.
    pub is_unknown: bool,
}

/// `base^exponent`, for an exponent above 0.
fn power(program: &mut Program, base: NodeId, exponent: u64) -> NodeId {
    (0..exponent.ilog2()).rev().fold(base, |power, bit| {
        let square = push(program, Node::Product(power, power));
        if exponent >> bit & 1 == 1 { push(program, Node::Product(square, base)) } else { square }
    })
}

/// The least common multiple, or a number beyond every limit.
fn common_multiple(a: u64, b: u64) -> u64 {
    (a / gcd(a.into(), b.into()) as u64).saturating_mul(b)
}

impl<R: Ring> System<'_, R> {
    /// Gives an unknown to each root in the equations whose base is not known to be a unit.
    pub(crate) fn name_radicals(&mut self) -> Result<(), Error> {
        let (written, mut radicals) = (self.program.written(), Vec::new());
        // For each node: its ramification, and whether it involves an unknown.
        let mut traits: Vec<(u64, bool)> = Vec::new();
        for (id, &node) in self.program.nodes.iter().enumerate() {
            let own = (1, matches!(node, Node::Unknown(..)));
            let operands = self.program.operands(id).map(|operand| traits[operand]);
            let (ramification, is_unknown) = operands.fold(own, |a, b| (common_multiple(a.0, b.0), a.1 || b.1));
            let root = match node {
                Node::Sqrt(base) => Some((base, 1, 2)),
                Node::Power { base, numerator, denominator, .. } => Some((base, numerator, denominator)),
                _ => None,
            };
            let root = root.filter(|_| written[id] && self.extents[id] > 1 && self.origins[id].is_none());
            let ramification = ramification.saturating_mul(root.map_or(1, |root| root.2));
            traits.push((ramification, is_unknown));
            radicals.push(root.map(|(base, numerator, degree)| {
                (Radical { unknown: 0, degree, base, ramification, is_unknown }, numerator)
            }));
        }
        let mut definitions = Vec::new();
        let numbers = self.renumber(|system, id, node| {
            let program = system.program.to_mut();
            let Some((radical, numerator)) = radicals[id] else { return push(program, node) };
            system.rewriting.radicals.push(Radical { unknown: program.unknowns.len(), ..radical });
            let root = new_unknown(program);
            let root = push(program, root);
            definitions.push((power(program, root, radical.degree), radical.base));
            let positive = power(program, root, numerator.unsigned_abs());
            if numerator < 0 { push(program, Node::Quotient(0, positive)) } else { positive }
        });
        let program = self.program.to_mut();
        for (power, base) in definitions {
            let definition = sum(program, [Term(1, 1, 0, power), Term(-1, 1, 0, numbers[base as usize])]);
            program.equations.to_mut().push(definition);
        }
        self.rewriting.is_thorough = true;
        self.survey()?;
        self.evaluate_origins()
    }

    /// The least `q` such that every root is a series in the distance from the point to the power `1/q`.
    pub(crate) fn ramification(&self) -> u64 {
        self.rewriting.radicals.iter().map(|radical| radical.ramification).fold(1, common_multiple)
    }

    /// The leading coefficient of a radical, given that of its base.
    pub(crate) fn principal_root(&self, radical: &Radical, lead: &R::Element) -> Result<R::Element, Error> {
        let mut rational = self.rewriting.leads.iter().filter(|(unknown, _)| *unknown == radical.unknown);
        match rational.find(|(_, root)| scalars::power(self.ring, root, radical.degree) == *lead) {
            Some((_, root)) => Ok(root.clone()),
            // The constant may cancel from the series, as it does in `cos(sqrt(x)) + cos(sqrt(2*x))`.
            None => self.ring.root(lead, radical.degree).ok_or_else(|| {
                let constant = match (self.ring.describe(lead), radical.degree) {
                    (lead, 2) => format!("sqrt({lead})"),
                    (lead, degree) => format!("({lead})^(1/{degree})"),
                };
                refusals::lacks_for(self.ring, "the search", &constant, true)
            }),
        }
    }
}
