//! Rational reconstruction of a run of coefficients, each with the help of those before it.
//!
//! Times a running denominator, a coefficient is a long integer over a short cofactor. So it takes only
//! as many primes as its numerator is long, and only a few steps of Euclid's algorithm.

use std::collections::VecDeque;
use std::iter::once;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use super::Rational;
use super::crt::{Basis, Shape};
use super::denominator::Denominator;
use super::fraction::{SPARE, short_fraction};
use super::primes::{BITS, Reducer};
use crate::ring::Modulus;

/// By how many bits a coefficient is first assumed to outgrow the last.
const MARGIN: usize = 64;

/// Entries are combined together while their margins add up to no more bits than this.
const AHEAD: usize = 15 * MARGIN;

/// So many images are brought into the cache at a time.
const FETCHED: usize = 64;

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
    /// [`Basis::inverses`], and the same times the running denominator but for the factor `pending`.
    inverses: Vec<u64>,
    weights: Vec<u64>,
    pending: UBig,
    /// The indices of the next entries, and numbers congruent to them times the denominator in the weights.
    ahead: VecDeque<(usize, UBig)>,
    /// The bits expected of the next numerator over the running denominator, and of its cofactor.
    size: usize,
    margin: usize,
    wasteful: usize,
}

impl Strand {
    pub fn new(first: usize, stride: usize, shape: Shape) -> Strand {
        Strand {
            next: first,
            stride,
            found: Vec::new(),
            denominator: Denominator::ONE,
            basis: Basis::new(shape),
            inverses: Vec::new(),
            weights: Vec::new(),
            pending: UBig::ONE,
            ahead: VecDeque::new(),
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
                let candidate = self.candidate(images, witness, end);
                match candidate.filter(|fraction| is_confirmed(fraction, &self.denominator.value)) {
                    Some((numerator, cofactor)) => self.accept(numerator, &cofactor),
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
    fn candidate(&mut self, images: &[Image], witness: &Image, end: usize) -> Option<(IBig, UBig)> {
        let demand = self.demand();
        if !(demand..=2 * demand + 4).contains(&self.inverses.len()) {
            // A basis costs as much as dozens of entries, so it is made with room to grow.
            let primes: Vec<_> = images.iter().take(demand + demand / 8 + 1).map(|image| image.prime).collect();
            self.basis.resize(&primes);
            self.inverses = self.basis.inverses();
            self.restart();
        }
        if self.ahead.front().is_none_or(|(index, _)| *index != self.next) {
            self.look_ahead(images, witness, end);
        }
        short_fraction(&self.ahead[0].1, &self.pending, self.basis.product(), self.margin)
    }

    /// Forgets all that was made for an earlier basis or a larger denominator.
    fn restart(&mut self) {
        self.weights.clone_from(&self.inverses);
        self.pending.clone_from(&self.denominator.value);
        self.ahead.clear();
    }

    /// Combines the images of the entry that is due and of the next few that are not zero.
    fn look_ahead(&mut self, images: &[Image], witness: &Image, end: usize) {
        if !self.pending.is_one() {
            let residues = self.basis.residues(&std::mem::replace(&mut self.pending, UBig::ONE));
            for ((weight, residue), image) in self.weights.iter_mut().zip(residues).zip(images) {
                *weight = image.prime.mul(*weight, residue);
            }
        }
        // Those that outgrow the basis would be wasted. The margin is above their growth.
        let room = (self.weights.len() - self.demand()) * BITS / (self.margin / 4);
        let later = (self.next..end).step_by(self.stride).skip(1).filter(|&index| witness.at(index) != 0);
        let indices: Vec<_> = once(self.next).chain(later.take(room.min(AHEAD / self.margin))).collect();
        let mut batch = vec![vec![0; self.weights.len()]; indices.len()];
        for (place, (image, &weight)) in images.iter().zip(&self.weights).enumerate() {
            if place % FETCHED == 0 {
                fetch(&images[place..self.weights.len().min(place + FETCHED)], &indices);
            }
            for (values, &index) in batch.iter_mut().zip(&indices) {
                values[place] = image.prime.mul(image.at(index), weight);
            }
        }
        self.ahead = indices.into_iter().zip(self.basis.combine(&batch)).collect();
    }

    fn accept(&mut self, numerator: IBig, cofactor: &UBig) -> Rational {
        self.ahead.pop_front();
        let size = numerator.bit_len();
        let growth = size.saturating_sub(self.size).max(cofactor.bit_len());
        (self.size, self.margin) = (size, (growth + growth / 2).max(self.margin - self.margin / 8).max(MARGIN));
        if !cofactor.is_one() {
            self.denominator.multiply(cofactor);
            self.pending *= cofactor;
        }
        let entry = self.denominator.under(numerator);
        let excess = self.denominator.value.bit_len() - entry.denominator.bit_len();
        self.wasteful = if excess > 2 * MARGIN + size / 8 { self.wasteful + 1 } else { 0 };
        if self.wasteful == PATIENCE {
            self.denominator.shrink(&entry.denominator);
            self.restart();
            (self.size, self.wasteful) = (size.saturating_sub(excess), 0);
        }
        entry
    }
}

/// Reads some of the entries and does nothing else, so that the waits for memory overlap. Each image is on its own page.
fn fetch(images: &[Image], indices: &[usize]) {
    for &index in indices.iter().step_by(4).chain(indices.last()) {
        std::hint::black_box(images.iter().fold(0, |all, image| all ^ image.at(index)));
    }
}
