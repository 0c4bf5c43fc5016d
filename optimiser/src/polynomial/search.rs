//! Tries each decomposition, and spends most of the effort on the most promising.

use fastrand::Rng;

use super::circuit::Circuit;
use super::terms::{self, Term};
use super::{Atom, anneal, horner, hypergraph, order};

/// How long the search runs, as a count of steps. The result depends on this and never on a clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effort {
    /// The most rewrites to try. Small polynomials use fewer.
    pub steps: u64,
}

impl Default for Effort {
    fn default() -> Self {
        Self { steps: 150_000_000 }
    }
}

impl Effort {
    /// The steps for a circuit of this many operations: a tiny one has few forms to visit.
    pub(super) fn steps_for(self, operations: usize) -> u64 {
        let operations = operations as u64;
        self.steps.min(operations * (operations * 1000).min(40_000))
    }
}

/// The shortest circuit found for the sum of `terms`, of which `written` is another.
pub fn shortest(terms: &[Term], atoms: &[Atom], written: Option<&Circuit>, effort: Effort) -> Circuit {
    let mut random = Rng::with_seed(1);
    let steps = effort.steps_for(horner::circuit(terms, &terms::by_frequency(terms)).operations());
    let mut starts = vec![horner::circuit(terms, &order::search(terms, atoms, steps, &mut random))];
    starts.extend(hypergraph::circuit(terms, steps / 16));
    starts.extend(written.cloned());
    starts.sort_by_key(Circuit::operations);
    let least = starts[0].operations();
    let steps = effort.steps_for(least);
    starts.retain(|start| start.operations() <= 2 * least);
    let mut trials: Vec<_> = starts.iter().map(|start| anneal::shorten(start, steps / 16, &mut random)).collect();
    trials.sort_by_key(Circuit::operations);
    anneal::shorten(&trials[0], steps / 8 * 7, &mut random)
}
