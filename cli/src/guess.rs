//! `odeseries guess`.

use std::io::Write;
use std::path::PathBuf;

use odeseries::algebra::{Guess, guess, guess_recurrence};
use odeseries::internals::planned;
use odeseries::{Ode, Ring, Series, Value};
use odeseries_compiler::{Form, syntax};

use crate::failure::Failure;
use crate::ring::{Choice, Task};
use crate::{coefficients, egf, output, progress};

/// The most initial values that are printed.
const MOST_VALUES: usize = 64;
/// More than [`MOST_VALUES`], so that no further value can help once this many terms are right.
const TRIAL: usize = 80;

#[derive(clap::Args)]
#[command(mut_arg("float", |float| float.hide(true)))]
pub struct Arguments {
    /// The terms: one a line, separated by commas, an OEIS b-file, or a two-column CSV; - is standard input
    #[arg(short, long, value_name = "FILE")]
    file: PathBuf,
    #[command(flatten)]
    ring: Choice,
    /// Divide term k by k!, to guess the exponential generating function
    #[arg(long)]
    egf: bool,
    /// Find a linear recurrence of the terms, with polynomial coefficients
    #[arg(long)]
    recurrence: bool,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    arguments.ring.run(arguments)
}

impl Task for Arguments {
    fn run<R: Ring>(&self, ring: &R) -> Result<(), Failure> {
        if !ring.is_exact() {
            return Err(Failure::new("guessing needs exact arithmetic", "leave out --float"));
        }
        let (terms, point) = coefficients::read(&self.file, ring, self.egf)?;
        let (len, values) = (terms.len(), Value::series(terms.into_iter().map(|term| term.value)));
        let y = Ode::parse_with("y = terms", [("terms", values)])?.solve(ring, len)?;
        point.compare(&y);
        let y = if self.egf { egf::over_factorials(&y)? } else { y };

        let mut passed_over = None;
        let accept = |guess: Guess<R>| {
            let complete = completed(&guess, &y).map(|(text, spare)| (guess.kind(), text, spare));
            passed_over.get_or_insert_with(|| guess.to_string());
            complete
        };
        let found = progress::during("guessing", None, || {
            if self.recurrence { guess_recurrence(&y, accept) } else { guess(&y, accept) }
        });
        let (kind, text, spare) = found.map_err(|searched| {
            let other = match (self.recurrence, self.egf) {
                (true, _) => "try without --recurrence",
                (_, true) => "try without --egf",
                _ => "try --egf",
            };
            let note = passed_over.map(|text| format!("; passed over {text}, from which solve cannot get the terms"));
            Failure::new(format!("{searched}{}", note.unwrap_or_default()), &format!("give more terms, or {other}"))
        })?;
        output::note(&format!("guess: {kind}; {spare} spare terms agreed"));
        output::print(|output| writeln!(output, "{text}"))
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
