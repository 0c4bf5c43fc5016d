//! Laurent series that know how far they are right.
//!
//! Tracking the precision makes the check sharp: `x*y'` is known to one more order than `y'`, and
//! a check that ignored this would leave the last coefficient of a singular equation untested.
//!
//! In floats each coefficient also has a *size*: the sum of the magnitudes of all that went into it,
//! each weighted by how much the coefficient depends on it.
//! Rounding errs by a small multiple of the size, however small the coefficient itself has become.

use odeseries::internals::Inspect;
use odeseries::{Ring, Series};

/// A result, or why the check cannot compute it.
pub type Computed<T> = Result<T, String>;

/// The precision of a polynomial. Small enough that two can be added.
pub const EXACT: i64 = i64::MAX / 4;

/// A float of this order counts as zero below this part of its size.
///
/// A constant term has been rounded a few times. Later the solver's rounding differs from ours, and adds up.
fn tolerance(order: i64) -> f64 {
    ((4.0 + 64.0 * (order as f64).powi(2)) * f64::EPSILON).min(1e-10)
}

/// Near underflow floats lose their relative accuracy, and large factors may then scale the loss up.
const UNDERFLOW: f64 = 1e-280;

/// Terms kept beyond those of the solution, to absorb low ones that cancel.
const MARGIN: i64 = 64;

/// `x^valuation * terms + O(x^precision)`, with no plain zero at either end of `terms`.
///
/// If there are no terms, the valuation equals the precision.
#[derive(Clone)]
pub struct Laurent<E> {
    pub valuation: i64,
    pub terms: Vec<E>,
    /// One for each term, or none in an exact ring.
    pub sizes: Vec<f64>,
    pub precision: i64,
}

impl<E> Laurent<E> {
    /// Whether it came of dividing by a series with no known term.
    pub fn is_indeterminate(&self) -> bool {
        self.precision < -EXACT / 2
    }

    pub fn is_polynomial(&self) -> bool {
        self.precision > EXACT / 2
    }

    fn end(&self) -> Option<i64> {
        (!self.terms.is_empty()).then_some(self.valuation + self.terms.len() as i64)
    }

    fn place(&self, order: i64) -> Option<usize> {
        usize::try_from(order - self.valuation).ok()
    }

    pub fn size(&self, order: i64) -> f64 {
        self.place(order).and_then(|place| self.sizes.get(place)).copied().unwrap_or(0.0)
    }
}

/// The operations on [`Laurent`] series, for a solution with this many terms.
pub struct Arithmetic<'a, R> {
    pub ring: &'a R,
    pub terms: usize,
}

pub type Value<R> = Laurent<<R as Ring>::Element>;

