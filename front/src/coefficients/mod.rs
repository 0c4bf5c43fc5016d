//! Files of coefficients: whatever `solve` writes, lists as people type them, and tables.

mod json;
mod list;
mod marks;
mod provenance;
mod scanner;
mod series;
mod table;

use std::path::Path;

use odeseries::Value;

pub use self::provenance::Provenance;
use crate::audience::Audience;
use crate::failure::Failure;
use crate::file;

/// The most bytes in a file.
const LONGEST: usize = 1 << 30;
/// The most zeros that a short file may leave out, since each is stored.
const MOST_OMITTED: usize = 1_000_000;

const HELP: &str = "give a file of numbers such as 3, -7/3 or 0.25, one a line or separated by commas, \
                    a table of indices and such numbers, or a series such as 1 + 1/2*x^2 + O(x^3)";

/// A number or a series that is known by its value.
#[derive(Clone)]
pub struct Given {
    pub value: Value,
    /// What its file says of it, if it comes from one.
    pub provenance: Option<Provenance>,
}

/// A number as the file spells it, and its value.
pub struct Coefficient {
    pub text: String,
    pub value: Value,
}

/// A line with something on it, without its comment and its trailing comma.
struct Line<'a> {
    text: &'a str,
    number: usize,
    has_comma: bool,
}

enum Layout {
    Json,
    Series,
    List,
}

/// What a file says about its numbers, which are then not the exact coefficients of powers of the variable.
#[derive(Clone, Default)]
pub struct Origin {
    modulus: Option<String>,
    floats: bool,
    egf: bool,
    /// The expansion point, as `solve` writes it.
    point: Option<String>,
    /// The index of the term that is read as the constant one.
    negative_offset: Option<i64>,
}

/// The series in a file, which has at least one coefficient.
pub fn read(path: &Path, audience: &dyn Audience) -> Result<Given, Failure> {
    let (text, file) = (file::text(path, LONGEST, HELP, audience)?, path.display().to_string());
    let (coefficients, origin) = parse(&text).map_err(|cause| Failure::new(format!("{file}: {cause}"), HELP))?;
    let value = Value::series(coefficients.into_iter().map(|coefficient| coefficient.value));
    Ok(Given { value, provenance: Some(Provenance { file, origin }) })
}

/// The coefficients in the text of a file and what it says of them, or the cause of a refusal.
pub fn parse(text: &str) -> Result<(Vec<Coefficient>, Origin), String> {
    let all = lines(text);
    let (coefficients, origin) = match layout(&all) {
        (Layout::Json, lines) => {
            let document = json::document(text, lines[0].number)?;
            (json::coefficients(&document)?, json::origin(&document))
        }
        (Layout::Series, lines) => (series::coefficients(lines)?, series::origin(lines)),
        (Layout::List, lines) => match table::rows(&all) {
            Some(rows) => table::coefficients(&rows)?,
            None => list::coefficients(lines)?,
        },
    };
    if coefficients.is_empty() { Err("there are no coefficients".into()) } else { Ok((coefficients, origin)) }
}

fn lines(text: &str) -> Vec<Line<'_>> {
    let mut lines = Vec::new();
    for (line, number) in numbered_lines(text) {
        let line = line.split('#').next().unwrap_or_default().trim();
        let text = line.trim_end_matches(|c: char| c == ',' || c.is_whitespace());
        lines.extend((!text.is_empty()).then_some(Line { text, number, has_comma: text.len() < line.len() }));
    }
    lines
}

/// The layout, and the lines after any title.
fn layout<'a>(lines: &'a [Line<'a>]) -> (Layout, &'a [Line<'a>]) {
    let has_title = lines.len() > 1 && is_title(lines[0].text) && !series::starts_with_its_variable(lines);
    let lines = &lines[usize::from(has_title)..];
    let mut marks = lines.iter().flat_map(|line| line.text.chars()).filter(|c| !c.is_whitespace());
    let layout = if (marks.next(), marks.next()) == (Some('{'), Some('"')) {
        Layout::Json
    } else if series::end(lines).is_some() {
        Layout::Series
    } else {
        Layout::List
    };
    (layout, lines)
}

/// A line that is a `//` comment or a fence of Markdown comes out empty.
fn numbered_lines(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let is_aside = |line: &str| ["//", "```"].iter().any(|mark| line.trim_start().starts_with(mark));
    let lines = text.trim_start_matches('\u{feff}').lines().flat_map(|line| line.split('\r'));
    lines.map(move |line| if is_aside(line) { "" } else { line }).zip(1..)
}

/// A title has a word of its own. A line such as `a(0) = 1` or `x, 1, 2` is a mistake to report.
fn is_title(line: &str) -> bool {
    let word = line.split([' ', '\t', ',', ':']).next().unwrap_or_default();
    word.starts_with(char::is_alphabetic)
        && !line.contains('=')
        && word.parse::<f64>().is_err()
        && !line.split(',').skip(1).any(|field| Coefficient::new(field).is_ok())
}

impl Coefficient {
    fn new(field: &str) -> Result<Self, String> {
        let text = field.trim().replace('−', "-");
        match text.parse() {
            Ok(value) => Ok(Self { text, value }),
            Err(_) => Err(format!("`{}` is not a number", excerpt(&text))),
        }
    }

    fn zero() -> Self {
        Self { text: "0".into(), value: 0.into() }
    }
}

impl Line<'_> {
    fn fault(&self, cause: impl std::fmt::Display) -> String {
        format!("line {}: {cause}", self.number)
    }
}

/// The start of a text, fit for a message.
fn excerpt(text: &str) -> String {
    let shown = |c: char| if c == '\\' { c.to_string() } else { c.escape_debug().to_string() };
    text.chars().take(40).map(shown).chain(text.chars().nth(40).map(|_| "…".into())).collect()
}

#[cfg(test)]
mod tests;
