//! `odeseries solve`.

use std::io::Write;
use std::path::PathBuf;

use odeseries::Ring;
use odeseries::general::General;
use odeseries::internals::each_text;
use odeseries_compiler::syntax;
use odeseries_front::format::{self, Format};
use odeseries_front::solve::{self, Options, Wanted};
use odeseries_front::{Failure, Numbers, Problem, each, general};

use crate::input::Input;
use crate::integer;
use crate::output::{self, Terminal};
use crate::plot::Plot;
use crate::ring::Choice;
use crate::settings::Settings;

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
    let numbers = arguments.digits.map_or_else(|| arguments.ring.numbers(), Numbers::Digits);
    match arguments.term {
        _ if arguments.general => arguments.print_general(&numbers),
        Some(index) => arguments.print_term(&numbers, index),
        None => arguments.print_series(&numbers),
    }
}

impl Arguments {
    fn problem(&self) -> Result<Problem, Failure> {
        let symbols = (self.general || self.algebraic || !self.symbols.is_empty()).then(|| self.symbols.clone());
        Problem::read(self.input.text()?, self.settings.read(symbols)?, &Terminal)
    }

    fn options(&self) -> Options {
        let usual = if self.format.holds_many() { Wanted::All } else { Wanted::First };
        let wanted = self.unknown.clone().map_or(usual, Wanted::Named);
        Options { wanted, egf: self.egf, method: self.method.into(), check: self.check, plot: self.plot.is_some() }
    }

    fn note_check(&self) {
        if self.check {
            output::note("check: the result satisfies the equation and the initial values");
        }
    }

    fn print_series(&self, numbers: &Numbers) -> Result<(), Failure> {
        if self.plot.is_some() && matches!(numbers, Numbers::Modulo(_)) {
            let help = "leave out --mod to plot over the rationals, or give --float in its place";
            return Err(Failure::new("--plot needs real numbers, and residues have no size", help));
        }
        let destination = self.plot.as_deref().map(Plot::prepare).transpose()?;
        let answer = solve::series(&self.problem()?, numbers, self.terms, &self.options(), &Terminal)?;
        self.note_check();
        output::print(|output| self.format.write(output, &answer.solution))?;
        let Some((destination, drawn)) = destination.zip(answer.drawn) else { return Ok(()) };
        let name = each!(&answer.solution, solution => &solution.unknowns[0].0);
        each!(&drawn, series => Plot::new(destination, name, series)).save()
    }

    fn print_term(&self, numbers: &Numbers, index: usize) -> Result<(), Failure> {
        let term = solve::term(&self.problem()?, numbers, index, &self.options(), &Terminal)?;
        self.note_check();
        output::print(
            |output| each!(term, (ring, term) => each_text(&ring, &[term], |_, text| writeln!(output, "{text}"))),
        )
    }

    fn print_general(&self, numbers: &Numbers) -> Result<(), Failure> {
        if matches!(self.format, Format::List | Format::Bfile) {
            return Err(Failure::usage("a general solution is more than a list", "use --format text, latex or json"));
        }
        let options = general::Options { terms: self.terms, about: self.about.clone(), check: self.check };
        let answer = general::solve(&self.problem()?, numbers, &options, &Terminal)?;
        if let Some(terms) = answer.checked {
            output::note(&format!("check: {terms} exact terms of each solution satisfy the equation"));
        }
        each!(&answer.general, general => self.write_general(general))
    }

    fn write_general<R: Ring>(&self, general: &General<R>) -> Result<(), Failure> {
        if matches!(self.format, Format::Json) && general.particular().len() > 1 {
            let cause = "the particular solution has summands that grow in different ways, and JSON holds one";
            return Err(Failure::new(cause, "use --format text, or solve for each summand of the right side"));
        }
        output::print(|output| match self.format {
            Format::Json => format::general(output, general),
            Format::Latex => writeln!(output, "{}", general.latex()),
            _ => writeln!(output, "{general}"),
        })
    }
}