impl<R: Ring> Arithmetic<'_, R> {
    /// No series keeps more terms.
    pub fn longest(&self) -> i64 {
        self.terms as i64 + MARGIN
    }

    pub fn normalized(
        &self,
        valuation: i64,
        mut terms: Vec<R::Element>,
        mut sizes: Vec<f64>,
        precision: i64,
    ) -> Value<R> {
        let precision = precision.clamp(-EXACT, EXACT);
        let known = terms.len().min((precision - valuation).max(0) as usize);
        let counts = |&i: &usize| !self.ring.is_zero(&terms[i]) || sizes.get(i).is_some_and(|&size| size != 0.0);
        let (Some(first), Some(last)) = ((0..known).find(counts), (0..known).rfind(counts)) else {
            return Laurent { valuation: precision, terms: Vec::new(), sizes: Vec::new(), precision };
        };
        terms.truncate(last + 1);
        terms.drain(..first);
        sizes.truncate(last + 1);
        sizes.drain(..first.min(sizes.len()));
        Laurent { valuation: valuation.max(-EXACT) + first as i64, terms, sizes, precision }
    }

    pub fn magnitudes(&self, terms: &[R::Element]) -> Vec<f64> {
        terms.iter().map_while(|c| self.ring.magnitude(c)).collect()
    }

    /// Terms in which nothing has cancelled.
    pub fn given(&self, valuation: i64, terms: &[R::Element], precision: i64) -> Value<R> {
        self.normalized(valuation, terms.to_vec(), self.magnitudes(terms), precision)
    }

    pub fn constant(&self, value: R::Element) -> Value<R> {
        self.given(0, &[value], EXACT)
    }

    pub fn integer(&self, value: i64) -> Value<R> {
        self.constant(self.ring.integer(value))
    }

    /// A series of which only these terms are known.
    pub fn inexact(&self, terms: &[R::Element]) -> Value<R> {
        self.given(0, terms, terms.len() as i64)
    }

    /// The order of the first term that is known not to vanish.
    pub fn first_nonzero(&self, a: &Value<R>) -> Option<i64> {
        let counts = |(c, order): &(&R::Element, i64)| match self.ring.magnitude(c) {
            Some(magnitude) => magnitude > tolerance(*order) * a.size(*order) + UNDERFLOW,
            None => !self.ring.is_zero(c),
        };
        a.terms.iter().zip(a.valuation..).find(counts).map(|(_, order)| order)
    }

    pub fn coefficient(&self, a: &Value<R>, order: i64) -> R::Element {
        a.place(order).and_then(|place| a.terms.get(place)).cloned().unwrap_or_else(|| self.ring.zero())
    }

    /// `length` coefficients from the order `from` on.
    pub fn window(&self, a: &Value<R>, from: i64, length: i64) -> Series<R> {
        Series::new(self.ring, (from..from + length).map(|order| self.coefficient(a, order)).collect())
    }

    /// The terms of `a` from the order `from` on.
    pub fn tail(&self, a: &Value<R>, from: i64) -> Value<R> {
        let skip = a.place(from).unwrap_or(0).min(a.terms.len());
        let sizes = a.sizes.get(skip..).unwrap_or_default().to_vec();
        self.normalized(a.valuation + skip as i64, a.terms[skip..].to_vec(), sizes, a.precision)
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
        operation: fn(&R, &R::Element, &R::Element) -> R::Element,
    ) -> Value<R> {
        let valuation = a.valuation.min(b.valuation);
        let end = a.end().max(b.end()).unwrap_or(valuation);
        let (length, precision) = self.clip(valuation, end, a.precision.min(b.precision));
        let orders = valuation..valuation + length;
        let terms = orders.clone().map(|k| operation(self.ring, &self.coefficient(a, k), &self.coefficient(b, k)));
        let sizes = orders.take_while(|_| !self.ring.is_exact()).map(|k| a.size(k) + b.size(k));
        self.normalized(valuation, terms.collect(), sizes.collect(), precision)
    }

    pub fn add(&self, a: &Value<R>, b: &Value<R>) -> Value<R> {
        self.termwise(a, b, R::add)
    }

    pub fn sub(&self, a: &Value<R>, b: &Value<R>) -> Value<R> {
        self.termwise(a, b, R::sub)
    }

    pub fn mul(&self, a: &Value<R>, b: &Value<R>) -> Value<R> {
        let valuation = a.valuation + b.valuation;
        let order = |a: &Value<R>| self.first_nonzero(a).unwrap_or(a.valuation);
        let precision = (order(a) + b.precision).min(order(b) + a.precision);
        let (terms, precision) = match (&a.terms[..], &b.terms[..]) {
            ([], _) | (_, []) => (Vec::new(), precision),
            ([scalar], terms) | (terms, [scalar]) => {
                (terms.iter().map(|c| self.ring.mul(c, scalar)).collect(), precision)
            }
            _ => {
                let end = valuation + (a.terms.len() + b.terms.len() - 1) as i64;
                let (length, precision) = self.clip(valuation, end, precision);
                let product = &self.window(a, a.valuation, length) * &self.window(b, b.valuation, length);
                (product.into_coefficients(), precision)
            }
        };
        // Each factor's error is scaled by the other's value, so `(y - 1)^8` near 1 is still told from 0.
        let carried = |a: &Value<R>, b: &Value<R>| {
            let bounds = self.magnitudes(&a.terms).into_iter().zip(&a.sizes).map(|(c, size)| c + f64::EPSILON * size);
            convolve(&bounds.collect::<Vec<_>>(), &b.sizes, terms.len())
        };
        let sizes = carried(a, b).into_iter().zip(carried(b, a)).map(|(left, right)| left + right).collect();
        self.normalized(valuation, terms, sizes, precision)
    }

    pub fn power(&self, base: &Value<R>, exponent: u64) -> Value<R> {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.integer(1), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }

    pub fn derivative(&self, a: &Value<R>, order: usize) -> Value<R> {
        (0..order).fold(a.clone(), |a, _| {
            let terms = a.terms.iter().zip(a.valuation..).map(|(c, k)| self.ring.mul(c, &self.ring.integer(k)));
            let sizes = a.sizes.iter().zip(a.valuation..).map(|(size, k)| size * k.abs() as f64);
            self.normalized(a.valuation - 1, terms.collect(), sizes.collect(), a.precision - 1)
        })
    }

    /// The precision at which dividing by the order must stop: the modulus, if that is small.
    pub fn last_divisible(&self) -> i64 {
        self.ring
            .characteristic()
            .and_then(|prime| prime.as_usize()?.try_into().ok())
            .unwrap_or(EXACT)
            .min(self.longest())
    }

    /// The integral with no constant term.
    pub fn integral(&self, a: &Value<R>) -> Computed<Value<R>> {
        if self.first_nonzero(a).is_some_and(|order| order < 0) {
            return Err("this is not a power series".into());
        }
        let length = a.precision.clamp(0, self.last_divisible() - 1);
        let terms = self.window(a, 0, length).integral().map_err(cause)?.into_coefficients();
        let sizes = (0..=length).take_while(|_| !self.ring.is_exact());
        let sizes = sizes.map(|k| if k == 0 { 0.0 } else { a.size(k - 1) / k as f64 });
        Ok(self.normalized(0, terms, sizes.collect(), length + 1))
    }
}

/// The first `length` sizes of a product, or none in an exact ring.
pub fn convolve(a: &[f64], b: &[f64], length: usize) -> Vec<f64> {
    let mut sizes = vec![0.0; if a.is_empty() || b.is_empty() { 0 } else { length }];
    for (i, a) in a.iter().enumerate().take(sizes.len()).filter(|(_, a)| **a != 0.0) {
        sizes[i..].iter_mut().zip(b).for_each(|(size, b)| *size += a * b);
    }
    sizes
}

/// An error without its help, which speaks of the library's functions, not of the check.
pub fn cause(error: odeseries::Error) -> String {
    error.parts().0.to_owned()
}
