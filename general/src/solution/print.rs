//! A general solution as text and in LaTeX.

use std::fmt::{self, Write};

use odeseries_plan::names;
use odeseries_plan::notation::{Notation, Sum, has_outside};
use odeseries_runtime::internals::Inspect;
use odeseries_runtime::{Rational, Rationals, Ring};

use super::{Expansion, Family, General};
use crate::local::Point;

impl<R: Ring> General<R> {
    /// One formula for a basis, or one line for each branch.
    pub fn latex(&self) -> String {
        let mut text = String::new();
        Printer::new(self, Notation::Latex).all(&mut text).expect("a string takes any text");
        text
    }
}

impl<R: Ring> fmt::Display for General<R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Printer::new(self, Notation::Text).all(f)
    }
}

struct Printer<'a, R: Ring> {
    general: &'a General<R>,
    notation: Notation,
    /// The distance from the point, or the variable itself at infinity.
    base: String,
    /// -1 at infinity, where the powers and the logarithm are those of `1/base`.
    sign: i64,
    /// What tells SymPy the point of an `O`.
    limit: String,
}

impl<'a, R: Ring> Printer<'a, R> {
    fn new(general: &'a General<R>, notation: Notation) -> Self {
        let is_text = notation == Notation::Text;
        let variable = if is_text { general.variable.clone() } else { names::latex(&general.variable) };
        let (base, sign, point) = match &general.point {
            Point::Infinity => (variable.clone(), -1, "oo".into()),
            Point::At(point) if is_text || point.as_rational().is_some() => {
                (notation.distance(&variable, &point.to_string()), 1, point.to_string())
            }
            Point::At(point) => {
                (notation.bracketed(&format!("{variable} - {}", notation.bracketed(&point.latex()))), 1, String::new())
            }
        };
        let limit = if is_text && point != "0" { format!(", ({variable}, {point})") } else { String::new() };
        Printer { general, notation, base, sign, limit }
    }

    fn product(&self, factors: impl IntoIterator<Item = Option<String>>) -> Option<String> {
        let factors: Vec<_> = factors.into_iter().flatten().collect();
        (!factors.is_empty()).then(|| factors.join(if self.notation == Notation::Text { "*" } else { " " }))
    }

    fn call(&self, name: &str, argument: &str) -> String {
        format!(
            "{}{name}{}",
            if self.notation == Notation::Text { "" } else { "\\" },
            self.notation.bracketed(argument)
        )
    }

    fn number(&self, ring: &R, c: &R::Element) -> String {
        let mut text = String::new();
        ring.write(c, &mut text);
        match self.notation {
            Notation::Text => text,
            Notation::Latex => ring.latex(c).unwrap_or_else(|| self.notation.number(&text)),
        }
    }

    fn raised(&self, exponent: &str) -> Option<String> {
        match (exponent, self.notation) {
            ("0", _) => None,
            ("1", _) => Some(self.base.clone()),
            (_, Notation::Latex) => Some(format!("{}^{{{exponent}}}", self.base)),
            _ if exponent.chars().all(char::is_alphanumeric) => Some(format!("{}^{exponent}", self.base)),
            _ => Some(format!("{}^({exponent})", self.base)),
        }
    }

    /// `t^(offset + steps/ramification)`.
    fn power(&self, y: &Expansion<R>, offset: &Rational, steps: i64) -> Option<String> {
        self.raised(
            &((offset + Rational::from(steps) / Rational::from(y.ramification)) * Rational::from(self.sign))
                .to_string(),
        )
    }

    fn logarithm(&self, power: usize) -> Option<String> {
        let inside = [("(", ")"), ("\\left(", "\\right)")]
            .iter()
            .find_map(|(open, close)| self.base.strip_prefix(open)?.strip_suffix(close));
        (power > 0)
            .then(|| self.notation.power(&self.call("log", inside.unwrap_or(&self.base)), power as u64).to_string())
    }

    /// Adds the coefficient `k` of this power of the logarithm, times `factor`.
    fn term(
        &self,
        sum: &mut Sum<impl Write>,
        y: &Expansion<R>,
        (power, k): (usize, usize),
        factor: Option<String>,
    ) -> fmt::Result {
        let c = &y.logs[power][k];
        let c = if self.sign < 0 && power % 2 == 1 { y.ring.neg(c) } else { c.clone() };
        if y.ring.is_zero(&c) { Ok(()) } else { sum.add(&self.number(&y.ring, &c), factor) }
    }

