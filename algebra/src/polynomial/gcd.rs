//! Greatest common divisors and rational reconstruction.

use odeseries_runtime::product::window;
use odeseries_runtime::{Error, ErrorKind, Ring};

use super::Polynomial;
use super::half_gcd::{degree, half_gcd};
use super::rounded;

impl<R: Ring> Polynomial<R> {
    /// The monic greatest common divisor, or zero if both are zero.
    ///
    /// Costs `O(M(n) log n)` modulo a prime.
    ///
    /// # Errors
    /// If the ring is not a field, or it rounds and the result is not confirmed to half its precision.
    pub fn gcd(&self, other: &Self) -> Result<Self, Error> {
        Ok(self.extended_gcd(other)?.0)
    }

    /// The [`gcd`](Self::gcd) `g` and the cofactors of least degree in `g = s self + t other`, as `(g, s, t)`.
    ///
    /// # Errors
    /// If the ring is not a field, or it rounds and the result is not confirmed to half its precision.
    pub fn extended_gcd(&self, other: &Self) -> Result<(Self, Self, Self), Error> {
        let ring = self.common_ring(other);
        if self.coefficients.len() < other.coefficients.len() {
            return other.extended_gcd(self).map(|(gcd, t, s)| (gcd, s, t));
        }
        let Some(drop) = other.degree() else {
            let factor = self.monic_factor()?;
            return Ok((self.scaled(&factor), Polynomial::trimmed(ring, vec![factor]), other.clone()));
        };
        let (quotient, rest) = self.div_rem(other)?;
        let steps = half_gcd(ring, &other.coefficients, &rest.coefficients, drop)?;
        let len = drop + 1 - degree(&steps);
        let [[t, s], _] = steps;
        let gcd = t.low_product(other, len) + s.low_product(&rest, len);
        let factor = gcd.monic_factor()?;
        let (gcd, s, t) = (gcd.scaled(&factor), s.scaled(&factor), (t - s * quotient).scaled(&factor));
        if !ring.is_exact() {
            rounded::check_gcd(&gcd, [&s, self], [&t, other])?;
        }
        Ok((gcd, s, t))
    }

    /// The fraction `r/t` that is congruent to `self`, as `(r, t)`.
    ///
    /// It has `deg r ≤ numerator_degree` and `deg t < deg modulus - numerator_degree`, and `t` is monic and coprime
    /// to the modulus. There is at most one in lowest terms. Costs `O(M(n) log n)` modulo a prime.
    ///
    /// # Errors
    /// If `numerator_degree` is not below the degree of the modulus, or there is no such fraction. In a ring
    /// that rounds, also if the fraction is not confirmed to half the precision.
    pub fn reconstruct(&self, modulus: &Self, numerator_degree: usize) -> Result<(Self, Self), Error> {
        let (ring, (_, residue)) = (&self.ring, self.div_rem(modulus)?);
        let total = modulus.degree().unwrap_or(0);
        if numerator_degree >= total {
            let message = format!("a modulus of degree {total} cannot fix a numerator of degree {numerator_degree}");
            return Err(Error::new(ErrorKind::Parameter, message)
                .with_help("ask for a numerator of lower degree than the modulus"));
        }
        let (len, drop) = (numerator_degree + 1, total - numerator_degree - 1);
        let [_, [s, t]] = half_gcd(ring, &modulus.coefficients, &residue.coefficients, drop)?;
        let numerator = s.low_product(modulus, len) + t.low_product(&residue, len);
        if !ring.is_exact() {
            rounded::check_remainder(&numerator, [&s, modulus], [&t, &residue])?;
        }
        // The cofactors are coprime, so `t` shares with the modulus just what it shares with the numerator.
        let is_coprime = if modulus.coefficients[..total].iter().all(|c| ring.is_zero(c)) {
            t.coefficients.first().is_some_and(|c| !ring.is_zero(c))
        } else {
            t.gcd(&numerator)?.degree() == Some(0)
        };
        if !is_coprime {
            let message = format!("no fraction with degrees at most {numerator_degree} over {drop} fits");
            return Err(Error::new(ErrorKind::NoSeries, message).with_help("try other degrees"));
        }
        let factor = t.monic_factor()?;
        Ok((numerator.scaled(&factor), t.scaled(&factor)))
    }

    /// The product modulo `x^len`.
    pub(super) fn low_product(&self, other: &Self, len: usize) -> Self {
        let mut out = vec![self.ring.zero(); len];
        window(&self.ring, &mut out, 0, &self.coefficients, &other.coefficients);
        Polynomial::trimmed(&self.ring, out)
    }
}
