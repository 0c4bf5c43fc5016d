//! Newton's iteration, for as long as the linearised equations determine the next terms.

use odeseries_runtime::internals::{Bytes, Inspect, refusals, require, scalars};
use odeseries_runtime::{Error, ErrorKind, Ring};

use crate::dual::Dual;
use crate::evaluate::{Evaluator, Rests};
use crate::laurent::{Context, FAR, Laurent};
use crate::linear::{self, Answer};
use crate::setting::Setting;
use crate::stop::{Outcome, Stop};

/// The first terms of each unknown.
pub type Known<R> = Vec<Vec<<R as Ring>::Element>>;

/// The orders that are computed beyond a step's target, to make up for those that cancel.
pub const MARGIN: usize = 4;

/// The margin with which a step is tried again before the iteration is taken to be stuck.
pub const WIDE_MARGIN: usize = 72;

/// The terms that are found in any case. They confirm the initial values.
pub const OPENING: usize = 4;

/// The terms that a step may aim to add, however few are known.
const FIRST_STEP: usize = 8;

/// Series of the full length that a step holds beside its parts: transforms, tangents and the levels of a composition.
const WORK_SPACE: f64 = 24.0;

/// How many terms every unknown has.
pub fn length<E>(known: &[Vec<E>]) -> usize {
    known.iter().map(Vec::len).min().unwrap_or(0)
}

