//! The ways to print values.

use std::io::{self, Write};

use odeseries::Ring;
use odeseries::internals::Inspect;
use serde_json::json;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Layout {
    /// Each value with its name, or for --points a table
    Text,
    /// The values at the end, one a line
    List,
    /// A header, and a line for each point
    Csv,
    /// One object, with the numbers as strings
    Json,
}

pub struct Table<R: Ring> {
    pub ring: R,
    /// The variable's name comes first, as its value does in each row.
    pub names: Vec<String>,
    pub rows: Vec<Vec<R::Element>>,
    pub steps: usize,
    pub has_met_zero: bool,
    /// Enough rows to draw.
    pub curve: Option<Vec<Vec<f64>>>,
}

impl<R: Ring> Table<R> {
    fn texts(&self, row: &[R::Element]) -> Vec<String> {
        let text = |value| {
            let mut text = String::new();
            self.ring.write(value, &mut text);
            text
        };
        row.iter().map(text).collect()
    }

    pub fn write(&self, output: &mut impl Write, format: Layout) -> io::Result<()> {
        let mut rows = self.rows.iter().map(|row| self.texts(row));
        match (format, &self.rows[..]) {
            (Layout::Text, [end]) => self
                .names
                .iter()
                .zip(self.texts(end))
                .try_for_each(|(name, value)| writeln!(output, "{name} = {value}")),
            (Layout::Text | Layout::Csv, _) => {
                let separator = if matches!(format, Layout::Csv) { "," } else { "\t" };
                [self.names.to_vec()]
                    .into_iter()
                    .chain(rows)
                    .try_for_each(|row| writeln!(output, "{}", row.join(separator)))
            }
            (Layout::List, _) => {
                rows.next_back().iter().flatten().skip(1).try_for_each(|value| writeln!(output, "{value}"))
            }
            (Layout::Json, _) => {
                let (names, steps, zero) = (json!(self.names), self.steps, self.has_met_zero);
                write!(output, "{{\"names\":{names},\"steps\":{steps},\"zero\":{zero},\"points\":[")?;
                rows.enumerate().try_for_each(|(place, row)| {
                    write!(output, "{}{}", if place == 0 { "" } else { "," }, json!(row))
                })?;
                writeln!(output, "]}}")
            }
        }
    }
}
