//! Every other equation, from its initial values or its leading terms.

use odeseries_generating::laurent::EXACT;
use odeseries_plan::functional::Part;
use odeseries_runtime::{Error, ErrorKind, Method, Ring};

use super::{Rest, Seed, Seeds, persevere};
use crate::constants;
use crate::local::{Attempt, Evaluator, Halt, Local, Point, Problem};
use crate::symbolic::Exact;

/// For each unknown, its lowest power of `s` and its first terms.
struct Start {
    ramification: i64,
    orders: Vec<i64>,
    known: Vec<Vec<Exact>>,
}

fn leading(local: &Local, problem: &Problem) -> Attempt<Start> {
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
    Ok(Start { ramification: local.ramification, orders, known })
}

/// The common denominator of the exponents in the text.
fn denominator(local: &Local, problem: &Problem) -> Attempt<i64> {
    let mut evaluator = Evaluator::new(local, problem, &[]);
    let denominators = problem.functional.parts.iter().filter_map(|part| {
        let Part::Power(_, exponent) = *part else { return None };
        Some(evaluator.constant(exponent).ok()??.as_rational()?.small()?.denominator().min(MOST_DENOMINATOR as u64)
            as i64)
    });
    Ok(denominators
        .fold(1, |all, own| (all * own / odeseries_plan::gcd(all as u128, own as u128) as i64).min(MOST_DENOMINATOR)))
}

/// No higher root of the distance is tried for the sake of the text's exponents.
const MOST_DENOMINATOR: i64 = 24;

/// Where no series in the powers of the leading terms fits, one with the text's fractional powers may.
pub fn seeds(problem: &Problem, point: &Point<Exact>, terms: usize) -> Attempt<Seeds> {
    let start = persevere(problem.field, point, 1, |local| leading(local, problem))?;
    let outcome = from_start(problem, point, &start, terms).or_else(|halt| {
        let degree = persevere(problem.field, point, 1, |local| denominator(local, problem))?;
        let finer = Start {
            ramification: start.ramification * degree,
            orders: start.orders.iter().map(|order| order * degree).collect(),
            ..start
        };
        match halt {
            Halt::Refused(ref error) if degree > 1 && error.kind() != ErrorKind::Limit => {
                from_start(problem, point, &finer, terms).map_err(|_| halt)
            }
            _ => Err(halt),
        }
    });
    outcome.map_err(|halt| match halt {
        Halt::Refused(error) if error.kind() == ErrorKind::NoSeries && !problem.leading.is_empty() => {
            Error::new(ErrorKind::NoSeries, "the search finds no series that begins with this leading term")
                .with_help("correct its coefficient or its exponent; later terms with logarithms are not found")
                .into()
        }
        halt => halt,
    })
}

fn from_start(problem: &Problem, point: &Point<Exact>, start: &Start, terms: usize) -> Attempt<Seeds> {
    let (Start { ramification, orders, known }, field) = (start, problem.field);
    let (mut functional, mut parameters) = (problem.functional.clone(), problem.parameters.to_vec());
    functional.point = None;
    if let Point::At(point) = point
        && !field.is_zero(point)
    {
        functional.point = Some(functional.parts.len() as u32);
        functional.parts.to_mut().push(Part::Parameter(parameters.len() as u32));
        functional.parameters.to_mut().push("the point".into());
        parameters.push(point.clone().into());
    }
    if functional.conditions.iter().any(|given| !known[given.0 as usize].is_empty()) {
        let refusal = Error::new(ErrorKind::InitialValues, "an unknown has both initial values and a leading term");
        return Err(refusal.with_help("leave out one or the other").into());
    }
    let degree = if matches!(point, Point::Infinity) { -ramification } else { *ramification };
    if degree != 1 || !problem.leading.is_empty() {
        functional = constants::substituted(&functional, degree, orders)?;
    }
    let posed = odeseries_generating::Problem {
        functional: &functional,
        parameters: &parameters,
        initial: &[],
        method: Method::Auto,
        progress: None,
    };
    let zeros = |row: &Vec<Exact>| row.iter().position(|c| !field.is_zero(c)).unwrap_or(0);
    let mut families = constants::solve(field, &posed, known.clone(), terms)?;
    let short = families.iter().flat_map(|family| &family.known).filter(|row| row.len() < zeros(row) + terms);
    if let Some(more) = short.map(zeros).max() {
        families = constants::solve(field, &posed, known.clone(), terms + more)?;
    }
    let seeds = families.iter().flat_map(|family| {
        family.known.iter().zip(orders).map(|(row, order)| {
            let skipped = zeros(row).min(row.len() - terms);
            Seed::bare(&family.field, *ramification, order + skipped as i64, Rest::Known(vec![row[skipped..].to_vec()]))
        })
    });
    Ok(Seeds {
        solutions: seeds.collect(),
        constants: families.iter().map(|family| family.constants).fold(0, usize::max),
        ..Seeds::default()
    })
}
