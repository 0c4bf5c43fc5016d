//! The words of an OEIS entry: its opening, its first terms, its remarks and its signature.

use super::Lexer;
use crate::Diagnostic;
use crate::syntax::token::Kind;

impl Lexer<'_> {
    /// Reads `G.f.:`, `starting with [1,1,6]` or a remark, and tells whether any was there.
    pub(super) fn oeis(&mut self) -> Result<bool, Diagnostic> {
        if let Some((length, is_equation)) = generating_function(self.rest()) {
            self.exponential = self.rest().starts_with(['e', 'E']);
            self.position += length;
            // As an assignment, this names a formula, and is a label before an equation.
            if !is_equation {
                self.push(Kind::Name("gf".into()));
                self.push(Kind::Equals);
            }
        } else if let Some(list) = first_terms(self.rest()) {
            self.skip_to(list);
            self.terms()?;
        } else if self.eat("D-finite with recurrence") {
            self.eat(":");
        } else if let Some(length) = remark(self.rest()).filter(|_| self.depth == 0 && !self.tokens.is_empty()) {
            self.position += length;
            self.push(Kind::End);
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Reads `[1, 1, 6]` or `1, -1/2, ...` as a statement of its own.
    fn terms(&mut self) -> Result<(), Diagnostic> {
        let close = [("[", "]"), ("(", ")"), ("{", "}")].into_iter().find(|(open, _)| self.eat(open));
        for kind in [Kind::End, Kind::Terms { exponential: self.exponential }, Kind::Open('[')] {
            self.push(kind);
        }
        loop {
            self.take(|c| c == ' ' || (close.is_some() && c.is_whitespace()));
            self.start = self.position;
            let goes_on = |rest: &str| close.is_some() || starts_term(rest.trim_start_matches(' '));
            match self.peek() {
                Some('0'..='9') => self.number()?,
                Some(',') if !goes_on(&self.rest()[1..]) => break,
                Some(c @ (',' | '-' | '−' | '/')) => self.token(c)?,
                _ if self.eat("...") || self.eat("…") => {}
                _ => break,
            }
        }
        if close.is_some_and(|(_, close)| !self.eat(close)) {
            return Err(self
                .error("expected a number or the end of the list")
                .help("list the first terms as in [1, 1, 6]"));
        }
        self.push(Kind::Close('['));
        Ok(())
    }
}

/// The length of words such as `is the g.f. of A000108`, which only say what a formula is called.
fn remark(text: &str) -> Option<usize> {
    ["is the ", "is a ", "is an ", "is g.f."].iter().find(|opening| text.starts_with(**opening))?;
    let clause = &text[..text.find([';', '\n', '\r']).unwrap_or(text.len())];
    let Some(equals) = clause.find('=') else { return Some(clause.len()) };
    [" and ", " with ", " where "].iter().filter_map(|word| clause[..equals].rfind(word)).max()
}

fn starts_term(text: &str) -> bool {
    text.starts_with("...") || text.trim_start_matches(['-', '−']).starts_with(|c: char| c.is_ascii_digit() || c == '…')
}

/// The list, if `text` begins with words such as `starting with` and one follows.
fn first_terms(text: &str) -> Option<&str> {
    let rest =
        ["starting", "Starting", "beginning", "starts", "begins"].iter().find_map(|word| text.strip_prefix(word))?;
    let rest = rest.strip_prefix(' ')?.trim_start_matches(' ');
    let list = rest.strip_prefix("with").unwrap_or(rest).trim_start_matches([' ', ':']);
    starts_term(list.strip_prefix(['[', '(', '{']).unwrap_or(list).trim_start_matches(' ')).then_some(list)
}

/// The length of an opening such as `G.f.:` or `E.g.f. A(x) satisfies`, and whether an equation must follow it.
fn generating_function(text: &str) -> Option<(usize, bool)> {
    let marker = |marker: &&str| text.get(..marker.len()).is_some_and(|start| start.eq_ignore_ascii_case(marker));
    let rest = &text["g.f. e.g.f. o.g.f.".split(' ').find(marker)?.len()..];
    let rest = rest.strip_prefix(':').unwrap_or(rest).trim_start_matches(' ');
    // Only the name of the function may stand before the verb.
    let subject = rest.trim_start_matches(|c: char| c.is_alphanumeric() || "_()".contains(c));
    let predicate = [rest, subject.trim_start_matches(' ')].into_iter().find_map(|rest| rest.strip_prefix("satisfies"));
    let object = predicate.map(|rest| {
        let words = [" the", " differential", " functional", " equation", ":"];
        words.iter().fold(rest, |rest, word| {
            rest.strip_prefix(word).filter(|after| *word == ":" || after.starts_with([' ', ':'])).unwrap_or(rest)
        })
    });
    Some((text.len() - object.unwrap_or(rest).len(), object.is_some()))
}

/// Whether `text` is the ` - _Name_, date` that signs a formula, given that a full stop precedes it.
pub(super) fn is_signature(text: &str) -> bool {
    text.trim_start_matches(' ').strip_prefix("- _").is_some_and(|name| name.starts_with(char::is_uppercase))
}
