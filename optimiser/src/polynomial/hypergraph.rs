//! The hypergraph method of Li, Leiserson, Moreno Maza and Xie, applied recursively.
//!
//! The vertices are base monomials, and the edge of a monomial `q` holds each vertex `m` for which
//! `m q` is a term. Edges that meet in several vertices, with proportional coefficients, are a product
//! of two sums. Where there is none, the commonest variable is taken out, as in Horner's rule.

use std::collections::{BTreeMap, BTreeSet};

use super::circuit::{Builder, Circuit, Edge, Scaled};
use super::integer::gcd;
use super::terms::{self, Monomial, Term};

const DEPTH: usize = 200;
/// Up to this many terms the vertices are the minimal pairwise gcds, and beyond it the variables.
const PAIRWISE: usize = 64;

/// The decomposition, unless it takes more than `steps`.
pub fn circuit(terms: &[Term], steps: u64) -> Option<Circuit> {
    let mut method = Method { builder: Builder::new(), known: BTreeMap::new(), steps };
    let whole = method.decompose(terms.to_vec(), 0)?;
    let result = method.builder.unscaled(whole);
    Some(method.builder.finish(result))
}

struct Method {
    builder: Builder,
    /// Primitive polynomials that are already decomposed.
    known: BTreeMap<Vec<Term>, Edge>,
    steps: u64,
}

/// Two factors, and the indices of the terms that make up their product.
type Factorisation = (Vec<Term>, Vec<Term>, BTreeSet<usize>);

impl Method {
    fn spend(&mut self, steps: u64) -> Option<()> {
        self.steps = self.steps.checked_sub(steps)?;
        Some(())
    }

    fn decompose(&mut self, mut terms: Vec<Term>, depth: usize) -> Option<Scaled> {
        match &terms[..] {
            [term] => return Some(self.builder.term(term)),
            [] => return None,
            _ if depth == DEPTH => return None,
            _ => self.spend(terms::size(&terms))?,
        }
        let shift = terms.iter().fold(terms[0].monomial.clone(), |shift, term| terms::common(&shift, &term.monomial));
        terms.iter_mut().for_each(|term| term.monomial = terms::quotient(&term.monomial, &shift));
        terms.sort();
        let content = terms.iter().fold(0, |content, term| gcd(content, term.coefficient));
        let content = content * terms[0].coefficient.signum();
        terms.iter_mut().for_each(|term| term.coefficient /= content);
        let edge = match self.known.get(&terms) {
            Some(&edge) => edge,
            None => {
                let edge = self.primitive(terms.clone(), depth + 1)?;
                self.known.insert(terms, edge);
                edge
            }
        };
        Some((content, self.builder.shifted(edge, &shift)))
    }

    fn primitive(&mut self, terms: Vec<Term>, depth: usize) -> Option<Edge> {
        let (first, rest): (Scaled, Vec<Term>) = if let Some((left, right, used)) = self.largest_product(&terms)? {
            let (left, right) = (self.decompose(left, depth)?, self.decompose(right, depth)?);
            let rest = terms.into_iter().enumerate().filter(|(i, _)| !used.contains(i)).map(|(_, term)| term);
            // The content of a product divides its coefficients, so it fits.
            ((left.0 * right.0, self.builder.product(left.1, right.1)), rest.collect())
        } else {
            let atom = terms::by_frequency(&terms)[0];
            let (multiples, rest) = terms.into_iter().partition(|term| terms::exponent(&term.monomial, atom) > 0);
            (self.decompose(multiples, depth)?, rest)
        };
        let mut total = first;
        if !rest.is_empty() {
            let rest = self.decompose(rest, depth)?;
            total = self.builder.scaled_sum(first, rest);
        }
        Some(self.builder.unscaled(total))
    }

    fn vertices(&mut self, terms: &[Term]) -> Option<Vec<Monomial>> {
        if terms.len() > PAIRWISE {
            return Some(terms::by_frequency(terms).into_iter().map(|atom| vec![(atom, 1)]).collect());
        }
        self.spend(terms::size(terms) * terms.len() as u64)?;
        let pairs = terms.iter().enumerate().flat_map(|(i, a)| terms[..i].iter().map(move |b| (a, b)));
        let mut gcds: Vec<_> = pairs.map(|(a, b)| terms::common(&a.monomial, &b.monomial)).collect();
        gcds.sort_by_key(terms::degree);
        let mut minimal: Vec<Monomial> = Vec::new();
        for monomial in gcds {
            if !monomial.is_empty() && !minimal.iter().any(|smaller| terms::divides(smaller, &monomial)) {
                minimal.push(monomial);
            }
        }
        // With the vertex 1, factors such as `x + 1` are found too.
        minimal.push(Monomial::new());
        Some(minimal)
    }

    /// The outer `None` says that the steps ran out.
    fn largest_product(&mut self, terms: &[Term]) -> Option<Option<Factorisation>> {
        let vertices = self.vertices(terms)?;
        self.spend(terms::size(terms) * vertices.len() as u64)?;
        let mut edges: BTreeMap<Monomial, Vec<(usize, usize)>> = BTreeMap::new();
        for (vertex, base) in vertices.iter().enumerate() {
            for (index, term) in terms.iter().enumerate().filter(|(_, term)| terms::divides(base, &term.monomial)) {
                edges.entry(terms::quotient(&term.monomial, base)).or_default().push((vertex, index));
            }
        }
        // For two vertices and a ratio of coefficients: the edges through both, with their two terms.
        let mut meetings: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (cofactor, edge) in &edges {
            self.spend((edge.len() as u64).pow(2))?;
            for (k, &(u, i)) in edge.iter().enumerate() {
                for &(v, j) in &edge[..k] {
                    let (a, b) = (terms[i].coefficient, terms[j].coefficient);
                    let scale = gcd(a, b) * a.signum();
                    meetings.entry([(u, a / scale), (v, b / scale)]).or_default().push((cofactor, scale, [i, j]));
                }
            }
        }
        let Some((pair, meeting)) = meetings.iter().max_by_key(|(_, meeting)| meeting.len()) else {
            return Some(None);
        };
        let (mut right, mut used) = (Vec::new(), BTreeSet::new());
        for &(cofactor, coefficient, indices) in meeting {
            if indices.iter().all(|index| !used.contains(index)) {
                used.extend(indices);
                right.push(Term { monomial: cofactor.clone(), coefficient });
            }
        }
        if right.len() < 2 {
            return Some(None);
        }
        let mut left = pair.map(|(v, coefficient)| Term { monomial: vertices[v].clone(), coefficient }).to_vec();
        for (vertex, base) in vertices.iter().enumerate() {
            let multiple = |factor: &Term| {
                let &(_, index) = edges[&factor.monomial].iter().find(|(v, i)| *v == vertex && !used.contains(i))?;
                let coefficient = terms[index].coefficient;
                (coefficient % factor.coefficient == 0).then(|| (index, coefficient / factor.coefficient))
            };
            let row: Option<Vec<_>> = right.iter().map(multiple).collect();
            if let Some(row) = row.filter(|row| row.iter().all(|entry| entry.1 == row[0].1)) {
                left.push(Term { monomial: base.clone(), coefficient: row[0].1 });
                used.extend(row.iter().map(|entry| entry.0));
            }
        }
        Some(Some((left, right, used)))
    }
}
