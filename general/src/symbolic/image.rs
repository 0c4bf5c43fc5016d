//! Exact values in floats, or modulo a prime, where that ring has their roots.

use std::any::Any;
use std::cell::RefCell;

use odeseries_runtime::internals::{Inspect, refusals, scalars};
use odeseries_runtime::{Error, ErrorKind, Function, Rational, Rationals, Ring};

use super::ratio::Ratio;
use super::table::Meaning;
use super::{Exact, Symbolic};
use crate::polynomial::{Polynomial, VARIABLES};

/// A float that is a smaller part of its terms' sizes has lost too many digits.
const CANCELLED: f64 = 1e-4;

/// A map from one field to a ring, which may be that field.
pub struct Image<R: Ring> {
    pub ring: R,
    field: Symbolic,
    values: RefCell<[Option<R::Element>; VARIABLES]>,
}

impl<R: Ring> Image<R> {
    pub fn new(field: &Symbolic, ring: &R) -> Self {
        let ring = (field as &dyn Any).downcast_ref().unwrap_or(ring).clone();
        Image { ring, field: field.clone(), values: RefCell::default() }
    }

    pub fn all<'a>(&self, values: impl IntoIterator<Item = &'a Exact>) -> Result<Vec<R::Element>, Error> {
        values.into_iter().map(|value| self.of(value)).collect()
    }

    pub fn of(&self, a: &Exact) -> Result<R::Element, Error> {
        let ratio = a.ratio()?;
        if let Some(same) = (&self.field.element(a.value.clone()) as &dyn Any).downcast_ref::<R::Element>() {
            return Ok(same.clone());
        }
        // What cancels to little has a reciprocal in which little cancels.
        let reciprocal = || self.ring.inverse(&self.ratio(&self.field.table.inverse(ratio).ok()?).ok()??);
        self.ratio(ratio)?.or_else(reciprocal).ok_or_else(|| {
            Error::new(ErrorKind::Limit, "a coefficient loses its digits in floats")
                .with_help("ask for fewer terms, or use exact numbers")
        })
    }

    /// The value, unless too much cancels in it.
    fn ratio(&self, a: &Ratio) -> Result<Option<R::Element>, Error> {
        let (ring, (value, is_sound)) = (&self.ring, self.polynomial(&a.scale, &a.numerator()?)?);
        let mut below = a.factors.iter().filter(|factor| factor.1 < 0);
        below.try_fold(is_sound.then_some(value), |value, (polynomial, exponent)| {
            let (base, is_sound) = self.polynomial(&Rationals.one(), polynomial)?;
            let inverse = ring.inverse(&base).ok_or_else(|| refusals::vanishes(ring, "a denominator"))?;
            Ok(value
                .filter(|_| is_sound)
                .map(|value| ring.mul(&value, &scalars::power(ring, &inverse, exponent.unsigned_abs().into()))))
        })
    }

    fn polynomial(&self, scale: &Rational, f: &Polynomial) -> Result<(R::Element, bool), Error> {
        let (ring, mut sum, mut size) = (&self.ring, self.ring.zero(), 0.0);
        for (m, c) in f.terms() {
            let mut term = (scale * Rational::of(c.clone(), 1u8.into()))
                .image(ring)
                .ok_or_else(|| refusals::vanishes(ring, "a denominator"))?;
            for (variable, exponent) in m.powers() {
                term = ring.mul(&term, &scalars::power(ring, &self.variable(variable)?, exponent as u64));
            }
            size += ring.magnitude(&term).unwrap_or(0.0);
            sum = ring.add(&sum, &term);
        }
        let is_sound = ring.magnitude(&sum).is_none_or(|sum| sum >= CANCELLED * size);
        Ok((sum, is_sound))
    }

    fn variable(&self, place: usize) -> Result<R::Element, Error> {
        if let Some(value) = &self.values.borrow()[place] {
            return Ok(value.clone());
        }
        let (ring, variable) = (&self.ring, self.field.table.get(place).ok_or(crate::excess::Excess::Foreign)?);
        let minimal =
            variable.minimal.iter().map(|c| Ok(self.polynomial(&Rationals.one(), c)?.0)).chain([Ok(ring.one())]);
        let minimal = minimal.collect::<Result<Vec<_>, Error>>()?;
        let value = match &variable.meaning {
            Meaning::Symbol => None,
            Meaning::Pi => {
                ring.function(Function::Atan, &ring.one()).map(|quarter| ring.mul(&quarter, &ring.integer(4)))
            }
            Meaning::Value(function, argument) => {
                ring.function(*function, &self.of(&self.field.element(Ok(argument.clone())))?)
            }
            // A root that vanishes in the ring would merge two solutions.
            Meaning::Radical => {
                ring.root(&ring.neg(&minimal[0]), variable.minimal.len() as u64).filter(|root| !ring.is_zero(root))
            }
            Meaning::Conjugate(number) => Some(ring.roots(&minimal).found)
                .filter(|all| all.len() == variable.minimal.len())
                .map(|all| all[*number].clone()),
        };
        let value = value.ok_or_else(|| {
            let place = ring.characteristic().map_or("in this ring".into(), |p| format!("modulo {p}"));
            Error::new(
                ErrorKind::Constant,
                format!("the solution needs {}, which does not exist {place}", variable.names[0]),
            )
            .with_help("use exact numbers: leave out --mod and --float")
        })?;
        self.values.borrow_mut()[place] = Some(value.clone());
        Ok(value)
    }
}
