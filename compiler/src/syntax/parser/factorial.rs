//! `4!`, which is worked out while parsing, and `k!`.

use super::{Parsed, Parser};
use crate::Diagnostic;
use crate::syntax::token::Kind;
use crate::syntax::{Expression, ExpressionId, Operator, Span, limits};

impl Parser<'_> {
    /// Applies any `!` that follows to `value`, whose subexpressions are those from `first` on.
    pub(super) fn factorial(&mut self, value: ExpressionId, first: ExpressionId, start: usize) -> Parsed {
        if !self.eat(&Kind::Bang) {
            return Ok(value);
        }
        if self.eat(&Kind::Bang) {
            return Err(Diagnostic::new("a double factorial is not in the language", start..self.end)
                .help("write the product out, as in 5*3*1, or (3!)! for the factorial of a factorial")
                .into());
        }
        let is_index = |(part, _): &(Expression, Span)| matches!(part, Expression::Operation(Operator::Index(_), _));
        if self.expressions[first..].iter().any(is_index) {
            return Ok(self.push(Expression::Operation(Operator::Factorial, vec![value]), start));
        }
        let Some(n) = self.integer(first).and_then(|n| usize::try_from(n).ok()).filter(|&n| n <= limits::FACTORIAL)
        else {
            let message = format!("a factorial needs a known whole number from 0 to {}", limits::FACTORIAL);
            return Err(Diagnostic::new(message, start..self.end)
                .help("write what `!` follows as a whole number")
                .into());
        };
        self.expressions.truncate(first);
        Ok(self.push_factorial(n, start..self.end)?)
    }

    /// Adds `value` times `n!`.
    pub fn times_factorial(&mut self, value: ExpressionId, n: usize) -> Result<ExpressionId, Diagnostic> {
        let span = self.expressions[value].1.clone();
        let factorial = self.push_factorial(n, span.clone())?;
        self.expressions.push((Expression::Product(value, factorial), span));
        Ok(self.expressions.len() - 1)
    }

    fn push_factorial(&mut self, n: usize, span: Span) -> Result<ExpressionId, Diagnostic> {
        let digits = digits(n as u64);
        self.factorial_digits += digits.len();
        if self.factorial_digits > limits::TEXT {
            let message =
                format!("with its factorials written out, the text is longer than {} MiB", limits::TEXT >> 20);
            return Err(Diagnostic::new(message, span).help("pass long polynomials as parameters"));
        }
        self.expressions.push((Expression::Number { digits, exponent: 0 }, span));
        Ok(self.expressions.len() - 1)
    }

    /// The value of the last expression, if all from `first` on are integers that fit a word.
    fn integer(&self, first: ExpressionId) -> Option<i64> {
        let mut values: Vec<i64> = Vec::new();
        for (expression, _) in &self.expressions[first..] {
            let value = |id: ExpressionId| values[id - first];
            let exact = |a: i64, b: i64| (a.checked_rem(b)? == 0).then(|| a / b);
            values.push(match *expression {
                Expression::Number { ref digits, exponent } => {
                    let (digits, scale) = (digits.parse::<i64>().ok()?, 10i64.checked_pow(exponent.unsigned_abs())?);
                    if exponent < 0 { exact(digits, scale)? } else { digits.checked_mul(scale)? }
                }
                Expression::Sum(ref terms) => terms.iter().try_fold(0i64, |sum, &(minus, f)| {
                    if minus { sum.checked_sub(value(f)) } else { sum.checked_add(value(f)) }
                })?,
                Expression::Product(f, g) => value(f).checked_mul(value(g))?,
                Expression::Quotient(f, g) => exact(value(f), value(g))?,
                Expression::Power(f, g) => value(f).checked_pow(value(g).try_into().ok()?)?,
                _ => return None,
            });
        }
        values.pop()
    }
}

/// The decimal digits of `n!`. A limb times `n` fits a word, since `n` is at most [`limits::FACTORIAL`].
fn digits(n: u64) -> String {
    const BASE: u64 = 10u64.pow(15);
    let mut limbs = vec![1];
    for factor in 2..=n {
        let mut carry = 0;
        for limb in &mut limbs {
            let product = *limb * factor + carry;
            (*limb, carry) = (product % BASE, product / BASE);
        }
        limbs.extend((carry > 0).then_some(carry));
    }
    let padded: String = limbs.iter().rev().map(|limb| format!("{limb:015}")).collect();
    padded.trim_start_matches('0').to_owned()
}
