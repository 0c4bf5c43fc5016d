//! The elementary functions, from addition theorems and integrals. The solver uses their differential equations.

use odeseries::internals::Inspect;
use odeseries::{Function, Ring, Series};

use super::fractions::Fraction;
use super::laurent::{Arithmetic, Computed, EXACT, Value, convolve};

/// The functions that a ring does not supply.
const RECIPROCALS: [&str; 6] = ["sec", "csc", "cot", "sech", "csch", "coth"];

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
        if v.terms.is_empty() && v.is_polynomial() && !RECIPROCALS.contains(&name) {
            return at(name);
        }
        match name {
            "exp" => Ok(self.mul(&at("exp")?, &self.exp(&v)?)),
            "log" => Ok(self.add(&at("log")?, &self.integral(&self.div(&self.derivative(u, 1), u)?)?)),
            "tanh" | "sech" | "coth" | "csch" if self.first_nonzero(u) == Some(0) => self.saturating(name, u),
            "sin" | "cos" | "tan" | "sec" | "csc" | "cot" | "sinh" | "cosh" | "tanh" | "sech" | "csch" | "coth" => {
                let hyperbolic = name.ends_with('h');
                let [odd, even] = self.odd_and_even(&v, hyperbolic)?;
                let (sine, cosine) = match name {
                    "tan" | "tanh" => (at(name)?, one.clone()),
                    _ if hyperbolic => (at("sinh")?, at("cosh")?),
                    _ => (at("sin")?, at("cos")?),
                };
                let sine_of_sum = self.add(&self.mul(&sine, &even), &self.mul(&cosine, &odd));
                let (evens, odds) = (self.mul(&cosine, &even), self.mul(&sine, &odd));
                let cosine_of_sum = if hyperbolic { self.add(&evens, &odds) } else { self.sub(&evens, &odds) };
                match &name[..3] {
                    "sin" => Ok(sine_of_sum),
                    "cos" => Ok(cosine_of_sum),
                    "tan" => self.div(&sine_of_sum, &cosine_of_sum),
                    "cot" => self.div(&cosine_of_sum, &sine_of_sum),
                    "sec" => self.div(&one, &cosine_of_sum),
                    _ => self.div(&one, &sine_of_sum),
                }
            }
            "asin" | "acos" | "atan" | "asinh" | "atanh" => {
                // The slope is a power of `1 ± u²`, which is divided through by the square of a huge `u`.
                let scale = self.scale(u);
                let (scaled, unit) = (self.mul(&scale, u), self.mul(&scale, &scale));
                let square = self.mul(&scaled, &scaled);
                let base =
                    if matches!(name, "atan" | "asinh") { self.add(&unit, &square) } else { self.sub(&unit, &square) };
                let (degree, rest) = if name.starts_with("atan") { (1, &scale) } else { (2, &one) };
                let slope = self.mul(rest, &self.rational_power(&base, (-1, degree), Some((1, 1)))?);
                let change = self.integral(&self.mul(&self.derivative(&scaled, 1), &slope))?;
                Ok(if name == "acos" { self.sub(&at(name)?, &change) } else { self.add(&at(name)?, &change) })
            }
            _ => Err(format!("the check has no rule for {name}")),
        }
    }

    /// `1/|u|` at the point if the square of that float would overflow, and else 1.
    fn scale(&self, u: &Value<R>) -> Value<R> {
        let (ring, constant) = (self.ring, self.coefficient(u, 0));
        match ring.magnitude(&constant).filter(|&size| size > 1e100).and_then(|_| ring.inverse(&constant)) {
            Some(inverse) if ring.root(&inverse, 2).is_some() => self.constant(inverse),
            Some(inverse) => self.constant(ring.neg(&inverse)),
            None => self.integer(1),
        }
    }

    /// The sine and the cosine, or their hyperbolic kin, of a `v` with no constant term.
    fn odd_and_even(&self, v: &Value<R>, hyperbolic: bool) -> Computed<[Value<R>; 2]> {
        let one = self.integer(1);
        if v.terms.is_empty() && v.is_polynomial() {
            return Ok([v.clone(), one]);
        }
        let odd = if hyperbolic { self.sinh(v)? } else { self.sin(v)? };
        // As an integral, the even function is known to more orders than its argument.
        let change = self.integral(&self.mul(&odd, &self.derivative(v, 1)))?;
        Ok([odd, if hyperbolic { self.add(&one, &change) } else { self.sub(&one, &change) }])
    }

    /// `tanh`, `sech`, `coth` or `csch` of `u = a + v`, with `a` not 0.
    ///
    /// With `d = cosh v + tanh a sinh v`, `sech u = sech a / d` and `tanh u = tanh a + sech² a sinh v / d`, and
    /// likewise the others. So the sizes shrink as the coefficients do, however large `a` is.
    fn saturating(&self, name: &str, u: &Value<R>) -> Computed<Value<R>> {
        let (one, has_pole) = (self.integer(1), matches!(name, "coth" | "csch"));
        let tangent = self.at_constant("tanh", u)?;
        let limit = if has_pole { self.div(&one, &tangent)? } else { tangent };
        // The ring has `tanh a`, so it lacks these only where they overflow, and their inverses underflow.
        let growth = self.at_constant(if has_pole { "sinh" } else { "cosh" }, u).ok();
        let decay = match growth.filter(|growth| growth.size(0).is_finite()) {
            Some(growth) => self.div(&one, &growth)?,
            None => self.integer(0),
        };
        let [odd, even] = self.odd_and_even(&self.tail(u, 1), true)?;
        let decayed = self.div(&decay, &self.add(&even, &self.mul(&limit, &odd)))?;
        let change = self.mul(&self.mul(&decay, &odd), &decayed);
        Ok(match name {
            "tanh" => self.add(&limit, &change),
            "coth" => self.sub(&limit, &change),
            _ => decayed,
        })
    }

    /// The function at the constant term of `u`.
    fn at_constant(&self, name: &str, u: &Value<R>) -> Computed<Value<R>> {
        let (ring, argument) = (self.ring, self.coefficient(u, 0));
        let value = Function::named(name).and_then(|function| ring.function(function, &argument));
        let value = value.ok_or_else(|| format!("the ring has no {name}({})", ring.describe(&argument)))?;
        // The argument's rounding comes through, as in `sin(pi)`, scaled by the slope.
        let size = ring.magnitude(&value).zip(ring.magnitude(&argument)).map(|(value, argument)| {
            let complement = (1.0 - argument * argument).max(f64::EPSILON);
            let slope = match name {
                "exp" => value,
                "sinh" | "cosh" => value.max(1.0),
                "sin" | "cos" => 1.0,
                "tan" => 1.0 + value * value,
                "log" => 1.0 / argument,
                "asin" | "acos" => 1.0 / complement.sqrt(),
                "atanh" => 1.0 / complement,
                _ => 1.0 / argument.max(1.0),
            };
            value + slope * u.size(0)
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
