//! Values of the elementary functions. Each is a variable, bound by the laws of exponents and `sin² + cos² = 1`.

use num_complex::Complex64;
use odeseries_plan::notation::Notation;
use odeseries_runtime::internals::{refusals, scalars};
use odeseries_runtime::{Function, Rational, Rationals, Ring};

use super::ratio::Ratio;
use super::table::{Meaning, Variable};
use super::{Exact, Symbolic};
use crate::excess::Within;
use crate::polynomial::Polynomial;

/// `exp(c m)` is a power of `exp(m)` if twice `c` is a whole number up to this.
const MOST_MULTIPLE: i64 = 2000;

fn approximate(function: Function, a: Complex64) -> Option<Complex64> {
    Some(match function {
        Function::Exp => a.exp(),
        Function::Log => a.ln(),
        Function::Sin => a.sin(),
        Function::Cos => a.cos(),
        Function::Tan => a.tan(),
        _ => Some(function.of_float(a.re)).filter(|_| a.im == 0.0)?.into(),
    })
}

impl Symbolic {
    pub(crate) fn pi(&self) -> Exact {
        let (names, approximation) = (["pi", "\\pi"].map(String::from), Some(std::f64::consts::PI.into()));
        self.element(self.table.push(Variable { names, meaning: Meaning::Pi, minimal: Vec::new(), approximation }))
    }

    pub(super) fn value(&self, function: Function, a: &Exact) -> Option<Exact> {
        use Function::*;
        let Ok(ratio) = a.ratio() else { return Some(a.clone()) };
        let fraction = |above, below| scalars::ratio(self, above, below);
        let hyperbolic = |sign| {
            let [growing, decaying] = [a, &self.neg(a)].map(|a| self.function(Exp, a));
            Some(self.mul(&self.add(&growing?, &self.mul(&decaying?, &self.integer(sign))), &fraction(1, 2)?))
        };
        let is_negative = ratio.scale < Rationals.zero();
        match (function, self.meaning(ratio)) {
            (Sinh, _) => hyperbolic(-1),
            (Cosh, _) => hyperbolic(1),
            (Tanh, _) => self.div(&hyperbolic(-1)?, &hyperbolic(1)?),
            (Exp, _) => self.exponential(ratio),
            (Log, _) if a.as_rational().is_some_and(|a| *a <= Rationals.zero()) => None,
            (Log, Some(Meaning::Value(Exp, argument))) if ratio.scale == Rationals.one() => {
                Some(self.element(Ok(argument.clone())))
            }
            (Sin | Tan | Asin | Atan | Asinh | Atanh, _) if is_negative => {
                Some(self.neg(&self.value(function, &self.neg(a))?))
            }
            (Cos, _) if is_negative => self.value(Cos, &self.neg(a)),
            (Acos, _) => Some(self.sub(&self.mul(&self.pi(), &fraction(1, 2)?), &self.function(Asin, a)?)),
            (Asin | Atan, _) if *a == self.one() => {
                Some(self.mul(&self.pi(), &fraction(1, if function == Asin { 2 } else { 4 })?))
            }
            (Atanh, _) if *a == self.one() => None,
            (Sin | Cos, Some(Meaning::Pi)) => self.of_angle(&ratio.scale, function == Cos),
            (Tan, Some(Meaning::Pi)) => self.div(&self.value(Sin, a)?, &self.value(Cos, a)?),
            (Cos, _) => {
                let sine = self.value(Sin, a)?;
                let minimal = self.sub(&self.mul(&sine, &sine), &self.one()).ratio().and_then(Ratio::numerator);
                Some(self.element(minimal.and_then(|c| self.variable(Cos, ratio, vec![c, Polynomial::default()]))))
            }
            (Log | Sin | Tan | Asin | Atan | Asinh | Atanh, _) => {
                Some(self.element(self.variable(function, ratio, Vec::new())))
            }
            _ => None,
        }
    }

    /// That of the one variable of which it is a multiple.
    fn meaning(&self, ratio: &Ratio) -> Option<&Meaning> {
        let [(polynomial, 1)] = &ratio.factors[..] else { return None };
        let variable =
            polynomial.variables().next().filter(|&variable| **polynomial == Polynomial::variable(variable))?;
        Some(&self.table.get(variable)?.meaning)
    }

    fn variable(&self, function: Function, argument: &Ratio, minimal: Vec<Polynomial>) -> Within<Ratio> {
        let is_same = |known: &Ratio| self.element(Ok(known.clone())) == self.element(Ok(argument.clone()));
        let known = self
            .table
            .variables()
            .position(|own| matches!(&own.meaning, Meaning::Value(f, a) if *f == function && is_same(a)));
        if let Some(variable) = known {
            return Ok(Polynomial::variable(variable).into());
        }
        let (name, [text, latex]) =
            (function.name(), [Notation::Text, Notation::Latex].map(|notation| self.table.text(argument, notation)));
        let operator = if name.starts_with('a') { format!("operatorname{{{name}}}") } else { name.into() };
        self.table.push(Variable {
            names: [format!("{name}({text})"), format!("\\{operator}\\left({latex}\\right)")],
            meaning: Meaning::Value(function, argument.clone()),
            minimal,
            approximation: self.table.approximation(argument).and_then(|a| approximate(function, a)),
        })
    }

    /// The sine or the cosine of a multiple of `pi/4` or `pi/6`.
    fn of_angle(&self, multiple: &Rational, is_cosine: bool) -> Option<Exact> {
        let twelfths = (multiple * Rational::from(12)).small()?.as_integer()? % 24 + 6 * i64::from(is_cosine);
        let square =
            [Some(0), None, Some(1), Some(2), Some(3), None, Some(4)][(6 - (twelfths % 12 - 6).abs()) as usize]?;
        self.div(&self.root(&self.integer(square), 2)?, &self.integer(if twelfths % 24 < 12 { 2 } else { -2 }))
    }

    /// A product with a factor for each term of the argument.
    fn exponential(&self, argument: &Ratio) -> Option<Exact> {
        let Some(expanded) = argument.numerator().ok().filter(|_| argument.factors.iter().all(|factor| factor.1 > 0))
        else {
            return self.exponential_of_term(argument.clone());
        };
        expanded.terms().iter().try_fold(self.one(), |product, (m, c)| {
            let monomial = Ratio::from(Polynomial::new([(*m, 1.into())]));
            let term = Ratio { scale: &argument.scale * Rational::of(c.clone(), 1u8.into()), ..monomial };
            Some(self.mul(&product, &self.exponential_of_term(term)?))
        })
    }

    fn exponential_of_term(&self, term: Ratio) -> Option<Exact> {
        let (multiple, unit) = (term.scale.small(), Ratio { scale: Rationals.one(), ..term.clone() });
        let is_simple = |c: &odeseries_plan::Fraction| c.denominator() <= 2 && c.numerator().abs() <= MOST_MULTIPLE;
        let (base, numerator, denominator) = match (self.meaning(&unit), multiple) {
            (Some(Meaning::Value(Function::Log, base)), Some(c)) => (Ok(base.clone()), c.numerator(), c.denominator()),
            (_, Some(c)) if is_simple(&c) => {
                (self.variable(Function::Exp, &unit, Vec::new()), c.numerator(), c.denominator())
            }
            _ if term.scale < Rationals.zero() => {
                (self.variable(Function::Exp, &Ratio { scale: -&term.scale, ..term }, Vec::new()), -1, 1)
            }
            _ => (self.variable(Function::Exp, &term, Vec::new()), 1, 1),
        };
        refusals::power(self, &self.element(base), numerator, denominator).ok()
    }
}
