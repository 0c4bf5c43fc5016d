//! Schemes that meet a deadline, by the design of 8.1.2 in Mouilleron's thesis.
//!
//! The least latency of each subexpression comes first, and rules out the decompositions that are too slow. A scheme
//! is dropped as soon as its values leave their word, its error passes the budget, or it fails the early test of
//! schedulability. Of the rest, each subexpression keeps a few for each deadline.

use std::collections::HashMap;
use std::rc::Rc;

use super::interval::Interval;
use super::layout::Layout;
use super::machine::Machine;
use super::piece::{Piece, Pieces, X};
use super::program::Program;
use super::proof::product_error;
use crate::schemes::{Decomposition, Operation, Part, Polynomials, Rule, Scheme};

/// The most schemes of one subexpression that use the same powers. Their variety is what lets neighbours share.
const ALIKE: usize = 2;
/// How many are kept for their accuracy alone.
const ACCURATE: usize = 2;

#[derive(Clone)]
pub struct Candidate {
    pub scheme: Rc<Scheme<Piece>>,
    error: Interval,
    /// The cycle in which it is known, on unbounded parallelism.
    ready: u32,
    /// Its products, but for the shared ones.
    products: u32,
    /// A bit for each `u^k` that it computes, and 64 places higher for each `y·u^k`.
    shared: u128,
}

/// A candidate whose scheme is not built yet.
struct Pairing<'a> {
    operation: Operation,
    operands: [&'a Candidate; 2],
    error: Interval,
    ready: u32,
    products: u32,
    shared: u128,
}

/// What holds of a subexpression whatever its scheme.
struct Facts {
    range: Interval,
    /// Its least latency on unbounded parallelism; `None` if its values leave their word.
    earliest: Option<u32>,
    /// Those whose operands can be computed, each with the cycles that it takes. A shared subexpression has only one.
    decompositions: Vec<(Decomposition<Piece>, u32)>,
}

pub struct Generator<'a> {
    layout: &'a Layout,
    machine: Machine,
    rule: Pieces,
    budget: f64,
    /// The most schemes of one subexpression and deadline.
    width: usize,
    /// How many more pairs of schemes may be looked at.
    effort: usize,
    facts: HashMap<Piece, Rc<Facts>>,
    known: HashMap<(Piece, u32), Rc<[Candidate]>>,
}

impl<'a> Generator<'a> {
    pub fn new(layout: &'a Layout, machine: Machine, rule: Polynomials, budget: f64, width: usize) -> Self {
        let (facts, known) = Default::default();
        Generator { layout, machine, rule: Pieces(rule), budget, width, effort: 0, facts, known }
    }

    /// The cycles that the result takes to move to its format.
    fn ending(&self) -> u32 {
        if self.layout.format(self.layout.root()) == self.layout.result_fraction { 0 } else { self.machine.add }
    }

    /// The least latency on unbounded parallelism.
    pub fn least_latency(&mut self) -> Option<u32> {
        Some(self.facts(self.layout.root()).earliest? + self.ending())
    }

    /// Schemes for the whole that may finish by the `deadline`. The search ends after `effort` pairs of schemes.
    pub fn finishing(&mut self, deadline: u32, effort: usize) -> Rc<[Candidate]> {
        self.effort = effort;
        self.candidates(self.layout.root(), deadline.saturating_sub(self.ending()))
    }

    fn facts(&mut self, piece: Piece) -> Rc<Facts> {
        if let Some(facts) = self.facts.get(&piece) {
            return facts.clone();
        }
        let (layout, machine, rule, mut timed) = (self.layout, self.machine, self.rule, Vec::new());
        let mut all = rule.decompose(piece).peekable();
        let is_input = all.peek().is_none();
        for (operation, operands) in all {
            let cycles = match operation {
                Operation::Add => machine.add,
                Operation::Multiply if layout.shift(piece, operands) == 0 => machine.multiply,
                Operation::Multiply => machine.multiply + machine.add,
            };
            if let [Some(a), Some(b)] = operands.map(|operand| self.facts(operand).earliest) {
                timed.push((a.max(b) + cycles, ((operation, operands), cycles)));
            }
        }
        if rule.is_shared(piece) {
            timed.sort_by_key(|&(ready, ((_, operands), _))| (ready, operands.map(rarity).iter().sum::<u32>()));
            timed.truncate(1);
        }
        let earliest = match piece {
            X => Some(layout.variable.steps() * machine.add),
            Piece::Y => layout.factor.map(|factor| factor.delay),
            _ if is_input => Some(0),
            _ => timed.iter().map(|&(ready, _)| ready).min(),
        };
        let range = layout.range(piece);
        // A bound that rounds outwards may pass a word that its values fill.
        let fits = range.fits(layout.format(piece)) || rule.is_shared(piece);
        let decompositions = timed.into_iter().map(|(_, decomposition)| decomposition).collect();
        let facts = Rc::new(Facts { range, earliest: earliest.filter(|_| fits), decompositions });
        self.facts.entry(piece).or_insert(facts).clone()
    }

