//! `--format json`.

use std::io::{self, Write};

use odeseries::Ring;
use odeseries::general::{Expansion, General, Point};
use odeseries::internals::{Inspect, each_text};
use serde_json::json;

use super::{Solution, each_number, point};
use crate::rings::is_rational;

/// Streams the coefficients, since a document of them all would be several times their size.
pub fn write<R: Ring>(output: &mut impl Write, solution: &Solution<R>) -> io::Result<()> {
    let first = &solution.unknowns[0].1;
    let modulus =
        first.ring().characteristic().map(|p| p.to_string()).or(solution.modulus.as_ref().map(ToString::to_string));
    let ring = match (&modulus, first.ring().is_exact()) {
        (Some(_), _) => "modular",
        (None, true) if is_rational(first.ring()) => "rationals",
        (None, true) => "symbolic",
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

/// A general solution. In a system, each object also names its unknown.
pub fn general<R: Ring>(output: &mut impl Write, general: &General<R>) -> io::Result<()> {
    let point = if let Point::At(point) = general.point() { point.to_string() } else { "infinity".into() };
    write!(output, "{{\"variable\":{},\"point\":{},\"particular\":", json!(general.variable()), json!(point))?;
    let name = |y: &Expansion<R>| general.unknowns().get(y.unknown()).filter(|_| general.unknowns().len() > 1);
    match general.particular().first() {
        Some(y) => expansion(output, y, None)?,
        None => output.write_all(b"null")?,
    }
    output.write_all(b",\"solutions\":[")?;
    for (place, y) in general.solutions().iter().enumerate() {
        output.write_all(if place == 0 { b"" } else { b"," })?;
        expansion(output, y, name(y))?;
    }
    writeln!(
        output,
        "],\"assumptions\":{}}}",
        json!(Vec::from_iter(general.assumptions().iter().map(ToString::to_string)))
    )
}

fn expansion<R: Ring>(output: &mut impl Write, y: &Expansion<R>, unknown: Option<&String>) -> io::Result<()> {
    let list = |output: &mut dyn Write, numbers: &[R::Element]| {
        output.write_all(b"[")?;
        each_text(y.ring(), numbers, |place, number| {
            write!(output, "{}\"{number}\"", if place == 0 { "" } else { "," })
        })?;
        output.write_all(b"]")
    };
    write!(
        output,
        "{{{}\"exponential\":",
        unknown.map_or(String::new(), |name| format!("\"unknown\":{},", json!(name)))
    )?;
    list(output, y.exponential())?;
    let exponent = y.rational_exponent().map_or_else(|| y.exponent().to_string(), ToString::to_string);
    write!(output, ",\"exponent\":\"{exponent}\",\"ramification\":{},\"logs\":[", y.ramification())?;
    for (power, row) in y.logs().iter().enumerate() {
        output.write_all(if power == 0 { b"" } else { b"," })?;
        list(output, row)?;
    }
    output.write_all(b"]}")
}
