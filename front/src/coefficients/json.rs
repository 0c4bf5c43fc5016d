//! The JSON that `solve` writes, or any object with a list of `coefficients`.

use serde_json::Value;

use super::{Coefficient, Origin, numbered_lines};

/// The coefficients of the first unknown.
pub fn coefficients(document: &Value) -> Result<Vec<Coefficient>, String> {
    let list = document.pointer("/unknowns/0/coefficients").or_else(|| document.get("coefficients"));
    let entries = list.and_then(Value::as_array).ok_or("the JSON has no list of `coefficients`")?;
    let entry = |entry: &Value| match entry.as_str() {
        Some(text) => Coefficient::new(text),
        None if entry.is_f64() => Err(format!("JSON may have rounded the number {entry}: put it in quotes")),
        None => Coefficient::new(&entry.to_string()),
    };
    entries.iter().map(entry).collect()
}

pub fn origin(document: &Value) -> Origin {
    let field = |key: &str| document[key].as_str();
    Origin {
        modulus: field("modulus").map(Into::into),
        floats: field("ring") == Some("floats"),
        egf: document["egf"] == true,
        point: field("point").map(Into::into),
        negative_offset: None,
    }
}

/// Reads from line `first` on, without comments and trailing commas. Lines keep their numbers, for the errors.
pub fn document(text: &str, first: usize) -> Result<Value, String> {
    let mut strict = String::with_capacity(text.len());
    for (line, number) in numbered_lines(text) {
        let (mut in_string, mut escaped) = (false, false);
        for c in line.chars().filter(|_| number >= first) {
            match c {
                '#' if !in_string => break,
                ']' | '}' if !in_string => drop_trailing_comma(&mut strict),
                '"' if !escaped => in_string = !in_string,
                _ => {}
            }
            escaped = c == '\\' && !escaped;
            strict.push(c);
        }
        strict.push('\n');
    }
    drop_trailing_comma(&mut strict);
    serde_json::from_str(&strict).map_err(|error| format!("bad JSON: {error}"))
}

fn drop_trailing_comma(text: &mut String) {
    if let Some(before) = text.trim_end().strip_suffix(',') {
        text.remove(before.len());
    }
}
