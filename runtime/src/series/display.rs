//! A series as it is written on paper.

use std::fmt;

use super::Series;
use super::texts::each_text;
use crate::Ring;
use crate::program::notation::{Notation, Sum};
use crate::ring::Inspect;

/// Coefficients that print as a sum of powers, without the terms that are zero.
pub struct Terms<'a, R: Ring> {
    /// The ring of the coefficients.
    pub ring: &'a R,
    /// From the constant term up.
    pub coefficients: &'a [R::Element],
    /// What the powers are of, in the notation.
    pub base: &'a str,
    /// How to write them.
    pub notation: Notation,
    /// How the sum goes on.
    pub ending: Ending,
}

/// What follows the last coefficient.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// Nothing.
    Polynomial,
    /// `O(x^n)`.
    Series,
    /// The same, and each power stands over its factorial. This is for LaTeX only.
    Exponential,
}

impl<R: Ring> fmt::Display for Terms<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Terms { ring, coefficients, base, notation, ending } = *self;
        let latex = |c| (notation == Notation::Latex).then(|| ring.latex(c)).flatten();
        let mut sum = if coefficients.first().and_then(latex).is_some() {
            Sum::new(f, notation).verbatim()
        } else {
            Sum::new(f, notation)
        };
        each_text(ring, coefficients, |degree, number| {
            let formula = latex(&coefficients[degree]);
            let number = formula.as_deref().unwrap_or(number);
            let power = notation.power(base, degree as u64);
            if ring.is_zero(&coefficients[degree]) {
                Ok(())
            } else if ending == Ending::Exponential && degree > 1 {
                sum.add(number, Some(format_args!("\\frac{{{power}}}{{{degree}!}}")))
            } else {
                sum.add(number, (degree > 0).then_some(power))
            }
        })?;
        if ending == Ending::Polynomial { sum.end() } else { sum.end_at(base, coefficients.len() as u64) }
    }
}

/// Prints `1 - 2*x + 8/3*x^3 + O(x^4)`, leaving out the terms that are zero.
impl<R: Ring> fmt::Display for Series<R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (ring, coefficients, base) = (&self.ring, self.coefficients(), self.variable());
        Terms { ring, coefficients, base, notation: Notation::Text, ending: Ending::Series }.fmt(f)
    }
}
