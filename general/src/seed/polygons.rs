//! The equations whose solutions can all be listed: formulas, curves and linear equations.

use odeseries_generating::laurent::{EXACT, Laurent};
use odeseries_plan::functional::Given;
use odeseries_runtime::{Error, ErrorKind, Ring};

use super::{Rest, Seed, Seeds, persevere};
use crate::curve::Branch;
use crate::linear::Operator;
use crate::local::{Attempt, Blocks, Evaluator, Halt, Local, Point, Problem, Series, Terms, unsupported};
use crate::symbolic::Exact;

/// The coefficients of a linear equation or a curve as Laurent series, and what is left without the unknown.
fn coefficients(
    local: &Local,
    equation: &Terms,
    place: impl Fn(&[u32]) -> Option<usize>,
) -> Attempt<(Vec<Series>, Blocks)> {
    let top = equation.iter().max_by_key(|term| place(&term.0)).map(|term| &term.1[0]).ok_or(Halt::Nonlinear)?;
    let ring = local.on.ring;
    let unit = local.factor(local.on.scaled(top.exponential.clone(), &ring.integer(-1)), ring.neg(&top.exponent))?;
    let (mut coefficients, mut source) = (Vec::new(), Vec::new());
    for (monomial, value) in equation {
        let value = local.mul(value, &unit)?;
        let Some(place) = place(monomial) else {
            source = local.negated(value);
            continue;
        };
        coefficients.resize(coefficients.len().max(place + 1), Laurent::ZERO);
        coefficients[place] = local
            .as_series(&value)
            .ok_or_else(|| unsupported("a coefficient of the equation has a singularity that is no pole or root"))?;
    }
    // The degree or the order is an assumption.
    ring.inverse(coefficients.last().ok_or(Halt::Nonlinear)?.terms.first().ok_or(Halt::Imprecise)?);
    Ok((coefficients, source))
}

/// A formula, a curve, or a linear equation with no initial value.
pub fn seeds(local: &Local, problem: &Problem, terms: usize) -> Attempt<Seeds> {
    let (functional, mut seeds) = (problem.functional, Seeds::default());
    let mut evaluator = Evaluator::new(local, problem, &[]);
    let (ring, quotient) = (local.on.ring, evaluator.value(functional.equations[0])?);
    let (equation, has_pole) = (&quotient.0, quotient.1.iter().any(|term| !term.0.is_empty()));
    let degree = equation.iter().map(|term| term.0.len()).fold(0, usize::max);
    let has_derivative = equation.iter().flat_map(|term| &term.0).any(|&order| order > 0);
    let value = match functional.conditions[..] {
        [] => None,
        [Given(_, 0, value)] if !has_derivative && degree > 1 => evaluator.constant(value)?,
        _ => return Err(Halt::Nonlinear),
    };
    if degree == 0 || (has_derivative && (degree > 1 || has_pole && equation.iter().any(|term| term.0.is_empty()))) {
        return Err(Halt::Nonlinear);
    }
    if has_derivative {
        let (coefficients, source) =
            coefficients(local, equation, |monomial| monomial.first().map(|&order| order as usize))?;
        let (operator, mut basis) = (Operator::new(local, &coefficients), Vec::new());
        operator.basis(ring, EXACT, terms, &mut basis)?;
        let particular = source.iter().map(|source| operator.particular(local, source, terms).map(Seed::from));
        let solutions = basis.into_iter().map(Seed::from).collect();
        return Ok(Seeds { is_basis: true, solutions, particular: particular.collect::<Attempt<_>>()?, constants: 0 });
    }
    let is_polynomial = |term: &(_, Blocks)| local.as_series(&term.1).is_some_and(|series| series.end >= EXACT);
    if degree == 1 && !has_pole && !equation.iter().all(is_polynomial) {
        let part = |len| equation.iter().find(|term| term.0.len() == len).map_or(&[][..], |term| &term.1);
        let formula = local.negated(local.div(part(0), part(1))?);
        let summands = formula.iter().map(|block| Seed::of_block(local, block, terms)).collect::<Attempt<Vec<_>>>()?;
        match summands.len() {
            0 => seeds.solutions.push(Seed::bare(ring, 1, 0, Rest::Known(vec![vec![ring.zero(); terms]]))),
            1 => seeds.solutions = summands,
            _ => (seeds.is_basis, seeds.particular) = (true, summands),
        }
        return Ok(seeds);
    }
    let (mut branches, (coefficients, _)) =
        (Vec::new(), coefficients(local, equation, |monomial| Some(monomial.len()))?);
    Branch::new(ring, local.ramification, coefficients).separate(degree, terms, &mut branches)?;
    for branch in branches {
        let has_value =
            value.as_ref().is_none_or(|value| branch.order() >= 0 && local.on.coefficient(&branch.prefix, 0) == *value);
        let seed = Seed::bare(&branch.field.clone(), branch.ramification, branch.order(), Rest::Branch(branch.into()));
        if has_value && !(has_pole && is_pole(problem, local.point, &seed, terms)) {
            seeds.solutions.push(seed);
        }
    }
    if seeds.solutions.is_empty() {
        let help = "correct the equation, or leave the value out";
        return Err(Error::new(ErrorKind::InitialValues, "no branch fits").with_help(help).into());
    }
    Ok(seeds)
}

/// Whether a divisor vanishes along the branch, which then came only from clearing it.
fn is_pole(problem: &Problem, point: &Point<Exact>, seed: &Seed, terms: usize) -> bool {
    let terms = terms.min(32);
    let is_refused = persevere(&seed.field, point, terms, |local| {
        let unknowns = [seed.value(local, terms)?];
        match Evaluator::new(local, problem, &unknowns).value(problem.functional.equations[0]) {
            Err(Halt::Imprecise) => Ok(true),
            outcome => outcome.map(|_| false),
        }
    });
    is_refused.unwrap_or(false)
}
