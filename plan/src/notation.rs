//! How a sum is written: the one formatter of series, polynomials and formulas.

use std::fmt::{self, Display, Write};

/// A way to write mathematics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// As the equation language reads it: `1 - 8/3*x^3`.
    Text,
    /// `1 - \frac{8}{3} x^{3}`.
    Latex,
}

impl Notation {
    /// `base^exponent`, for an exponent above 0.
    pub fn power(self, base: &str, exponent: u64) -> Power<'_> {
        Power { notation: self, base, exponent }
    }

    /// A plain number, which is given as text.
    pub fn number(self, text: &str) -> String {
        let (is_negative, size) = signed(text);
        format!("{}{}", if is_negative { "-" } else { "" }, Number(self, size))
    }

    /// `text` in round brackets.
    pub fn bracketed(self, text: &str) -> String {
        if self == Notation::Text { format!("({text})") } else { format!("\\left({text}\\right)") }
    }

    /// The distance from a `point`, which is given as text: `x` or `(x - 1/2)`.
    pub fn distance(self, variable: &str, point: &str) -> String {
        if point == "0" {
            return variable.into();
        }
        let (is_negative, size) = signed(point);
        let (sign, size) = (if is_negative { '+' } else { '-' }, Number(self, size));
        self.bracketed(&format!("{variable} {sign} {size}"))
    }
}

/// See [`Notation::power`].
#[derive(Clone, Copy)]
pub struct Power<'a> {
    notation: Notation,
    base: &'a str,
    exponent: u64,
}

impl Display for Power<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Power { base, exponent: 1, .. } => out.write_str(base),
            Power { base, exponent, notation: Notation::Text } => write!(out, "{base}^{exponent}"),
            Power { base, exponent, notation: Notation::Latex } => write!(out, "{base}^{{{exponent}}}"),
        }
    }
}

/// Whether one of the `marks` is in `text` outside all brackets, other than first or as the sign of an exponent.
pub fn has_outside(text: &str, marks: &[char]) -> bool {
    let mut depth = 0;
    // A search for one character is many times faster than a loop over the digits.
    marks.iter().any(|&mark| text.get(1..).is_some_and(|rest| rest.contains(mark)) || !text.is_ascii())
        && text.char_indices().any(|(at, c)| {
            depth += i32::from(matches!(c, '(' | '{')) - i32::from(matches!(c, ')' | '}'));
            at > 0 && depth == 0 && marks.contains(&c) && !(matches!(c, '+' | '-') && text[..at].ends_with('e'))
        })
}

/// A sign within marks a compound value such as a complex number.
fn is_compound(number: &str) -> bool {
    has_outside(number, &['+', '-'])
}

/// Whether the text of a number has a sign that can be taken out, and the rest.
fn signed(number: &str) -> (bool, &str) {
    number.strip_prefix('-').filter(|_| !is_compound(number)).map_or((false, number), |size| (true, size))
}

/// A number as a factor, from its text.
struct Number<'a>(Notation, &'a str);

impl Display for Number<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Number(_, text) if is_compound(text) => write!(out, "({text})"),
            Number(Notation::Text, text) => out.write_str(text),
            Number(Notation::Latex, text) => match (text.split_once('/'), text.split_once('e')) {
                (Some((numerator, denominator)), _) => write!(out, "\\frac{{{numerator}}}{{{denominator}}}"),
                (_, Some((mantissa, exponent))) => write!(out, "{mantissa} \\cdot 10^{{{exponent}}}"),
                _ => out.write_str(text),
            },
        }
    }
}

/// A sum that is written term by term, since a series may have millions.
pub struct Sum<W> {
    out: W,
    notation: Notation,
    is_empty: bool,
    is_verbatim: bool,
}

impl<W: Write> Sum<W> {
    /// The empty sum.
    pub fn new(out: W, notation: Notation) -> Self {
        Sum { out, notation, is_empty: true, is_verbatim: false }
    }

    /// Takes numbers that are in the notation already.
    #[must_use]
    pub fn verbatim(self) -> Self {
        Sum { is_verbatim: true, ..self }
    }

    /// Adds a number, given as text, times a factor if there is one.
    pub fn add(&mut self, coefficient: &str, factor: Option<impl Display>) -> fmt::Result {
        let (is_negative, size) = signed(coefficient);
        let signs = if std::mem::take(&mut self.is_empty) { ["", "-"] } else { [" + ", " - "] };
        self.out.write_str(signs[usize::from(is_negative)])?;
        let (number, times) = (
            Number(if self.is_verbatim { Notation::Text } else { self.notation }, size),
            if self.notation == Notation::Text { '*' } else { ' ' },
        );
        match factor {
            Some(factor) if self.is_verbatim && is_compound(size) => {
                write!(self.out, "{}{times}{factor}", self.notation.bracketed(size))
            }
            Some(factor) if size == "1" => write!(self.out, "{factor}"),
            Some(factor) => write!(self.out, "{number}{times}{factor}"),
            None => write!(self.out, "{number}"),
        }
    }

    /// Ends a finite sum.
    pub fn end(mut self) -> fmt::Result {
        if self.is_empty { self.out.write_char('0') } else { Ok(()) }
    }

    /// Ends a series, which is known below `base^exponent`.
    pub fn end_at(mut self, base: &str, exponent: u64) -> fmt::Result {
        let order = match exponent {
            0 => "1".into(),
            1 => base.strip_prefix('(').and_then(|base| base.strip_suffix(')')).unwrap_or(base).into(),
            _ => self.notation.power(base, exponent).to_string(),
        };
        let [open, close] = if self.notation == Notation::Text { ["(", ")"] } else { ["\\left(", "\\right)"] };
        self.add("1", Some(format_args!("O{open}{order}{close}")))
    }
}

/// The text of a sum of numbers times factors, where an empty factor is 1.
pub fn sum(terms: impl IntoIterator<Item = (String, String)>) -> String {
    let mut text = String::new();
    let mut sum = Sum::new(&mut text, Notation::Text);
    let added =
        terms.into_iter().try_for_each(|(number, factor)| sum.add(&number, Some(factor).filter(|f| !f.is_empty())));
    added.and_then(|()| sum.end()).expect("a string takes any text");
    text
}

/// The text of `base^exponent`, which is empty for an exponent of 0.
pub fn power(base: &str, exponent: u64) -> String {
    if exponent == 0 { String::new() } else { Notation::Text.power(base, exponent).to_string() }
}

/// The text of the product of those factors that are not empty.
pub fn product(factors: impl IntoIterator<Item = String>) -> String {
    factors.into_iter().filter(|factor| !factor.is_empty()).collect::<Vec<_>>().join("*")
}
