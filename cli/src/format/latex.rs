//! `--format latex`.

use std::io::{self, Write};

use odeseries::{Ring, Series};
use odeseries_compiler::syntax::greek_name;

use super::{each_number, point};

/// With `egf`, each power stands over its factorial, so that the formula is still the solution.
pub fn write<R: Ring>(output: &mut impl Write, series: &Series<R>, variable: &str, egf: bool) -> io::Result<()> {
    let base = match signed(&point(series, variable)) {
        (_, "0") => name(variable),
        (negative, size) => {
            format!("\\left({} {} {}\\right)", name(variable), if negative { '+' } else { '-' }, number(size))
        }
    };
    let power = |degree: usize| match degree {
        0 => "1".to_owned(),
        1 => base.clone(),
        _ => format!("{base}^{{{degree}}}"),
    };
    let mut first = true;
    each_number(series, |degree, text| {
        let (negative, size) = signed(text);
        if size == "0" {
            return Ok(());
        }
        let sign = [["", "-"], [" + ", " - "]][usize::from(!first)][usize::from(negative)];
        first = false;
        let monomial =
            if egf && degree > 1 { format!("\\frac{{{}}}{{{degree}!}}", power(degree)) } else { power(degree) };
        match (size, degree) {
            ("1", _) => write!(output, "{sign}{monomial}"),
            (_, 0) => write!(output, "{sign}{}", number(size)),
            _ => write!(output, "{sign}{} {monomial}", number(size)),
        }
    })?;
    writeln!(output, "{}O\\left({}\\right)", if first { "" } else { " + " }, power(series.len()))
}

fn signed(text: &str) -> (bool, &str) {
    text.strip_prefix('-').map_or((false, text), |size| (true, size))
}

fn number(size: &str) -> String {
    match (size.split_once('/'), size.split_once('e')) {
        (Some((numerator, denominator)), _) => format!("\\frac{{{numerator}}}{{{denominator}}}"),
        (_, Some((mantissa, exponent))) => format!("{mantissa} \\cdot 10^{{{exponent}}}"),
        _ => size.to_owned(),
    }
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
