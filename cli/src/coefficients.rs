//! Files of coefficients: plain lists, b-files, and the JSON that `solve` writes.

use std::path::Path;

use odeseries::Value;

use crate::failure::Failure;
use crate::file;

/// The most bytes in a file.
const LONGEST: usize = 1 << 30;
/// The largest first index of a b-file, since every term before it is stored as a zero.
const LAST_OFFSET: usize = 1_000_000;

const HELP: &str = "give a file of numbers such as 3, -7/3 or 0.25, one a line or separated by commas";

/// A number as the file spells it, and its value.
pub struct Coefficient {
    pub text: String,
    pub value: Value,
}

/// The coefficients in a file, from the constant term up. There is at least one.
pub fn read(path: &Path) -> Result<Vec<Coefficient>, Failure> {
    let text = file::text(path, LONGEST, HELP)?;
    parse(&text).map_err(|cause| Failure::new(format!("{}: {cause}", path.display()), HELP))
}

fn parse(text: &str) -> Result<Vec<Coefficient>, String> {
    let text = text.trim_start_matches('\u{feff}');
    let is_json = text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'));
    let coefficients = if is_json { json(text)? } else { plain(text)? };
    if coefficients.is_empty() { Err("there are no coefficients".into()) } else { Ok(coefficients) }
}

fn coefficient(field: &str) -> Result<Coefficient, String> {
    let text = field.trim().replace('−', "-");
    match text.parse() {
        Ok(value) => Ok(Coefficient { text, value }),
        Err(_) => Err(format!("`{}` is not a number", text.chars().take(40).collect::<String>().escape_debug())),
    }
}

/// The coefficients of the first unknown.
fn json(text: &str) -> Result<Vec<Coefficient>, String> {
    let document: serde_json::Value = serde_json::from_str(text).map_err(|error| format!("bad JSON: {error}"))?;
    let list = document.pointer("/unknowns/0/coefficients").or_else(|| document.get("coefficients"));
    let entries = list.and_then(serde_json::Value::as_array).ok_or("the JSON has no list of `coefficients`")?;
    let entry = |entry: &serde_json::Value| match entry.as_str() {
        Some(text) => coefficient(text),
        None if entry.is_f64() => Err(format!("JSON may have rounded the number {entry}: put it in quotes")),
        None => coefficient(&entry.to_string()),
    };
    entries.iter().map(entry).collect()
}

fn plain(text: &str) -> Result<Vec<Coefficient>, String> {
    let lines = text.lines().zip(1usize..).flat_map(|(line, number)| line.split('\r').map(move |line| (line, number)));
    let mut lines: Vec<_> = lines
        .map(|(line, number)| (line.split('#').next().unwrap_or_default().trim(), number))
        .filter(|(line, _)| !line.is_empty())
        .collect();
    // A title has a word of its own. A line such as `a(0) = 1` or `x, 1, 2` is a mistake to report.
    let is_title = |line: &str| {
        let word = line.split([' ', '\t', ',', ':']).next().unwrap_or_default();
        word.starts_with(char::is_alphabetic)
            && !line.contains('=')
            && word.parse::<f64>().is_err()
            && !line.split(',').skip(1).any(|field| coefficient(field).is_ok())
    };
    if lines.first().is_some_and(|(line, _)| is_title(line)) {
        lines.remove(0);
    }
    let at = |number: usize| move |cause: String| format!("line {number}: {cause}");
    let mut coefficients = Vec::new();
    let is_b_file = lines.iter().all(|(line, _)| pair(line).is_some())
        && (lines.len() > 1 || lines.iter().any(|(line, _)| pair(line).is_some_and(|(index, _)| index == 0)));
    for (line, number) in lines {
        match pair(line).filter(|_| is_b_file) {
            Some((index, field)) => {
                if let (true, Ok(offset @ ..=LAST_OFFSET)) = (coefficients.is_empty(), usize::try_from(index)) {
                    coefficients.resize_with(offset, || Coefficient { text: "0".into(), value: 0.into() });
                }
                if usize::try_from(index) != Ok(coefficients.len()) {
                    return Err(at(number)(format!("the index is {index}, where {} is due", coefficients.len())));
                }
                coefficients.push(coefficient(field).map_err(at(number))?);
            }
            None if pair(line).is_some() && !coefficients.is_empty() => {
                return Err(at(number)("this looks like an index and a value, but other lines do not".into()));
            }
            None => {
                let fields = line.split(|c: char| c.is_whitespace() || ",;[]{}\"".contains(c));
                for field in fields.filter(|field| !field.is_empty()) {
                    coefficients.push(coefficient(field).map_err(at(number))?);
                }
            }
        }
    }
    Ok(coefficients)
}

/// The index and the value, if the line is one of a b-file.
fn pair(line: &str) -> Option<(i64, &str)> {
    let mut fields = line.split_whitespace();
    let (index, value) = (fields.next()?.parse().ok()?, fields.next()?);
    (fields.next().is_none() && !value.contains(',')).then_some((index, value))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_layout_gives_the_same_numbers() {
        for text in [
            "0\n-7/3\n0.25\n",
            "\u{feff}# note\r\n\r\n0, −7/3, # more\r\n0.25,\r\n",
            "Some title\n0 -7/3 0.25",
            "[0, \"-7/3\", 0.25]",
            "0 0\n1 -7/3\n2 0.25\n",
            "# offset 1\n1\t-7/3\n2\t0.25\n",
            r#"{"unknowns": [{"name": "y", "coefficients": [0, "-7/3", "0.25"]}]}"#,
        ] {
            let read: Vec<_> = parse(text).unwrap().into_iter().map(|coefficient| coefficient.text).collect();
            assert_eq!(read, ["0", "-7/3", "0.25"], "{text}");
        }
    }

    #[test]
    fn mistakes_are_placed() {
        for (text, cause) in [
            ("# nothing\n", "no coefficients"),
            ("1\n2\nthree\n", "line 3: `three`"),
            ("NaN\n1\n", "line 1"),
            ("1, 1/0", "`1/0`"),
            ("0 1\n2 1\n", "where 1 is due"),
            ("0 1\n1 1\n2\n", "line 2"),
            (r#"{"coefficients": [1e30]}"#, "quotes"),
            (r#"{"terms": 1"#, "bad JSON"),
        ] {
            assert!(parse(text).is_err_and(|message| message.contains(cause)), "{text}");
        }
    }
}
