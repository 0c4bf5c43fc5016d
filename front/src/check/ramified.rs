//! Roots of what vanishes at the point. If one is no power series, the text is evaluated in a root of the variable.

use odeseries::Ring;
use odeseries::internals::Inspect;
use odeseries_compiler::syntax::{Expression, Span};

use super::evaluate::{self, Values};
use super::laurent::{Arithmetic, Computed, EXACT, Value};
use super::{Problem, fractions};

pub const FRACTIONAL: &str = "this root is not a power series";

/// The solver goes no further.
const MOST_RAMIFIED: usize = 60;

/// Modulo a smaller prime, a residue too often stands for another fraction than the simplest.
const TELLING: usize = 1 << 16;

/// The distance from the point is `scale × t^stride`.
pub struct Ramification<E> {
    pub stride: usize,
    scale: E,
}

/// The values of [`evaluate::roots`] as series in `t`, and the stride.
pub fn values<R: Ring>(
    arithmetic: &Arithmetic<R>,
    problem: &Problem,
    unknowns: &[Value<R>],
) -> Result<(Values<R>, usize), (String, Span)> {
    let (ring, expressions) = (arithmetic.ring, &problem.source.expressions);
    let mut by = Ramification { stride: 1, scale: ring.one() };
    loop {
        let arithmetic = Arithmetic { ring, terms: arithmetic.terms * by.stride };
        let evaluate = |part: &Span| evaluate::roots(&arithmetic, problem, unknowns, &by, part);
        let error = match evaluate(&(0..usize::MAX)) {
            Err(error) if error.0 == FRACTIONAL => error,
            outcome => return outcome.map(|values| (values, by.stride)),
        };
        let constants = fractions::constants(&problem.source);
        let root = expressions.iter().filter(|(_, span)| *span == error.1).find_map(|(root, _)| match *root {
            Expression::Call("sqrt", base) => Some((base, 2)),
            Expression::Power(base, exponent) => Some((base, constants[exponent]?.1 as usize)),
            _ => None,
        });
        let Some((base, degree)) = root.filter(|root| root.1 <= MOST_RAMIFIED / by.stride) else { return Err(error) };
        // The first base begins with `t^degree`, so that `cos(sqrt(2*x))` needs no irrational number.
        if by.stride == 1
            && let Some(base) = evaluate(&expressions[base].1)?.get(&base)
            && arithmetic.first_nonzero(base) == Some(1)
        {
            by.scale = ring.inverse(&arithmetic.coefficient(base, 1)).ok_or(error)?;
        }
        by.stride *= degree;
    }
}

impl<R: Ring> Arithmetic<'_, R> {
    /// A power series in the distance from the point, as one in `t`.
    pub fn ramified(&self, a: Value<R>, by: &Ramification<R::Element>) -> Value<R> {
        if by.stride == 1 {
            return a;
        }
        let (ring, stride) = (self.ring, by.stride as i64);
        let length = if a.terms.is_empty() { 0 } else { a.valuation + a.terms.len() as i64 };
        let (mut terms, mut power) = (vec![ring.zero(); (length * stride) as usize], ring.one());
        for (term, order) in terms.iter_mut().step_by(by.stride).zip(0..) {
            (*term, power) = (ring.mul(&self.coefficient(&a, order), &power), ring.mul(&power, &by.scale));
        }
        self.given(0, &terms, if a.is_polynomial() { EXACT } else { a.precision * stride })
    }

    /// Modulo a prime, the root of a leading coefficient that stands for the real one.
    pub fn real_root(&self, leading: &R::Element, degree: i64) -> Computed<Option<R::Element>> {
        let Some(prime) = self.ring.characteristic() else { return Ok(None) };
        let simplest = self.ring.describe(leading);
        let (numerator, denominator) = simplest.split_once('/').unwrap_or((&simplest, "1"));
        let fraction = numerator.parse().ok().zip(denominator.parse().ok());
        let fraction = fraction.filter(|_| prime.as_usize().is_none_or(|prime| prime > TELLING));
        let root = fraction.and_then(|fraction| self.image(fractions::root(fraction, degree)?));
        root.map(Some).ok_or_else(|| "modulo this prime, it cannot tell which root is meant".into())
    }
}
