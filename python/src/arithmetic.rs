//! Operations on a series.

use std::any::Any;

use odeseries::internals::Inspect;
use odeseries::{Error, ErrorKind, Rational, Rationals, Ring, Series};
use odeseries_front::Failure;
use odeseries_front::format::Solution;
use odeseries_front::rings::Offered;
use odeseries_front::solve::reduced;
use pyo3::prelude::*;

use crate::input::Input;

#[derive(FromPyObject)]
pub enum Operation {
    /// A sign, the other operand, whether that is the left one, and the symbols that it may have.
    Binary(char, Input, bool, Option<Vec<String>>),
    /// A name, and for a power or a truncation its number.
    Unary(String, u64),
}

impl Operation {
    pub fn apply<R: Offered>(self, solution: &Solution<R>) -> Result<crate::series::Series, Failure> {
        let (Solution { variable, egf, modulus, .. }, (name, own)) = (solution, &solution.unknowns[0]);
        let result = match self {
            Operation::Binary(sign, other, is_left, symbols) => {
                let other = reduce(operand(own, other, symbols.as_deref())?, modulus)?;
                let (f, g) = if is_left { (&other, own) } else { (own, &other) };
                match sign {
                    '+' => f + g,
                    '-' => f - g,
                    '*' => f * g,
                    // Over the rationals a factor of the modulus might cancel.
                    _ if modulus.is_some() => f * reduce(g.inverse()?, modulus)?,
                    _ => f.divide(g)?,
                }
            }
            Operation::Unary(name, number) => unary(own, &name, number, modulus)?,
        };
        if let Some(error) = own.ring().failure(result.coefficients()) {
            return Err(error.into());
        }
        let unknowns = vec![(name.clone(), reduce(result, modulus)?)];
        Ok(crate::series::Series::of(Solution {
            unknowns,
            variable: variable.clone(),
            egf: *egf,
            modulus: modulus.clone(),
        }))
    }
}

/// A number or a series, over the ring of `own` and about its point.
fn operand<R: Ring>(own: &Series<R>, other: Input, symbols: Option<&[String]>) -> Result<Series<R>, Failure> {
    let ring = own.ring();
    let mut known = other.value(ring, symbols)?.known(ring, &|| "the other operand".into())?;
    if known.complete {
        known.coefficients.resize(own.len(), ring.zero());
    }
    Ok(own.with_coefficients(known.coefficients))
}

/// Whole numbers that stand for residues are reduced after each step.
fn reduce<R: Ring>(mut series: Series<R>, modulus: &Option<Rational>) -> Result<Series<R>, Failure> {
    if let Some((whole, modulus)) =
        (&mut series as &mut dyn Any).downcast_mut::<Series<Rationals>>().zip(modulus.as_ref())
    {
        *whole = reduced(whole, modulus)?;
    }
    Ok(series)
}

fn unary<R: Ring>(f: &Series<R>, name: &str, number: u64, modulus: &Option<Rational>) -> Result<Series<R>, Failure> {
    Ok(match name {
        "truncated" => f.truncated(number.try_into().unwrap_or(usize::MAX)),
        "derivative" => f.derivative(),
        "power" if modulus.is_some() && number > 1 => {
            let half = reduce(unary(f, name, number / 2, modulus)?, modulus)?;
            if number.is_multiple_of(2) { &half * &half } else { &half * &half * f }
        }
        "power" => f.pow(number),
        _ if modulus.is_some() => {
            let error = Error::new(ErrorKind::Modulus, format!("these residues do not determine the {name}"));
            return Err(error
                .with_help("take it of the exact series, or use a prime above the number of terms")
                .into());
        }
        "integral" => f.integral()?,
        "root" => f.sqrt()?,
        "exponential" => f.exp()?,
        _ => f.log()?,
    })
}
