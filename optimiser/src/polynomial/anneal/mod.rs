//! Simulated annealing on a circuit, by the associative and distributive laws.
//!
//! Nodes are looked up by value, so a move that forms a polynomial which is computed anywhere else,
//! in any way, gets it free. That extracts common pairs from sums and products, takes factors out,
//! changes the Horner order bracket by bracket, and writes one bracket in terms of others.

mod field;
mod graph;
mod moves;

use fastrand::Rng;

use super::circuit::{Circuit, Edge};
use graph::Graph;
use moves::Coins;

const STAGES: u64 = 64;

/// The chance out of 1024, at first, that a move which adds an operation is accepted. On the resultant
/// of degrees 7 and 4, the values 1, 4 and 10 gave 2203, 2051 and 2127 operations.
const HEAT: u64 = 4;

/// The shortest circuit met in about `steps` moves.
///
/// The chances are integers, so that the result does not depend on a platform's `exp`.
pub fn shorten(circuit: &Circuit, steps: u64, random: &mut Rng) -> Circuit {
    shorten_to(circuit, 0, steps, random)
}

/// The same, but it stops once the circuit has at most `enough` operations.
pub fn shorten_to(circuit: &Circuit, enough: usize, steps: u64, random: &mut Rng) -> Circuit {
    let mut graph = Graph::new(circuit);
    let mut best = circuit.clone();
    for stage in (0..STAGES).rev() {
        let chance = (HEAT << 22) * stage / STAGES;
        for _ in 0..(steps / STAGES).div_ceil(graph.slots() as u64) {
            sweep(&mut graph, chance, random);
        }
        if graph.operations() < best.operations() {
            // Two polynomials may share a fingerprint, though very rarely.
            best = Some(graph.circuit()).filter(|found| field::agree(found, circuit)).unwrap_or(best);
        }
        if best.operations() <= enough {
            break;
        }
        if stage % 8 == 0 {
            // Neighbours drift apart in memory as slots are reused.
            graph = Graph::new(&graph.circuit());
        }
    }
    best
}

/// Tries a move at each node. `chance` is out of 2^32.
fn sweep(graph: &mut Graph, chance: u64, random: &mut Rng) {
    for index in 0..graph.slots() {
        if !graph.is_live(index) {
            continue;
        }
        let word = random.u64(..);
        let allowance = usize::from(word >> 32 < chance) + usize::from(word >> 32 < (chance * chance) >> 32);
        match moves::propose(graph, Edge::to(index), &mut Coins(word)) {
            Some(gate) => graph.rewrite(index, gate, allowance),
            None => graph.discard_drafts(),
        }
    }
}
