//! An equation for a sequence, which `solve` takes back to it.

use odeseries::algebra::{self, Guess, guess_recurrence};
use odeseries::internals::{Centre, planned};
use odeseries::{Ring, Series};
use odeseries_compiler::{Form, syntax};

use crate::audience::Audience;
use crate::coefficients::Given;
use crate::egf;
use crate::failure::Failure;
use crate::numbers::{Numbers, Task};
use crate::rings::Offered;

/// The most initial values that are written.
const MOST_VALUES: usize = 64;
/// More than [`MOST_VALUES`], so that no further value can help once this many terms are right.
const TRIAL: usize = 80;

pub struct Options {
    /// Whether to divide term k by k!.
    pub egf: bool,
    /// Whether to look for a recurrence.
    pub recurrence: bool,
}

pub struct Found {
    /// The equation, with its initial values.
    pub text: String,
    /// Its class, order and degree, in words.
    pub kind: String,
    /// How many terms agreed beyond those that determine it.
    pub spare: usize,
}

pub fn guess(terms: &Given, numbers: &Numbers, options: &Options, audience: &dyn Audience) -> Result<Found, Failure> {
    numbers.run(&Job { terms, options, audience })
}

struct Job<'a> {
    terms: &'a Given,
    options: &'a Options,
    audience: &'a dyn Audience,
}

impl Task for Job<'_> {
    type Output = Found;

    fn run<R: Offered>(&self, ring: &R) -> Result<Found, Failure> {
        let Job { terms: Given { value, provenance }, options: &Options { egf, recurrence }, audience } = *self;
        if !ring.is_exact() {
            return Err(Failure::new("guessing needs exact arithmetic", "leave out --float"));
        }
        provenance.iter().for_each(|file| file.caveats(ring, egf, audience));
        let terms = value.known(ring, &|| "`terms`".into())?.coefficients;
        let y = Series::about(ring, terms, Centre::Usual);
        provenance.iter().for_each(|file| file.compare(&y, audience));
        let y = if egf { egf::over_factorials(&y)? } else { y };

        let mut passed_over = None;
        let accept = |guess: Guess<R>| {
            passed_over.get_or_insert_with(|| guess.to_string());
            completed(&guess, &y).map(|(text, spare)| Found { text, kind: guess.kind().to_string(), spare })
        };
        let found = audience.during("guessing", None, || {
            if recurrence { guess_recurrence(&y, accept) } else { algebra::guess(&y, accept) }
        });
        found.map_err(|searched| {
            let other = match (recurrence, egf) {
                (true, _) => "try without --recurrence",
                (_, true) => "try without --egf",
                _ => "try --egf",
            };
            let note = passed_over.map(|text| format!("; passed over {text}, from which solve cannot get the terms"));
            Failure::new(format!("{searched}{}", note.unwrap_or_default()), &format!("give more terms, or {other}"))
        })
    }
}

/// The equation with enough initial values for `solve` to give `y`, and the terms that are then spare.
fn completed<R: Ring>(guess: &Guess<R>, y: &Series<R>) -> Option<(String, usize)> {
    let counts = (guess.order()..=MOST_VALUES).map_while(|count| Some((count, guess.spare_terms(count)?)));
    counts
        .map(|(count, spare)| (guess.with_initial_values(count), spare))
        .find(|(text, _)| reproduces(text, y, y.len().min(TRIAL)))
        .filter(|(text, _)| reproduces(text, y, y.len()))
}

fn reproduces<R: Ring>(text: &str, y: &Series<R>, len: usize) -> bool {
    let Ok(form) = syntax::parse(text, &[]).and_then(|source| Form::new(text, source)) else { return false };
    planned(form, Vec::new())
        .and_then(|ode| ode.solve(y.ring(), len))
        .is_ok_and(|solution| solution.coefficients() == &y.coefficients()[..len])
}
