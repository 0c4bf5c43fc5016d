//! `odeseries solve`.

mod general;
mod modular;
mod reading;
mod settled;

use std::any::Any;
use std::cell::Cell;
use std::io::Write;
use std::path::PathBuf;

use odeseries::general::Symbolic;
use odeseries::internals::Inspect;
use odeseries::{Floats, Rational, Rationals, Ring};
use odeseries_compiler::syntax::{self, Length};

use crate::failure::Failure;
use crate::format::Format;
use crate::input::Input;
use crate::parameters::{Parameters, Settings};
use crate::plot::Plot;
use crate::ring::{Choice, Task};
use crate::{integer, output};
use reading::Reading;

/// How many terms are printed where nothing says otherwise.
const USUAL_TERMS: usize = 10;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// How many terms to compute, as in 20 or 10^6 [default: a pasted script's order, or 10]
    #[arg(short = 'n', value_name = "N", value_parser = integer::terms, allow_negative_numbers = true)]
    terms: Option<usize>,
    /// Print only the coefficient of this index; a recurrence or a linear equation skips the earlier ones
    #[arg(long, value_name = "N", value_parser = integer::index, conflicts_with_all = ["terms", "format", "plot"])]
    term: Option<usize>,
    #[command(flatten)]
    ring: Choice,
    /// Compute floats with so many settled digits
    #[arg(long, value_name = "D", value_parser = integer::terms, conflicts_with_all = ["modulus", "float", "general", "symbols", "algebraic"])]
    digits: Option<usize>,
    #[command(flatten)]
    settings: Settings,
    /// Print all solutions, with poles, logarithms, fractional powers and free constants
    #[arg(long, conflicts_with_all = ["term", "egf", "plot", "method", "unknown"])]
    general: bool,
    /// The point of the general solution, as in 3/2 or infinity [default: that of the initial values, or 0]
    #[arg(long, value_name = "POINT", requires = "general", allow_hyphen_values = true)]
    about: Option<String>,
    /// Keep these names as letters, as in a,b
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = symbol, conflicts_with_all = ["modulus", "float", "plot"])]
    symbols: Vec<String>,
    /// Compute with exact algebraic numbers, such as I, sqrt(13) and 30^(1/3)
    #[arg(long, conflicts_with_all = ["modulus", "float", "plot"])]
    algebraic: bool,
    /// Print only this unknown [default: all in text and json, else the first]
    #[arg(long, value_name = "NAME")]
    unknown: Option<String>,
    /// Multiply coefficient k by k!
    #[arg(long)]
    egf: bool,
    /// How to print the solution
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// How to compute it; every method that applies gives the same series
    #[arg(long, value_enum, default_value_t = Method::Auto)]
    method: Method,
    /// Substitute the result back into the equation, by independent code
    #[arg(long)]
    check: bool,
    /// Also draw partial sums and the growth of the coefficients, and estimate the radius of convergence
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// Whichever is fastest
    Auto,
    /// Newton's iteration, for one regular first-order equation in an exact ring
    Newton,
    /// Recurrences in quadratic time, for any equation and ring
    Taylor,
    /// Recurrences with relaxed products, for any equation in an exact ring
    Relaxed,
}

impl From<Method> for odeseries::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Auto => Self::Auto,
            Method::Newton => Self::Newton,
            Method::Taylor => Self::Taylor,
            Method::Relaxed => Self::Relaxed,
        }
    }
}

fn symbol(text: &str) -> Result<String, &'static str> {
    Some(text.trim())
        .filter(|name| syntax::is_name(name))
        .map(Into::into)
        .ok_or("give names with commas between them, as in a,b")
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    if arguments.general {
        return general::run(arguments);
    }
    let job = Job { arguments, text: arguments.input.text()?, has_field: Cell::new(false) };
    if let Some(digits) = arguments.digits {
        return job.run_to(digits);
    }
    if arguments.algebraic || !arguments.symbols.is_empty() {
        let field = Symbolic::new();
        return job.run(&field).map(|()| general::note_assumptions(&field.assumptions()));
    }
    match (arguments.ring.run(&job), arguments.ring.modulus()) {
        (Err(failure), Some(modulus)) if modular::may_help(&failure) || !job.has_field.get() => {
            job.reduce(&modulus, job.has_field.get().then_some(failure))
        }
        (outcome, _) => outcome,
    }
}

struct Job<'a> {
    arguments: &'a Arguments,
    text: String,
    /// Whether the ring that was asked for exists.
    has_field: Cell<bool>,
}

