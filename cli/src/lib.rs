//! The body of the `odeseries` command. It is a library for the fuzzers and the Python package, and changes with any release.
#![forbid(unsafe_code)]

mod approximate;
mod explain;
mod failure;
pub mod fuzzing;
mod guess;
mod input;
mod integer;
mod integrate;
mod optimize;
mod output;
mod pade;
mod plot;
mod progress;
mod ring;
mod settings;
mod solve;

use std::ffi::OsString;
use std::io::Write;

use clap::{CommandFactory, Parser};
use odeseries::internals::{Budgeted, available};
use odeseries_front::Failure;

pub use failure::out_of_memory;

/// Power series solutions of differential equations
#[derive(Parser)]
#[command(name = "odeseries", version, after_help = EXAMPLES)]
enum Command {
    /// Print the first terms of the solution
    Solve(solve::Arguments),
    /// Print the values of the solution, by a Taylor integrator
    Integrate(integrate::Arguments),
    /// Print fixed-point code for the solution on an interval, with a proved bound on its rounding
    Approximate(approximate::Arguments),
    /// Show how an equation is compiled: each node's window and kind of product
    Explain(explain::Arguments),
    /// Find an equation for a sequence from its first terms
    Guess(guess::Arguments),
    /// Print a short straight-line program for a polynomial in many variables
    Optimize(optimize::Arguments),
    /// Print a Padé approximant of the solution, and in floats its poles
    Pade(pade::Arguments),
    /// Print a script that completes this command in a shell
    Completions { shell: clap_complete::Shell },
}

const EXAMPLES: &str = "\
Examples:
  odeseries solve \"y' = 1 + y^2; y(0) = 0\" -n 12
  odeseries solve \"y'' = -a*sin(y); y(0) = 1; y'(0) = 0\" --set a=9.81 --float
  odeseries solve -f equation.txt --mod 998244353 -n 1000000 --format list --check
  odeseries solve \"y'' = -sin(y); y(0) = 0; y'(0) = 1\" -n 100 --plot pendulum.svg
  odeseries solve \"A(x) = 1 + x*A(x)*A(x^2)\" -n 20
  odeseries solve \"a(n) = a(n-1) + a(n-2); a(0) = 0; a(1) = 1\" --term 10^18 --mod 998244353
  odeseries integrate \"y'' = -sin(y); y(0) = 0; y'(0) = 1\" --to 100 --digits 50
  odeseries approximate \"y' = y; y(0) = 1\" --on 0,1 --error 1e-6 --fraction 28
  odeseries pade \"y' = y; y(0) = 1\" --degrees 3,3
  odeseries guess -f terms.txt | odeseries solve -f - -n 1000
  odeseries optimize -f polynomial.txt --format c
  odeseries explain \"y' = 1 + y^2; y(0) = 0\"";

/// The script is made in memory, since the generator panics if it cannot write.
fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "odeseries", &mut script);
    output::print(|output| output.write_all(&script))
}

fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Integrate(arguments) => integrate::run(&arguments),
        Command::Approximate(arguments) => approximate::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Completions { shell } => completions(shell),
        Command::Pade(arguments) => pade::run(&arguments),
        Command::Guess(arguments) => guess::run(&arguments),
        Command::Optimize(arguments) => optimize::run(&arguments),
    }
}

/// Runs a command line, with `allocator` held to the memory that is available, and returns the exit code.
pub fn main(arguments: impl IntoIterator<Item = OsString>, allocator: &Budgeted) -> u8 {
    let command = Command::parse_from(arguments);
    let outcome = available().map_err(Into::into).and_then(|available| {
        available.inspect(|bytes| allocator.limit(bytes.0 as usize));
        run(command)
    });
    outcome.map_or_else(|refusal| failure::report(&refusal), |()| 0)
}
