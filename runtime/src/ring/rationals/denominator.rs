//! A denominator that grows by small factors, and can be cancelled without a long gcd.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use super::Rational;
use super::number::gcd;

/// A common denominator of neighbouring coefficients.
pub struct Denominator {
    pub value: UBig,
    /// Every prime of `value` divides this. For `n!` it has about `1.44 n` bits in place of `n log n`.
    support: UBig,
}

impl Denominator {
    pub const ONE: Denominator = Denominator { value: UBig::ONE, support: UBig::ONE };

    pub fn multiply(&mut self, factor: &UBig) {
        self.value *= factor;
        let (mut new, mut common) = (factor.clone(), gcd(self.support.as_ibig(), factor));
        while !common.is_one() {
            new /= &common;
            common = gcd(common.sqr().as_ibig(), &new);
        }
        self.support *= new;
    }

    /// Goes on with one of its own divisors.
    pub fn shrink(&mut self, divisor: &UBig) {
        self.value = divisor.clone();
        if divisor.bit_len() < self.support.bit_len() {
            self.support = gcd(self.support.as_ibig(), divisor);
        }
    }

    /// `numerator` over this, in lowest terms.
    pub fn under(&self, mut numerator: IBig) -> Rational {
        let twos = numerator.trailing_zeros().min(self.value.trailing_zeros()).unwrap_or(0);
        let mut denominator = &self.value >> twos;
        numerator >>= twos;
        // Only the primes of one common factor can be in the next, and squaring doubles the powers tried.
        let mut common = gcd(denominator.as_ibig(), &gcd(&numerator, &self.support));
        while !common.is_one() {
            numerator /= &common;
            denominator /= &common;
            common = gcd(denominator.as_ibig(), &gcd(&numerator, &common.sqr()));
        }
        Rational { numerator, denominator }
    }
}
