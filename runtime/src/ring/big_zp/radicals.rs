//! Residues seen as fractions, and their roots.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{BigZp, Residue};
use crate::Ring;
use crate::ring::roots;

/// The first remainder of Euclid's algorithm that is at most `bound`, the one before it, and their cofactors of `a`.
fn euclid(modulus: &UBig, a: UBig, bound: &UBig) -> [(UBig, IBig); 2] {
    let (mut earlier, mut later) = ((modulus.clone(), IBig::ZERO), (a, IBig::ONE));
    while later.0 > *bound {
        let quotient = &earlier.0 / &later.0;
        let next = (earlier.0 - &quotient * &later.0, earlier.1 - IBig::from(quotient) * &later.1);
        (earlier, later) = (later, next);
    }
    [later, earlier]
}

fn exact_root(a: &UBig, degree: u64) -> Option<UBig> {
    if *a <= UBig::ONE {
        return Some(a.clone());
    }
    let degree = usize::try_from(degree).ok().filter(|degree| (1..a.bit_len()).contains(degree))?;
    Some(a.nth_root(degree)).filter(|root| root.pow(degree) == *a)
}

impl BigZp {
    /// Whether the fraction congruent to `a` with both parts at most `bound` is negative, and those parts.
    pub(super) fn fraction(&self, a: &Residue, bound: &UBig) -> Option<(bool, UBig, UBig)> {
        let [(numerator, cofactor), _] = euclid(&self.0.p, a.to_integer(), bound);
        let (negative, denominator) = (cofactor < IBig::ZERO, cofactor.unsigned_abs());
        (denominator <= *bound).then_some((negative, numerator, denominator))
    }

    /// The real root of the small fraction congruent to `a`, if it is rational.
    pub(super) fn rational_root(&self, a: &Residue, degree: u64) -> Option<Residue> {
        let (negative, numerator, denominator) = self.fraction(a, &(&self.0.p >> 1).nth_root(2))?;
        let root = |part| exact_root(part, degree).map(|root| Residue::from_integer(&root));
        let size = self.div(&root(&numerator)?, &root(&denominator)?)?;
        if negative { (degree % 2 == 1).then(|| self.neg(&size)) } else { Some(size) }
    }

    pub(super) fn least_root(&self, a: &Residue, degree: u64) -> Option<Residue> {
        let order = &self.0.p - 1u8;
        let [_, (gcd, cofactor)] = euclid(&order, degree.into(), &UBig::ZERO);
        let exponent = (cofactor % IBig::from(order.clone()) + IBig::from(order)).unsigned_abs();
        let power = Residue::from_integer(&self.0.field.reduce(a.to_integer()).pow(&exponent).residue());
        roots::least_radical(self, a, degree, u64::try_from(gcd).ok()?, power)
    }
}
