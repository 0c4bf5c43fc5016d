//! Rational reconstruction of a run of coefficients, each with the help of those before it.
//!
//! Times a running denominator, a coefficient is a long integer over a short cofactor. So it takes only
//! as many primes as its numerator is long, and only a few steps of Euclid's algorithm.

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Rational;
use super::crt::Basis;
use super::denominator::Denominator;
use super::primes::{BITS, Reducer};
use crate::ring::Modulus;

/// A fraction is a candidate if it leaves this many bits of the modulus unused.
const SPARE: usize = 32;

/// By how many bits a coefficient is first assumed to outgrow the last.
const MARGIN: usize = 64;

/// After so many coefficients in a row that need much less than the running denominator, it shrinks.
const PATIENCE: usize = 8;

/// A sequence modulo one prime, from the index `first` on.
pub struct Image {
    pub prime: Modulus,
    pub first: usize,
    pub residues: Vec<u64>,
}

impl Image {
    fn at(&self, index: usize) -> u64 {
        self.residues[index - self.first]
    }
}

/// The reconstruction of evenly spaced entries of a sequence. Strands are independent of each other.
pub struct Strand {
    /// The index of the entry that is due.
    pub next: usize,
    stride: usize,
    pub found: Vec<Rational>,
    denominator: Denominator,
    basis: Basis,
    /// [`Basis::weights`] for the running denominator; empty if they are out of date.
    weights: Vec<u64>,
    /// The bits expected of the next numerator over the running denominator, and of its cofactor.
    size: usize,
    margin: usize,
    wasteful: usize,
}

impl Strand {
    pub fn new(first: usize, stride: usize) -> Strand {
        Strand {
            next: first,
            stride,
            found: Vec::new(),
            denominator: Denominator::ONE,
            basis: Basis::new(&[]),
            weights: Vec::new(),
            size: 0,
            margin: MARGIN,
            wasteful: 0,
        }
    }

    /// How many primes the next attempt takes.
    pub fn demand(&self) -> usize {
        (self.size + 2 * self.margin + SPARE).div_ceil(BITS)
    }

    /// Goes on to the index `end`, or until the `images` are too few. Each entry agrees with the `witness`.
    ///
    /// Calls `counted` after each.
    pub fn advance(&mut self, images: &[Image], witness: &Image, end: usize, counted: impl Fn()) {
        let reducer = Reducer::new(witness.prime);
        while self.next < end {
            let (index, demand) = (self.next, self.demand());
            if demand > images.len() {
                return;
            }
            let entry = if witness.at(index) == 0 && images[..demand].iter().all(|image| image.at(index) == 0) {
                Rational::ZERO
            } else {
                let is_confirmed = |(numerator, cofactor): &(IBig, UBig), running: &UBig| {
                    let denominator = witness.prime.mul(reducer.natural(cofactor), reducer.natural(running));
                    denominator != 0 && reducer.integer(numerator) == witness.prime.mul(denominator, witness.at(index))
                };
                match self.candidate(images).filter(|fraction| is_confirmed(fraction, &self.denominator.value)) {
                    Some((numerator, cofactor)) => self.accept(numerator, &cofactor, images),
                    None => {
                        self.margin *= 2;
                        continue;
                    }
                }
            };
            self.found.push(entry);
            self.next += self.stride;
            counted();
        }
    }

    /// The entry that is due, times the running denominator, as a numerator and a cofactor.
    fn candidate(&mut self, images: &[Image]) -> Option<(IBig, UBig)> {
        let demand = self.demand();
        if !(demand..=2 * demand + 4).contains(&self.weights.len()) {
            // A basis costs as much as several entries, so it is made with room to grow.
            let primes: Vec<_> = images.iter().take(demand + demand / 8 + 1).map(|image| image.prime).collect();
            self.basis = Basis::new(&primes);
            self.weights.clear();
            self.basis.weights(&self.denominator.value, &UBig::ONE, &mut self.weights);
        }
        let weighted = images.iter().zip(&self.weights).map(|(image, &w)| image.prime.mul(image.at(self.next), w));
        let residue = self.basis.combine(&weighted.collect::<Vec<_>>()) % &self.basis.product;
        short_fraction(residue, &self.basis.product, self.margin)
    }

    fn accept(&mut self, numerator: IBig, cofactor: &UBig, images: &[Image]) -> Rational {
        let size = (&numerator).unsigned_abs().bit_len();
        let growth = size.saturating_sub(self.size).max(cofactor.bit_len());
        (self.size, self.margin) = (size, (growth + growth / 2).max(self.margin - self.margin / 8).max(MARGIN));
        if !cofactor.is_one() {
            self.denominator.multiply(cofactor);
            let mut residues = Vec::with_capacity(self.weights.len());
            self.basis.residues(cofactor, &mut residues);
            for ((weight, residue), image) in self.weights.iter_mut().zip(residues).zip(images) {
                *weight = image.prime.mul(*weight, residue);
            }
        }
        let entry = self.denominator.under(numerator);
        let excess = self.denominator.value.bit_len() - entry.denominator.bit_len();
        self.wasteful = if excess > 2 * MARGIN + size / 8 { self.wasteful + 1 } else { 0 };
        if self.wasteful == PATIENCE {
            self.denominator.shrink(&entry.denominator);
            self.weights.clear();
            (self.size, self.wasteful) = (size.saturating_sub(excess), 0);
        }
        entry
    }
}

/// The first fraction in Euclid's algorithm that is congruent to `residue` and much shorter than the
/// `modulus`, unless its denominator would have more than `limit` bits.
fn short_fraction(residue: UBig, modulus: &UBig, limit: usize) -> Option<(IBig, UBig)> {
    let (mut rests, mut cofactors, mut negative) = ((modulus.clone(), residue), (UBig::ZERO, UBig::ONE), false);
    while !rests.1.is_zero() && cofactors.1.bit_len() <= limit {
        if rests.1.bit_len() + cofactors.1.bit_len() + SPARE <= modulus.bit_len() {
            let size = IBig::from(rests.1);
            return Some((if negative { -size } else { size }, cofactors.1));
        }
        let (quotient, rest) = rests.0.div_rem(&rests.1);
        let cofactor = cofactors.0 + quotient * &cofactors.1;
        (rests, cofactors, negative) = ((rests.1, rest), (cofactors.1, cofactor), !negative);
    }
    None
}
