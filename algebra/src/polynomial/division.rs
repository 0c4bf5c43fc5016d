//! Division with remainder.

use odeseries_runtime::internals::Inspect;
use odeseries_runtime::product::window;
use odeseries_runtime::{Error, ErrorKind, Ring, Series};

use super::Polynomial;

/// `1/a`, for a nonzero `a`.
pub(super) fn reciprocal<R: Ring>(ring: &R, a: &R::Element) -> Result<R::Element, Error> {
    ring.inverse(a).ok_or_else(|| {
        Error::new(ErrorKind::Constant, format!("{} has no inverse", ring.describe(a)))
            .with_help("use a ring that is a field")
    })
}

impl<R: Ring> Polynomial<R> {
    /// The quotient `q` and the remainder `r` in `self = q divisor + r`, with `deg r < deg divisor`.
    ///
    /// Costs a few products.
    ///
    /// # Errors
    /// If the divisor is zero.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self), Error> {
        let ring = self.common_ring(divisor);
        let degree = divisor.degree().ok_or_else(|| {
            Error::new(ErrorKind::Parameter, "division by the zero polynomial")
                .with_help("give a divisor or modulus with a nonzero coefficient")
        })?;
        let len = self.coefficients.len().saturating_sub(degree);
        if len == 0 {
            return Ok((Polynomial::trimmed(ring, Vec::new()), self.clone()));
        }
        let reversed = |f: &Self| {
            let terms = f.coefficients.iter().rev().cloned().chain(std::iter::repeat(ring.zero()));
            Series::computed(ring, terms.take(len).collect())
        };
        let mut quotient = reversed(self).divide(&reversed(divisor))?.into_coefficients();
        quotient.reverse();
        let mut rest = vec![ring.zero(); degree];
        window(ring, &mut rest, 0, &quotient, &divisor.coefficients);
        rest.iter_mut().zip(&self.coefficients).for_each(|(rest, c)| *rest = ring.sub(c, rest));
        Ok((Polynomial::trimmed(ring, quotient), Polynomial::trimmed(ring, rest)))
    }

    /// The constant that makes it monic, or 1 if it is zero.
    pub(super) fn monic_factor(&self) -> Result<R::Element, Error> {
        self.coefficients.last().map_or(Ok(self.ring.one()), |lead| reciprocal(&self.ring, lead))
    }
}
