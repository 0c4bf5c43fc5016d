//! Every choice that a general solution needs, made exactly. What is left is a recurrence or a plain series.

mod families;
mod polygons;

use odeseries_generating::laurent::{Arithmetic, Context, Laurent};
use odeseries_runtime::{Error, ErrorKind, Rationals, Ring};

use crate::curve::Branch;
use crate::linear::{Recurrence, Start};
use crate::local::{Attempt, Block, Blocks, Halt, Local, Point, Problem, Series};
use crate::symbolic::{Exact, Image, Symbolic};

/// The highest root of the distance that the text may need.
const MOST_RAMIFIED: i64 = 1000;

/// The most terms of anything that is no polynomial.
const MOST_WIDTH: i64 = 1024;

/// The orders beyond the wanted ones that are worked out first, and the most that may cancel.
const MARGINS: [i64; 2] = [4, 256];

/// One unknown of one solution: `exp(exponential) s^exponent` times what `rest` gives.
pub struct Seed {
    pub field: Symbolic,
    pub ramification: i64,
    pub exponential: Series,
    pub exponent: Exact,
    rest: Rest,
}

enum Rest {
    Known(Vec<Vec<Exact>>),
    Recurrence(Recurrence),
    Branch(Box<Branch>),
}

#[derive(Default)]
pub struct Seeds {
    pub is_basis: bool,
    pub solutions: Vec<Seed>,
    pub particular: Vec<Seed>,
    /// The most free constants in one solution of a non-linear equation.
    pub constants: usize,
}

impl From<Start> for Seed {
    fn from(Start { field, ramification, exponential, exponent, recurrence }: Start) -> Seed {
        Seed { field, ramification, exponential, exponent, rest: Rest::Recurrence(recurrence) }
    }
}

impl Seed {
    fn bare(field: &Symbolic, ramification: i64, order: i64, rest: Rest) -> Seed {
        Seed { field: field.clone(), ramification, exponential: Laurent::ZERO, exponent: field.integer(order), rest }
    }

    fn of_block(local: &Local, block: &Block, terms: usize) -> Attempt<Seed> {
        let (ring, order) = (local.on.ring, block.order());
        if block.logs[0].end - order < terms as i64 {
            return Err(Halt::Imprecise);
        }
        let logs = block
            .logs
            .iter()
            .map(|series| (order..).take(terms).map(|order| local.on.coefficient(series, order)).collect());
        let seed = Seed::bare(ring, local.ramification, order, Rest::Known(logs.collect()));
        Ok(Seed { exponential: block.exponential.clone(), exponent: ring.add(&seed.exponent, &block.exponent), ..seed })
    }

    /// For each power of `log(t)`, its first `terms` coefficients.
    pub fn grow<R: Ring>(&self, image: &Image<R>, terms: usize) -> Result<Vec<Vec<R::Element>>, Error> {
        match &self.rest {
            Rest::Known(logs) => logs.iter().map(|row| image.all(row.iter().take(terms))).collect(),
            Rest::Recurrence(recurrence) => recurrence.solve(image, self.ramification, terms),
            Rest::Branch(branch) => Ok(vec![branch.solve(image, terms)?]),
        }
    }

    /// The same in its own field.
    pub fn exactly(&self, terms: usize) -> Result<Vec<Vec<Exact>>, Error> {
        match &self.rest {
            Rest::Branch(branch) if branch.is_rational() => {
                let fractions = branch.solve(&Image::new(&self.field, &Rationals), terms)?;
                Ok(vec![fractions.into_iter().map(|c| self.field.rational(c)).collect()])
            }
            _ => self.grow(&Image::new(&self.field, &self.field), terms),
        }
    }

    /// Its first `terms` terms, where the ramification is a multiple of its own.
    pub fn value(&self, local: &Local, terms: usize) -> Attempt<Blocks> {
        let (on, degree) = (&local.on, local.ramification / self.ramification);
        if local.ramification % self.ramification != 0 {
            return Err(Halt::Ramify(
                self.ramification / odeseries_plan::gcd(self.ramification as u128, local.ramification as u128) as i64,
            ));
        }
        let logs = self.exactly(terms)?.into_iter().map(|row| on.series(0, degree, row, degree * terms as i64));
        let sum =
            crate::local::tidy(Block { exponential: Laurent::ZERO, exponent: on.ring.zero(), logs: logs.collect() });
        local.mul(
            &local.factor(
                crate::local::ramified(&self.exponential, degree),
                on.ring.mul(&self.exponent, &on.ring.integer(degree)),
            )?,
            &sum,
        )
    }
}

/// Repeats `attempt` with a higher root of the distance, or with more terms, until it ends in another way.
pub fn persevere<T>(
    field: &Symbolic,
    point: &Point<Exact>,
    terms: usize,
    attempt: impl Fn(&Local) -> Attempt<T>,
) -> Attempt<T> {
    let (context, terms) = (Context::new(field, Vec::new()), terms as i64);
    let (mut ramification, mut width) = (1, terms.min(64) + MARGINS[0]);
    let limit = |cause: String, help| Err(Error::new(ErrorKind::Limit, cause).with_help(help).into());
    loop {
        match attempt(&Local { on: Arithmetic::new(&context, width), point, ramification }) {
            Err(Halt::Ramify(degree)) if ramification * degree <= MOST_RAMIFIED => ramification *= degree,
            Err(Halt::Ramify(_)) => {
                return limit(
                    format!("the powers of the variable have a common denominator above {MOST_RAMIFIED}"),
                    "use simpler exponents",
                );
            }
            Err(Halt::Imprecise)
                if width < (2 * terms).min(MOST_WIDTH) + MARGINS[1] && (terms <= MOST_WIDTH || width < MARGINS[1]) =>
            {
                width = if terms > MOST_WIDTH {
                    2 * width
                } else {
                    (width + (width - terms).clamp(MARGINS[0], MOST_WIDTH) * 2).max(terms + MARGINS[0])
                };
            }
            Err(Halt::Imprecise) if terms > MOST_WIDTH => {
                return limit(
                    format!(
                        "an equation whose coefficients are not polynomials has at most {MOST_WIDTH} general terms"
                    ),
                    "ask for fewer",
                );
            }
            Err(Halt::Imprecise) => {
                return limit(
                    "too few terms are known of a part of the equation, which may vanish".into(),
                    "simplify what cancels, or give more terms of a series",
                );
            }
            outcome => return outcome,
        }
    }
}

/// The seeds of all solutions, good for `terms` terms.
pub fn seeds(problem: &Problem, point: &Point<Exact>, terms: usize) -> Attempt<Seeds> {
    let functional = problem.functional;
    let is_single = functional.unknowns.len() == 1 && problem.leading.is_empty();
    match is_single.then(|| persevere(problem.field, point, terms, |local| polygons::seeds(local, problem, terms))) {
        None | Some(Err(Halt::Nonlinear)) => families::seeds(problem, point, terms),
        Some(outcome) => outcome,
    }
}
