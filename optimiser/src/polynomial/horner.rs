//! Horner's rule in many variables, for one order of the variables.

use super::circuit::{Builder, Circuit, Scaled};
use super::terms::Term;

/// Deeper than this, terms are summed one by one, so that the stack stays small.
const DEPTH: usize = 200;

/// Powers of ranks in the order, by rising rank, with their coefficient and the index of their term.
type Ranked<'a> = (&'a [(u32, u32)], i64, usize);

/// `order` lists every atom of the terms, the outermost first.
pub fn circuit(terms: &[Term], order: &[u32]) -> Circuit {
    let mut builder = Builder::new();
    let whole = with_ranks(terms, order, |ranked| nest(&mut builder, ranked, order, 0));
    let result = if terms.is_empty() { Builder::ZERO } else { builder.unscaled(whole) };
    builder.finish(result)
}

/// The terms, arranged so that those in one bracket of the rule are adjacent.
pub fn sorted(terms: &[Term], order: &[u32]) -> Vec<Term> {
    with_ranks(terms, order, |ranked| ranked.iter().map(|&(_, _, index)| terms[index].clone()).collect())
}

fn with_ranks<T>(terms: &[Term], order: &[u32], then: impl FnOnce(&[Ranked]) -> T) -> T {
    let mut ranks = vec![0; order.iter().max().map_or(0, |&atom| atom as usize + 1)];
    (0..).zip(order).for_each(|(rank, &atom)| ranks[atom as usize] = rank);
    let mut powers: Vec<_> =
        terms.iter().flat_map(|term| &term.monomial).map(|&(atom, e)| (ranks[atom as usize], e)).collect();
    let mut rest = &mut powers[..];
    let mut ranked = Vec::with_capacity(terms.len());
    for (index, term) in terms.iter().enumerate() {
        let own;
        (own, rest) = rest.split_at_mut(term.monomial.len());
        own.sort_unstable();
        ranked.push((&*own, term.coefficient, index));
    }
    let descending = |&(rank, exponent): &(u32, u32)| u64::from(!rank) << 32 | u64::from(exponent);
    ranked.sort_unstable_by(|a, b| a.0.iter().map(descending).cmp(b.0.iter().map(descending)));
    then(&ranked)
}

/// The sum of `terms` without their first `depth` powers, on which they agree.
fn nest(builder: &mut Builder, terms: &[Ranked], order: &[u32], depth: usize) -> Scaled {
    let mut total = (0, Builder::ONE);
    if terms.len() == 1 || depth == DEPTH {
        for &(powers, coefficient, _) in terms {
            let shift = |edge, &(rank, e): &(u32, u32)| builder.shifted(edge, &[(order[rank as usize], e)]);
            let monomial = powers[depth..].iter().rfold(Builder::ONE, shift);
            total = builder.scaled_sum(total, (coefficient, monomial));
        }
        return total;
    }
    let rank = |term: &Ranked| term.0.get(depth).map(|&(rank, _)| rank as usize);
    for multiples in terms.chunk_by(|a, b| rank(a) == rank(b)) {
        let mut bracket = (0, Builder::ONE);
        if let Some(rank) = rank(&multiples[0]) {
            let mut groups = multiples.chunk_by(|a, b| a.0[depth] == b.0[depth]).rev().peekable();
            while let Some(group) = groups.next() {
                let coefficient = nest(builder, group, order, depth + 1);
                let gap = group[0].0[depth].1 - groups.peek().map_or(0, |lower| lower[0].0[depth].1);
                bracket = builder.scaled_sum(bracket, coefficient);
                bracket.1 = builder.shifted(bracket.1, &[(order[rank], gap)]);
            }
        } else {
            bracket.0 = multiples[0].1;
        }
        total = builder.scaled_sum(total, bracket);
    }
    total
}
