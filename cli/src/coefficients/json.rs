//! The JSON that `solve` writes, or any object with a list of `coefficients`.

use serde_json::{Deserializer, Value};

use super::{Coefficient, Origin, excerpt, numbered_lines};

/// The coefficients of the first unknown, in the document that starts on line `first`.
pub fn coefficients(text: &str, first: usize) -> Result<Vec<Coefficient>, String> {
    let document = document(text, first)?;
    let list = document.pointer("/unknowns/0/coefficients").or_else(|| document.get("coefficients"));
    let entries = list.and_then(Value::as_array).ok_or("the JSON has no list of `coefficients`")?;
    let entry = |entry: &Value| match entry.as_str() {
        Some(text) => Coefficient::new(text),
        None if entry.is_f64() => Err(format!("JSON may have rounded the number {entry}: put it in quotes")),
        None => Coefficient::new(&entry.to_string()),
    };
    entries.iter().map(entry).collect()
}

pub fn origin(text: &str, first: usize) -> Origin {
    let document = document(text, first).unwrap_or_default();
    let field = |key: &str| document[key].as_str();
    Origin {
        modulus: field("modulus").map(|prime| excerpt(prime) + if prime.len() > 40 { "…" } else { "" }),
        floats: field("ring") == Some("floats"),
        egf: document["egf"] == true,
        shifted: field("point").is_some_and(|point| point != "0"),
    }
}

/// A `#` within the document may be part of a string, so only comments around it are skipped.
fn document(text: &str, first: usize) -> Result<Value, String> {
    // Skipped lines stay as empty ones, so that errors have the right line numbers.
    let text: String =
        numbered_lines(text).flat_map(|(line, number)| [if number < first { "" } else { line }, "\n"]).collect();
    let mut documents = Deserializer::from_str(&text).into_iter();
    let document = documents.next().transpose().map_err(|error| format!("bad JSON: {error}"))?;
    let mut rest = text[documents.byte_offset()..].lines().map(|line| line.trim_start_matches([',', ' ', '\t']));
    match rest.find(|line| !line.is_empty() && !line.starts_with('#')) {
        Some(line) => Err(format!("bad JSON: `{}` follows the document", excerpt(line))),
        None => Ok(document.unwrap_or_default()),
    }
}
