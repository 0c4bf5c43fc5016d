//! Rational functions as products of powers, so that no greatest common divisor is ever needed.

use std::sync::Arc;

use dashu_int::ops::Gcd;
use dashu_int::{IBig, UBig};
use odeseries_runtime::{Rational, Rationals, Ring};

use super::table::Table;
use crate::excess::{Excess, Within};
use crate::polynomial::{Accumulator, Polynomial};

pub type Factor = (Arc<Polynomial>, i32);

/// A fraction times powers of primitive polynomials, in lowest terms.
///
/// Those in the denominator are irreducible. At most one has algebraic variables: it is reduced, and its exponent is 1.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ratio {
    pub scale: Rational,
    pub factors: Vec<Factor>,
}

impl From<Rational> for Ratio {
    fn from(scale: Rational) -> Ratio {
        Ratio { scale, factors: Vec::new() }
    }
}

/// From a reduced polynomial.
impl From<Polynomial> for Ratio {
    fn from(polynomial: Polynomial) -> Ratio {
        let mut ratio = Ratio::from(Rationals.one());
        ratio.multiply(polynomial);
        ratio
    }
}

impl Ratio {
    pub fn is_zero(&self) -> bool {
        Rationals.is_zero(&self.scale)
    }

    pub fn exponent(&self, polynomial: &Arc<Polynomial>) -> i32 {
        self.factors.iter().find(|(own, _)| own == polynomial).map_or(0, |factor| factor.1)
    }

    pub fn merge(&mut self, polynomial: Arc<Polynomial>, exponent: i32) {
        match self.factors.iter().position(|(own, _)| *own == polynomial) {
            Some(place) if self.factors[place].1 == -exponent => _ = self.factors.remove(place),
            Some(place) => self.factors[place].1 += exponent,
            None if polynomial.is_constant() || exponent == 0 => {}
            None => self.factors.push((polynomial, exponent)),
        }
    }

    /// Multiplies by a power of a primitive polynomial, which is irreducible if the exponent is negative.
    fn include(&mut self, mut polynomial: Arc<Polynomial>, mut exponent: i32) {
        let mut quotients = Vec::new();
        for (other, own) in &mut self.factors {
            while *own < 0
                && exponent > 0
                && let Some(quotient) = polynomial.divide(other)
            {
                (polynomial, *own) = (quotient.into(), *own + exponent);
            }
            let before = exponent;
            while *own > 0
                && exponent < 0
                && let Some(quotient) = other.divide(&polynomial)
            {
                (*other, exponent) = (quotient.into(), exponent + *own);
            }
            if exponent != before {
                quotients.push((other.clone(), std::mem::take(own)));
            }
        }
        self.factors.retain(|factor| factor.1 != 0);
        quotients
            .into_iter()
            .chain([(polynomial, exponent)])
            .for_each(|(polynomial, exponent)| self.merge(polynomial, exponent));
    }

    fn multiply(&mut self, polynomial: Polynomial) {
        if polynomial.is_zero() {
            return *self = Ratio::default();
        }
        let (content, primitive) = polynomial.primitive();
        self.scale *= Rational::of(content, UBig::ONE);
        self.include(primitive.into(), 1);
    }

    /// The product of the factors in the numerator.
    pub fn numerator(&self) -> Within<Polynomial> {
        let mut powers = self.factors.iter().flat_map(|(polynomial, exponent)| (0..*exponent).map(move |_| polynomial));
        powers.try_fold(Polynomial::constant(1), |all, polynomial| all.times(polynomial))
    }
}

impl Table {
    pub fn product(&self, a: &Ratio, b: &Ratio) -> Within<Ratio> {
        if a.is_zero() || b.is_zero() {
            return Ok(Ratio::default());
        }
        let (long, short) = if a.factors.len() >= b.factors.len() { (a, b) } else { (b, a) };
        let mut product = Ratio { scale: &a.scale * &b.scale, factors: long.factors.clone() };
        let is_algebraic = |factor: &Factor| self.is_algebraic(&factor.0);
        let pair = short
            .factors
            .iter()
            .position(is_algebraic)
            .and_then(|one| Some((one, long.factors.iter().position(is_algebraic)?)));
        let both = pair
            .map(|(one, other)| self.reduced(product.factors.remove(other).0.times(&short.factors[one].0)?))
            .transpose()?;
        for (place, (polynomial, exponent)) in short.factors.iter().enumerate() {
            if pair.is_none_or(|(one, _)| one != place) {
                product.include(polynomial.clone(), *exponent);
            }
        }
        both.into_iter().for_each(|both| product.multiply(both));
        if product.factors.iter().any(|factor| factor.1.unsigned_abs() >= 1 << 15) {
            Err(Excess::Size)
        } else {
            Ok(product)
        }
    }

