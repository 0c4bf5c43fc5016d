//! The graph as polynomials in *atoms*: unknowns, functions, and sums that multiply other sums.
//!
//! Two sums are never multiplied out, so there are no more terms than were typed, and floats meet no new cancellation.

use std::collections::{BTreeMap, BTreeSet};

use crate::Fraction;
use crate::dag::{Dag, Map, Node, NodeId, ONE, Term};

/// The most terms that may be formed. A larger equation stays as it was typed.
const EFFORT: usize = 400_000;

/// The most atoms, which bounds the depth of Horner's rule.
const MAX_ATOMS: usize = 200;

/// Atoms in increasing order, each with its exponent.
pub(super) type Monomial = Vec<(NodeId, u64)>;

/// Each monomial with its coefficient, a known node.
pub(super) type Polynomial = BTreeMap<Monomial, NodeId>;

pub(super) struct Expansion {
    /// The roots, the operands of atoms and the atoms that are sums, operands first.
    pub regions: BTreeMap<NodeId, Polynomial>,
    /// Each atom with its highest exponent.
    pub atoms: BTreeMap<NodeId, u64>,
}

impl Expansion {
    pub fn new(dag: &mut Dag, roots: &[NodeId]) -> Option<Expansion> {
        let nodes: BTreeSet<_> = roots.iter().flat_map(|&root| dag.reachable(root)).collect();
        let (mut polynomials, mut spent) = (Map::default(), 0);
        for id in nodes {
            let polynomial = expand(dag, id, &polynomials)?;
            spent = Some(spent + polynomial.keys().map(|monomial| 1 + monomial.len()).sum::<usize>())
                .filter(|&spent| spent <= EFFORT)?;
            polynomials.insert(id, polynomial);
        }
        let (mut expansion, mut pending) =
            (Expansion { regions: BTreeMap::new(), atoms: BTreeMap::new() }, roots.to_vec());
        while let Some(id) = pending.pop() {
            let Some(polynomial) = polynomials.remove(&id) else { continue };
            for &(atom, exponent) in polynomial.keys().flatten() {
                let highest = expansion.atoms.entry(atom).or_default();
                *highest = exponent.max(*highest);
                match dag[atom] {
                    Node::Sum(_) | Node::Product(..) => pending.push(atom),
                    ref node => pending.extend(node.operands()),
                }
            }
            expansion.regions.insert(id, polynomial);
        }
        (expansion.atoms.len() <= MAX_ATOMS).then_some(expansion)
    }

    /// The number of terms, at least 1.
    pub fn size(&self) -> usize {
        self.regions.values().map(|polynomial| polynomial.len()).sum::<usize>().max(1)
    }

    /// The highest exponent of any atom, and of any other.
    pub fn degrees(&self) -> [u64; 2] {
        let mut degrees: Vec<_> = self.atoms.values().copied().collect();
        degrees.sort_unstable();
        [(); 2].map(|()| degrees.pop().unwrap_or(0))
    }
}

/// A node's polynomial, given those of its operands, unless an exponent overflows.
fn expand(dag: &mut Dag, id: NodeId, polynomials: &Map<NodeId, Polynomial>) -> Option<Polynomial> {
    let atom = |id: NodeId| Polynomial::from([(vec![(id, 1)], ONE)]);
    Some(match dag[id].clone() {
        _ if dag.is_known(id) => Polynomial::from([(Vec::new(), id)]),
        Node::Sum(terms) => {
            let mut sums: BTreeMap<Monomial, Vec<Term>> = BTreeMap::new();
            for term in terms {
                for (monomial, &node) in &polynomials[&term.node] {
                    sums.entry(monomial.clone()).or_default().push(Term { node, ..term });
                }
            }
            let coefficients = sums.into_iter().map(|(monomial, terms)| (monomial, dag.sum(terms)));
            coefficients
                .collect::<Vec<_>>()
                .into_iter()
                .filter(|&(_, c)| dag.as_constant(c) != Some(Fraction::ZERO))
                .collect()
        }
        Node::Product(f, g) => {
            // A sum stays whole beside another sum, and beside a power of itself.
            let stays = |own: NodeId, other: NodeId| {
                let other = &polynomials[&other];
                polynomials[&own].len() > 1 && (other.len() > 1 || other.keys().flatten().any(|&(atom, _)| atom == own))
            };
            let [left, right] = [(f, g), (g, f)]
                .map(|(own, other)| if stays(own, other) { atom(own) } else { polynomials[&own].clone() });
            let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
            pairs.map(|((a, &c), (b, &d))| Some((times(a, b)?, dag.product(c, d)))).collect::<Option<_>>()?
        }
        _ => atom(id),
    })
}

fn times(a: &Monomial, b: &Monomial) -> Option<Monomial> {
    let mut product: BTreeMap<_, _> = a.iter().copied().collect();
    for &(atom, exponent) in b {
        let total = product.entry(atom).or_default();
        *total = total.checked_add(exponent).filter(|&total| total < 1 << 40)?;
    }
    Some(product.into_iter().collect())
}
