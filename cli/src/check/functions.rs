//! The elementary functions, from addition theorems and integrals. The solver uses their differential equations.

use odeseries::internals::Inspect;
use odeseries::{Function, Ring, Series};

use super::fractions::Fraction;
use super::laurent::{Arithmetic, Computed, EXACT, Value, convolve};

impl<R: Ring> Arithmetic<'_, R> {
    /// `at_point` is the value of `u` at the expansion point over Q, if that is known.
    pub fn call(&self, name: &str, u: &Value<R>, at_point: Option<Fraction>) -> Computed<Value<R>> {
        if name == "sqrt" {
            return self.rational_power(u, (1, 2), at_point);
        }
        if self.first_nonzero(u).is_some_and(|order| order < 0) {
            return Err("the argument has a pole".into());
        }
        if u.precision <= 0 {
            return Ok(self.given(0, &[], u.precision));
        }
        let at = |name| self.at_constant(name, u);
        let (one, v) = (self.integer(1), self.tail(u, 1));
        if v.terms.is_empty() && v.is_polynomial() {
            return at(name);
        }
        match name {
            "exp" => Ok(self.mul(&at("exp")?, &self.exp(&v)?)),
            "log" => Ok(self.add(&at("log")?, &self.integral(&self.div(&self.derivative(u, 1), u)?)?)),
            "sin" | "cos" | "tan" | "sinh" | "cosh" | "tanh" => {
                let hyperbolic = name.ends_with('h');
                let signed = |a: &Value<R>, b: &Value<R>| if hyperbolic { self.add(a, b) } else { self.sub(a, b) };
                let odd = if hyperbolic { self.sinh(&v)? } else { self.sin(&v)? };
                // As an integral, the even function is known to more orders than its argument.
                let even = signed(&one, &self.integral(&self.mul(&odd, &self.derivative(&v, 1)))?);
                let (sine, cosine) = match name {
                    "tan" | "tanh" => (at(name)?, one.clone()),
                    _ if hyperbolic => (at("sinh")?, at("cosh")?),
                    _ => (at("sin")?, at("cos")?),
                };
                let sine_of_sum = self.add(&self.mul(&sine, &even), &self.mul(&cosine, &odd));
                let cosine_of_sum = signed(&self.mul(&cosine, &even), &self.mul(&sine, &odd));
                match &name[..3] {
                    "sin" => Ok(sine_of_sum),
                    "cos" => Ok(cosine_of_sum),
                    _ => self.div(&sine_of_sum, &cosine_of_sum),
                }
            }
            "asin" | "acos" | "atan" | "asinh" | "atanh" => {
                let square = self.mul(u, u);
                let base =
                    if matches!(name, "atan" | "asinh") { self.add(&one, &square) } else { self.sub(&one, &square) };
                let slope =
                    self.rational_power(&base, (-1, if name.starts_with("atan") { 1 } else { 2 }), Some((1, 1)))?;
                let change = self.integral(&self.mul(&self.derivative(u, 1), &slope))?;
                Ok(if name == "acos" { self.sub(&at(name)?, &change) } else { self.add(&at(name)?, &change) })
            }
            _ => Err(format!("the check has no rule for {name}")),
        }
    }

    /// The function at the constant term of `u`.
    fn at_constant(&self, name: &str, u: &Value<R>) -> Computed<Value<R>> {
        let (ring, argument) = (self.ring, self.coefficient(u, 0));
        let value = Function::named(name).and_then(|function| ring.function(function, &argument));
        let value = value.ok_or_else(|| format!("the ring has no {name}({})", ring.describe(&argument)))?;
        // The argument's rounding comes through, as in `sin(pi)`, scaled by about the slope.
        let size = ring.magnitude(&value).zip(ring.magnitude(&argument)).map(|(value, argument)| match name {
            "exp" | "sinh" | "cosh" => value + value.max(f64::from(name != "exp")) * u.size(0),
            "sin" | "cos" | "tan" => value + u.size(0),
            "log" => value + u.size(0) / argument,
            _ => value + u.size(0) / argument.max(1.0),
        });
        Ok(self.normalized(0, vec![value], size.into_iter().collect(), EXACT))
    }

    /// A function of `v`, which has no constant term, given the magnitudes of its derivative there.
    fn composed(&self, v: &Value<R>, result: Series<R>, slope: &[f64]) -> Value<R> {
        let length = result.len();
        let sizes: Vec<_> = (0..length as i64).map(|order| v.size(order)).collect();
        let carried = convolve(slope, &sizes, length);
        let sizes =
            self.magnitudes(result.coefficients()).iter().zip(carried).map(|(own, carried)| own + carried).collect();
        self.normalized(0, result.into_coefficients(), sizes, length as i64)
    }

    fn argument(&self, v: &Value<R>) -> Series<R> {
        self.window(v, 0, v.precision.min(self.last_divisible()))
    }

    fn exp(&self, v: &Value<R>) -> Computed<Value<R>> {
        let exp = self.in_range(&self.argument(v), Series::exp)?;
        let slope = self.magnitudes(exp.coefficients());
        Ok(self.composed(v, exp, &slope))
    }

    fn sin(&self, v: &Value<R>) -> Computed<Value<R>> {
        let sine = self.in_range(&self.argument(v), |v| Ok(v.sin_cos()?.0))?;
        if self.ring.is_exact() {
            return Ok(self.inexact(sine.coefficients()));
        }
        let cosine = self.in_range(&self.argument(v), |v| Ok(v.sin_cos()?.1))?;
        Ok(self.composed(v, sine, &self.magnitudes(cosine.coefficients())))
    }

    fn sinh(&self, v: &Value<R>) -> Computed<Value<R>> {
        let Some(half) = self.image((1, 2)) else {
            // Modulo 2 there are two terms, and in those `sinh v` is `v`.
            return Ok(self.inexact(self.argument(v).coefficients()));
        };
        let difference = self.sub(&self.exp(v)?, &self.exp(&self.sub(&self.integer(0), v))?);
        Ok(self.mul(&self.tail(&difference, 1), &self.constant(half)))
    }
}