    /// The factors that all terms have stay out of it, and the rest is multiplied out once.
    pub fn sum(&self, terms: &[&Ratio]) -> Within<Ratio> {
        let terms: Vec<_> = terms.iter().copied().filter(|term| !term.is_zero()).collect();
        let [first, _, ..] = terms[..] else { return Ok(terms.first().copied().cloned().unwrap_or_default()) };
        // Neighbouring terms of a recurrence mostly have the same factors in the same places.
        let shared = (0..first.factors.len())
            .take_while(|&place| terms.iter().all(|term| term.factors.get(place) == first.factors.get(place)))
            .count();
        let rests: Vec<_> = terms
            .iter()
            .map(|term| Ratio { scale: term.scale.clone(), factors: term.factors[shared..].to_vec() })
            .collect();
        let below = rests[1..].iter().flat_map(|rest| &rest.factors).filter(|factor| factor.1 < 0);
        let mut common = Ratio::default();
        for (polynomial, _) in rests[0].factors.iter().chain(below) {
            if common.exponent(polynomial) == 0 {
                common.merge(polynomial.clone(), rests.iter().map(|rest| rest.exponent(polynomial)).min().unwrap_or(0));
            }
        }
        let denominator =
            terms.iter().map(|term| term.scale.parts().1).fold(UBig::ONE, |all, own| own / (&all).gcd(own) * all);
        let mut sum = Accumulator::default();
        for (term, mut rest) in terms.into_iter().zip(rests) {
            common.factors.iter().for_each(|(polynomial, exponent)| rest.merge(polynomial.clone(), -exponent));
            let mut powers: Vec<_> = rest
                .factors
                .iter()
                .flat_map(|(polynomial, exponent)| (0..*exponent).map(move |_| &**polynomial))
                .collect();
            powers.sort_by_key(|polynomial| polynomial.terms().len());
            let (weight, one) =
                (term.scale.parts().0 * IBig::from(&denominator / term.scale.parts().1), Polynomial::constant(1));
            let (longest, shortest) = (powers.pop().unwrap_or(&one), powers.first().copied().unwrap_or(&one));
            let others = powers
                .iter()
                .skip(1)
                .try_fold(shortest.map(|c| c * &weight), |all, polynomial| all.times(polynomial))?;
            sum.add_product(&others, longest)?;
        }
        common.factors.splice(..0, first.factors[..shared].iter().cloned());
        common.scale = Rational::of(IBig::ONE, denominator);
        common.multiply(sum.finish()?);
        Ok(common)
    }

    /// For a ratio that is not zero.
    pub fn inverse(&self, a: &Ratio) -> Within<Ratio> {
        let (mut inverse, mut above) = (Ratio::from(Rationals.one() / &a.scale), Polynomial::constant(1));
        for (polynomial, exponent) in &a.factors {
            if *exponent < 0 {
                inverse.merge(polynomial.clone(), -exponent);
                continue;
            }
            let mut below = (**polynomial).clone();
            while let Some(variable) = self.last_algebraic(&below) {
                let cofactor;
                (below, cofactor) = self.norm(&below, variable)?;
                above = self.reduced(above.times(&cofactor)?)?;
            }
            let (content, below) = below.primitive();
            inverse.scale /= Rational::of(content, UBig::ONE);
            below.factors()?.into_iter().for_each(|factor| inverse.merge(factor.into(), -exponent));
        }
        inverse.multiply(above);
        Ok(inverse)
    }

    /// The same value with every factor irreducible, other than the algebraic one and those with more than `most` terms.
    pub fn factored(&self, a: &Ratio, most: usize) -> Ratio {
        let mut factored = Ratio::from(a.scale.clone());
        for (polynomial, exponent) in &a.factors {
            let is_wanted = *exponent > 0 && polynomial.terms().len() <= most && !self.is_algebraic(polynomial);
            match is_wanted.then(|| polynomial.factors().ok()).flatten() {
                Some(factors) => factors.into_iter().for_each(|factor| factored.merge(factor.into(), *exponent)),
                None => factored.merge(polynomial.clone(), *exponent),
            }
        }
        factored
    }
}
