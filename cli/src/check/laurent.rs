//! Laurent series that know how far they are right.
//!
//! Tracking the precision makes the check sharp: `x*y'` is known to one more order than `y'`, and
//! a check that ignored this would leave the last coefficient of a singular equation untested.

use odeseries::{Ring, Series};

/// A result, or why the check cannot compute it.
pub type Computed<T> = Result<T, String>;

/// The precision of a polynomial. Small enough that two can be added.
const EXACT: i64 = i64::MAX / 4;

/// `x^valuation * terms + O(x^precision)`, with no zero at either end of `terms`.
///
/// If there are no terms, the valuation equals the precision.
#[derive(Clone)]
pub struct Laurent<E> {
    valuation: i64,
    terms: Vec<E>,
    precision: i64,
}

impl<E> Laurent<E> {
    /// The order of the first term that is known not to vanish.
    pub fn first_nonzero(&self) -> Option<i64> {
        (!self.terms.is_empty()).then_some(self.valuation)
    }

    /// Whether it came of dividing by a series with no known term.
    pub fn is_indeterminate(&self) -> bool {
        self.precision < -EXACT / 2
    }

    fn end(&self) -> Option<i64> {
        Some(self.first_nonzero()? + self.terms.len() as i64)
    }
}

/// The operations on [`Laurent`] series, for a solution with this many terms.
pub struct Arithmetic<'a, R> {
    pub ring: &'a R,
    pub terms: usize,
}

pub type Value<R> = Laurent<<R as Ring>::Element>;

