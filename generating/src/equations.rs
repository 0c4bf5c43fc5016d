//! Functional equations in each ring. The rationals make every choice, so that all rings give one series.

use std::any::Any;

use odeseries_runtime::internals::multimodular::{self, Quotes, Task};
use odeseries_runtime::internals::{Inspect, Progress, Recurrence, refusals};
use odeseries_runtime::{Error, ErrorKind, Rational, Rationals, Ring, Zp};

use crate::branches::{MOST_SYMBOLS, Search};
use crate::laurent::Root;
use crate::newton::{Known, MARGIN, OPENING, WIDE_MARGIN, length};
use crate::setting::{Problem, Setting};

/// Up to this many terms, floats are the exact coefficients rounded.
const ROUNDED: usize = 512;

/// The first terms over the rationals, and the roots that they took.
#[derive(Clone)]
struct Opening {
    known: Known<Rationals>,
    roots: Vec<Root<Rational>>,
}

/// Whether terms past the wanted ones may fail in this way without harm.
fn is_shortage(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Parameter | ErrorKind::TooManyTerms | ErrorKind::Modulus)
}

/// Continues `known` to at least `terms` terms, and as far as confirms the initial values.
fn open(setting: &Setting<Rationals>, mut known: Known<Rationals>, terms: usize) -> Result<Opening, Error> {
    let context = setting.context();
    let outcome = Search::new(setting, &context).extend(&mut known, terms.max(setting.confirming()), 0);
    match outcome.map_err(Error::from) {
        Err(error) if !is_shortage(&error) || length(&known) < terms => Err(error),
        _ => Ok(Opening { known, roots: context.roots.take() }),
    }
}

fn truncated<E>(mut known: Vec<Vec<E>>, terms: usize) -> Vec<Vec<E>> {
    known.iter_mut().for_each(|series| series.truncate(terms));
    known
}

impl Opening {
    fn new(problem: &Problem, terms: usize) -> Result<Opening, Error> {
        let setting = Setting::new(&Rationals, &Problem { progress: None, ..*problem }, Vec::new())?;
        open(&setting, vec![Vec::new(); setting.given.len()], terms)
    }

    /// At most `terms` terms in another ring.
    fn image<R: Ring>(&self, ring: &R, terms: usize) -> Result<Known<R>, Error> {
        let image = |(order, c): (usize, &Rational)| {
            c.image(ring).ok_or_else(|| refusals::vanishes(ring, &format!("the denominator of term {order}")))
        };
        self.known.iter().map(|series| series.iter().take(terms).enumerate().map(image).collect()).collect()
    }

    fn setting<'a, R: Ring>(&self, ring: &'a R, problem: &Problem<'a>) -> Result<Setting<'a, R>, Error> {
        let image = |root: &Root<Rational>| {
            Some(Root { base: root.base.image(ring)?, degree: root.degree, value: root.value.image(ring)? })
        };
        Setting::new(ring, problem, self.roots.iter().filter_map(image).collect())
    }
}

/// Continues `known` by Newton's iteration alone.
fn iterate<R: Ring>(setting: &Setting<R>, known: &mut Known<R>, terms: usize) -> Result<(), Error> {
    let context = setting.context();
    loop {
        if setting.advance(&context, known, terms, MARGIN)? {
            return Ok(());
        }
        let before = length(known);
        if setting.advance(&context, known, terms, WIDE_MARGIN)? {
            return Ok(());
        }
        if length(known) == before {
            return Err(setting.stuck(&context, known));
        }
    }
}

/// The solution in any ring but the rationals, after their `opening`.
fn after<R: Ring>(ring: &R, problem: &Problem, mut opening: Opening, terms: usize) -> Result<Known<R>, Error> {
    loop {
        let mut known = opening.image(ring, terms)?;
        if length(&known) == terms {
            return Ok(known);
        }
        let setting = opening.setting(ring, problem)?;
        setting.make_room(terms, setting.elements(terms))?;
        match iterate(&setting, &mut known, terms) {
            // A later term may need a symbol too, or a division that only this ring cannot make.
            Err(error) if error.kind() != ErrorKind::Limit && length(&known) < MOST_SYMBOLS => {
                let exact = Setting::new(&Rationals, &Problem { progress: None, ..*problem }, Vec::new())?;
                opening = open(&exact, opening.known, terms.min(2 * length(&known) + 1))?;
            }
            outcome => return outcome.map(|()| truncated(known, terms)),
        }
    }
}

