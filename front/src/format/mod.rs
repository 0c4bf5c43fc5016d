//! The ways to print a solution.

mod json;
pub mod latex;

use std::io::{self, Write};

pub use json::general;
use odeseries::internals::{each_text, point_text};
use odeseries::{Rational, Ring, Series};

use crate::rings::{Any, Shape};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// Each unknown as a series
    Text,
    /// One coefficient a line
    List,
    /// One object, with the numbers as strings
    Json,
    /// An index and a coefficient a line, as in the OEIS
    Bfile,
    /// The series as a formula
    Latex,
}

/// What is to be printed.
pub struct Solution<R: Ring> {
    /// At least one, with its name.
    pub unknowns: Vec<(String, Series<R>)>,
    pub variable: String,
    /// Whether coefficient k has been multiplied by k!.
    pub egf: bool,
    /// The modulus of which whole numbers are the residues.
    pub modulus: Option<Rational>,
}

pub struct OfSolution;

impl Shape for OfSolution {
    type Over<R: Ring> = Solution<R>;
}

impl Format {
    /// Whether it can show more than one unknown.
    pub fn holds_many(self) -> bool {
        matches!(self, Self::Text | Self::Json)
    }

    pub fn write(self, mut output: &mut dyn Write, solution: &Any<OfSolution>) -> io::Result<()> {
        crate::each!(solution, solution => self.write_over(&mut output, solution))
    }

    fn write_over<R: Ring>(self, output: &mut impl Write, solution: &Solution<R>) -> io::Result<()> {
        let first = &solution.unknowns[0].1;
        match self {
            Self::Text if solution.unknowns.len() == 1 => writeln!(output, "{first}"),
            Self::Text => solution.unknowns.iter().try_for_each(|(name, series)| writeln!(output, "{name} = {series}")),
            Self::List => each_number(first, |_, number| writeln!(output, "{number}")),
            Self::Bfile => each_number(first, |degree, number| writeln!(output, "{degree} {number}")),
            Self::Json => json::write(output, solution),
            Self::Latex => latex::write(output, first, &solution.variable, solution.egf),
        }
    }
}

/// Hands over each degree and the text of its coefficient.
fn each_number<R: Ring>(series: &Series<R>, take: impl FnMut(usize, &str) -> io::Result<()>) -> io::Result<()> {
    each_text(series.ring(), series.coefficients(), take)
}

/// The text of the expansion point.
fn point<R: Ring>(series: &Series<R>) -> String {
    point_text(series.ring(), &series.point().unwrap_or_else(|| series.ring().zero()))
}
