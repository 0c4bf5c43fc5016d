//! Elementary functions and powers, from `Series`' own exp, log, sqrt, inverse and integral.

use odeseries::{Ring, Series};

use super::exponent::Fraction;
use super::laurent::{Arithmetic, Computed, Value, cause};

impl<R: Ring> Arithmetic<'_, R> {
    pub fn call(&self, name: &str, u: &Value<R>) -> Computed<Value<R>> {
        if name == "sqrt" {
            return self.rational_power(u, (1, 2));
        }
        let series = self.to_series(u)?;
        if series.coefficients().is_empty() {
            return Ok(self.inexact(&[]));
        }
        let one = self.integer(1);
        let lift = |result: Result<Series<R>, odeseries::Error>| {
            result.map(|series| self.inexact(series.coefficients())).map_err(cause)
        };
        match name {
            "exp" => lift(series.exp()),
            "log" => lift(series.log()),
            "sinh" | "cosh" => {
                let rising = self.call("exp", u)?;
                let falling = self.inverse(&rising)?;
                let double = if name == "sinh" { self.sub(&rising, &falling) } else { self.add(&rising, &falling) };
                self.div(&double, &self.integer(2))
            }
            "tanh" => self.div(&self.call("sinh", u)?, &self.call("cosh", u)?),
            _ if series.coefficients()[0] != self.ring.zero() => {
                Err(format!("the check has {name} only where its argument starts at 0"))
            }
            "tan" => self.tangent(series.coefficients()),
            "sin" | "cos" => {
                let tangent = self.tangent(series.coefficients())?;
                let secant = self.call("sqrt", &self.add(&one, &self.mul(&tangent, &tangent)))?;
                self.div(if name == "sin" { &tangent } else { &one }, &secant)
            }
            "atan" | "asinh" | "atanh" | "asin" => {
                let square = self.mul(u, u);
                let base =
                    if matches!(name, "atan" | "asinh") { self.add(&one, &square) } else { self.sub(&one, &square) };
                let slope = self.rational_power(&base, (-1, if name.starts_with("asin") { 2 } else { 1 }))?;
                let integrand = self.to_series(&self.mul(&self.derivative(u, 1), &slope))?;
                // One more term could divide by the modulus.
                let length = integrand.coefficients().len().min(series.coefficients().len() - 1);
                lift(Series::new(self.ring, integrand.coefficients()[..length].to_vec()).integral())
            }
            _ => Err(format!("the check has no rule for {name}")),
        }
    }

    pub fn div(&self, a: &Value<R>, b: &Value<R>) -> Computed<Value<R>> {
        Ok(self.mul(a, &self.inverse(b)?))
    }

    /// Solves `atan(t) = u` by Newton's method, for `u` with no constant term.
    fn tangent(&self, u: &[R::Element]) -> Computed<Value<R>> {
        let mut terms = vec![self.ring.zero()];
        while terms.len() < u.len() {
            terms.resize(u.len().min(2 * terms.len()), self.ring.zero());
            let t = self.inexact(&terms);
            let error = self.sub(&self.inexact(&u[..terms.len()]), &self.call("atan", &t)?);
            let step = self.mul(&error, &self.add(&self.integer(1), &self.mul(&t, &t)));
            terms = self.to_series(&self.add(&t, &step))?.coefficients().to_vec();
        }
        Ok(self.inexact(&terms))
    }

    pub fn rational_power(&self, base: &Value<R>, (numerator, denominator): Fraction) -> Computed<Value<R>> {
        let root = match denominator {
            1 => base.clone(),
            2 => self.radical(base, (1, 2), |unit| unit.sqrt().map_err(cause))?,
            _ => self.radical(base, (1, denominator), |unit| {
                let logarithm = self.call("log", &self.inexact(unit.coefficients()))?;
                self.to_series(&self.call("exp", &self.div(&logarithm, &self.integer(denominator))?)?)
            })?,
        };
        let power = self.power(&root, numerator.unsigned_abs());
        if numerator < 0 { self.inverse(&power) } else { Ok(power) }
    }
}