/// The solution in a ring that has constants or initial values which the rationals lack.
fn unaided<R: Ring>(ring: &R, problem: &Problem, terms: usize) -> Result<Known<R>, Error> {
    let setting = Setting::new(ring, problem, Vec::new())?;
    setting.make_room(terms, setting.elements(terms))?;
    let mut known = vec![Vec::new(); setting.given.len()];
    match iterate(&setting, &mut known, terms.max(setting.confirming())) {
        Err(error) if !is_shortage(&error) || length(&known) < terms => Err(error),
        _ => setting.check_rounded(&known).map(|()| truncated(known, terms)),
    }
}

/// The first `terms` terms of each unknown.
pub fn solve<R: Ring>(ring: &R, problem: &Problem, terms: usize) -> Result<Known<R>, Error> {
    let opening = Opening::new(problem, terms.min(OPENING));
    let exactly = |opening, terms| multimodular::solve(&Exactly { problem, opening }, terms);
    match opening {
        Ok(opening) if (ring as &dyn Any).is::<Rationals>() => {
            let solution: Box<dyn Any> = Box::new(exactly(&opening, terms)?);
            Ok(*solution.downcast().expect("the ring is the rationals"))
        }
        Ok(opening) if !ring.is_exact() && ring.magnitude(&ring.one()).is_some() => {
            let known = exactly(&opening, terms.min(ROUNDED)).unwrap_or_else(|_| opening.known.clone());
            after(ring, problem, Opening { known, roots: opening.roots.clone() }, terms)
        }
        Ok(opening) => after(ring, problem, opening, terms),
        Err(error) if (ring as &dyn Any).is::<Rationals>() => Err(error),
        Err(error) => unaided(ring, problem, terms).map_err(|own| match error.kind() {
            ErrorKind::Constant | ErrorKind::Parameter | ErrorKind::Limit => own,
            _ => error,
        }),
    }
}

/// The rest of a solution over the rationals.
struct Exactly<'a> {
    problem: &'a Problem<'a>,
    opening: &'a Opening,
}

impl Exactly<'_> {
    fn silent(&self) -> Problem<'_> {
        Problem { progress: None, ..*self.problem }
    }
}

impl Task for Exactly<'_> {
    fn directly(&self, terms: usize) -> Result<Known<Rationals>, Error> {
        let setting = Setting::new(&Rationals, &self.silent(), Vec::new())?;
        Ok(truncated(open(&setting, self.opening.known.clone(), terms)?.known, terms))
    }

    fn image(
        &self,
        ring: &Zp,
        _: &impl Fn(&Rational) -> Option<u64>,
        _: Quotes,
        terms: usize,
    ) -> Option<Result<Known<Zp>, Error>> {
        // A refusal that quotes the prime is left to the fractions to explain.
        Some(after(ring, &self.silent(), self.opening.clone(), terms).map_err(|error| match error.kind() {
            ErrorKind::NoSeries | ErrorKind::InitialValues => refusals::vanishes(ring, "a divisor"),
            _ => error,
        }))
    }

    fn recurrence(&self, _: usize) -> Option<Recurrence<Rational>> {
        None
    }

    fn is_linear_recurrence(&self) -> bool {
        false
    }

    fn is_singular(&self) -> bool {
        false
    }

    fn constant_bits(&self) -> usize {
        self.opening.known.iter().flatten().flat_map(|c| Rationals.bits(c)).fold(0, usize::max)
    }

    fn elements(&self, terms: usize) -> f64 {
        (terms * self.opening.known.len()) as f64
    }

    fn progress(&self) -> Option<&Progress> {
        self.problem.progress
    }
}
