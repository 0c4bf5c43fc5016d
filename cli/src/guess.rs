//! `odeseries guess`.

use std::io::Write;
use std::path::PathBuf;

use odeseries_front::guess::{Found, Options, guess};
use odeseries_front::{Failure, coefficients};

use crate::output::{self, Terminal};
use crate::ring::Choice;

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
    let Arguments { egf, recurrence, .. } = *arguments;
    let terms = coefficients::read(&arguments.file, &Terminal)?;
    let Found { text, kind, spare } =
        guess(&terms, &arguments.ring.numbers(), &Options { egf, recurrence }, &Terminal)?;
    output::note(&format!("guess: {kind}; {spare} spare terms agreed"));
    output::print(|output| writeln!(output, "{text}"))
}