    fn remainder(&self, sum: &mut Sum<impl Write>, y: &Expansion<R>, offset: &Rational) -> fmt::Result {
        let order = self.power(y, offset, y.logs[0].len() as i64).unwrap_or_else(|| "1".into());
        sum.add("1", Some(format!("O{}", self.notation.bracketed(&(order + &self.limit)))))
    }

    /// The series times `t^offset`. A basis has a series for each power of the logarithm, and else they are mixed.
    fn series(&self, out: &mut dyn Write, y: &Expansion<R>, offset: &Rational) -> fmt::Result {
        let (mut sum, terms) = (Sum::new(out, self.notation).verbatim(), y.logs[0].len());
        let mixed = if self.general.family == Family::Basis { 1 } else { y.logs.len() };
        for power in (mixed..y.logs.len()).rev() {
            let mut text = String::new();
            let mut own = Sum::new(&mut text, self.notation).verbatim();
            (0..terms).try_for_each(|k| self.term(&mut own, y, (power, k), self.power(y, offset, k as i64)))?;
            self.remainder(&mut own, y, offset)?;
            sum.add("1", self.product([Some(self.notation.bracketed(&text)), self.logarithm(power)]))?;
        }
        for (k, power) in (0..terms).flat_map(|k| (0..mixed).rev().map(move |power| (k, power))) {
            self.term(&mut sum, y, (power, k), self.product([self.power(y, offset, k as i64), self.logarithm(power)]))?;
        }
        self.remainder(&mut sum, y, offset)
    }

    fn expansion(&self, out: &mut dyn Write, y: &Expansion<R>, constant: Option<String>) -> fmt::Result {
        let (zero, mut exponential) = (Rationals.zero(), String::new());
        let mut sum = Sum::new(&mut exponential, self.notation).verbatim();
        for (place, c) in y.exponential.iter().enumerate().rev().filter(|(_, c)| !y.ring.is_zero(c)) {
            sum.add(&self.number(&y.ring, c), self.power(y, &zero, -1 - place as i64))?;
        }
        let is_inside = |exponent: &&Rational| exponential.is_empty() && (constant.is_none() || exponent.is_integer());
        let offset = y.rational_exponent.as_ref().filter(is_inside);
        let power = match &y.rational_exponent {
            Some(exponent) => self.power(y, exponent, 0).filter(|_| offset.is_none()),
            None => self.raised(&self.number(&y.ring, &y.ring.mul(&y.exponent, &y.ring.integer(self.sign)))),
        };
        let exponential = (!exponential.is_empty()).then(|| self.call("exp", &exponential));
        let Some(factors) =
            self.product([constant, exponential, power, Some(String::new())]).filter(|factors| !factors.is_empty())
        else {
            return self.series(out, y, offset.unwrap_or(&zero));
        };
        let [open, close] = if self.notation == Notation::Text { ["(", ")"] } else { ["\\left(", "\\right)"] };
        write!(out, "{factors}{open}")?;
        self.series(out, y, offset.unwrap_or(&zero))?;
        out.write_str(close)
    }

    fn all(&self, out: &mut dyn Write) -> fmt::Result {
        let (general, is_text) = (self.general, self.notation == Notation::Text);
        let is_basis = general.family == Family::Basis;
        for (place, y) in general.solutions.iter().enumerate() {
            let number = general.first_constant + place;
            out.write_str(if place == 0 {
                ""
            } else if is_basis {
                " + "
            } else {
                "\n"
            })?;
            if let [_, _, ..] = general.unknowns[..] {
                let name = &general.unknowns[y.unknown];
                write!(out, "{} = ", if is_text { name.clone() } else { names::latex(name) })?;
            }
            self.expansion(
                out,
                y,
                is_basis.then(|| if is_text { format!("C{number}") } else { format!("C_{{{number}}}") }),
            )?;
        }
        for (y, place) in general.particular.iter().zip(general.solutions.len()..) {
            let mut text = String::new();
            self.expansion(&mut text, y, None)?;
            let is_bracketed = place > 0 && has_outside(&text, &['+', '-']);
            write!(
                out,
                "{}{}",
                if place == 0 { "" } else { " + " },
                if is_bracketed { self.notation.bracketed(&text) } else { text }
            )?;
        }
        Ok(())
    }
}