impl Task for Job<'_> {
    fn run<R: Ring>(&self, ring: &R) -> Result<(), Failure> {
        self.has_field.set(true);
        let destination = self.arguments.plot.as_deref().map(|path| Plot::prepare(ring, path)).transpose()?;
        let reading = self.read(ring)?;
        if let Some(index) = self.arguments.term {
            return print_term(ring, &reading.term(ring, index)?);
        }
        let (terms, first) = (self.arguments.terms(reading.source.length), reading.printed.start);
        let solution = reading.solve(ring, terms)?;
        let plot = destination.map(|to| Plot::new(to, &reading.source.unknowns[first], &solution[first], terms));
        reading.print(reading.shown(solution, terms)?, None)?;
        plot.map_or(Ok(()), |plot| plot.save())
    }
}

fn print_term<R: Ring>(ring: &R, term: &R::Element) -> Result<(), Failure> {
    let mut text = String::new();
    ring.write(term, &mut text);
    output::print(|output| writeln!(output, "{text}"))
}

impl Job<'_> {
    fn read(&self, ring: &impl Ring) -> Result<Reading<'_>, Failure> {
        let (arguments, field) = (self.arguments, (ring as &dyn Any).downcast_ref().cloned());
        let parameters = Parameters { field, symbols: &arguments.symbols, ..arguments.settings.read(ring)? };
        let source = parameters.source(&self.text)?;
        Ok(Reading { arguments, text: &self.text, printed: arguments.printed(&source.unknowns)?, parameters, source })
    }

    /// Prints the solution to so many digits.
    fn run_to(&self, digits: usize) -> Result<(), Failure> {
        let destination = self.arguments.plot.as_deref().map(|path| Plot::prepare(&Floats, path)).transpose()?;
        let reading = self.read(&Floats)?;
        let terms = self.arguments.term.map_or_else(|| self.arguments.terms(reading.source.length), |index| index + 1);
        let ((solution, floats), first) = (reading.solve_to(digits, terms)?, reading.printed.start);
        let plot = destination.map(|to| Plot::new(to, &reading.source.unknowns[first], &floats[first], terms));
        let shown = reading.shown(solution, terms)?;
        match self.arguments.term {
            Some(index) => print_term(shown[0].ring(), &shown[0].coefficients()[index])?,
            None => reading.print(shown, None)?,
        }
        plot.map_or(Ok(()), |plot| plot.save())
    }

    /// Prints the exact solution modulo a number. If that is a prime, its field has had its `own` failure.
    fn reduce(&self, modulus: &Rational, mut own: Option<Failure>) -> Result<(), Failure> {
        if self.arguments.plot.is_some() {
            return Err(Failure::new("residues cannot be drawn", "leave out --mod or --plot"));
        }
        let mut blame = |exact| modular::blame(own.take(), exact);
        let reading = self.read(&Rationals).map_err(&mut blame)?;
        if let Some(index) = self.arguments.term {
            let term = reading.term(&Rationals, index).map_err(blame)?;
            return print_term(&Rationals, &modular::residue(&term, index, modulus)?);
        }
        let mut residues = Vec::new();
        for terms in modular::lengths(self.arguments.terms(reading.source.length), modulus) {
            let exact = reading
                .solve(&Rationals, terms)
                .and_then(|solution| reading.shown(solution, terms))
                .map_err(&mut blame)?;
            residues = exact.iter().map(|series| modular::reduced(series, modulus)).collect::<Result<_, _>>()?;
        }
        reading.print(residues, Some(modulus))
    }
}

impl Arguments {
    /// How many terms to compute. If the text `asked` for another number, a note says so.
    fn terms(&self, asked: Option<Length>) -> usize {
        let terms = self.terms.or(asked.filter(|asked| asked.binding).map(|asked| asked.terms)).unwrap_or(USUAL_TERMS);
        if let Some(Length { terms: asked, .. }) = asked.filter(|asked| asked.terms != terms) {
            output::note(&format!("note: the order in the text is not used; for that order, give -n {asked}"));
        }
        terms
    }

    /// The places of the unknowns to print.
    fn printed(&self, unknowns: &[String]) -> Result<std::ops::Range<usize>, Failure> {
        let Some(wanted) = &self.unknown else {
            return Ok(0..if self.format.holds_many() { unknowns.len() } else { 1 });
        };
        let place = unknowns.iter().position(|name| odeseries_compiler::syntax::same_name(name, wanted));
        place.map(|place| place..place + 1).ok_or_else(|| {
            let help = format!("give --unknown one of: {}", unknowns.join(", "));
            Failure::new(format!("the equation has no unknown `{wanted}`"), &help)
        })
    }
}
