//! `solve --general`.

use std::io::Write;

use odeseries::general::{Equation, Exact, Family, General, Point, Symbolic};
use odeseries::internals::Inspect;
use odeseries::{Rationals, Ring};
use odeseries_compiler::syntax::Source;

use super::Arguments;
use crate::failure::Failure;
use crate::format::{self, Format};
use crate::parameters::Parameters;
use crate::ring::Task;
use crate::{output, progress};

/// Modulo a prime, only so many terms are checked, since the check is exact.
const CHECKED: usize = 64;

struct Job<'a> {
    arguments: &'a Arguments,
    source: Source,
    equation: Equation,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    if matches!(arguments.format, Format::List | Format::Bfile) {
        return Err(Failure::usage("a general solution is more than a list", "use --format text, latex or json"));
    }
    let (text, field) = (arguments.input.text()?, Symbolic::new());
    let parameters =
        Parameters { field: Some(field.clone()), symbols: &arguments.symbols, ..arguments.settings.read(&Rationals)? };
    let source = parameters.source(&text)?;
    let mut equation = Equation::of_source(&source, field.clone(), parameters.values(&source))
        .map_err(|error| Failure::at(error, &text))?;
    if let Some(about) = &arguments.about {
        equation = equation.about(point(about, &parameters, &field)?);
    }
    let job = Job { arguments, source, equation };
    if arguments.ring.is_default() { job.run(&field) } else { arguments.ring.run(&job) }
}

/// The value of `--about`.
fn point(text: &str, parameters: &Parameters, field: &Symbolic) -> Result<Point, Failure> {
    if ["infinity", "inf", "oo", "∞"].iter().any(|word| word.eq_ignore_ascii_case(text.trim().trim_start_matches('+')))
    {
        return Ok(Point::Infinity);
    }
    parameters.constant(field, text).map(|value| Point::At(value.into())).ok_or_else(|| {
        Failure::usage(format!("`{text}` is not a point"), "give --about a number such as 3/2, a symbol, or infinity")
    })
}

pub fn note_assumptions(assumptions: &[Exact]) {
    if !assumptions.is_empty() {
        let list: Vec<_> = assumptions.iter().map(ToString::to_string).collect();
        output::note(&format!("note: assumed not to vanish: {}", list.join(", ")));
    }
}

impl Task for Job<'_> {
    fn run<R: Ring>(&self, ring: &R) -> Result<(), Failure> {
        let terms = self.arguments.terms(self.source.length);
        let general = progress::during("solving", None, || self.equation.solve_in(ring, terms))?;
        if matches!(self.arguments.format, Format::Json) && general.particular().len() > 1 {
            let cause = "the particular solution has summands that grow in different ways, and JSON holds one";
            return Err(Failure::new(cause, "use --format text, or solve for each summand of the right side"));
        }
        if self.arguments.check {
            self.check(if ring.characteristic().is_some() { terms.min(CHECKED) } else { terms })?;
        }
        self.note(&general);
        output::print(|output| match self.arguments.format {
            Format::Json => format::general(output, &general),
            Format::Latex => writeln!(output, "{}", general.latex()),
            _ => writeln!(output, "{general}"),
        })
    }
}

impl Job<'_> {
    fn check(&self, terms: usize) -> Result<(), Failure> {
        let outcome = progress::during("checking", None, || self.equation.check(terms));
        if !outcome.map_err(|error| {
            Failure::from(error).reworded("cannot check the result: ", "ask for more terms, or leave out --check")
        })? {
            return Err(Failure::new("the check failed", "this is a bug in odeseries: please report the command"));
        }
        output::note(&format!("check: {terms} exact terms of each solution satisfy the equation"));
        Ok(())
    }

    fn note<R: Ring>(&self, general: &General<R>) {
        note_assumptions(general.assumptions());
        if general.family() == Family::Branches
            && general.constants() + self.source.conditions.len() + self.source.leading.len() < self.source.order()
        {
            output::note(
                "note: there are fewer constants than the order; a leading term, as in y ~ 1/x^2, may select other solutions",
            );
        }
    }
}
