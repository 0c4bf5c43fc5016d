//! The series of a problem, or one term of it.

mod job;
mod modular;
mod settled;

use odeseries::general::{Exact, Symbolic};
use odeseries::{Method, Rational, Rationals};

use self::job::Job;
pub use self::modular::reduced;
use crate::audience::Audience;
use crate::failure::Failure;
use crate::format::OfSolution;
use crate::numbers::{Numbers, Task};
use crate::problem::Problem;
use crate::rings::{Any, OfElement, OfSeries, Offered};

/// How many terms are computed where nothing says otherwise.
const USUAL_TERMS: usize = 10;

/// The unknowns that are wanted.
#[derive(Clone)]
pub enum Wanted {
    All,
    First,
    Named(String),
}

#[derive(Clone)]
pub struct Options {
    pub wanted: Wanted,
    /// Whether to multiply coefficient k by k!.
    pub egf: bool,
    pub method: Method,
    /// Whether to substitute the result into the text.
    pub check: bool,
    /// Whether the answer is to have a series to draw.
    pub plot: bool,
}

pub struct Answer {
    pub solution: Any<OfSolution>,
    /// The first wanted unknown without any factorials, and in doubles if it has many digits.
    pub drawn: Option<Any<OfSeries>>,
}

/// How many terms to compute. If the text asks for another number, a note says so.
pub(crate) fn length(problem: &Problem, terms: Option<usize>, audience: &dyn Audience) -> usize {
    let asked = problem.source.length;
    let terms = terms.or(asked.filter(|asked| asked.binding).map(|asked| asked.terms)).unwrap_or(USUAL_TERMS);
    if let Some(asked) = asked.filter(|asked| asked.terms != terms) {
        audience.note(format!("the order in the text is not used; for that order, give -n {}", asked.terms));
    }
    terms
}

pub(crate) fn note_assumptions(assumptions: &[Exact], audience: &dyn Audience) {
    if !assumptions.is_empty() {
        let list: Vec<_> = assumptions.iter().map(ToString::to_string).collect();
        audience.note(format!("assumed not to vanish: {}", list.join(", ")));
    }
}

/// The first `terms` terms, or as many as the text asks for.
pub fn series(
    problem: &Problem,
    numbers: &Numbers,
    terms: Option<usize>,
    options: &Options,
    audience: &dyn Audience,
) -> Result<Answer, Failure> {
    let job = Job::new(problem, options, audience)?;
    answer(&job, numbers, &Terms(&job, length(problem, terms, audience)))
}

/// The coefficient of this index in the first unknown that is wanted.
pub fn term(
    problem: &Problem,
    numbers: &Numbers,
    index: usize,
    options: &Options,
    audience: &dyn Audience,
) -> Result<Any<OfElement>, Failure> {
    let job = Job::new(problem, options, audience)?;
    answer(&job, numbers, &Term(&job, index))
}

/// A task that can also be done where there is no field to do it in.
trait Question: Task {
    fn settled(&self, digits: usize) -> Result<Self::Output, Failure>;

    /// The exact answer modulo a number. `blame` rewords a failure over the rationals.
    fn reduced(&self, modulus: &Rational, blame: &dyn Fn(Failure) -> Failure) -> Result<Self::Output, Failure>;
}

fn answer<Q: Question>(job: &Job, numbers: &Numbers, question: &Q) -> Result<Q::Output, Failure> {
    match (numbers, &job.problem.parameters.symbols) {
        (Numbers::Exact, Some(_)) => {
            let field = Symbolic::new();
            question.run(&field).inspect(|_| note_assumptions(&field.assumptions(), job.audience))
        }
        (_, Some(_)) => Err(Failure::usage(
            "symbols and algebraic numbers are always exact",
            "leave out --mod, --float and --digits, or give each name a value",
        )),
        (Numbers::Digits(digits), _) => question.settled(*digits),
        (Numbers::Modulo(modulus), _) => match (numbers.run(question), modulus.value()) {
            (Err(own), Some(value)) if modular::may_help(&own) || !modulus.is_prime() => {
                question.reduced(value, &|exact| modular::blame(modulus.is_prime().then(|| own.clone()), exact))
            }
            (outcome, _) => outcome,
        },
        _ => numbers.run(question),
    }
}

struct Terms<'a>(&'a Job<'a>, usize);

impl Task for Terms<'_> {
    type Output = Answer;

    fn run<R: Offered>(&self, ring: &R) -> Result<Answer, Failure> {
        let &Terms(job, terms) = self;
        let all = job.solve(ring, terms)?;
        let drawn = job.drawn(&all, terms);
        Ok(Answer { solution: job.named(job.shown(all, terms)?, None), drawn })
    }
}

impl Question for Terms<'_> {
    fn settled(&self, digits: usize) -> Result<Answer, Failure> {
        let &Terms(job, terms) = self;
        let (all, floats) = job.solve_to(digits, terms)?;
        Ok(Answer { solution: job.named(job.shown(all, terms)?, None), drawn: job.drawn(&floats, terms) })
    }

    fn reduced(&self, modulus: &Rational, blame: &dyn Fn(Failure) -> Failure) -> Result<Answer, Failure> {
        let (&Terms(job, terms), mut residues) = (self, Vec::new());
        for terms in modular::lengths(terms, modulus) {
            let exact = job.solve(&Rationals, terms).and_then(|all| job.shown(all, terms)).map_err(blame)?;
            residues = exact.iter().map(|series| reduced(series, modulus)).collect::<Result<_, _>>()?;
        }
        Ok(Answer { solution: job.named(residues, Some(modulus)), drawn: None })
    }
}

struct Term<'a>(&'a Job<'a>, usize);

impl Task for Term<'_> {
    type Output = Any<OfElement>;

    fn run<R: Offered>(&self, ring: &R) -> Result<Self::Output, Failure> {
        Ok(R::wrap::<OfElement>((ring.clone(), self.0.term(ring, self.1)?)))
    }
}

impl Question for Term<'_> {
    fn settled(&self, digits: usize) -> Result<Self::Output, Failure> {
        let &Term(job, index) = self;
        let first = job.shown(job.solve_to(digits, index + 1)?.0, index + 1)?.swap_remove(0);
        Ok(Any::Digits((first.ring().clone(), first.coefficients()[index].clone())))
    }

    fn reduced(&self, modulus: &Rational, blame: &dyn Fn(Failure) -> Failure) -> Result<Self::Output, Failure> {
        let exact = self.0.term(&Rationals, self.1).map_err(blame)?;
        Ok(Any::Rationals((Rationals, modular::residue(&exact, self.1, modulus)?)))
    }
}
