//! `odeseries explain`.

use std::io::Write;

use crate::failure::Failure;
use crate::input::Input;
use crate::output;
use crate::parameters::{Settings, compile};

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
    let text = arguments.input.text()?;
    let source = arguments.settings.read(&odeseries::Rationals)?.source(&text)?;
    let plan = compile(&text, source)?.checked().map_err(|objection| Failure::at(objection, &text))?;
    let shown = match arguments.format {
        Format::Text => plan.explain(),
        Format::Dot => plan.dot(),
        Format::Rust => plan.rust(),
    };
    output::print(|output| writeln!(output, "{}", shown.trim_end()))
}
