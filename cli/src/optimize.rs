//! `odeseries optimize`.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use odeseries_front::{Failure, file};
use odeseries_optimiser::polynomial::{Effort, Language, Operator, Polynomial, Program, limits};

use crate::output::{self, Terminal};
use crate::progress;

#[derive(clap::Args)]
pub struct Arguments {
    /// Read the polynomial from a file, or for `-` from standard input
    #[arg(short, long)]
    file: PathBuf,
    /// Print a static schedule for this many processors
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u16).range(1..=1024))]
    processors: Option<u16>,
    /// How to print the program
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// The effort: the most rewrites that one search tries
    #[arg(long, value_name = "N", default_value_t = Effort::default().steps)]
    steps: u64,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// One operation a line
    Text,
    /// A Rust function over `f64`
    Rust,
    /// A C function over `double`
    C,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let text = file::text(&arguments.file, limits::TEXT, "give -f a file that holds only the polynomial", &Terminal)?;
    let polynomial = Polynomial::read(&text).map_err(|diagnostic| Failure::at(diagnostic, &text))?;
    let effort = Effort { steps: arguments.steps };
    let program = progress::during("optimising", None, || {
        match arguments.processors.and_then(|count| NonZeroUsize::new(count.into())) {
            Some(processors) => polynomial.schedule(processors, effort),
            None => polynomial.optimise(effort),
        }
    });
    let shown = match arguments.format {
        Format::Text => Some(program.to_string()),
        Format::Rust => program.function(Language::Rust),
        Format::C => program.function(Language::C),
    };
    let shown = shown.ok_or_else(|| Failure::new("a coefficient is too large for a double", "use --format text"))?;
    output::print(|output| output.write_all(shown.as_bytes()))?;
    report(&polynomial, &program);
    Ok(())
}

fn report(polynomial: &Polynomial, program: &Program) {
    let total = program.lines().len();
    let products = program.lines().iter().filter(|line| line.operator == Operator::Multiply).count();
    output::note(&format!("before: {} operations in {} terms", polynomial.expanded_operations(), polynomial.terms()));
    output::note(&format!("after: {total} operations ({products} products, {} sums)", total - products));
    if let Some(last) = program.processors().last() {
        let loads: Vec<_> = program.processors().iter().map(|lines| lines.len().to_string()).collect();
        output::note(&format!("loads: {}; join: {}", loads.join(", "), total - last.end));
    }
}