impl<R: Ring> Setting<'_, R> {
    /// How many coefficients the last step holds.
    pub fn elements(&self, terms: usize) -> f64 {
        use odeseries_plan::functional::Part;
        let parts = &self.functional.parts;
        let mut is_series = Vec::with_capacity(parts.len());
        for part in parts.iter() {
            let reads_series = part.operands().iter().any(|&operand| is_series[operand as usize]);
            is_series.push(reads_series || matches!(part, Part::Unknown(..) | Part::Quotient(..) | Part::Call(..)));
        }
        let composes = parts.iter().any(|part| matches!(part, Part::Compose(..) | Part::Reversion(_)));
        let levels = if composes { 2.0 * (terms.max(2) as f64).log2() } else { 0.0 };
        (1.5 * is_series.iter().filter(|&&is_series| is_series).count() as f64 + WORK_SPACE + levels) * terms as f64
    }

    /// How many terms confirm all the initial values.
    pub fn confirming(&self) -> usize {
        let given = self.given.iter().filter_map(|given| given.keys().next_back());
        given.fold(OPENING, |terms, &order| terms.max(order as usize + 2))
    }

    /// Refuses more terms than fit in memory.
    pub fn make_room(&self, terms: usize, elements: f64) -> Result<(), Error> {
        let bytes = Bytes(elements * self.ring.element_bytes() as f64);
        self.progress.inspect(|progress| progress.expect(bytes));
        require(bytes, terms, "")
    }

    /// Extends `known` to `terms` terms, and tells whether it got there. It takes a given value where it is stuck.
    pub fn advance(&self, context: &Context<R>, known: &mut Known<R>, terms: usize, margin: usize) -> Outcome<bool> {
        let (mut margin, mut is_linear) = (margin, false);
        while length(known) < terms {
            let (before, count) = (length(known), known.iter().map(Vec::len).sum::<usize>());
            let mut halves = std::iter::successors(Some(terms), |target| Some(target / 2 + margin.min(target / 4)));
            let target =
                halves.find(|&target| is_linear || target <= (2 * before).max(before + FIRST_STEP)).unwrap_or(terms);
            context.is_curved.set(false);
            self.step(context, known, target, margin)?;
            let reached = length(known);
            self.progress.inspect(|progress| progress.reach(reached));
            is_linear = reached == target && !context.is_curved.get();
            if before >= FIRST_STEP && reached > before {
                margin += (target - reached).min(WIDE_MARGIN);
            }
            if known.iter().map(Vec::len).sum::<usize>() == count && !self.take_given(known)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Appends the next term of each unknown that has it given, and tells whether any has.
    fn take_given(&self, known: &mut Known<R>) -> Result<bool, Error> {
        known.iter_mut().enumerate().try_fold(false, |found, (unknown, terms)| {
            let given = self.given_coefficient(unknown, terms.len())?;
            Ok(given.map(|given| terms.push(given)).is_some() || found)
        })
    }

    fn step<'c>(&self, context: &'c Context<'c, R>, known: &mut Known<R>, target: usize, margin: usize) -> Outcome<()> {
        let width = known.iter().map(Vec::len).fold(target, usize::max) + margin;
        context.tabulate(width + margin);
        let mut evaluator = Evaluator::new(self, context, (known, Rests::Linearised), width);
        let residuals = self.functional.equations.iter().map(|&equation| match evaluator.value(equation) {
            Err(Stop::Unsettled) => Ok(Dual::plain(Laurent::vague(-FAR))),
            outcome => outcome.map(|residual| (*residual).clone()),
        });
        let residuals = residuals.collect::<Outcome<Vec<_>>>()?;
        drop(evaluator);
        let lengths = known.iter().map(|terms| terms.len() as i64).collect();
        match linear::solve(context, &residuals, lengths, target as i64)? {
            Answer::Contradiction(equation, order) => Err(self.contradiction(equation, order)),
            Answer::Terms(found) => {
                known.iter_mut().zip(found).enumerate().try_for_each(|(unknown, (terms, found))| {
                    let from = terms.len();
                    terms.extend(found);
                    refusals::check_finite(self.ring, terms)?;
                    self.check_given(unknown, terms, from)
                })
            }
        }
    }

    /// Compares the terms from `from` on with the initial values.
    pub fn check_given(&self, unknown: usize, terms: &[R::Element], from: usize) -> Outcome<()> {
        let ring = self.ring;
        for (&order, value) in self.given[unknown].range(from as i64..terms.len() as i64) {
            let order = order as usize;
            let difference = ring.sub(&ring.mul(&terms[order], &scalars::falling(ring, order, order)), value);
            if !ring.is_zero(&difference) && !scalars::is_negligible(ring, &difference, value, scalars::FIT) {
                let cause =
                    format!("{} = {} contradicts the equation", self.name(unknown, order), ring.describe(value));
                let help = format!("{} would fit", self.statement(unknown, order, &terms[order]));
                return Err(Stop::Refuted(Error::new(ErrorKind::InitialValues, cause).with_help(help)));
            }
        }
        Ok(())
    }

    pub fn contradiction(&self, equation: usize, order: i64) -> Stop {
        let which = if self.functional.equations.len() > 1 {
            format!("equation {}", equation + 1)
        } else {
            "the equation".into()
        };
        let (kind, cause, help) = match self.given.iter().all(|given| given.is_empty()) {
            true => {
                (ErrorKind::NoSeries, "there is no power series", "correct the equation, or expand about another point")
            }
            false => (
                ErrorKind::InitialValues,
                "no power series has these initial values",
                "correct them, or leave them out",
            ),
        };
        let cause = format!("{cause}{}: the sides of {which} differ at order {order}", refusals::modulo(self.ring));
        Stop::Refuted(Error::new(kind, cause).with_help(help))
    }

    /// Why the iteration could not go past `known`.
    pub fn stuck(&self, context: &Context<R>, known: &Known<R>) -> Error {
        let order = length(known);
        let unknown = known.iter().position(|terms| terms.len() == order).unwrap_or(0);
        let named = self.parameters.iter().zip(self.functional.parameters.iter());
        let short = named.filter(|(known, _)| !known.complete).min_by_key(|(known, _)| known.coefficients.len());
        match (short, self.ring.characteristic()) {
            (Some((short, name)), _) if short.coefficients.len() <= order + MARGIN => {
                let cause =
                    format!("`{name}` has {} terms, which give {order} of the solution", short.coefficients.len());
                Error::new(ErrorKind::Parameter, cause)
                    .with_help(format!("give more terms of `{name}`, or ask for at most {order}"))
            }
            (_, Some(p)) if context.met_characteristic.get() => Error::new(
                ErrorKind::TooManyTerms,
                format!("only {order} terms are found modulo {p}: the next would divide by {p}"),
            )
            .with_help(format!("ask for at most {order} terms, or use a larger prime")),
            (_, Some(p)) if order > 0 => {
                Error::new(ErrorKind::Modulus, format!("the equation does not determine term {order} modulo {p}"))
                    .with_help("use another prime, or the rationals")
            }
            _ => {
                let name = self.name(unknown, order);
                Error::new(ErrorKind::InitialValues, format!("the search finds no condition that determines {name}"))
                    .with_help(format!("add its value, as in {name} = 1"))
            }
        }
    }

    /// In a ring that rounds, a step cannot tell a contradiction from rounding. This compares the sides at the low
    /// orders, where the given values are.
    pub fn check_rounded(&self, known: &Known<R>) -> Result<(), Error> {
        let (ring, context) = (self.ring, self.context());
        let Some(&last) = self.given.iter().filter_map(|given| given.keys().next_back()).max() else { return Ok(()) };
        let first: Known<R> =
            known.iter().map(|terms| terms.iter().take(last as usize + 2).cloned().collect()).collect();
        let size = first.iter().flatten().filter_map(|c| ring.magnitude(c)).fold(1.0, f64::max);
        let mut evaluator = Evaluator::new(self, &context, (&first, Rests::Neglected), length(&first) + MARGIN);
        for (equation, &part) in self.functional.equations.iter().enumerate() {
            let Ok(residual) = evaluator.value(part) else { continue };
            let is_large = |c| ring.magnitude(c).is_some_and(|error| error > scalars::FIT * size);
            if let Some(place) = residual.value.terms.iter().position(is_large) {
                return Err(self
                    .contradiction(equation, residual.value.start + residual.value.step * place as i64)
                    .into());
            }
        }
        Ok(())
    }
}
