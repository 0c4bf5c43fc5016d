//! `--format latex`.

use std::io::{self, Write};

use odeseries::internals::notation::Notation;
use odeseries::internals::{Ending, Terms};
use odeseries::{Ring, Series};
use odeseries_plan::names;

use super::point;

/// What the powers are of.
pub fn base<R: Ring>(series: &Series<R>, variable: &str) -> String {
    Notation::Latex.distance(&names::latex(variable), &point(series))
}

/// With `egf`, each power stands over its factorial, so that the formula is still the solution.
pub fn write<R: Ring>(output: &mut impl Write, series: &Series<R>, variable: &str, egf: bool) -> io::Result<()> {
    let (notation, ending) = (Notation::Latex, if egf { Ending::Exponential } else { Ending::Series });
    let base = &base(series, variable);
    writeln!(output, "{}", Terms { ring: series.ring(), coefficients: series.coefficients(), base, notation, ending })
}