impl<R: Ring> Arithmetic<'_, R> {
    /// Nothing is kept beyond this many terms. The margin absorbs low terms that cancel.
    fn longest(&self) -> i64 {
        self.terms as i64 + 64
    }

    fn normalized(&self, valuation: i64, mut terms: Vec<R::Element>, precision: i64) -> Value<R> {
        let zero = self.ring.zero();
        let precision = precision.clamp(-EXACT, EXACT);
        terms.truncate((precision - valuation).max(0) as usize);
        terms.truncate(terms.iter().rposition(|c| *c != zero).map_or(0, |last| last + 1));
        let valuation = match terms.iter().position(|c| *c != zero) {
            Some(first) => {
                terms.drain(..first);
                valuation.max(-EXACT) + first as i64
            }
            None => precision,
        };
        Laurent { valuation, terms, precision }
    }

    pub fn polynomial(&self, terms: Vec<R::Element>) -> Value<R> {
        self.normalized(0, terms, EXACT)
    }

    pub fn integer(&self, value: i64) -> Value<R> {
        self.polynomial(vec![self.ring.integer(value)])
    }

    /// A series of which only these terms are known.
    pub fn inexact(&self, terms: &[R::Element]) -> Value<R> {
        self.normalized(0, terms.to_vec(), terms.len() as i64)
    }

    /// `length` coefficients from the order `from` on.
    fn window(&self, a: &Value<R>, from: i64, length: i64) -> Series<R> {
        let coefficient = |order: i64| {
            let term = usize::try_from(order - a.valuation).ok().and_then(|i| a.terms.get(i));
            term.cloned().unwrap_or_else(|| self.ring.zero())
        };
        Series::new(self.ring, (from..from + length).map(coefficient).collect())
    }

    /// The known terms of a power series, but no more than the solution has.
    pub fn to_series(&self, a: &Value<R>) -> Computed<Series<R>> {
        if a.first_nonzero().is_some_and(|order| order < 0) {
            return Err("the argument has a pole".into());
        }
        Ok(self.window(a, 0, a.precision.min(self.terms as i64)))
    }

    /// Cuts `valuation..end` down to what is known and worth keeping: its length and precision.
    fn clip(&self, valuation: i64, end: i64, precision: i64) -> (i64, i64) {
        let limit = valuation + self.longest();
        let precision = if end > limit { precision.min(limit) } else { precision };
        ((end.min(precision) - valuation).max(0), precision)
    }

    fn termwise(
        &self,
        a: &Value<R>,
        b: &Value<R>,
        operation: impl Fn(&Series<R>, &Series<R>) -> Series<R>,
    ) -> Value<R> {
        let valuation = a.valuation.min(b.valuation);
        let end = a.end().max(b.end()).unwrap_or(valuation);
        let (length, precision) = self.clip(valuation, end, a.precision.min(b.precision));
        let result = operation(&self.window(a, valuation, length), &self.window(b, valuation, length));
        self.normalized(valuation, result.coefficients().to_vec(), precision)
    }

    pub fn add(&self, a: &Value<R>, b: &Value<R>) -> Value<R> {
        self.termwise(a, b, |a, b| a + b)
    }

    pub fn sub(&self, a: &Value<R>, b: &Value<R>) -> Value<R> {
        self.termwise(a, b, |a, b| a - b)
    }

    pub fn mul(&self, a: &Value<R>, b: &Value<R>) -> Value<R> {
        let valuation = a.valuation + b.valuation;
        let precision = (a.valuation + b.precision).min(b.valuation + a.precision);
        let terms = match (&a.terms[..], &b.terms[..]) {
            ([], _) | (_, []) => Vec::new(),
            ([scalar], terms) | (terms, [scalar]) => terms.iter().map(|c| self.ring.mul(c, scalar)).collect(),
            _ => {
                let end = valuation + (a.terms.len() + b.terms.len() - 1) as i64;
                let (length, precision) = self.clip(valuation, end, precision);
                let product = &self.window(a, a.valuation, length) * &self.window(b, b.valuation, length);
                return self.normalized(valuation, product.coefficients().to_vec(), precision);
            }
        };
        self.normalized(valuation, terms, precision)
    }

    /// `a^(numerator/denominator)`, where `unit_power` raises a series with a nonzero constant term.
    pub fn radical(
        &self,
        a: &Value<R>,
        (numerator, denominator): (i64, i64),
        unit_power: impl Fn(&Series<R>) -> Computed<Series<R>>,
    ) -> Computed<Value<R>> {
        if a.terms.is_empty() {
            if numerator < 0 && a.precision > EXACT / 2 {
                return Err("this divides by zero in the ring".into());
            }
            // With too few terms to see the leading one, nothing is known of the result.
            return Ok(self.normalized(0, Vec::new(), if numerator < 0 { -EXACT } else { 0 }));
        }
        if a.valuation % denominator != 0 {
            return Err("this root is not a power series".into());
        }
        let valuation = (a.valuation / denominator).saturating_mul(numerator).clamp(-EXACT, EXACT);
        let known = a.precision - a.valuation;
        let (length, known) = match a.terms.len() {
            1 => (1, known),
            _ => (known.min(self.terms as i64), known.min(self.terms as i64)),
        };
        let power = unit_power(&self.window(a, a.valuation, length))?;
        Ok(self.normalized(valuation, power.coefficients().to_vec(), valuation + known))
    }

    pub fn inverse(&self, a: &Value<R>) -> Computed<Value<R>> {
        self.radical(a, (-1, 1), |unit| unit.inverse().map_err(cause))
    }

    pub fn power(&self, base: &Value<R>, exponent: u64) -> Value<R> {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.integer(1), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }

    pub fn derivative(&self, a: &Value<R>, order: usize) -> Value<R> {
        (0..order).fold(a.clone(), |a, _| {
            let scaled = a.terms.iter().zip(a.valuation..).map(|(c, k)| self.ring.mul(c, &self.ring.integer(k)));
            self.normalized(a.valuation - 1, scaled.collect(), a.precision - 1)
        })
    }
}

/// The first line of an error: its help speaks of the library's functions, not of the check.
pub fn cause(error: odeseries::Error) -> String {
    error.to_string().lines().next().unwrap_or_default().to_owned()
}
