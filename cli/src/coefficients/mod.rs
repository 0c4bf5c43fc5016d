//! Files of coefficients: whatever `solve` writes, lists as people type them, and tables.

mod json;
mod list;
mod marks;
mod scanner;
mod series;
mod table;

use std::path::Path;

use odeseries::internals::Inspect;
use odeseries::{Ring, Series, Value};

use crate::failure::Failure;
use crate::{file, output};

/// The most bytes in a file.
const LONGEST: usize = 1 << 30;
/// The most zeros that a short file may leave out, since each is stored.
const MOST_OMITTED: usize = 1_000_000;

const HELP: &str = "give a file of numbers such as 3, -7/3 or 0.25, one a line or separated by commas, \
                    a table of indices and such numbers, or a series such as 1 + 1/2*x^2 + O(x^3)";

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
#[derive(Default)]
pub struct Origin {
    modulus: Option<String>,
    floats: bool,
    egf: bool,
    /// The expansion point, as `solve` writes it.
    point: Option<String>,
    /// The index of the term that is read as the constant one.
    negative_offset: Option<i64>,
}

/// The coefficients in a file, from the constant term up, and the point that it names. There is at least one.
///
/// Where the file says that they are not of this `ring`, or not as `wants_egf` says, that is noted and not
/// enforced, since small residues are also the integers that they spell.
pub fn read(path: &Path, ring: &impl Ring, wants_egf: bool) -> Result<(Vec<Coefficient>, Point), Failure> {
    let (text, name) = (file::text(path, LONGEST, HELP)?, path.display());
    let (coefficients, Origin { modulus, floats, egf, point, negative_offset }) =
        parse(&text).map_err(|cause| Failure::new(format!("{name}: {cause}"), HELP))?;
    let caveats = [
        modulus
            .filter(|prime| ring.characteristic().is_none_or(|own| own.to_string() != *prime))
            .map(|prime| format!("residues modulo {}; without that --mod they are read as integers", excerpt(&prime))),
        (floats && ring.is_exact()).then(|| "rounded floats; without --float they are read as exact decimals".into()),
        (egf && !wants_egf).then(|| "coefficient k times k!; only guess --egf divides that out".into()),
        negative_offset.map(|first| format!("terms from index {first}; that one is read as the constant term")),
    ];
    caveats.into_iter().flatten().for_each(|caveat| output::note(&format!("note: {name} holds {caveat}")));
    Ok((coefficients, Point { file: name.to_string(), text: point }))
}

/// The expansion point that a file names, if it does.
pub struct Point {
    file: String,
    text: Option<String>,
}

impl Point {
    /// Notes if the coefficients were used about another point, which is that of `series`.
    pub fn compare<R: Ring>(&self, series: &Series<R>) {
        let (ring, Some(text), Some(used)) = (series.ring(), &self.text, series.point()) else { return };
        if text.parse().and_then(|own: Value| own.scalar(ring, &String::new)).ok().as_ref() != Some(&used) {
            let (file, own, used) = (&self.file, excerpt(text), ring.describe(&used));
            output::note(&format!(
                "note: {file} holds a series about {own}, a point other than {used}; only its coefficients are read"
            ));
        }
    }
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
