//! The characters that only a program has: prompts, comments, imports, quotes and Maxima's `%`.

use super::{Lexer, is_letter, starts_number};
use crate::Diagnostic;
use crate::syntax::token::{Kind, Symbol};

/// What people call the module whose name stands before a function, where no import says so.
const MODULES: [&str; 5] = ["sympy", "sp", "sym", "smp", "sy"];

/// Whether `$` ends a statement in `text`, and is not LaTeX's.
pub(super) fn is_maxima(text: &str) -> bool {
    ["'diff(", "%e", "%pi", "ode2(", "desolve(", "atvalue(", "depends("].iter().any(|mark| text.contains(mark))
}

/// Whether `text` begins with one of Python's imports.
pub(in crate::syntax) fn is_import(text: &str) -> bool {
    let after_module = |rest: &str| rest.trim_start_matches(|c| is_word(c) || c == '.').starts_with(" import ");
    text.strip_prefix("import ").is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_lowercase()))
        || text.strip_prefix("from ").is_some_and(after_module)
}

fn is_word(c: char) -> bool {
    is_letter(c) || c.is_ascii_digit()
}

/// What follows the prompt that `text` begins with.
fn after_prompt(text: &str) -> Option<&str> {
    let numbered = |(open, close): (&str, &str)| {
        text.strip_prefix(open)?.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(close)
    };
    let plain = [">>>", ">", "... "].into_iter().find_map(|prompt| text.strip_prefix(prompt));
    plain.or_else(|| [("(%i", ")"), ("In[", "]:="), ("In [", "]:")].into_iter().find_map(numbered))
}

/// What follows Maple's `with(plots)`.
fn after_packages(text: &str) -> Option<&str> {
    let inside = text.strip_prefix("with")?.trim_start_matches(' ').strip_prefix('(')?;
    inside.trim_start_matches(|c| is_word(c) || c == ',' || c == ' ').strip_prefix(')')
}

impl Lexer<'_> {
    /// Reads what only a program has, and tells whether there was any.
    pub(super) fn program(&mut self, c: char) -> Result<bool, Diagnostic> {
        let last = self.tokens.last().map(|token| &token.kind);
        let starts_line = matches!(last, None | Some(Kind::Newline));
        let starts_statement = starts_line || matches!(last, Some(Kind::End | Kind::Colon));
        let starts_argument = matches!(last, Some(Kind::Open(_) | Kind::Comma | Kind::Equals | Kind::Arrow));
        let follows_operand =
            matches!(last, Some(Kind::Name(_) | Kind::Close(_) | Kind::Primes(_) | Kind::Number(..) | Kind::Symbol(_)));
        let rest = self.rest();
        if starts_line && let Some(after) = after_prompt(rest) {
            self.skip_to(after);
        } else if starts_statement && let Some(after) = after_packages(rest) {
            self.skip_to(after);
        } else if starts_statement && is_import(rest) {
            self.import();
        } else if self.eat("/*") {
            self.comment("*/")?;
        } else if self.eat("(*") {
            self.comment("*)")?;
        } else if !follows_operand && (rest.starts_with("'diff") || rest.starts_with("'at(")) {
            // Maxima's quote only delays the evaluation.
            self.position += 1;
        } else if starts_argument
            && matches!(c, '\'' | '"')
            && let Some(length) = rest[1..].find([c, '\n']).filter(|&length| rest[1 + length..].starts_with(c))
        {
            self.position += length + 2;
            self.push(Kind::Text(rest[1..=length].to_owned()));
        } else if follows_operand && c == '.' && rest[1..].starts_with(is_letter) {
            self.position += 1;
            self.push(Kind::Dot);
        } else if self.eat("%") {
            self.percent(follows_operand)?;
        } else if self.eat("$") {
            self.dollar();
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Skips the `sp.` of `sp.sin`, if `word` was just read and is such a module.
    pub(super) fn module(&mut self, word: &str) -> bool {
        let is_prefix = self.rest().strip_prefix('.').is_some_and(|rest| rest.starts_with(is_letter));
        is_prefix && (MODULES.contains(&word) || self.module == Some(word)) && self.eat(".")
    }

    fn import(&mut self) {
        let line = self.take(|c| !matches!(c, '\n' | '\r' | ';' | '#' | '('));
        self.module = line.strip_prefix("import sympy as ").map(str::trim).or(self.module);
        if self.eat("(") {
            self.take(|c| is_word(c) || c == ',' || c.is_whitespace());
            self.eat(")");
        }
    }

    fn comment(&mut self, close: &str) -> Result<(), Diagnostic> {
        let Some((_, after)) = self.rest().split_once(close) else {
            let help = format!("end it with `{close}`, or remove the `*` if it is not a comment");
            return Err(self.error("this comment is never closed").help(help));
        };
        self.skip_to(after);
        Ok(())
    }

    /// Reads the rest of `%e`, `%pi`, or the `%` or `%o2` that names an earlier result.
    fn percent(&mut self, follows_operand: bool) -> Result<(), Diagnostic> {
        let is_output = |word: &str| word.strip_prefix('o').is_some_and(|number| number.parse::<usize>().is_ok());
        let kind = match self.take(is_word) {
            "e" => Kind::Symbol(Symbol::E),
            "pi" => Kind::Symbol(Symbol::Pi),
            word if !follows_operand && (word.is_empty() || is_output(word)) => Kind::Previous,
            _ => {
                return Err(self
                    .error("unexpected character `%`")
                    .help("the constants are %e and %pi; start a comment with `#`, and write 5% as 0.05"));
            }
        };
        self.push(kind);
        Ok(())
    }

    /// Maxima's terminator, Maple's `x$2` or `x$n`, or else one of the dollars around LaTeX.
    fn dollar(&mut self) {
        let next = self.rest().trim_start();
        let repeats = starts_number(next) || (self.depth > 0 && next.starts_with(|c| is_letter(c) || c == '('));
        if self.maxima && self.depth == 0 {
            self.push(Kind::End);
        } else if repeats && self.tokens.last().is_some_and(|last| last.name().is_some()) {
            self.push(Kind::Comma);
        }
    }
}
