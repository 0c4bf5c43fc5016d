//! All solutions about a point.

use odeseries::Ring;
use odeseries::general::{Equation, Family, General, Point, Symbolic};
use odeseries::internals::Inspect;

use crate::audience::Audience;
use crate::failure::Failure;
use crate::numbers::{Numbers, Task};
use crate::problem::Problem;
use crate::rings::{Any, Offered, Shape};
use crate::solve;

/// Modulo a prime, only so many terms are checked, since the check is exact.
const CHECKED: usize = 64;

pub struct OfGeneral;

impl Shape for OfGeneral {
    type Over<R: Ring> = General<R>;
}

pub struct Options {
    pub terms: Option<usize>,
    /// A formula for the point, or a word for infinity.
    pub about: Option<String>,
    pub check: bool,
}

pub struct Answer {
    pub general: Any<OfGeneral>,
    /// How many terms of each solution have been checked.
    pub checked: Option<usize>,
}

/// The solutions of a problem that has been read with a list of symbols.
pub fn solve(
    problem: &Problem,
    numbers: &Numbers,
    options: &Options,
    audience: &dyn Audience,
) -> Result<Answer, Failure> {
    let (Problem { text, parameters, source, .. }, field) = (problem, Symbolic::new());
    parameters.files().for_each(|file| file.caveats(&field, false, audience));
    let mut equation = Equation::of_source(source, field.clone(), parameters.values_in(&field, source))
        .map_err(|error| Failure::syntax(error, text))?;
    if let Some(about) = &options.about {
        equation = equation.about(point(about, problem, &field)?);
    }
    let terms = solve::length(problem, options.terms, audience);
    let job = Job { problem, equation, terms, check: options.check, audience };
    if matches!(numbers, Numbers::Exact) { job.run(&field) } else { numbers.run(&job) }
}

fn point(text: &str, problem: &Problem, field: &Symbolic) -> Result<Point, Failure> {
    let word = text.trim().trim_start_matches('+');
    if ["infinity", "inf", "oo", "∞"].iter().any(|infinity| infinity.eq_ignore_ascii_case(word)) {
        return Ok(Point::Infinity);
    }
    let value = Problem::constant(field, problem.parameters.symbols.as_deref(), text);
    value.map(|value| Point::At(value.into())).ok_or_else(|| {
        Failure::usage(format!("`{text}` is not a point"), "give --about a number such as 3/2, a symbol, or infinity")
    })
}

struct Job<'a> {
    problem: &'a Problem,
    equation: Equation,
    terms: usize,
    check: bool,
    audience: &'a dyn Audience,
}

impl Task for Job<'_> {
    type Output = Answer;

    fn run<R: Offered>(&self, ring: &R) -> Result<Answer, Failure> {
        let general = self.audience.during("solving", None, || self.equation.solve_in(ring, self.terms))?;
        let most = if ring.characteristic().is_some() { CHECKED } else { usize::MAX };
        let checked = self.check.then(|| self.check(self.terms.min(most))).transpose()?;
        self.note(&general);
        Ok(Answer { general: R::wrap::<OfGeneral>(general), checked })
    }
}

impl Job<'_> {
    fn check(&self, terms: usize) -> Result<usize, Failure> {
        match self.audience.during("checking", None, || self.equation.check(terms)) {
            Ok(true) => Ok(terms),
            Ok(false) => Err(Failure::new("the check failed", "this is a bug in odeseries: please report the command")),
            Err(error) => {
                Err(Failure::from(error)
                    .reworded("cannot check the result: ", "ask for more terms, or leave out --check"))
            }
        }
    }

    fn note<R: Ring>(&self, general: &General<R>) {
        solve::note_assumptions(general.assumptions(), self.audience);
        let source = &self.problem.source;
        if general.family() == Family::Branches
            && general.constants() + source.conditions.len() + source.leading.len() < source.order()
        {
            self.audience.note(
                "there are fewer constants than the order; a leading term, as in y ~ 1/x^2, may select other solutions"
                    .into(),
            );
        }
    }
}
