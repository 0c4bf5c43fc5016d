//! The search for an order of the variables in Horner's rule.

use fastrand::Rng;

use super::terms::{self, Term};
use super::{Atom, horner};

/// Climbs on the count of operations after sharing, and reads about `steps` words of the terms in all.
///
/// It starts from the orders by frequency and by name, since names such as `a0, a1, a2` tell which
/// variables belong together, and from their reverses.
pub fn search(terms: &[Term], atoms: &[Atom], steps: u64, random: &mut Rng) -> Vec<u32> {
    let frequent = terms::by_frequency(terms);
    if frequent.len() < 2 {
        return frequent;
    }
    let mut named = frequent.clone();
    named.sort_by_key(|&atom| match &atoms[atom as usize] {
        Atom::Variable(name) => (false, name.trim_end_matches(|c: char| c.is_ascii_digit()), name.len(), name),
        Atom::Digits(digits) => (true, "", 0, digits),
    });
    let trials = (steps / terms::size(terms)).min(16 * (named.len() as u64).pow(2));
    let reversed = |order: &[u32]| order.iter().rev().copied().collect();
    let starts = [reversed(&frequent), reversed(&named), frequent, named];
    let best = starts.map(|start| climb(terms, start, trials / 8, random)).into_iter().min().unwrap_or_default();
    climb(terms, best.1, trials / 2, random).1
}

fn climb(terms: &[Term], mut order: Vec<u32>, trials: u64, random: &mut Rng) -> (usize, Vec<u32>) {
    let mut least = horner::circuit(terms, &order).operations();
    for trial in 0..trials {
        let mut changed = order.clone();
        // Draws of a fixed width give the same program on every platform.
        let len = order.len() as u32;
        let (from, to) = (random.u32(..len) as usize, random.u32(..len - 1) as usize);
        let to = to + usize::from(to >= from);
        match trial % 4 {
            0 => changed.swap(from, to),
            1 => changed[from.min(to)..=from.max(to)].reverse(),
            _ => {
                let atom = changed.remove(from);
                changed.insert(to, atom);
            }
        }
        let cost = horner::circuit(terms, &changed).operations();
        if cost <= least {
            (order, least) = (changed, cost);
        }
    }
    (least, order)
}
