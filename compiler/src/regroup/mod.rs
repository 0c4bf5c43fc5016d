//! Other ways to write the polynomial parts of equations, with fewer products of series.
//!
//! A product by a known scalar or polynomial is nearly free, so the schemes of Paterson and Stockmeyer
//! apply: combine a few small monomials linearly, and run Horner's rule on a higher power.

mod expand;
mod rebuild;

use crate::dag::{Dag, Node, NodeId, Set};
use expand::Expansion;
use rebuild::Strategy;

/// How many terms may be rebuilt in all, which keeps a debug build of a large equation to a second or so.
const EFFORT: usize = 12_000;

/// The products of two series that involve an unknown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Products {
    /// Those of different series.
    pub general: usize,
    /// The others.
    pub squares: usize,
}

impl Products {
    pub(crate) fn of(dag: &Dag, roots: &[NodeId]) -> Products {
        let (mut seen, mut pending, mut products) = (Set::default(), roots.to_vec(), Products::default());
        while let Some(id) = pending.pop() {
            if dag.is_known(id) || !seen.insert(id) {
                continue;
            }
            pending.extend(dag[id].operands());
            match dag[id] {
                Node::Product(f, g) if f == g => products.squares += 1,
                Node::Product(f, g) if !dag.is_known(f) && !dag.is_known(g) => products.general += 1,
                _ => {}
            }
        }
        products
    }

    /// A square takes two transforms of three.
    pub(crate) fn cost(self) -> usize {
        3 * self.general + 2 * self.squares
    }
}

/// Equal forms of the `roots`, which share their powers. The first is the one given.
pub(crate) fn forms(dag: &mut Dag, roots: &[NodeId]) -> Vec<Vec<NodeId>> {
    let mut forms = vec![roots.to_vec()];
    let Some(expansion) = (Products::of(dag, roots).cost() > 3).then(|| Expansion::new(dag, roots)).flatten() else {
        return forms;
    };
    let mut chains = rebuild::Chains::new();
    for strategy in Strategy::all(expansion.degrees()).into_iter().take(EFFORT.div_ceil(expansion.size())) {
        let form = rebuild::rebuild(dag, &expansion, strategy, roots, &mut chains);
        if !forms.contains(&form) {
            forms.push(form);
        }
    }
    forms
}

/// The form of the `roots` with the cheapest products; the one given, unless another is cheaper.
pub(crate) fn cheapest(dag: &mut Dag, roots: &[NodeId]) -> Vec<NodeId> {
    forms(dag, roots).into_iter().min_by_key(|form| Products::of(dag, form).cost()).unwrap_or_default()
}
