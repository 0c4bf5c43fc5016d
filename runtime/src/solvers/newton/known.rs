//! The series that a plan multiplies by or adds, which involve no unknown.

use crate::product::Track;
use crate::program::{Node, NodeId};
use crate::solvers::recurrence::{Engine, System};
use crate::{Error, Ring};

/// A polynomial of up to this many terms is multiplied out; a longer one costs less through transforms.
const SPARSE: usize = 48;

pub(super) enum Known<R: Ring> {
    /// Degrees and coefficients.
    Sparse(Vec<(usize, R::Element)>),
    Dense(Track<R>),
}

impl<R: Ring> Known<R> {
    fn new(ring: &R, coefficients: &[R::Element]) -> Self {
        let terms = coefficients.iter().enumerate().filter(|(_, c)| !ring.is_zero(c));
        if terms.clone().nth(SPARSE).is_none() {
            return Known::Sparse(terms.map(|(degree, c)| (degree, c.clone())).collect());
        }
        let mut track = Track::new(ring, coefficients.len());
        track.write(0, coefficients.len()).clone_from_slice(coefficients);
        Known::Dense(track)
    }

    pub fn is_constant(&self) -> bool {
        matches!(self, Known::Sparse(terms) if terms.iter().all(|(degree, _)| *degree == 0))
    }

    /// A short polynomial with literal coefficients.
    fn literal(system: &System<R>, node: usize) -> Option<Self> {
        match system.program.nodes[node] {
            Node::One => Some(Known::Sparse(vec![(0, system.ring.one())])),
            Node::Sum(first, end) if (end - first) as usize <= SPARSE => {
                let terms = system.program.sum(first, end).iter().zip(&system.factors[first as usize..]);
                terms
                    .map(|(term, factor)| (term.3 == 0).then(|| (term.2 as usize, factor.clone())))
                    .collect::<Option<_>>()
                    .map(Known::Sparse)
            }
            _ => None,
        }
    }

    /// The first `len` coefficients of each of the `nodes`, at the index of the node.
    pub fn evaluate(system: &System<R>, nodes: &[usize], len: usize) -> Result<Vec<Option<Self>>, Error> {
        let (mut known, mut others): (Vec<_>, Vec<_>) = (system.live.iter().map(|_| None).collect(), Vec::new());
        for &node in nodes {
            known[node] = Known::literal(system, node);
            others.extend(known[node].is_none().then_some(node));
        }
        if let Some(engine) = Engine::evaluated(system, others.iter().map(|&node| node as NodeId), len)? {
            others.iter().for_each(|&node| known[node] = Some(Known::new(system.ring, engine.series(node))));
        }
        Ok(known)
    }
}