    fn candidates(&mut self, piece: Piece, deadline: u32) -> Rc<[Candidate]> {
        let facts = self.facts(piece);
        let Some(earliest) = facts.earliest.filter(|&earliest| earliest <= deadline) else { return Rc::new([]) };
        // These have one scheme, whatever the deadline.
        let is_fixed = facts.decompositions.is_empty() || self.rule.is_shared(piece);
        let deadline = if is_fixed { earliest } else { deadline };
        if let Some(known) = self.known.get(&(piece, deadline)) {
            return known.clone();
        }
        let mut operands = Vec::new();
        for &((operation, pieces), cycles) in &facts.decompositions {
            let is_in_time = pieces.iter().all(|&operand| self.facts(operand).earliest <= deadline.checked_sub(cycles));
            if is_in_time && self.effort > 0 {
                let lists = pieces.map(|operand| self.candidates(operand, deadline - cycles));
                self.effort = self.effort.saturating_sub(1 + lists[0].len() * lists[1].len());
                operands.push((operation, pieces, cycles, lists));
            }
        }
        let kept: Rc<[_]> = if facts.decompositions.is_empty() {
            let scheme = Rc::new(Scheme { expression: piece, last: None });
            Rc::new([Candidate { scheme, error: Interval::ZERO, ready: earliest, products: 0, shared: 0 }])
        } else {
            let mut pairings = Vec::new();
            for (operation, pieces, cycles, [lefts, rights]) in &operands {
                let pairs = lefts.iter().flat_map(|a| rights.iter().map(move |b| [a, b]));
                let ranges = pieces.map(|operand| self.facts(operand).range);
                pairings.extend(pairs.map(|pair| self.pairing(piece, *operation, *cycles, pair, ranges)));
            }
            self.select(piece, pairings, (!is_fixed).then_some(deadline)).into()
        };
        // A list that was cut short would spoil later searches.
        if self.effort > 0 {
            self.known.insert((piece, deadline), kept.clone());
        }
        kept
    }

    fn pairing<'b>(
        &self,
        piece: Piece,
        operation: Operation,
        cycles: u32,
        operands: [&'b Candidate; 2],
        ranges: [Interval; 2],
    ) -> Pairing<'b> {
        let ([a, b], format) = (operands, self.layout.format(piece));
        let error = match operation {
            Operation::Add => a.error + b.error,
            Operation::Multiply => {
                let shift = self.layout.shift(piece, operands.map(|operand| operand.scheme.expression));
                product_error(a.error, b.error, ranges[0], ranges[1] + b.error)
                    + Interval::truncation(format - shift.max(0))
            }
        };
        let (own, bit) = match piece {
            Piece::Plain(Part::Power(k)) => (0, 1 << k),
            Piece::Scaled(Part::Power(k)) => (0, 1 << (64 + k)),
            _ => (u32::from(operation == Operation::Multiply), 0),
        };
        let (products, shared) = (a.products + b.products + own, a.shared | b.shared | bit);
        Pairing { operation, operands, error, ready: a.ready.max(b.ready) + cycles, products, shared }
    }

    /// The cheapest and the most accurate of those that keep within the budget and pass the early test.
    fn select(&mut self, piece: Piece, mut pairings: Vec<Pairing>, deadline: Option<u32>) -> Vec<Candidate> {
        let weight = self.layout.weight(piece);
        pairings.retain(|pairing| pairing.error.radius() * weight <= self.budget);
        let mut kept: Vec<Candidate> = Vec::new();
        for is_by_error in [false, true] {
            let error = |pairing: &Pairing| pairing.error.radius().to_bits();
            match is_by_error {
                true => pairings.sort_by_key(error),
                false => pairings.sort_by_key(|p| (p.products + p.shared.count_ones(), p.ready, error(p))),
            }
            let most = if is_by_error { kept.len() + ACCURATE } else { self.width };
            let mut tests = 4 * most;
            for &Pairing { operation, operands, error, ready, products, shared } in &pairings {
                if kept.len() == most || tests == 0 {
                    break;
                }
                let mut alike = kept.iter().filter(|other| other.shared == shared);
                let is_needless = match is_by_error {
                    true => alike.any(|other| other.error.radius() <= error.radius()),
                    false => alike.count() >= ALIKE,
                };
                if is_needless {
                    continue;
                }
                let scheme = Scheme { expression: piece, last: Some((operation, operands.map(|c| c.scheme.clone()))) };
                let program = Program::new(self.layout, &scheme);
                (tests, self.effort) = (tests - 1, self.effort.saturating_sub(program.nodes.len()));
                if deadline.is_none_or(|deadline| self.machine.may_finish(&program, deadline)) {
                    kept.push(Candidate { scheme: Rc::new(scheme), error, ready, products, shared });
                }
            }
        }
        kept
    }
}

/// How unlikely it is that another part of the scheme needs this power too.
fn rarity(piece: Piece) -> u32 {
    match piece {
        Piece::Plain(Part::Power(k)) => k.count_ones(),
        Piece::Scaled(Part::Power(k)) => 2 + k.count_ones(),
        _ => 0,
    }
}

/// Horner's scheme, which is slow, and about as accurate as any.
pub fn horner(piece: Piece) -> Rc<Scheme<Piece>> {
    let mut all = Pieces(Polynomials::LowHigh).decompose(piece);
    let last = match piece {
        Piece::Plain(Part::Terms { support, .. }) if support & 1 == 1 => all.last(),
        Piece::Plain(Part::Terms { support, .. }) => {
            // Between the terms of an odd or even polynomial, a square does for two steps.
            let step = Piece::Plain(Part::Power(support.trailing_zeros().min(2)));
            all.find(|&(operation, [_, power])| operation == Operation::Multiply && power == step)
        }
        _ => all.next(),
    };
    Rc::new(Scheme { expression: piece, last: last.map(|(operation, operands)| (operation, operands.map(horner))) })
}
