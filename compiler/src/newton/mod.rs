//! Plans Newton iteration for one first-order equation (thesis chapters 5 to 7).

mod circuit;
mod cost;
mod optimise;
mod schedule;
mod steps;
mod symmetry;
mod translate;
mod windows;

pub use steps::*;

use crate::Rational;
use crate::dag::{Dag, Node, NodeId, ONE, ZERO};

/// The plan for `equation = 0`, unless it is not of order 1 or is singular in every ring.
///
/// `initial` has the nodes of `y(0)` and `y'(0)`, where the text gives them.
pub(crate) fn plan(dag: &mut Dag, equation: NodeId, initial: [Option<NodeId>; 2]) -> Option<Newton> {
    let singular = |id| matches!(dag[id], Node::Quotient(_, g) if !dag.is_known(id) && dag.vanishes_at_point(g));
    if dag.highest_derivative(equation) != Some((1, 0)) || dag.reachable(equation).into_iter().any(singular) {
        return None;
    }
    let (mut residual, mut a) = (equation, dag.partial(equation, 0, 1));
    if dag.vanishes_at_point(a) {
        return None;
    }
    if let Some(inverse) = dag.as_constant(a).and_then(Rational::inverse) {
        (residual, a) = (dag.scale(inverse, residual), ONE);
    }
    let mut b = dag.partial(residual, 0, 0);
    let stride = symmetry::find(dag, residual, initial);
    if let Some(stride) = stride {
        [residual, a, b] = [residual, a, b].map(|root| symmetry::compress(dag, root, stride));
    }
    let mut circuit = translate::translate(dag, residual, (a != ONE).then_some(a), (b != ZERO).then_some(b));
    optimise::optimise(dag, &mut circuit);
    schedule::schedule(dag, &circuit, stride)
}
