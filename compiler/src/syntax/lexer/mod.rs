//! From characters to tokens: ASCII, Unicode, LaTeX and the spellings of algebra systems alike.

mod oeis;
mod programs;

use super::token::{Kind, Token};
use super::{Span, limits, vocabulary};
use crate::Diagnostic;
pub(super) use programs::is_import;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

pub(super) fn tokenize(text: &str) -> Result<Vec<Token>, Diagnostic> {
    tokenize_from(text, 0)
}

/// The tokens from the byte `start` on, with their spans in the whole text.
pub(super) fn tokenize_from(text: &str, start: usize) -> Result<Vec<Token>, Diagnostic> {
    if text.len() > limits::TEXT {
        let message = format!("the text is longer than {} MiB", limits::TEXT >> 20);
        return Err(Diagnostic::new(message, 0..0).help("pass long polynomials as parameters"));
    }
    let mut lexer = Lexer { text, start, position: start, maxima: programs::is_maxima(text), ..Lexer::default() };
    while let Some(c) = lexer.peek() {
        lexer.start = lexer.position;
        lexer.token(c)?;
    }
    Ok(lexer.tokens)
}

#[derive(Default)]
struct Lexer<'a> {
    text: &'a str,
    /// Where the current token began.
    start: usize,
    position: usize,
    tokens: Vec<Token>,
    /// How many brackets are open.
    depth: isize,
    /// Whether `$` ends a statement.
    maxima: bool,
    /// The name under which SymPy was imported.
    module: Option<&'a str>,
    /// Whether the last generating function was an `E.g.f.`
    exponential: bool,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    /// Goes on to `rest`, which is an end of the text.
    fn skip_to(&mut self, rest: &str) {
        self.position = self.text.len() - rest.len();
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    /// Reads `{word}`, or nothing.
    fn braced_word(&mut self) -> Option<&'a str> {
        let before = self.position;
        if self.eat("{") {
            let word = self.take(|c| is_letter(c) || c.is_ascii_digit());
            if !word.is_empty() && self.eat("}") {
                return Some(word);
            }
        }
        self.position = before;
        None
    }

    fn push(&mut self, kind: Kind) {
        let span = self.start..self.position;
        self.depth += isize::from(matches!(kind, Kind::Open(_))) - isize::from(matches!(kind, Kind::Close(_)));
        self.maxima |= kind == Kind::Colon && self.depth == 0;
        self.tokens.push(Token { kind, span });
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message, self.start..self.position)
    }

    fn token(&mut self, c: char) -> Result<(), Diagnostic> {
        if self.program(c)? || (is_letter(c) && self.oeis()?) {
            return Ok(());
        }
        if starts_number(self.rest()) {
            return self.number();
        }
        if SUPERSCRIPTS.contains(c) || "⁻⁽ⁿ".contains(c) {
            return self.superscript();
        }
        if is_letter(c) {
            self.word();
            return Ok(());
        }
        if c == '-' && self.text[..self.position].ends_with(". ") && oeis::is_signature(self.rest()) {
            self.take(|c| c != '\n' && c != '\r');
            return Ok(());
        }
        self.position += c.len_utf8();
        let kind = match c {
            '\n' | '\r' | '\u{2028}' => Kind::Newline,
            '#' => {
                self.take(|c| c != '\n' && c != '\r');
                return Ok(());
            }
            '\\' => return self.command(),
            '+' | '＋' => Kind::Plus,
            '-' if self.eat(">") => Kind::Arrow,
            '-' | '−' | '–' | '—' | '‐' | '‑' | '‒' | '－' => Kind::Minus,
            '*' if self.eat("*") => Kind::Caret,
            '*' | '·' | '⋅' | '×' | '∗' | '∙' | '•' | '\u{2062}' => Kind::Times,
            '/' | '÷' | '⁄' | '∕' => Kind::Slash,
            '^' | 'ˆ' => self.raised_primes().map_or(Kind::Caret, Kind::Primes),
            '=' if self.eat("=") => Kind::Equals,
            ':' if self.eat("=") => Kind::Equals,
            '=' | '＝' | '⩵' => Kind::Equals,
            '\'' | '′' | '’' | '‘' | '´' | 'ʹ' | 'ʼ' | '\u{307}' => Kind::Primes(1),
            '"' | '″' | '”' | '“' | 'ʺ' | '\u{308}' => Kind::Primes(2),
            '‴' | '\u{20db}' => Kind::Primes(3),
            '⁗' => Kind::Primes(4),
            '(' | '[' | '{' => Kind::Open(c),
            ')' => Kind::Close('('),
            ']' => Kind::Close('['),
            '}' => Kind::Close('{'),
            ',' => Kind::Comma,
            ';' => Kind::End,
            '&' if self.eat("&") => Kind::End,
            '.' if self.eat(".") => match self.take(|c| c == '.') {
                "" if self.at_line_end() && self.text[..self.start].ends_with(|c: char| c.is_ascii_digit()) => {
                    Kind::End
                }
                _ => Kind::Dots,
            },
            '~' | '∼' => Kind::Leading,
            '>' => Kind::Above(self.eat("=")),
            '<' => Kind::Below(self.eat("=")),
            '≥' | '⩾' => Kind::Above(true),
            '≤' | '⩽' => Kind::Below(true),
            '∞' => Kind::Name("oo".into()),
            '∑' | '∏' | '∫' => {
                self.name(["sum", "prod", "int"][usize::from(c == '∏') + 2 * usize::from(c == '∫')]);
                return Ok(());
            }
            '.' | ':' if self.at_line_end() || oeis::is_signature(self.rest()) => Kind::End,
            ':' => Kind::Colon,
            '!' if self.text[..self.start].ends_with([' ', '\'']) && self.eat("=") => {
                return Err(stray('≠', self.start..self.position));
            }
            '!' => Kind::Bang,
            '→' => Kind::Arrow,
            '@' if self.eat("@") => Kind::Repeat,
            '√' => Kind::Name("sqrt".into()),
            '&' | '\u{feff}' | '\u{200b}' | '\u{2061}' => return Ok(()),
            _ if c.is_whitespace() => return Ok(()),
            _ => return Err(stray(c, self.start..self.position)),
        };
        self.push(kind);
        Ok(())
    }

    fn word(&mut self) {
        let word = self.take(|c| is_letter(c) || c.is_ascii_digit());
        match (word, vocabulary::dotted(word)) {
            _ if self.module(word) => {}
            ("and" | "with" | "where", _) => self.push(Kind::End),
            (_, Some((letter, dots))) => {
                self.name(letter);
                self.push(Kind::Primes(dots));
            }
            _ => self.name(word),
        }
    }

    fn at_line_end(&self) -> bool {
        let rest = self.rest().trim_start_matches([' ', '\t', '$']);
        rest.is_empty() || rest.starts_with(['\n', '\r', '#', '\\'])
    }

    /// Reads the rest of `^\prime` or `^{\prime\prime}`, or nothing.
    fn raised_primes(&mut self) -> Option<usize> {
        let before = self.position;
        let braced = self.eat("{");
        let mut count = 0;
        while self.eat("\\prime") {
            self.take(|c| c == ' ');
            count += 1;
        }
        if count > 0 && (!braced || self.eat("}")) {
            return Some(count);
        }
        self.position = before;
        None
    }

    fn number(&mut self) -> Result<(), Diagnostic> {
        let whole = self.take(|c| c.is_ascii_digit() || c == '_');
        let fraction =
            if !self.rest().starts_with("..") && self.eat(".") { self.take(|c| c.is_ascii_digit()) } else { "" };
        let digits = whole.replace('_', "") + fraction;
        let exponent = self.decimal_exponent()?;
        self.push_number(digits, fraction.len(), exponent)
    }

    fn push_number(&mut self, digits: String, decimals: usize, exponent: i32) -> Result<(), Diagnostic> {
        if digits.len() > limits::DIGITS {
            let message = format!("the number has more than {} digits", limits::DIGITS);
            return Err(self.error(message).help("reduce it, or pass it as a parameter"));
        }
        self.push(Kind::Number(digits, exponent - decimals as i32));
        Ok(())
    }

    /// Reads the `e-3` of `1e-3`, but not the `e` of `2e^x`.
    fn decimal_exponent(&mut self) -> Result<i32, Diagnostic> {
        let before = self.position;
        if self.eat("e") || self.eat("E") {
            let negative = !self.eat("+") && (self.eat("-") || self.eat("−"));
            let digits = self.take(|c| c.is_ascii_digit());
            match digits.parse::<i32>() {
                Ok(size) if size <= limits::DECIMAL_EXPONENT => {
                    return Ok(if negative { -size } else { size });
                }
                _ if digits.is_empty() => {}
                _ => {
                    let limit = limits::DECIMAL_EXPONENT;
                    let message = format!("the exponent of this number is beyond ±{limit}");
                    return Err(self.error(message).help("rescale the equation"));
                }
            }
        }
        self.position = before;
        Ok(0)
    }

    /// Reads `²`, `⁻¹`, or the `⁽⁴⁾` of a fourth derivative.
    fn superscript(&mut self) -> Result<(), Diagnostic> {
        let bracketed = self.eat("⁽");
        let negative = !bracketed && self.eat("⁻");
        if self.eat(if bracketed { "ⁿ⁾" } else { "ⁿ" }) {
            let (open, close) = ([Kind::Open('{'), Kind::Open('(')], [Kind::Close('('), Kind::Close('{')]);
            self.push(Kind::Caret);
            open.into_iter()
                .filter(|_| bracketed)
                .chain(negative.then_some(Kind::Minus))
                .for_each(|kind| self.push(kind));
            self.push(Kind::Name("n".into()));
            close.into_iter().filter(|_| bracketed).for_each(|kind| self.push(kind));
            return Ok(());
        }
        let digits = plain_digits(self.take(|c| SUPERSCRIPTS.contains(c)), SUPERSCRIPTS);
        if digits.is_empty() || (bracketed && !self.eat("⁾")) {
            return Err(self.error("this superscript is not a number").help("write it with `^`"));
        }
        if bracketed {
            self.push(Kind::Primes(digits.parse().unwrap_or(usize::MAX)));
            return Ok(());
        }
        self.push(Kind::Caret);
        if negative {
            self.push(Kind::Minus);
        }
        self.push_number(digits, 0, 0)
    }

    /// Completes a name with its subscript, so that `y_1`, `y_{1}` and `y₁` agree.
    fn name(&mut self, stem: &str) {
        let mut name = stem.to_owned();
        if self.eat("_") {
            name.push('_');
            name += self.take(|c| is_letter(c) || c.is_ascii_digit());
        }
        if name.ends_with('_') {
            name += self.braced_word().unwrap_or("");
        }
        let subscript = self.take(|c| SUBSCRIPTS.contains(c));
        if !subscript.is_empty() {
            name = format!("{name}_{}", plain_digits(subscript, SUBSCRIPTS));
        }
        self.push(Kind::Name(name));
    }

    /// Reads what follows a backslash.
    fn command(&mut self) -> Result<(), Diagnostic> {
        match self.take(|c| c.is_ascii_alphabetic()) {
            "" => return self.escape(),
            "frac" | "dfrac" | "tfrac" => self.push(Kind::Fraction),
            "cdot" | "times" => self.push(Kind::Times),
            "ge" | "geq" | "geqslant" => self.push(Kind::Above(true)),
            "le" | "leq" | "leqslant" => self.push(Kind::Below(true)),
            "sim" => self.push(Kind::Leading),
            "infty" => self.push(Kind::Name("oo".into())),
            "binom" | "dbinom" | "tbinom" => self.push(Kind::Name("binom".into())),
            word @ ("sum" | "prod" | "int") => {
                self.eat("\\limits");
                self.name(word);
            }
            "prime" => self.push(Kind::Primes(1)),
            "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" => {}
            "quad" | "qquad" | "displaystyle" => {}
            "begin" | "end" if self.braced_word().is_some() => {}
            "mathrm" | "operatorname" | "text" => {
                let word = self.braced_word().ok_or_else(|| self.unknown_command())?;
                self.name(word);
            }
            accent @ ("dot" | "ddot" | "dddot") => {
                self.take(|c| c == ' ');
                let braced = self.eat("{");
                self.eat("\\");
                let word = self.take(|c| is_letter(c) || c.is_ascii_digit());
                if word.is_empty() || (braced && !self.eat("}")) {
                    return Err(self.unknown_command());
                }
                self.name(word);
                self.push(Kind::Primes(accent.len() - "ot".len()));
            }
            word if vocabulary::key(word) != word || vocabulary::function(word).is_some() => {
                self.name(word);
            }
            _ => return Err(self.unknown_command()),
        }
        Ok(())
    }

    /// Reads a backslash's single symbol, or the rest of Mathematica's `\[Theta]`.
    fn escape(&mut self) -> Result<(), Diagnostic> {
        let c = self.peek().ok_or_else(|| self.unknown_command())?;
        self.position += c.len_utf8();
        match c {
            '\\' => self.push(Kind::End),
            '{' => self.push(Kind::Open('{')),
            '}' => self.push(Kind::Close('{')),
            '[' => {
                let before = self.position;
                let word = self.take(|c| c.is_ascii_alphabetic()).to_ascii_lowercase();
                if vocabulary::key(&word) != word && self.eat("]") {
                    self.name(&word);
                } else {
                    self.position = before;
                }
            }
            ',' | ';' | ':' | '!' | '(' | ')' | ']' => {}
            _ if c.is_whitespace() => {}
            _ => return Err(self.unknown_command()),
        }
        Ok(())
    }

    fn unknown_command(&self) -> Diagnostic {
        self.error("this LaTeX command is not understood").help("write this part as plain text, as in y' = x/(1 + y^2)")
    }
}

