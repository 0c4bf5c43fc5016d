//! From a problem to its general solution in a ring, and the check of that.

use odeseries_generating::laurent::Laurent;
use odeseries_runtime::internals::{Bytes, Inspect, refusals, require};
use odeseries_runtime::{Error, ErrorKind, Rational, Rationals, Ring};

use crate::local::{Attempt, Evaluator, Halt, Point, Problem};
use crate::seed::{Seed, Seeds, persevere, seeds};
use crate::solution::{Expansion, Family, General};
use crate::symbolic::{Exact, Image};

/// The most terms that are found exactly.
const MOST_EXACT: usize = 10_000;

impl From<Halt> for Error {
    fn from(halt: Halt) -> Error {
        match halt {
            Halt::Refused(error) => error,
            _ => Error::new(ErrorKind::Method, "composition, integrals and sums cannot stand here")
                .with_help("write the point in closed form, and check such an equation as a plain series"),
        }
    }
}

/// The point that was asked for, which must be that of any initial values.
fn point(problem: &Problem) -> Attempt<Point<Exact>> {
    let (field, functional) = (problem.field, problem.functional);
    let own = functional.point.map(|part| {
        let value =
            persevere(field, &Point::At(field.zero()), 1, |local| Evaluator::new(local, problem, &[]).constant(part))?;
        value.ok_or(Halt::Nonlinear)
    });
    let own = own.transpose()?.or((!functional.conditions.is_empty()).then(|| field.zero()));
    let asked = match problem.about {
        None => return Ok(Point::At(own.unwrap_or_else(|| field.zero()))),
        Some(Point::At(value)) => Point::At(value.scalar(field, &|| "the point".into())?),
        Some(Point::Infinity) => Point::Infinity,
    };
    match own.filter(|own| !matches!(&asked, Point::At(asked) if asked == own)) {
        Some(own) => Err(Error::new(
            ErrorKind::InitialValues,
            format!("the text is about the point {own}, and another is asked for"),
        )
        .with_help("use one point, or leave out the initial values")
        .into()),
        None => Ok(asked),
    }
}

fn prepare(problem: &Problem, terms: usize) -> Result<(Point<Exact>, Seeds), Error> {
    if problem.functional.sequence.is_some() {
        return Err(Error::new(ErrorKind::Method, "a recurrence has no general solution here")
            .with_help("solve it as a plain series, with symbols as its first terms"));
    }
    let point = point(problem)?;
    let seeds = seeds(problem, &point, terms)?;
    Ok((point, seeds))
}

fn expansion<R: Ring>(ring: &R, seed: &Seed, unknown: usize, terms: usize) -> Result<Expansion<R>, Error> {
    let (field, image) = (&seed.field, Image::new(&seed.field, ring));
    let mut logs = match ring.characteristic() {
        Some(_) => seed.grow(&image, terms)?,
        None => seed.exactly(terms)?.iter().map(|row| image.all(row)).collect::<Result<_, _>>()?,
    };
    logs.iter().try_for_each(|row| refusals::check_finite(ring, row))?;
    logs.truncate(logs.iter().rposition(|row| row.iter().any(|c| !ring.is_zero(c))).unwrap_or(0) + 1);
    let exponent = field.mul(&seed.exponent, &field.rational(Rationals.one() / Rational::from(seed.ramification)));
    let exponential = (seed.exponential.start..0)
        .rev()
        .map(|order| seed.exponential.at(order).map_or(Ok(ring.zero()), |c| image.of(c)));
    Ok(Expansion {
        unknown,
        exponential: exponential.collect::<Result<_, _>>()?,
        exponent: image.of(&exponent)?,
        rational_exponent: exponent.as_rational().cloned(),
        ramification: seed.ramification as usize,
        logs,
        ring: image.ring,
    })
}

/// All solutions about the point, each with `terms` terms in `ring`.
///
/// # Errors
/// The solutions are not of this kind, the ring lacks one of their numbers, or a limit is passed.
pub fn solve<R: Ring>(ring: &R, problem: &Problem, terms: usize) -> Result<General<R>, Error> {
    if terms == 0 || (terms > MOST_EXACT && ring.characteristic().is_none()) {
        let cause = format!("a general solution has from 1 to {MOST_EXACT} terms, unless it is modulo a prime");
        return Err(
            Error::new(ErrorKind::Limit, cause).with_help("ask for so many, or solve modulo a prime (`--mod P`, `Zp`)")
        );
    }
    odeseries_runtime::internals::check_terms(terms)?;
    let ((point, seeds), unknowns) = (prepare(problem, terms)?, &problem.functional.unknowns);
    let count = seeds.solutions.len() + seeds.particular.len();
    require(Bytes((count * count.min(4) * ring.element_bytes()) as f64 * terms as f64), terms, "")?;
    let grown = |seeds: &[Seed]| {
        let places = (0..unknowns.len()).cycle();
        seeds.iter().zip(places).map(|(seed, unknown)| expansion(ring, seed, unknown, terms)).collect::<Result<_, _>>()
    };
    Ok(General {
        family: if seeds.is_basis { Family::Basis } else { Family::Branches },
        solutions: grown(&seeds.solutions)?,
        particular: grown(&seeds.particular)?,
        constants: if seeds.is_basis { seeds.solutions.len() } else { seeds.constants },
        assumptions: problem.field.assumptions(),
        first_constant: (1..)
            .find(|first| (*first..first + count).all(|k| !problem.field.has_name(&format!("C{k}"))))
            .unwrap_or(1),
        variable: problem.functional.variable.to_string(),
        unknowns: unknowns.iter().map(ToString::to_string).collect(),
        point,
    })
}

/// Whether the first `terms` exact terms of every solution satisfy the equations as they are written.
///
/// # Errors
/// As for [`solve`], or the equations have composition, integrals or sums.
pub fn check(problem: &Problem, terms: usize) -> Result<bool, Error> {
    let (point, Seeds { solutions, particular, .. }) = prepare(problem, terms)?;
    let alone = (!particular.is_empty()).then_some(&[][..]);
    solutions
        .chunks(problem.functional.unknowns.len())
        .chain(alone)
        .try_fold(true, |all, seeds| Ok(all && satisfies(problem, &point, seeds, &particular, terms)?))
}

/// The same for one seed of each unknown, to the first of which the `particular` solution is added.
fn satisfies(
    problem: &Problem,
    point: &Point<Exact>,
    seeds: &[Seed],
    particular: &[Seed],
    terms: usize,
) -> Attempt<bool> {
    persevere(seeds.first().map_or(problem.field, |seed| &seed.field), point, terms, |local| {
        let mut unknowns = seeds.iter().map(|seed| seed.value(local, terms)).collect::<Attempt<Vec<_>>>()?;
        unknowns.resize(problem.functional.unknowns.len(), local.plain(Laurent::ZERO));
        for seed in particular {
            unknowns[0] = local.add(std::mem::take(&mut unknowns[0]), &seed.value(local, terms)?)?;
        }
        let mut evaluator = Evaluator::new(local, problem, &unknowns);
        problem.functional.equations.iter().try_fold(true, |all, &equation| {
            let residual = evaluator.value(equation)?.0;
            Ok(all
                && residual
                    .iter()
                    .flat_map(|term| &term.1)
                    .flat_map(|block| &block.logs)
                    .all(|series| series.terms.is_empty()))
        })
    })
}
