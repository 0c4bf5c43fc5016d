//! Chinese remaindering.

use odeseries_runtime::{Error, ErrorKind, Ring};

use super::Polynomial;

impl<R: Ring> Polynomial<R> {
    /// The polynomial of least degree that fits each pair `(residue, modulus)`, and the product of the moduli.
    ///
    /// Costs `O(M(n) log n log k)` modulo a prime, for `k` moduli of total degree `n`.
    ///
    /// # Errors
    /// If there are no pairs, a modulus is zero, or two moduli share a factor.
    pub fn chinese_remainder(congruences: &[(Self, Self)]) -> Result<(Self, Self), Error> {
        let (left, right) = match congruences {
            [] => {
                return Err(Error::new(ErrorKind::Parameter, "there are no congruences")
                    .with_help("give at least one residue with its modulus"));
            }
            [(residue, modulus)] => return Ok((residue.div_rem(modulus)?.1, modulus.clone())),
            _ => congruences.split_at(congruences.len() / 2),
        };
        let ((a, first), (b, second)) = (Self::chinese_remainder(left)?, Self::chinese_remainder(right)?);
        let (_, correction) = ((b - &a) * first.inverse_modulo(&second)?).div_rem(&second)?;
        Ok((a + correction * &first, first * second))
    }

    /// The inverse of one of several moduli or factors modulo another.
    pub(super) fn inverse_modulo(&self, modulus: &Self) -> Result<Self, Error> {
        let (gcd, inverse, _) = self.extended_gcd(modulus)?;
        if gcd.degree() != Some(0) {
            let message = format!("two polynomials share a factor of degree {}", gcd.degree().unwrap_or(0));
            return Err(Error::new(ErrorKind::Parameter, message).with_help("give pairwise coprime polynomials"));
        }
        Ok(inverse)
    }
}
