//! What the parser says when it cannot go on, or will not guess.

use super::Parser;
use crate::Diagnostic;
use crate::syntax::Span;
use crate::syntax::token::{Kind, Symbol, closing};

impl<'a> Parser<'a> {
    fn here(&self, message: &str, help: &str) -> Box<Diagnostic> {
        let span = self.rest.first().map_or(self.end..self.end, |token| token.span.clone());
        Diagnostic::new(message, span).help(help).into()
    }

    pub(super) fn expected_operand(&self) -> Box<Diagnostic> {
        if let Some(Kind::Text(_)) = self.peek() {
            return self.here("quoted text cannot be part of a formula", "remove the quotes");
        }
        self.here(
            "expected a number, a name or a bracket",
            "add the missing operand, or remove the operator next to it",
        )
    }

    pub(super) fn expected_braces(&self) -> Box<Diagnostic> {
        self.here("expected `{`", r"put each argument in braces, as in \frac{1}{2}")
    }

    pub(super) fn expected_operator(&self) -> Box<Diagnostic> {
        match self.peek() {
            Some(Kind::Equals) => {
                self.here("unexpected `=`", "a statement has one `=`, outside brackets; separate statements with `;`")
            }
            Some(Kind::Comma | Kind::End) => self.here(
                "a statement cannot end inside brackets",
                "close the bracket first; a function takes one argument",
            ),
            Some(Kind::Arrow) => self.here(
                "a rule or a function with `->` is not in the language",
                "write an equation with `=`, as in f(x) = x^2",
            ),
            Some(Kind::Primes(_)) => self.here(
                "this prime follows nothing that has a derivative",
                "write y'^2 for the square of a derivative, or (y^2)' for the derivative of a square",
            ),
            _ => {
                self.here("expected an operator", "write `*` for a product, `^` for a power, or `;` between statements")
            }
        }
    }

    /// A piece of the text, short enough for a line of help.
    pub(super) fn quote(&self, span: Span) -> &'a str {
        let text = self.text.get(span).unwrap_or("").trim();
        if text.len() > 60 || text.contains('\n') { "..." } else { text }
    }

    /// Where the next factor ends. The parse is being abandoned, so it may be consumed.
    fn end_of_factor(&mut self) -> usize {
        let least = self.rest.first().map_or(self.end, |token| token.span.end);
        if self.factor().is_ok() { self.end } else { least }
    }

    fn ambiguous(&self, span: Span, help: String) -> Box<Diagnostic> {
        let message = format!("`{}` is ambiguous", self.quote(span.clone()));
        Diagnostic::new(message, span).help(help).into()
    }

    /// `1/2x`, with the `x` next.
    pub(super) fn ambiguous_divisor(&mut self, start: usize, divisor_start: usize) -> Box<Diagnostic> {
        let middle = self.end;
        let end = self.end_of_factor();
        let (dividend, divisor, factor) =
            (self.quote(start..divisor_start), self.quote(divisor_start..middle), self.quote(middle..end));
        let help = format!("write ({dividend}{divisor})*{factor} or {dividend}({divisor}*{factor})");
        self.ambiguous(start..end, help)
    }

    /// `sin x y`, `sin x/2` or `e^2x`, with the first factor of the argument read.
    pub(super) fn ambiguous_argument(
        &mut self,
        start: usize,
        argument_start: usize,
        function: &str,
    ) -> Box<Diagnostic> {
        let first_end = self.end;
        let operator = if self.eat(&Kind::Slash) { '/' } else { '*' };
        self.eat(&Kind::Times);
        let second_start = self.start();
        let end = self.end_of_factor();
        let (first, second) = (self.quote(argument_start..first_end), self.quote(second_start..end));
        let help = format!("write {function}({first}){operator}{second} or {function}({first}{operator}{second})");
        self.ambiguous(start..end, help)
    }

    /// `y(2x)` or `y(0)`, with the bracket next.
    pub(super) fn ambiguous_bracket(&self, start: usize) -> Box<Diagnostic> {
        let close = closing(self.rest, 0).unwrap_or(0);
        let end = self.rest[close].span.end;
        let (name, bracket) = (self.quote(start..self.end), self.quote(self.start()..end));
        let help = format!(
            "write {name}*{bracket} for a product; {}",
            match self.rest[..close].iter().any(|token| token.kind == Kind::Symbol(Symbol::Variable)) {
                true => format!("for a composition, write {name} with its argument everywhere, as in y(x)"),
                false =>
                    format!("the value of {name} at {bracket} can only be given as an initial value, as in y(0) = 1"),
            }
        );
        self.ambiguous(start..end, help)
    }

    /// `y^(4)(x)`, with the `(x)` next.
    pub(super) fn ambiguous_order(&self, base: Span) -> Box<Diagnostic> {
        let (name, power) = (self.quote(base.clone()), self.quote(base.start..self.end));
        let order = self.quote(base.end..self.end).trim_start_matches(['^', '*', ' ']);
        let help = format!("write {power} for a power, or {name}^{{{order}}} for a derivative");
        self.ambiguous(base.start..self.rest[closing(self.rest, 0).unwrap_or(0)].span.end, help)
    }

    /// `sin^-1`, with the exponent next.
    pub(super) fn ambiguous_inverse(&mut self, start: usize, function: &str) -> Box<Diagnostic> {
        let end = self.end_of_factor();
        let help = format!("write {function}(x)^(-1) for a power, or name the inverse function, as in asin(x)");
        self.ambiguous(start..end, help)
    }
}
