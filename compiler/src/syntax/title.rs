//! Headings in plain words, which a file may have above its equations.
//!
//! A heading shares no name with the statements. So if one were an equation after all, it would
//! constrain none of their unknowns.

use std::collections::HashSet;

use super::lexer::{self, is_letter};
use super::names::readings;
use super::token::Token;
use super::vocabulary::{self, key};
use crate::Diagnostic;

/// Anything shorter is likelier a name than a word.
const SHORTEST_WORD: usize = 3;

/// The tokens of `text`, without those of its headings.
pub(super) fn tokenize_body(text: &str, parameters: &[&str]) -> Result<Vec<Token>, Diagnostic> {
    let mut headings = Vec::new();
    let mut end = 0;
    while let Some((words, length)) = heading(&text[end..]) {
        headings.push((end, words));
        end += length;
    }
    let body = lexer::tokenize_from(text, end)?;
    if headings.is_empty() {
        return Ok(body);
    }
    // The `y` of `dy/dx` is not yet a token of its own.
    let used = body.iter().filter_map(Token::name).flat_map(|name| [name, name.strip_prefix('d').unwrap_or(name)]);
    let names: HashSet<&str> = used.chain(parameters.iter().copied()).chain(["x", "y", "z", "t"]).map(key).collect();
    let is_name = |word: &str| names.contains(key(word));
    let is_known = |word: &str| is_name(word) || vocabulary::built_in(word).is_some();
    let is_formula = |word: &&str| is_known(word) || readings(word, is_known).concat().into_iter().any(is_name);
    match headings.iter().find(|(_, words)| words.iter().any(is_formula)) {
        Some(&(start, _)) => lexer::tokenize_from(text, start),
        None => Ok(body),
    }
}

/// The words and the length of the first line that is not blank or a comment, if it looks like prose.
fn heading(text: &str) -> Option<(Vec<&str>, usize)> {
    let is_line_end = |c| matches!(c, '\n' | '\r' | '\u{2028}');
    let is_blank = |c: char| c.is_whitespace() || c == '\u{feff}';
    let mut rest = text.trim_start_matches(is_blank);
    while rest.starts_with('#') {
        rest = rest[rest.find(is_line_end)?..].trim_start_matches(is_blank);
    }
    if lexer::is_import(rest) {
        return None;
    }
    let (line, after) = rest.split_at(rest.find(|c| is_line_end(c) || matches!(c, ':' | '#'))?);
    let after = after.strip_prefix(':').filter(|after| !after.starts_with('=')).unwrap_or(after);
    if after.starts_with(':') {
        return None;
    }
    let mut words = Vec::new();
    for piece in line.split_whitespace() {
        let piece = piece.trim_start_matches('(').trim_end_matches([')', ',', '.']);
        let piece = piece.strip_suffix("'s").or(piece.strip_suffix("’s")).unwrap_or(piece);
        for part in piece.split(['-', '–', '.']) {
            if part.is_empty() || !part.chars().all(|c| is_letter(c) || c.is_ascii_digit()) {
                return None;
            }
            words.push(part.trim_start_matches(|c: char| c.is_ascii_digit()));
        }
    }
    words.retain(|word| !word.is_empty());
    let is_word = |word: &&str| word.chars().count() >= SHORTEST_WORD && word.chars().all(char::is_alphabetic);
    words.iter().any(is_word).then_some((words, text.len() - after.len()))
}
