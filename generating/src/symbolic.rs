//! Rational functions of one symbol, which stands for a coefficient that the linearised equations leave open.

use std::fmt;

use odeseries_runtime::internals::polynomials::{divide, gcd, product, sum};
use odeseries_runtime::{Rational, Rationals, Ring};

/// A function of a higher degree is not worked out.
const MOST_DEGREE: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Symbolic;

#[derive(Clone, Debug, PartialEq)]
pub enum Ratio {
    /// A numerator and a monic denominator, in lowest terms.
    Of(Vec<Rational>, Vec<Rational>),
    /// One whose degree is too high. It is taken not to be zero.
    Large,
}

impl Ratio {
    pub fn symbol() -> Ratio {
        Ratio::Of(vec![Rationals.zero(), Rationals.one()], vec![Rationals.one()])
    }

    pub fn constant(value: &Rational) -> Ratio {
        Ratio::Of(if Rationals.is_zero(value) { Vec::new() } else { vec![value.clone()] }, vec![Rationals.one()])
    }

    pub fn is_constant(&self) -> bool {
        matches!(self, Ratio::Of(above, below) if above.len() <= 1 && below.len() == 1)
    }

    fn reduced(above: Vec<Rational>, below: Vec<Rational>) -> Ratio {
        let lowest = || {
            (above.len().max(below.len()) <= MOST_DEGREE + 1).then_some(())?;
            let common = if below.len() == 1 { below.clone() } else { gcd(&Rationals, below.clone(), above.clone())? };
            let scale = Rationals.div(below.last()?, common.last()?)?;
            let common = product(&Rationals, &common, &[scale]);
            let ([above, _], [below, _]) = (divide(&Rationals, above, &common)?, divide(&Rationals, below, &common)?);
            Some(Ratio::Of(above, below))
        };
        lowest().unwrap_or(Ratio::Large)
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Ratio::Of(above, _) if self.is_constant() => above.first().cloned().unwrap_or_default().fmt(f),
            _ => f.write_str("an open value"),
        }
    }
}

impl Ring for Symbolic {
    type Element = Ratio;

    fn integer(&self, value: i64) -> Ratio {
        Ratio::constant(&value.into())
    }

    fn add(&self, a: &Ratio, b: &Ratio) -> Ratio {
        let (Ratio::Of(a, b), Ratio::Of(c, d)) = (a, b) else { return Ratio::Large };
        if b == d {
            return Ratio::reduced(sum(&Rationals, a, c), b.clone());
        }
        Ratio::reduced(
            sum(&Rationals, &product(&Rationals, a, d), &product(&Rationals, c, b)),
            product(&Rationals, b, d),
        )
    }

    fn neg(&self, a: &Ratio) -> Ratio {
        let Ratio::Of(above, below) = a else { return Ratio::Large };
        Ratio::Of(above.iter().map(|c| -c).collect(), below.clone())
    }

    fn sub(&self, a: &Ratio, b: &Ratio) -> Ratio {
        self.add(a, &self.neg(b))
    }

    fn mul(&self, a: &Ratio, b: &Ratio) -> Ratio {
        match (a, b) {
            _ if self.is_zero(a) || self.is_zero(b) => self.zero(),
            (Ratio::Of(a, b), Ratio::Of(c, d)) => Ratio::reduced(product(&Rationals, a, c), product(&Rationals, b, d)),
            _ => Ratio::Large,
        }
    }

    fn inverse(&self, a: &Ratio) -> Option<Ratio> {
        let Ratio::Of(above, below) = a else { return Some(Ratio::Large) };
        (!above.is_empty()).then(|| Ratio::reduced(below.clone(), above.clone()))
    }

    fn is_zero(&self, a: &Ratio) -> bool {
        matches!(a, Ratio::Of(above, _) if above.is_empty())
    }

    fn is_exact(&self) -> bool {
        true
    }

    fn root(&self, a: &Ratio, degree: u64) -> Option<Ratio> {
        let Ratio::Of(above, _) = Some(a).filter(|a| a.is_constant())? else { return None };
        Rationals.root(&above.first().cloned().unwrap_or_default(), degree).map(|root| Ratio::constant(&root))
    }
}
