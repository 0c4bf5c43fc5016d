//! The text of an element: multiplied out if it is a number or has whole coefficients, and else in factors.

use std::cmp::Reverse;

use dashu_int::ops::UnsignedAbs;
use odeseries_plan::notation::{Notation, Sum};
use odeseries_runtime::{Rational, Rationals, Ring};

use super::ratio::Ratio;
use super::table::{Meaning, Table};
use crate::polynomial::{Monomial, Polynomial};

/// A longer numerator is printed as it is.
const FACTORED: usize = 24;

impl Table {
    pub fn text(&self, a: &Ratio, notation: Notation) -> String {
        let is_whole = a.scale.is_integer() || a.factors.iter().all(|factor| self.is_number(&factor.0));
        let is_expanded = is_whole && a.factors.iter().all(|factor| factor.1 > 0);
        if let Some(expanded) = is_expanded.then(|| a.numerator().ok()).flatten() {
            return self.expanded(&a.scale, &expanded, notation);
        }
        let mut factors = self.factored(a, FACTORED).factors;
        let constant = |f: &Polynomial| f.terms().last().map(|(_, c)| (c.unsigned_abs(), c.sign()));
        factors.sort_by_key(|(f, _)| (f.terms().len() > 1, Reverse(f.terms()[0].0), constant(f)));
        let is_alone =
            |sign: i32| factors.iter().filter(|factor| factor.1 * sign > 0).count() == 1 && notation == Notation::Latex;
        let side = |sign: i32, number_is_one: bool| {
            let written = factors.iter().filter(|factor| factor.1 * sign > 0).map(|(polynomial, exponent)| {
                let (text, exponent) =
                    (self.expanded(&Rationals.one(), polynomial, notation), exponent.unsigned_abs().into());
                let is_bare = polynomial.terms().len() == 1 || (is_alone(sign) && number_is_one && exponent == 1);
                power(&if is_bare { text } else { notation.bracketed(&text) }, exponent, notation)
            });
            written.collect()
        };
        let (above, below) = a.scale.parts();
        fraction(&a.scale, side(1, above.unsigned_abs().is_one()), side(-1, below.is_one()), notation)
    }

    fn is_number(&self, f: &Polynomial) -> bool {
        let is_constant = |variable| match self.get(variable).map(|own| &own.meaning) {
            None | Some(Meaning::Symbol) => false,
            Some(Meaning::Value(_, argument)) => argument.factors.iter().all(|factor| self.is_number(&factor.0)),
            _ => self.minimal(variable).iter().all(|c| self.is_number(c)),
        };
        f.variables().all(is_constant)
    }

    fn monomial(&self, monomial: Monomial, notation: Notation) -> Vec<String> {
        let name =
            |variable| self.get(variable).map_or("z", |own| &own.names[usize::from(notation == Notation::Latex)]);
        monomial.powers().map(|(variable, exponent)| power(name(variable), exponent as u64, notation)).collect()
    }

    /// A number begins with its rational part, and any other polynomial with its highest term.
    fn expanded(&self, scale: &Rational, f: &Polynomial, notation: Notation) -> String {
        let (mut terms, mut text) = (Vec::from_iter(f.terms()), String::new());
        if self.is_number(f) {
            terms.reverse();
        }
        let mut sum = Sum::new(&mut text, notation).verbatim();
        let added = terms.into_iter().try_for_each(|(m, c)| {
            let c = scale * Rational::of(c.clone(), 1u8.into());
            sum.add(&fraction(&c, self.monomial(*m, notation), Vec::new(), notation), None::<&str>)
        });
        added.expect("a string takes any text");
        text
    }
}

fn power(base: &str, exponent: u64, notation: Notation) -> String {
    let is_atom = base.starts_with("\\left(") || !odeseries_plan::notation::has_outside(base, &['^', '*', ' ']);
    match is_atom || exponent == 1 {
        true => notation.power(base, exponent).to_string(),
        false => notation.power(&notation.bracketed(base), exponent).to_string(),
    }
}

/// `scale` times the factors `above` over those `below`.
fn fraction(scale: &Rational, mut above: Vec<String>, mut below: Vec<String>, notation: Notation) -> String {
    let (numerator, denominator) = scale.parts();
    if above.is_empty() || !numerator.unsigned_abs().is_one() {
        above.insert(0, numerator.unsigned_abs().to_string());
    }
    below.splice(..0, (!denominator.is_one()).then(|| denominator.to_string()));
    let sign = if *scale < Rationals.zero() { "-" } else { "" };
    match (notation, &below[..]) {
        (Notation::Text, []) => format!("{sign}{}", above.join("*")),
        (Notation::Text, [single]) => format!("{sign}{}/{single}", above.join("*")),
        (Notation::Text, _) => format!("{sign}{}/({})", above.join("*"), below.join("*")),
        (Notation::Latex, []) => format!("{sign}{}", above.join(" ")),
        (Notation::Latex, _) => format!("{sign}\\frac{{{}}}{{{}}}", above.join(" "), below.join(" ")),
    }
}
