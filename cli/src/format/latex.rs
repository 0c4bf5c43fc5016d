//! `--format latex`.

use std::io::{self, Write};

use odeseries::internals::notation::Notation;
use odeseries::internals::{Ending, Terms};
use odeseries::{Ring, Series};
use odeseries_plan::names;

use super::point;

/// With `egf`, each power stands over its factorial, so that the formula is still the solution.
pub fn write<R: Ring>(output: &mut impl Write, series: &Series<R>, variable: &str, egf: bool) -> io::Result<()> {
    let (notation, ending) = (Notation::Latex, if egf { Ending::Exponential } else { Ending::Series });
    let base = &notation.distance(&names::latex(variable), &point(series));
    writeln!(output, "{}", Terms { ring: series.ring(), coefficients: series.coefficients(), base, notation, ending })
}
