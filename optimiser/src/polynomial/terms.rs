//! Sparse monomials and terms.

/// Pairs of an atom and its positive exponent, by rising atom.
pub type Monomial = Vec<(u32, u32)>;

/// The coefficient is not zero, and is below 10^18 in magnitude.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Term {
    pub monomial: Monomial,
    pub coefficient: i64,
}

pub fn degree(monomial: &Monomial) -> u64 {
    monomial.iter().map(|&(_, exponent)| u64::from(exponent)).sum()
}

pub fn exponent(monomial: &Monomial, atom: u32) -> u32 {
    monomial.binary_search_by_key(&atom, |&(atom, _)| atom).map_or(0, |i| monomial[i].1)
}

pub fn product(a: &Monomial, b: &Monomial) -> Monomial {
    let mut powers = [&a[..], b].concat();
    powers.sort();
    powers.dedup_by(|next, kept| {
        kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
        next.0 == kept.0
    });
    powers
}

pub fn common(a: &Monomial, b: &Monomial) -> Monomial {
    a.iter().map(|&(atom, e)| (atom, e.min(exponent(b, atom)))).filter(|&(_, e)| e > 0).collect()
}

pub fn divides(divisor: &Monomial, monomial: &Monomial) -> bool {
    divisor.iter().all(|&(atom, e)| exponent(monomial, atom) >= e)
}

/// `divisor` divides `monomial`.
pub fn quotient(monomial: &Monomial, divisor: &Monomial) -> Monomial {
    monomial.iter().map(|&(atom, e)| (atom, e - exponent(divisor, atom))).filter(|&(_, e)| e > 0).collect()
}

/// The atoms that occur, from the one in the most terms to the one in the fewest.
pub fn by_frequency(terms: &[Term]) -> Vec<u32> {
    let mut all: Vec<u32> = terms.iter().flat_map(|term| &term.monomial).map(|&(atom, _)| atom).collect();
    all.sort_unstable();
    let mut runs: Vec<&[u32]> = all.chunk_by(|a, b| a == b).collect();
    runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
    runs.iter().map(|run| run[0]).collect()
}

/// The words in the terms, which is what one pass over them costs.
pub fn size(terms: &[Term]) -> u64 {
    terms.iter().map(|term| term.monomial.len() as u64 + 1).sum()
}
