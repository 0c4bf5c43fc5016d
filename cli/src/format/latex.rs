//! `--format latex`.

use std::io::{self, Write};

use odeseries::internals::notation::Notation;
use odeseries::internals::{Ending, Terms};
use odeseries::{Ring, Series};
use odeseries_compiler::syntax::greek_name;

use super::point;

/// With `egf`, each power stands over its factorial, so that the formula is still the solution.
pub fn write<R: Ring>(output: &mut impl Write, series: &Series<R>, variable: &str, egf: bool) -> io::Result<()> {
    let (notation, ending) = (Notation::Latex, if egf { Ending::Exponential } else { Ending::Series });
    let base = &notation.distance(&name(variable), &point(series));
    writeln!(output, "{}", Terms { ring: series.ring(), coefficients: series.coefficients(), base, notation, ending })
}

/// A name never becomes a command, unless it is a Greek letter. The lexer admits only letters, digits and `_`.
fn name(name: &str) -> String {
    match greek(name) {
        Some(letter) => format!("\\{letter}"),
        None if name.len() == 1 && name != "_" => name.to_owned(),
        None => format!("\\mathit{{{}}}", name.chars().map(letter).collect::<String>()),
    }
}

/// pdfLaTeX has no Unicode Greek at all, and other letters beyond ASCII only in text mode.
fn letter(letter: char) -> String {
    match greek(&letter.to_string()) {
        Some(command) => format!("{{\\{command}}}"),
        None if letter == '_' => "\\_".into(),
        None if letter.is_ascii() => letter.into(),
        None => format!("\\textit{{{letter}}}"),
    }
}

/// LaTeX has commands for a few letters that the equation language has no word for.
fn greek(name: &str) -> Option<&'static str> {
    let others = [("Δ", "Delta"), ("Ξ", "Xi"), ("Π", "Pi"), ("Σ", "Sigma"), ("Υ", "Upsilon"), ("ς", "varsigma")];
    greek_name(name).or_else(|| others.into_iter().find(|&(letter, _)| letter == name).map(|(_, command)| command))
}
