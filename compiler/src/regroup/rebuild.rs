//! From polynomials back to the graph, by baby steps and giant steps.

use std::collections::{BTreeMap, BTreeSet};

use super::expand::{Expansion, Monomial};
use crate::Fraction;
use crate::chain::chain;
use crate::dag::{Dag, Map, Node, NodeId, ONE, Term, ZERO};

/// Exponents below an atom's *step* make up the monomials that are combined linearly; Horner's rule does the rest.
#[derive(Clone, Copy)]
pub(super) struct Strategy {
    /// The step of the atom of highest degree, and of the others. 1 is plain Horner.
    steps: [u64; 2],
    /// Whether the atom of highest degree is the innermost.
    is_reversed: bool,
}

/// A step that leaves nothing to Horner's rule.
const FLAT: u64 = u64::MAX;

impl Strategy {
    /// The strategies for the two highest degrees, the likeliest first.
    pub fn all([first, second]: [u64; 2]) -> Vec<Strategy> {
        let steps = |degree: u64| {
            let mut steps: Vec<_> = (1..=degree.min(2 * degree.isqrt() + 1).min(40)).collect();
            steps.sort_by_key(|step| step.abs_diff((degree + 1).isqrt()));
            steps.insert(steps.len().min(2), FLAT);
            steps
        };
        let (main, others) = (steps(first), steps(second));
        let mut ranks: Vec<_> = (0..main.len()).flat_map(|i| (0..others.len()).map(move |j| (i, j))).collect();
        ranks.sort_by_key(|(i, j)| i + j);
        let orders = if second == 0 { &[false][..] } else { &[false, true] };
        let strategies =
            ranks.into_iter().flat_map(|(i, j)| orders.iter().map(move |&is_reversed| ([i, j], is_reversed)));
        strategies.map(|([i, j], is_reversed)| Strategy { steps: [main[i], others[j]], is_reversed }).collect()
    }
}

/// A term on its way through Horner's rule.
type Entry<'a> = (&'a Monomial, NodeId);

/// The chain for each set of exponents so far. Strategies share few sets, and each costs a search.
pub(super) type Chains = BTreeMap<Vec<u64>, Vec<(u64, u64)>>;

struct Builder<'a> {
    chains: &'a mut Chains,
    dag: &'a mut Dag,
    /// The atoms from the outermost in, with their steps.
    order: Vec<(NodeId, u64)>,
    /// The exponents that each atom is needed to.
    exponents: BTreeMap<NodeId, BTreeSet<u64>>,
    /// The new node of each region so far, and of each power of an atom.
    regions: Map<NodeId, NodeId>,
    powers: Map<(NodeId, u64), NodeId>,
}

/// The `roots` in the form that `strategy` gives.
pub(super) fn rebuild(
    dag: &mut Dag,
    expansion: &Expansion,
    strategy: Strategy,
    roots: &[NodeId],
    chains: &mut Chains,
) -> Vec<NodeId> {
    let mut atoms: Vec<_> = expansion.atoms.iter().collect();
    atoms.sort_by_key(|&(_, &degree)| std::cmp::Reverse(degree));
    let mut order: Vec<_> =
        atoms.iter().enumerate().map(|(rank, &(&atom, _))| (atom, strategy.steps[rank.min(1)])).collect();
    if strategy.is_reversed {
        order.reverse();
    }
    let mut builder =
        Builder { chains, dag, order, exponents: BTreeMap::new(), regions: Map::default(), powers: Map::default() };
    let regions =
        expansion.regions.iter().map(|(&id, terms)| (id, terms.iter().map(|(monomial, &c)| (monomial, c)).collect()));
    let regions: Vec<(NodeId, Vec<Entry>)> = regions.collect();
    // One chain serves all the powers of an atom, so they are listed first.
    regions.iter().for_each(|(_, terms)| builder.list_powers(terms, 0));
    for (id, terms) in &regions {
        let node = builder.horner(terms, 0);
        builder.regions.insert(*id, node);
    }
    roots.iter().map(|root| builder.regions[root]).collect()
}

