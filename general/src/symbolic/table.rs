//! The variables of a field: symbols, values of functions, and a tower of roots.

use std::sync::{Arc, OnceLock};

use dashu_int::IBig;
use num_complex::Complex64;
use odeseries_runtime::{Function, Rational};

use super::ratio::Ratio;
use crate::excess::{Excess, MOST_DEGREE, MOST_NAMES, Within};
use crate::polynomial::Polynomial;

/// The variable that no table has, for the unknown of a polynomial.
pub const SPARE: usize = MOST_NAMES;

#[derive(Debug)]
pub struct Variable {
    /// As text, and in LaTeX.
    pub names: [String; 2],
    pub meaning: Meaning,
    /// The coefficients of its monic minimal polynomial, in the earlier variables and without the last. A
    /// transcendental variable has none.
    pub minimal: Vec<Polynomial>,
    /// Its value where the symbols have [`generic`] ones. It tells the roots of a polynomial apart.
    pub approximation: Option<Complex64>,
}

#[derive(Debug, PartialEq)]
pub enum Meaning {
    Symbol,
    Pi,
    Value(Function, Ratio),
    /// The principal root of `z^n - a`.
    Radical,
    /// The root of this number, among all those of the minimal polynomial. A ring lists opposite roots in
    /// different halves.
    Conjugate(usize),
}

/// A value between 0 and 1 for the symbol at this place, with no simple relation to the others.
pub fn generic(place: usize) -> Complex64 {
    (0.618_281_9 / (1.0 + 0.372_109 * place as f64).powf(1.1)).into()
}

/// It only grows, so the values that were made with it stay right.
#[derive(Clone, Debug, Default)]
pub struct Table([OnceLock<Arc<Variable>>; MOST_NAMES]);

impl Table {
    pub fn get(&self, variable: usize) -> Option<&Arc<Variable>> {
        self.0.get(variable)?.get()
    }

    pub fn variables(&self) -> impl Iterator<Item = &Arc<Variable>> {
        self.0.iter().map_while(OnceLock::get)
    }

    /// The degree over the field of the transcendental variables.
    pub fn degree(&self) -> usize {
        self.variables().map(|variable| variable.minimal.len().max(1)).product()
    }

    pub fn push(&self, variable: Variable) -> Within<Ratio> {
        if self.degree() * variable.minimal.len() > MOST_DEGREE {
            return Err(Excess::Degree);
        }
        let variable = Arc::new(variable);
        let place = self.0.iter().position(|slot| slot.get_or_init(|| variable.clone()).names == variable.names);
        Ok(Polynomial::variable(place.ok_or(Excess::Names)?).into())
    }

    pub fn minimal(&self, variable: usize) -> &[Polynomial] {
        self.get(variable).map_or(&[], |variable| &variable.minimal)
    }

    pub fn last_algebraic(&self, f: &Polynomial) -> Option<usize> {
        self.variables().any(|variable| !variable.minimal.is_empty()).then_some(())?;
        f.variables().rfind(|&variable| !self.minimal(variable).is_empty())
    }

    pub fn is_algebraic(&self, f: &Polynomial) -> bool {
        self.last_algebraic(f).is_some()
    }

    /// The same value, of a lower degree in each algebraic variable than its minimal polynomial.
    pub fn reduced(&self, mut f: Polynomial) -> Within<Polynomial> {
        for variable in (0..self.variables().count()).rev() {
            let minimal = self.minimal(variable);
            if minimal.is_empty() || f.degree(variable) < minimal.len() {
                continue;
            }
            let mut coefficients = f.coefficients(variable);
            while coefficients.len() > minimal.len() {
                let top = coefficients.pop().unwrap_or_default().map(|c| -c);
                for (c, m) in coefficients.iter_mut().rev().zip(minimal.iter().rev()) {
                    *c = std::mem::take(c).plus_product(&top, m)?;
                }
            }
            f = Polynomial::join(variable, coefficients);
        }
        Ok(f)
    }

    /// The product of the conjugates of `f` in its last algebraic `variable`, up to sign, and that over `f`.
    ///
    /// This is Faddeev and LeVerrier's method, which divides by integers alone.
    pub fn norm(&self, f: &Polynomial, variable: usize) -> Within<(Polynomial, Polynomial)> {
        let minimal = self.minimal(variable);
        let mut traces = vec![Polynomial::constant(minimal.len())];
        for k in 1..minimal.len() {
            let own = minimal[minimal.len() - k].map(|c| c * k);
            let sum = (1..k).try_fold(own, |sum, i| sum.plus_product(&minimal[minimal.len() - i], &traces[k - i]))?;
            traces.push(self.reduced(sum.map(|c| -c))?);
        }
        let mut cofactor = Polynomial::constant(1);
        for k in 1..minimal.len() {
            let product = self.reduced(f.times(&cofactor)?)?;
            let mut parts = product.coefficients(variable).into_iter().zip(&traces);
            let trace = parts.try_fold(Polynomial::default(), |sum, (c, trace)| sum.plus_product(&c, trace))?;
            cofactor =
                product.plus_product(&self.reduced(trace)?.map(|c| c / IBig::from(k)), &Polynomial::constant(-1))?;
        }
        Ok((self.reduced(f.times(&cofactor)?)?, cofactor))
    }

    pub fn approximation(&self, a: &Ratio) -> Option<Complex64> {
        a.factors.iter().try_fold(Complex64::from(a.scale.to_f64()), |product, (polynomial, exponent)| {
            let terms = polynomial.terms().iter().map(|(m, c)| {
                let c = Complex64::from(Rational::of(c.clone(), 1u8.into()).to_f64());
                m.powers().try_fold(c, |c, (variable, exponent)| {
                    Some(c * self.get(variable)?.approximation?.powu(exponent as u32))
                })
            });
            Some(product * terms.sum::<Option<Complex64>>()?.powi(*exponent)).filter(|value| value.is_finite())
        })
    }
}