/// The error for dots or a comparison outside a range.
pub(super) fn misplaced(text: &str, token: &Token) -> Diagnostic {
    let written = text[token.span.clone()].chars().next().filter(|&c| c != '\\');
    stray(written.unwrap_or('≥'), token.span.clone())
}

pub(super) fn stray(c: char, span: Span) -> Diagnostic {
    let help = match c {
        '<' | '>' | '≤' | '≥' | '≠' => "only equations can be solved: use `=`",
        '|' => "an absolute value has no power series at 0: write the branch that you mean",
        '.' => "write a product with `*`, and separate statements with `;`",
        ':' => "start a title or a remark with `#`, and end a statement with `;`",
        '`' => "write a derivative with an apostrophe, as in y'",
        _ => "the operators are + - * / ^ and =, and `;` separates statements",
    };
    Diagnostic::new(format!("unexpected character `{}`", c.escape_debug()), span).help(help)
}

/// Unicode counts some primes, the circumflex and a raised n as letters.
pub(super) fn is_letter(c: char) -> bool {
    c == '_' || (c.is_alphabetic() && c != 'ⁿ' && !('\u{2b0}'..='\u{2ff}').contains(&c))
}

fn starts_number(text: &str) -> bool {
    let text = text.strip_prefix('.').unwrap_or(text);
    text.starts_with(|c: char| c.is_ascii_digit())
}

fn plain_digits(text: &str, alphabet: &str) -> String {
    let plain = |c| alphabet.chars().zip('0'..='9').find(|&(d, _)| d == c);
    text.chars().filter_map(plain).map(|(_, digit)| digit).collect()
}
