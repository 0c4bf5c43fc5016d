//! `--format json`.

use std::io::{self, Write};

use odeseries::Ring;
use odeseries::internals::Inspect;
use serde_json::json;

use super::{Solution, each_number, point};

/// Streams the coefficients, since a document of them all would be several times their size.
pub fn write<R: Ring>(output: &mut impl Write, solution: &Solution<R>) -> io::Result<()> {
    let first = &solution.unknowns[0].1;
    let modulus = first.ring().characteristic().map(|p| p.to_string()).or(solution.modulus.map(ToString::to_string));
    let ring = match (&modulus, first.ring().is_exact()) {
        (Some(_), _) => "modular",
        (None, true) => "rationals",
        (None, false) => "floats",
    };
    output.write_all(b"{")?;
    for (key, value) in [
        ("ring", json!(ring)),
        ("modulus", json!(modulus)),
        ("variable", json!(solution.variable)),
        ("point", json!(point(first))),
        ("terms", json!(first.len())),
        ("egf", json!(solution.egf)),
    ] {
        write!(output, "\"{key}\":{value},")?;
    }
    output.write_all(b"\"unknowns\":[")?;
    let comma = |place: usize| if place == 0 { "" } else { "," };
    for (place, (name, series)) in solution.unknowns.iter().enumerate() {
        write!(output, "{}{{\"name\":{},\"coefficients\":[", comma(place), json!(name))?;
        // No number has a character that needs an escape.
        each_number(series, |degree, number| write!(output, "{}\"{number}\"", comma(degree)))?;
        output.write_all(b"]}")?;
    }
    output.write_all(b"]}\n")
}
