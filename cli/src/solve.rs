//! `odeseries solve`.

use std::fmt::Display;
use std::io::{self, Write};

use odeseries::{Ode, Ring, Series, Zp};

use crate::failure::Failure;
use crate::input::Input;
use crate::{check, output};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// How many terms to compute
    #[arg(short = 'n', value_name = "N", default_value_t = 10)]
    terms: usize,
    /// Compute modulo this prime, which must be below 2^64
    #[arg(long = "mod", value_name = "P", value_parser = modulus)]
    modulus: Option<u64>,
    /// How to print the solution
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Substitute the result back into the equation, by independent code
    #[arg(long)]
    check: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Each unknown as a series
    Text,
    /// The first unknown, one coefficient a line
    List,
}

fn modulus(text: &str) -> Result<u64, &'static str> {
    text.parse().map_err(|_| "give a prime below 2^64 in decimal digits, such as 998244353")
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    match arguments.modulus {
        Some(prime) => solve_in(&Zp::new(prime)?, arguments),
        None => Err(Failure::Usage("no ring is given\n  help: name a prime, as in --mod 998244353".into())),
    }
}

fn solve_in<R: Ring>(ring: &R, arguments: &Arguments) -> Result<(), Failure>
where
    R::Element: Display,
{
    let text = arguments.input.text()?;
    // Initial values may fit modulo a prime alone. If they fit nowhere, the error over Q has a caret.
    let (ode, over_rationals) = Ode::parse_in_ring(&text, [])?;
    let solution = ode.solve_all(ring, arguments.terms).map_err(|error| over_rationals.unwrap_or(error))?;
    if arguments.check {
        check::verify(ring, &text, &solution)?;
        output::note("check: the result satisfies the equation and the initial values");
    }
    output::print(|output| write_solution(output, arguments.format, &ode, &solution))
}

fn write_solution<R: Ring>(output: &mut impl Write, format: Format, ode: &Ode, solution: &[Series<R>]) -> io::Result<()>
where
    R::Element: Display,
{
    match (format, solution) {
        (Format::Text, [only]) => writeln!(output, "{only}"),
        (Format::Text, _) => {
            let mut named = ode.unknowns().into_iter().zip(solution);
            named.try_for_each(|(name, series)| writeln!(output, "{name} = {series}"))
        }
        (Format::List, _) => {
            let mut coefficients = solution.iter().take(1).flat_map(Series::coefficients);
            coefficients.try_for_each(|coefficient| writeln!(output, "{coefficient}"))
        }
    }
}
