//! `odeseries explain`.

use std::io::Write;

use odeseries_front::{Failure, Problem};

use crate::input::Input;
use crate::output::{self, Terminal};
use crate::settings::Settings;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    settings: Settings,
    /// How to show the plan
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// One line for each node
    Text,
    /// A graph for Graphviz
    Dot,
    /// The code that `ode!` expands to
    Rust,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let problem = Problem::read(arguments.input.text()?, arguments.settings.read(None)?, &Terminal)?;
    let plan = problem.form()?.checked().map_err(|objection| Failure::at(objection, &problem.text))?;
    let shown = match arguments.format {
        Format::Text => plan.explain(),
        Format::Dot => plan.dot(),
        Format::Rust => plan.rust(),
    };
    output::print(|output| writeln!(output, "{}", shown.trim_end()))
}