impl Builder<'_> {
    /// The terms by the giant part of their exponent in the atom at `depth`, and that atom, unless none is left.
    fn split<'t>(&self, terms: &[Entry<'t>], depth: usize) -> Option<(NodeId, BTreeMap<u64, Vec<Entry<'t>>>)> {
        let (&(atom, step), mut groups) = (self.order.get(depth)?, BTreeMap::<_, Vec<_>>::new());
        for &term in terms {
            let exponent = term.0.iter().find(|power| power.0 == atom).map_or(0, |power| power.1);
            groups.entry(exponent / step * step).or_default().push(term);
        }
        Some((atom, groups))
    }

    /// The baby part of each exponent of a monomial.
    fn babies(&self, monomial: &Monomial) -> Monomial {
        let step = |atom: NodeId| self.order.iter().find(|entry| entry.0 == atom).map_or(FLAT, |entry| entry.1);
        monomial.iter().map(|&(atom, exponent)| (atom, exponent % step(atom))).collect()
    }

    fn list_powers(&mut self, terms: &[Entry], depth: usize) {
        let Some((atom, groups)) = self.split(terms, depth) else {
            for (atom, exponent) in terms.iter().flat_map(|term| self.babies(term.0)).collect::<Vec<_>>() {
                self.exponents.entry(atom).or_default().insert(exponent);
            }
            return;
        };
        let mut below = 0;
        for (giant, terms) in groups {
            self.exponents.entry(atom).or_default().insert(giant - std::mem::replace(&mut below, giant));
            self.list_powers(&terms, depth + 1);
        }
    }

    fn horner(&mut self, terms: &[Entry], depth: usize) -> NodeId {
        let Some((atom, groups)) = self.split(terms, depth) else {
            let scaled = terms.iter().map(|&(monomial, coefficient)| {
                let product = self
                    .babies(monomial)
                    .into_iter()
                    .fold(ONE, |product, (atom, exponent)| self.times_power(product, atom, exponent));
                Term::new(Fraction::ONE, 0, self.dag.product(coefficient, product))
            });
            let scaled = scaled.collect();
            return self.dag.sum(scaled);
        };
        let (mut sum, mut above) = (ZERO, None);
        for (giant, terms) in groups.into_iter().rev() {
            let (shifted, inner) =
                (self.times_power(sum, atom, above.map_or(0, |above| above - giant)), self.horner(&terms, depth + 1));
            (sum, above) = (if shifted == ZERO { inner } else { self.dag.add(shifted, inner) }, Some(giant));
        }
        self.times_power(sum, atom, above.unwrap_or(0))
    }

    fn times_power(&mut self, factor: NodeId, atom: NodeId, exponent: u64) -> NodeId {
        if exponent == 0 {
            return factor;
        }
        if !self.powers.contains_key(&(atom, 1)) {
            let base = self.atom(atom);
            self.powers.insert((atom, 1), base);
            let exponents: Vec<_> = self.exponents[&atom].iter().copied().filter(|&exponent| exponent > 0).collect();
            for &(a, b) in &*self.chains.entry(exponents).or_insert_with_key(|exponents| chain(exponents)) {
                let power = self.dag.product(self.powers[&(atom, a)], self.powers[&(atom, b)]);
                self.powers.insert((atom, a + b), power);
            }
        }
        self.dag.product(factor, self.powers[&(atom, exponent)])
    }

    /// An atom, with its operands in their new form.
    fn atom(&mut self, atom: NodeId) -> NodeId {
        let new = |id: NodeId| self.regions[&id];
        let node = match self.dag[atom] {
            Node::Sum(_) | Node::Product(..) => return new(atom),
            Node::Quotient(f, g) => Node::Quotient(new(f), new(g)),
            Node::Sqrt(f) => Node::Sqrt(new(f)),
            Node::Power(f, exponent) => Node::Power(new(f), exponent),
            Node::Call(name, f) => Node::Call(name, new(f)),
            _ => return atom,
        };
        self.dag.intern(node)
    }
}
