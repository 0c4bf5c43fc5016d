//! The fraction with a short denominator that a long residue stands for.
//!
//! Its denominator is that of a convergent of `residue / modulus`, so the leading bits of the two decide it.

use dashu_int::ops::{BitTest, DivRem};
use dashu_int::{IBig, UBig};

/// A fraction is a candidate if it leaves this many bits of the modulus unused.
pub const SPARE: usize = 32;

/// By so many bits, cutting off the operands disturbs less than the test for a candidate notices.
const GUARD: usize = 8;

/// Denominators of up to so many bits, as most are, can be found within a double word.
const SHORT: usize = (128 - SPARE - GUARD) / 2;

/// A fraction that is congruent to `number × factor` and much shorter than the `modulus`, unless its denominator
/// would have more than `limit` bits.
pub fn short_fraction(number: &UBig, factor: &UBig, modulus: &UBig, limit: usize) -> Option<(IBig, UBig)> {
    let precision = |limit: usize| 2 * limit + SPARE + GUARD;
    let lost = factor.bit_len() + number.bit_len().saturating_sub(modulus.bit_len());
    let cut = modulus.bit_len().saturating_sub(precision(limit) + lost + 2);
    let (top, head) = ((number >> cut) * factor, modulus >> cut);
    let residue = &top % &head;
    let denominator = [SHORT.min(limit), limit].into_iter().find_map(|limit| {
        let cut = head.bit_len().saturating_sub(precision(limit));
        convergent(&residue >> cut, &head >> cut, limit)
    })?;
    let multiple = (top * &denominator + (&head >> 1)) / head;
    Some((IBig::from(number * (factor * &denominator)) - IBig::from(modulus * multiple), denominator))
}

/// The first cofactor in Euclid's algorithm, of at most `limit` bits, that makes a candidate with its remainder.
fn convergent(residue: UBig, modulus: UBig, limit: usize) -> Option<UBig> {
    let bits = modulus.bit_len();
    let (mut rests, mut cofactors) = ((modulus, residue), (UBig::ZERO, UBig::ONE));
    while cofactors.1.bit_len() <= limit {
        if rests.1.bit_len() + cofactors.1.bit_len() + SPARE <= bits {
            return Some(cofactors.1);
        } else if rests.1.is_zero() {
            break;
        }
        let (quotient, rest) = rests.0.div_rem(&rests.1);
        let cofactor = cofactors.0 + quotient * &cofactors.1;
        (rests, cofactors) = ((rests.1, rest), (cofactors.1, cofactor));
    }
    None
}

#[cfg(test)]
mod tests {
    use super::super::limbs::random_number;
    use super::super::{Rational, primes};
    use super::*;

    #[test]
    fn planted_fractions_are_found() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in (4..60).cycle().take(500) {
            let modulus = primes::descending().take(count).fold(UBig::ONE, |product, prime| product * prime.value());
            let room = modulus.bit_len() - SPARE - 2;
            let limit = random.usize(1..room / 2);
            let bits = [room - limit - random.usize(..2) * random.usize(..room - limit), limit, random.usize(..200)];
            let [size, denominator, factor] = bits.map(|bits| random_number(&mut random, bits) | UBig::ONE);
            let numerator = IBig::from(size) * [1i8, -1][random.usize(..2)];
            let ring = dashu_int::fast_div::ConstDivisor::new(modulus.clone());
            let residue = (ring.reduce(numerator.clone()) / ring.reduce(&denominator * &factor)).residue();
            let (above, below) =
                short_fraction(&(residue + &modulus * random.u16(..)), &factor, &modulus, limit).unwrap();
            assert_eq!(Rational::reduced(above, below), Rational::reduced(numerator, denominator));
        }
    }
}
