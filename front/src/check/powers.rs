//! Inverses, roots and rational powers.

use odeseries::internals::Inspect;
use odeseries::{Ring, Series};

use super::fractions::{self, Fraction};
use super::laurent::{Arithmetic, Computed, EXACT, Value, cause, convolve};
use super::numbers;

impl<R: Ring> Arithmetic<'_, R> {
    pub fn image(&self, (numerator, denominator): Fraction) -> Option<R::Element> {
        self.ring.div(&self.ring.integer(numerator), &self.ring.integer(denominator))
    }

    pub fn div(&self, a: &Value<R>, b: &Value<R>) -> Computed<Value<R>> {
        Ok(self.mul(a, &self.inverse(b)?))
    }

    /// `at_point` is the value of `base` at the expansion point over Q, which chooses among the roots modulo a prime.
    pub fn rational_power(
        &self,
        base: &Value<R>,
        exponent: Fraction,
        at_point: Option<Fraction>,
    ) -> Computed<Value<R>> {
        let (numerator, denominator) = exponent;
        // Raising a rounded root to the numerator of 0.123456789 would multiply its error by as much.
        if !self.ring.is_exact()
            && denominator > 1
            && numerator.unsigned_abs() > 16
            && self.first_nonzero(base) == Some(0)
            && let (Ok(logarithm), Some(exponent)) = (self.call("log", base, None), self.image(exponent))
        {
            return self.call("exp", &self.mul(&self.constant(exponent), &logarithm), None);
        }
        let root = if denominator == 1 { base.clone() } else { self.root(base, denominator, at_point)? };
        let root = if numerator < 0 { self.inverse(&root)? } else { root };
        Ok(self.power(&root, numerator.unsigned_abs()))
    }

    /// `a` from its first term that counts, as many of its terms as a power needs, and how many of those are right.
    fn unit(&self, a: &Value<R>) -> Option<(Value<R>, Series<R>, i64)> {
        let a = self.tail(a, self.first_nonzero(a).or(self.is_tiny(a).then_some(a.valuation))?);
        let known = a.precision - a.valuation;
        let (length, known) =
            if a.terms.len() == 1 { (1, known) } else { (known.min(self.longest()), known.min(self.longest())) };
        let unit = self.window(&a, a.valuation, length);
        Some((a, unit, known))
    }

    /// Whether it is near underflow, and not the trace of a cancellation.
    fn is_tiny(&self, a: &Value<R>) -> bool {
        a.terms.first().and_then(|c| self.ring.magnitude(c)).is_some_and(|first| first > 1e-3 * a.size(a.valuation))
    }

    /// The sizes of a power `w` of `a`, whose error is a multiple of `w/a` times that of `a`.
    fn power_sizes(&self, a: &Value<R>, power: &Series<R>, inverse: &Series<R>) -> Vec<f64> {
        let relative = convolve(&self.magnitudes(inverse.coefficients()), &a.sizes, power.len());
        convolve(&self.magnitudes(power.coefficients()), &relative, power.len())
    }

    fn inverse(&self, a: &Value<R>) -> Computed<Value<R>> {
        let Some((a, unit, known)) = self.unit(a) else {
            if a.is_polynomial() {
                return Err("this divides by zero in the ring".into());
            }
            // With too few terms to see the leading one, nothing is known of the result.
            return Ok(self.given(0, &[], -EXACT));
        };
        let inverse = self.in_range(&unit, Series::inverse)?;
        let known = if inverse.len() < unit.len() { inverse.len() as i64 } else { known };
        let sizes = self.power_sizes(&a, &inverse, &inverse);
        Ok(self.normalized(-a.valuation, inverse.into_coefficients(), sizes, known - a.valuation))
    }

    fn root(&self, a: &Value<R>, degree: i64, at_point: Option<Fraction>) -> Computed<Value<R>> {
        let ring = self.ring;
        let Some((a, unit, known)) = self.unit(a) else {
            let precision = if a.is_polynomial() { EXACT } else { (a.precision + degree - 1).div_euclid(degree) };
            return Ok(self.given(0, &[], if a.is_indeterminate() { -EXACT } else { precision }));
        };
        if a.valuation % degree != 0 {
            return Err(super::ramified::FRACTIONAL.into());
        }
        let leading = &a.terms[0];
        let rational = match a.valuation {
            0 => at_point.and_then(|value| self.image(fractions::root(value, degree)?)),
            _ => self.real_root(leading, degree)?,
        };
        let root = rational
            .filter(|root| ring.is_exact() && numbers::power(ring, root, degree as u64) == *leading)
            .or_else(|| ring.root(leading, degree as u64))
            .ok_or_else(|| format!("the ring has no root of degree {degree} of {}", ring.describe(leading)))?;
        let unit_root = self.in_range(&unit, |unit| {
            let monic: Vec<_> = unit.coefficients().iter().filter_map(|c| ring.div(c, leading)).collect();
            self.monic_root(&Series::new(ring, monic), degree)
        })?;
        let root = unit_root.scaled(&root);
        let known = if root.len() < unit.len() { root.len() as i64 } else { known };
        let sizes = match ring.is_exact() {
            true => Vec::new(),
            false => self.power_sizes(&a, &root, &self.in_range(&unit, Series::inverse)?),
        };
        let valuation = a.valuation / degree;
        Ok(self.normalized(valuation, root.into_coefficients(), sizes, valuation + known))
    }

    /// The root that starts with 1 of a series that does.
    fn monic_root(&self, a: &Series<R>, degree: i64) -> Result<Series<R>, odeseries::Error> {
        let ring = self.ring;
        let Some(share) = self.image((1, degree)) else {
            // Modulo a divisor of the degree, only the constant term is determined.
            return Ok(a.truncated(1));
        };
        if !ring.is_exact() {
            return if degree == 2 { a.sqrt() } else { a.log()?.scaled(&share).exp() };
        }
        // Newton's method, since a logarithm has only p terms modulo p and a root has all.
        let mut root = a.truncated(1);
        while root.len() < a.len() {
            let length = a.len().min(2 * root.len());
            let mut terms = root.into_coefficients();
            terms.resize(length, ring.zero());
            root = Series::new(ring, terms);
            let excess = &(a * &root.pow(degree as u64 - 1).inverse()?) - &root;
            root = &root + &excess.scaled(&share);
        }
        Ok(root)
    }

    /// `function(a)`, without the terms beyond those of the solution if floats overflow there.
    pub fn in_range(
        &self,
        a: &Series<R>,
        function: impl Fn(&Series<R>) -> Result<Series<R>, odeseries::Error>,
    ) -> Computed<Series<R>> {
        function(a).or_else(|_| function(&a.truncated(self.terms))).map_err(cause)
    }
}
