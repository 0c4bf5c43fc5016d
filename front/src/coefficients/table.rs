//! Tables of an index and a value: b-files, and the CSV that spreadsheets save.

use super::{Coefficient, Line, MOST_OMITTED, Origin, excerpt, is_title, marks};

/// In the order in which they are tried, since a later one may stand within a cell.
const SEPARATORS: [char; 4] = [';', '\t', ',', ' '];

/// What a header calls the column of indices.
const INDEX_NAMES: [&str; 10] = ["n", "k", "i", "j", "index", "degree", "deg", "order", "power", "exponent"];

/// The most lines above the first row: Excel's `sep=;`, a title and a header.
const MOST_HEADINGS: usize = 3;

/// A line and its cells, without their quotes and without empty cells at the end.
pub struct Row<'a> {
    line: &'a Line<'a>,
    cells: Vec<&'a str>,
}

impl<'a> Row<'a> {
    fn new(line: &'a Line<'a>, separator: char) -> Self {
        let mut in_quotes = false;
        let splits = |c: char| {
            in_quotes ^= c == '"';
            !in_quotes && (c == separator || (separator == ' ' && c.is_whitespace()))
        };
        let cells = line.text.split(splits).filter(|cell| separator != ' ' || !cell.is_empty());
        let mut cells = Vec::from_iter(cells.map(|cell| cell.trim().trim_matches('"').trim()));
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        Self { line, cells }
    }

    /// pandas and NumPy may write the index 2 as `2.0` or `2.000e+00`.
    fn integer(&self, column: usize) -> Option<i64> {
        let number: f64 = self.cells.get(column)?.replace('−', "-").parse().ok()?;
        (number.fract() == 0.0 && number.abs() < 1e15).then_some(number as i64)
    }

    fn names_index(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|cell| INDEX_NAMES.iter().any(|name| name.eq_ignore_ascii_case(cell)))
    }

    /// A line such as `a(0) = 1` or `O,1` is a mistake to report. pandas heads an unnamed series with `,0`.
    fn is_heading(&self) -> bool {
        let has_number = self.cells.iter().any(|cell| Coefficient::new(cell).is_ok());
        let is_words = self.cells[0].starts_with(char::is_alphabetic) && !self.line.text.contains('=');
        (is_words && !has_number) || self.cells[0].is_empty() || self.line.text.trim_matches('"').starts_with("sep=")
    }
}

/// The rows, if the lines are a table and no list. A header settles that, or indices that rise by one.
pub fn rows<'a>(lines: &'a [Line<'a>]) -> Option<Vec<Row<'a>>> {
    SEPARATORS.into_iter().find_map(|separator| separated_by(lines, separator))
}

fn separated_by<'a>(lines: &'a [Line<'a>], separator: char) -> Option<Vec<Row<'a>>> {
    let mut all = lines.iter().map(|line| Row::new(line, separator)).filter(|row| !row.cells.is_empty()).peekable();
    // A title may have a number among its words.
    let is_heading = |place, row: &Row| row.is_heading() || (place == 0 && separator == ' ' && is_title(row.line.text));
    let header = (0..MOST_HEADINGS).map_while(|place| all.next_if(|row| is_heading(place, row))).last();
    // Between spaces, any title has several cells.
    let header = header.filter(|header| header.cells.len() > 1 && separator != ' ');
    all.peek().filter(|row| row.cells.len() > 1 || header.as_ref().is_some_and(|header| header.names_index(0)))?;
    let mut rows = Vec::from_iter(all);
    if header.as_ref().is_some_and(|header| !header.names_index(0) && header.names_index(1)) && rise(&rows, 1) {
        rows.iter_mut().for_each(|row| row.cells.swap(0, 1));
    }
    let counts_up = rows.len() > 1 && rise(&rows, 0);
    let are_pairs = rows.iter().all(|row| row.cells.len() == 2 && row.integer(0).is_some());
    let is_table = match &header {
        Some(header) if header.names_index(0) => counts_up || are_pairs,
        // A title in words may have a comma too, but then a space follows it.
        Some(header) if !header.line.text.contains(", ") && header.cells.len() == rows[0].cells.len() => {
            counts_up || (are_pairs && rows.len() == 1)
        }
        _ => false,
    };
    // A list that is wrapped has a comma at each break, and two such lines may count up by chance.
    let may_be_wrapped = separator == ',' && rows.len() == 2 && rows[0].line.has_comma;
    let has_own_separator = matches!(separator, ';' | '\t') && rows.len() > 1 && !rows[0].line.has_comma;
    (is_table || (are_pairs && (has_own_separator || (counts_up && !may_be_wrapped)))).then_some(rows)
}

/// Whether a column holds integers that rise by one.
fn rise(rows: &[Row], column: usize) -> bool {
    let Some(first) = rows[0].integer(column) else { return false };
    rows.iter().zip(0..).all(|(row, k)| row.integer(column) == Some(first + k))
}

/// The values of at least one row, as a b-file has them.
pub fn coefficients(rows: &[Row]) -> Result<(Vec<Coefficient>, Origin), String> {
    let entries = rows.iter().map(|row| match (row.integer(0), &row.cells[..]) {
        (Some(index), &[_, value]) => Ok((index, value)),
        (_, [_]) => Err(row.line.fault("the value is missing")),
        _ => Err(row.line.fault(format!("`{}` is more than an index and a value", excerpt(row.line.text)))),
    });
    indexed(rows.iter().map(|row| row.line), &entries.collect::<Result<Vec<_>, _>>()?)
}

/// The values of at least one entry. Those before the first index are zeros.
///
/// A power series has no negative degrees, so terms there that are not all zero move up, with the rest.
pub fn indexed<'a>(
    lines: impl Iterator<Item = &'a Line<'a>>,
    entries: &[(i64, &str)],
) -> Result<(Vec<Coefficient>, Origin), String> {
    let first = Some(entries[0].0).filter(|&first| first <= MOST_OMITTED as i64).unwrap_or(0);
    let convention = marks::convention(entries.iter().map(|&(_, value)| value));
    let mut coefficients = Vec::from_iter((0..first).map(|_| Coefficient::zero()));
    for ((line, &(index, value)), due) in lines.zip(entries).zip(first..) {
        if index != due {
            return Err(line.fault(format!("the index is {index}, where {due} is due")));
        }
        coefficients.push(marks::number(value, convention).map_err(|cause| line.fault(cause))?);
    }
    let negative = entries.iter().take_while(|&&(index, _)| index < 0).count();
    let is_zero = |number: &Coefficient| number.text.chars().all(|c| "+-0.".contains(c));
    if coefficients[..negative].iter().all(is_zero) {
        return Ok((coefficients.split_off(negative), Origin::default()));
    }
    Ok((coefficients, Origin { negative_offset: Some(first), ..Origin::default() }))
}
