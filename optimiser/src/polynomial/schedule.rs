//! A static schedule: parts of the polynomial that share nothing, and take equally long.
//!
//! The paper cuts the finished tree and packs the subtrees. An annealed circuit shares too much for
//! that, so here the cut comes first, between the brackets of Horner's rule, and each part is
//! shortened alone.

use fastrand::Rng;

use super::circuit::Circuit;
use super::search::{self, Effort};
use super::terms::{self, Term};
use super::{Polynomial, anneal, horner, order};

/// How often the cuts move.
const ROUNDS: u64 = 4;
/// The steps for levelling, in first returns to every part.
const LEVELLING: u64 = 12;
/// How many variables are tried for a cut.
const CANDIDATES: usize = 16;

/// One circuit for each processor. Their sum is the polynomial.
pub fn parts(polynomial: &Polynomial, processors: usize, effort: Effort) -> Vec<Circuit> {
    if processors == 1 {
        return vec![search::shortest(&polynomial.terms, &polynomial.atoms, Some(&polynomial.written), effort)];
    }
    let mut random = Rng::with_seed(1);
    let steps = effort.steps_for(polynomial.terms.len());
    let order = order::search(&polynomial.terms, &polynomial.atoms, steps / 8, &mut random);
    let mut terms = horner::sorted(&polynomial.terms, &order);
    arrange(&mut terms, processors, &order);

    let share = Effort { steps: effort.steps / processors as u64 / ROUNDS };
    let mut cuts: Vec<usize> = (0..=processors).map(|k| (terms.len() * k).div_ceil(processors)).collect();
    let mut best: Option<Vec<Circuit>> = None;
    for _ in 0..ROUNDS {
        let part = |cut: &[usize]| search::shortest(&terms[cut[0]..cut[1]], &polynomial.atoms, None, share);
        let parts: Vec<_> = cuts.windows(2).map(part).collect();
        cuts = balanced(&cuts, &parts);
        if best.as_ref().is_none_or(|best| span(&parts) < span(best)) {
            best = Some(parts);
        }
    }
    let mut parts = best.unwrap_or_default();
    level(&mut parts, share, &mut random);
    parts
}

/// Spends further effort only on the longest part, until it is within 2% of the shortest.
///
/// Annealing again for as long gains little, so each return to a part doubles its steps. It stops
/// as soon as the part is level, since only the longest load decides the time.
fn level(parts: &mut [Circuit], effort: Effort, random: &mut Rng) {
    let mut steps: Vec<_> = parts.iter().map(|part| 2 * effort.steps_for(part.operations())).collect();
    let mut left = LEVELLING * steps.iter().sum::<u64>();
    loop {
        let least = parts.iter().map(Circuit::operations).min().unwrap_or(0);
        let longest = parts.iter_mut().zip(&mut steps).max_by_key(|(part, _)| part.operations());
        let is_worthwhile =
            |part: &Circuit, steps: u64| part.operations() * 100 > least * 102 && (1..=left).contains(&steps);
        let Some((part, steps)) = longest.filter(|(part, steps)| is_worthwhile(part, **steps)) else { return };
        *part = anneal::shorten_to(part, least + least / 50, *steps, random);
        (left, *steps) = (left - *steps, (2 * *steps).min(16 * effort.steps));
    }
}

fn span(parts: &[Circuit]) -> usize {
    parts.iter().map(Circuit::operations).max().unwrap_or(0)
}

/// Halves the terms recursively, each time by the degree in the variable that leaves the cheapest halves.
fn arrange(terms: &mut [Term], processors: usize, order: &[u32]) {
    if processors == 1 || terms.len() < 2 {
        return;
    }
    let middle = terms.len() * (processors / 2) / processors;
    let by_degree = |atom: &u32| {
        let mut sorted = horner::sorted(terms, order);
        sorted.sort_by_key(|term| terms::exponent(&term.monomial, *atom));
        sorted
    };
    let cost = |sorted: &Vec<Term>| -> usize {
        [&sorted[..middle], &sorted[middle..]].iter().map(|half| horner::circuit(half, order).operations()).sum()
    };
    if let Some(best) = order.iter().take(CANDIDATES).map(by_degree).min_by_key(cost) {
        terms.clone_from_slice(&best);
    }
    let (low, high) = terms.split_at_mut(middle);
    arrange(low, processors / 2, order);
    arrange(high, processors - processors / 2, order);
}

/// The cuts that would equalise the loads if the terms of a part all cost the same.
fn balanced(cuts: &[usize], parts: &[Circuit]) -> Vec<usize> {
    let loads: Vec<u64> = parts.iter().map(|part| part.operations() as u64 + 1).collect();
    let total: u64 = loads.iter().sum();
    let cut = |k: usize| {
        let mut wanted = total * k as u64 / parts.len() as u64;
        for (&load, cut) in loads.iter().zip(cuts.windows(2)) {
            if wanted < load {
                return cut[0] + ((cut[1] - cut[0]) as u64 * wanted / load) as usize;
            }
            wanted -= load;
        }
        cuts[parts.len()]
    };
    (0..=parts.len()).map(cut).collect()
}
