//! `odeseries solve`.

use std::path::PathBuf;

use odeseries::Ring;
use odeseries_compiler::syntax::Length;

use crate::failure::Failure;
use crate::format::{Format, Solution};
use crate::input::Input;
use crate::parameters::Settings;
use crate::plot::Plot;
use crate::ring::{Choice, Task};
use crate::{check, egf, integer, output};

/// How many terms are printed where nothing says otherwise.
const USUAL_TERMS: usize = 10;

/// How many further terms `--check` asks for. An equation such as `z = y'` ties the last printed
/// coefficient of one unknown to a later one of another.
const LOOK_AHEAD: usize = 8;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// How many terms to compute, as in 20 or 10^6 [default: a pasted script's order, or 10]
    #[arg(short = 'n', value_name = "N", value_parser = integer::terms, allow_negative_numbers = true)]
    terms: Option<usize>,
    #[command(flatten)]
    ring: Choice,
    #[command(flatten)]
    settings: Settings,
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

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    arguments.ring.run(arguments)
}

impl Task for Arguments {
    fn run<R: Ring>(&self, ring: &R) -> Result<(), Failure> {
        let destination = self.plot.as_deref().map(|path| Plot::prepare(ring, path)).transpose()?;
        let (text, parameters) = (self.input.text()?, self.settings.read(ring)?);
        let source = parameters.source(&text)?;
        let (printed, terms) = (self.printed(&source.unknowns)?, self.terms(source.length));
        let solution = parameters.solve(&text, source.clone(), |ode| {
            let ode = ode.method(self.method.into());
            // The further terms need not exist, as modulo a small prime.
            let longer = self.check.then(|| ode.solve_all(ring, terms.saturating_add(LOOK_AHEAD)).ok()).flatten();
            longer.map_or_else(|| ode.solve_all(ring, terms), Ok)
        })?;
        parameters.points.iter().for_each(|point| point.compare(&solution[0]));
        if self.check {
            check::verify(ring, &check::Problem { text: &text, source: &source, parameters: &parameters }, &solution)?;
            output::note("check: the result satisfies the equation and the initial values");
        }

        let name = &source.unknowns[printed.start];
        let plot = destination.map(|to| Plot::new(to, name, &solution[printed.start], terms));
        let mut unknowns = Vec::new();
        for (name, series) in source.unknowns.iter().zip(solution).skip(printed.start).take(printed.len()) {
            let series = if series.len() > terms { series.truncated(terms) } else { series };
            unknowns.push((name.as_str(), if self.egf { egf::times_factorials(&series)? } else { series }));
        }
        let solution = Solution { unknowns, variable: &source.variable, egf: self.egf };
        output::print(|output| self.format.write(output, &solution))?;
        plot.map_or(Ok(()), |plot| plot.save())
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
