//! Roots modulo a prime (Cantor and Zassenhaus).

use odeseries_runtime::internals::Inspect;
use odeseries_runtime::{Error, ErrorKind, Ring};

use super::Polynomial;

/// Up to this degree, the quadratic method that the ring uses for initial values serves.
const SMALL_DEGREE: usize = 16;

impl<R: Ring> Polynomial<R> {
    /// The distinct roots modulo the prime `p`, in no particular order.
    ///
    /// Costs `O(M(n) log n log np)` on average.
    ///
    /// # Errors
    /// If the polynomial is zero, or the ring has no prime modulus.
    pub fn roots(&self) -> Result<Vec<R::Element>, Error> {
        let ring = &self.ring;
        let p = ring.characteristic().ok_or_else(|| {
            Error::new(ErrorKind::Modulus, "roots are found modulo a prime only").with_help("use `Zp` or `BigZp`")
        })?;
        if self.degree().is_none() {
            return Err(Error::new(ErrorKind::Parameter, "every element is a root of the zero polynomial")
                .with_help("give a polynomial with a nonzero coefficient"));
        }
        if let Some(p @ ..64) = p.as_usize() {
            return Ok((0..p as i64).map(|x| ring.integer(x)).filter(|x| ring.is_zero(&self.evaluate(x))).collect());
        }
        let (half, one) = (&p.bits()[1..], Polynomial::trimmed(ring, vec![ring.one()]));
        let (mut found, mut waiting) = (Vec::new(), vec![(self.clone(), 0)]);
        while let Some((f, shift)) = waiting.pop() {
            match &f.coefficients[..] {
                [_] => {}
                [b, a] => found.extend(ring.div(&ring.neg(b), a)),
                small if small.len() <= SMALL_DEGREE + 1 => found.extend(ring.roots(small).found),
                _ => {
                    // Each root is -shift, or makes x + shift a square, or makes it a non-square.
                    found.extend(Some(ring.integer(-shift)).filter(|x| ring.is_zero(&f.evaluate(x))));
                    let base = Polynomial::trimmed(ring, vec![ring.integer(shift), ring.one()]);
                    let character = half.iter().rev().try_fold(one.clone(), |power, &bit| {
                        let square = &power * &power;
                        (if bit { square * &base } else { square }).div_rem(&f).map(|(_, rest)| rest)
                    })?;
                    for difference in [&character - &one, &character + &one] {
                        waiting.push((f.gcd(&difference)?, shift + 1));
                    }
                }
            }
        }
        Ok(found)
    }
}
