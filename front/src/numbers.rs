//! The choice of the numbers to compute with.

use odeseries::{BigFloats, BigZp, Error, Floats, Rational, Rationals, Ring, Zp};

use crate::failure::Failure;
use crate::rings::Offered;

#[derive(Clone)]
pub enum Numbers {
    /// The rationals; in a problem that is read with symbols, those and the algebraic numbers.
    Exact,
    Modulo(Modulus),
    Floats,
    /// Floats with so many settled digits.
    Digits(usize),
}

/// A whole number, and its field if it is a prime.
#[derive(Clone)]
pub struct Modulus {
    value: Rational,
    field: Result<Field, Error>,
}

#[derive(Clone)]
enum Field {
    Word(Zp),
    Long(BigZp),
}

impl Modulus {
    pub fn new(value: Rational) -> Self {
        let field = match u64::try_from(value.parts().0) {
            Ok(word) => Zp::new(word).map(Field::Word),
            Err(_) => BigZp::new(&value.to_string()).map(Field::Long),
        };
        Modulus { value, field }
    }

    /// The number, if there is more than one residue.
    pub fn value(&self) -> Option<&Rational> {
        Some(&self.value).filter(|value| **value > Rationals.one())
    }

    pub fn is_prime(&self) -> bool {
        self.field.is_ok()
    }
}

/// Work that can be done in any field.
pub trait Task {
    type Output;

    fn run<R: Offered>(&self, ring: &R) -> Result<Self::Output, Failure>;
}

impl Numbers {
    /// Runs a task in the rationals, modulo a prime, or in doubles.
    pub fn run<T: Task>(&self, task: &T) -> Result<T::Output, Failure> {
        match self {
            Numbers::Exact => task.run(&Rationals),
            Numbers::Modulo(modulus) => match modulus.field.as_ref().map_err(Error::clone)? {
                Field::Word(ring) => task.run(ring),
                Field::Long(ring) => task.run(ring),
            },
            Numbers::Floats => task.run(&Floats),
            Numbers::Digits(_) => Err(Failure::usage("this is not offered to many digits", "leave out --digits")),
        }
    }
}

/// The ring that prints so many digits, and computes with ten more.
pub fn long_floats(digits: usize) -> BigFloats {
    BigFloats::new(digits.saturating_add(10)).printing(digits)
}
