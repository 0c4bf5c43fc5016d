//! Plans Newton iteration for one first-order equation (thesis chapters 5 to 7).

mod circuit;
mod cost;
mod optimise;
mod schedule;
mod symmetry;
mod translate;
mod windows;

pub use odeseries_plan::newton::*;

use crate::dag::{Dag, Node, NodeId, ONE, ZERO};
use crate::{Fraction, regroup};
use circuit::Circuit;

/// A Newton plan, and its transforms for each block as typed and as it is, apart from functions and low windows.
pub(crate) type Costed = (Newton, [usize; 2]);

/// How many of the best-looking forms of an equation are refined, besides the one that was typed.
const REFINED: usize = 3;

/// The plan for an equation, unless it is not of order 1 or is singular in every ring.
///
/// `typed` and `simplified` are two forms of it, and `initial` has the nodes of `y(0)` and `y'(0)`, where
/// the text gives them. Unless `optimise`, the plan follows the typed form.
pub(crate) fn plan(
    dag: &mut Dag,
    [typed, simplified]: [NodeId; 2],
    initial: [Option<NodeId>; 2],
    optimise: bool,
) -> Option<Costed> {
    let singular = |id| matches!(dag[id], Node::Quotient(_, g) if !dag.is_known(id) && dag.vanishes_at_point(g));
    if [typed, simplified].iter().any(|&form| dag.highest_derivative(form) != Some((1, 0)))
        || dag.reachable(typed).into_iter().any(singular)
    {
        return None;
    }
    let (mut residual, mut a) = (typed, dag.partial(typed, 0, 1));
    if dag.vanishes_at_point(a) {
        return None;
    }
    if let Some(inverse) = dag.as_constant(a).and_then(Fraction::inverse) {
        (residual, a) = (dag.scale(inverse, residual), ONE);
    }
    let (roots, stride) = ([residual, a, dag.partial(residual, 0, 0)], symmetry::find(dag, residual, initial));
    let forms = if optimise { regroup::forms(dag, &roots) } else { vec![roots.to_vec()] };
    let mut candidates = Vec::new();
    for form in forms {
        candidates.push(candidate(dag, [form[0], form[1], form[2]], stride)?);
    }
    let before = candidates[0].0.transforms;
    candidates[1..].sort_by_key(|(cost, _)| cost.time);
    // Refining a long typed form would take all the effort, and it has lost by far more than that could gain.
    let hopeless = candidates.get(1).is_some_and(|(best, _)| candidates[0].0.time > 3 * best.time);
    let refined = candidates.into_iter().take(1 + REFINED).skip(hopeless.into()).map(|(cost, mut circuit)| {
        (if optimise { optimise::refine(dag, &mut circuit).unwrap_or(cost.time) } else { cost.time }, circuit)
    });
    let (_, circuit) = refined.min_by_key(|(time, _)| *time)?;
    schedule::schedule(dag, &circuit, stride).map(|(newton, transforms)| (newton, [before, transforms]))
}

/// The circuit of `G` and its two partial derivatives as they stand, and its cost.
fn candidate(dag: &mut Dag, roots: [NodeId; 3], stride: Option<Stride>) -> Option<(cost::Cost, Circuit)> {
    let [residual, a, b] = roots.map(|root| stride.map_or(root, |stride| symmetry::compress(dag, root, stride)));
    let mut circuit = translate::translate(dag, residual, (a != ONE).then_some(a), (b != ZERO).then_some(b));
    optimise::inline(dag, &mut circuit);
    Some((cost::cost(dag, &circuit, &windows::Layout::of(dag, &circuit)?), circuit))
}
