//! Every other equation, from its initial values or its leading terms.

use odeseries_generating::laurent::EXACT;
use odeseries_plan::functional::{Functional, Part};
use odeseries_runtime::{Error, ErrorKind, Method, Ring};

use super::{Rest, Seed, Seeds, persevere};
use crate::constants;
use crate::local::{Attempt, Evaluator, Halt, Local, Point, Problem};
use crate::symbolic::Exact;

/// The ramification, and for each unknown its order and its first terms.
fn leading(local: &Local, problem: &Problem) -> Attempt<(i64, Vec<i64>, Vec<Vec<Exact>>)> {
    let count = problem.functional.unknowns.len();
    let (mut orders, mut known) = (vec![0; count], vec![Vec::new(); count]);
    for &(unknown, part) in problem.leading {
        let value = Evaluator::new(local, problem, &[]).function(part);
        let term =
            value.map(|value| local.as_series(&value).filter(|series| series.terms.len() == 1 && series.end >= EXACT));
        let (Ok(Some(term)), true) = (term.as_ref(), known[unknown].is_empty()) else {
            let help = "give each unknown at most one: a number times a rational power of the distance from the point, as in y ~ 1/x^2";
            let refusal = Error::new(ErrorKind::InitialValues, "this is not one leading term").with_help(help);
            return Err(term.err().filter(|halt| !matches!(halt, Halt::Nonlinear)).unwrap_or(refusal.into()));
        };
        (orders[unknown], known[unknown]) = (term.start, term.terms.clone());
    }
    Ok((local.ramification, orders, known))
}

pub fn seeds(problem: &Problem, point: &Point<Exact>, terms: usize) -> Attempt<Seeds> {
    let (ramification, orders, known) = persevere(problem.field, point, 1, |local| leading(local, problem))?;
    let (mut functional, mut parameters) = (problem.functional.clone(), problem.parameters.to_vec());
    functional.point = None;
    if let Point::At(point) = point
        && !problem.field.is_zero(point)
    {
        functional.point = Some(functional.parts.len() as u32);
        functional.parts.to_mut().push(Part::Parameter(parameters.len() as u32));
        functional.parameters.to_mut().push("the point".into());
        parameters.push(point.clone().into());
    }
    let is_infinite = matches!(point, Point::Infinity);
    let functional: Functional = match (is_infinite || !problem.leading.is_empty(), functional.conditions.is_empty()) {
        (false, _) => functional,
        (true, true) => {
            constants::substituted(&functional, if is_infinite { -ramification } else { ramification }, &orders)?
        }
        (true, false) => {
            return Err(Error::new(ErrorKind::InitialValues, "initial values cannot stand beside a leading term")
                .with_help("give each unknown a leading term instead, as in z ~ 1")
                .into());
        }
    };
    let posed = odeseries_generating::Problem {
        functional: &functional,
        parameters: &parameters,
        initial: &[],
        method: Method::Auto,
        progress: None,
    };
    let zeros = |row: &Vec<Exact>| row.iter().position(|c| !problem.field.is_zero(c)).unwrap_or(0);
    let mut families = constants::solve(problem.field, &posed, known.clone(), terms)?;
    let lacking = |row: &Vec<Exact>| (zeros(row) + terms).saturating_sub(row.len());
    if let Some(more @ 1..) =
        families.iter().flat_map(|family| &family.known).map(|row| if lacking(row) > 0 { zeros(row) } else { 0 }).max()
    {
        families = constants::solve(problem.field, &posed, known, terms + more)?;
    }
    let seeds = families.iter().flat_map(|family| {
        family.known.iter().zip(&orders).map(|(row, order)| {
            let skipped = zeros(row).min(row.len() - terms);
            Seed::bare(&family.field, ramification, order + skipped as i64, Rest::Known(vec![row[skipped..].to_vec()]))
        })
    });
    Ok(Seeds {
        solutions: seeds.collect(),
        constants: families.iter().map(|family| family.constants).fold(0, usize::max),
        ..Seeds::default()
    })
}
