//! The odd primes of a denominator, and which of them divide a long number.

use dashu_int::{UBig, Word};

use super::limbs::{self, LIMB, Remainders};
use crate::kernels::word_inverse;
use crate::ring::Modulus;

/// A prime is tried to a power of at least this, so that it seldom divides a number more often.
const LEAST_POWER: u32 = 256;

/// The fewest and the most powers of the base that are kept for each modulus.
const HEIGHTS: [usize; 2] = [16, 256];

/// Distinct odd primes below `2^32`. One remainder serves as many of their powers as fit a limb.
pub struct Support {
    members: Vec<Member>,
    groups: Remainders,
}

#[derive(Clone, Copy)]
struct Member {
    prime: u32,
    power: u32,
    group: usize,
    /// Times the inverse modulo `2^64`, just the multiples of the prime are at most the limit.
    inverse: u64,
    limit: u64,
}

impl Member {
    fn divide(&self, word: u64) -> Option<u64> {
        Some(word.wrapping_mul(self.inverse)).filter(|&quotient| quotient <= self.limit)
    }
}

/// A divisor of a number, made of each prime of a [`Support`] that divides it.
pub struct Divisor {
    pub factors: Vec<Word>,
    /// The product of the primes that may divide the quotient too.
    pub unfinished: UBig,
}

impl Divisor {
    pub fn value(&self) -> UBig {
        self.factors.iter().fold(UBig::ONE, |product, &factor| product * factor)
    }
}

impl Support {
    pub const EMPTY: Support = Support { members: Vec::new(), groups: Remainders::new(HEIGHTS[0]) };

    /// Adds a prime that is new.
    pub fn insert(&mut self, prime: u32) {
        let mut power = prime;
        while power < LEAST_POWER {
            power *= prime;
        }
        let joined = self.groups.moduli().next_back().and_then(|last| last.value().checked_mul(power.into()));
        let joined = joined.filter(|product| product >> LIMB == 0).inspect(|_| self.groups.pop());
        let (group, word) = (self.groups.moduli().len(), u64::from(prime));
        self.groups.push(Modulus::new(joined.unwrap_or(power.into())));
        self.members.push(Member { prime, power, group, inverse: word_inverse(word), limit: u64::MAX / word });
    }

    /// Prepares for numbers of about so many bits.
    pub fn expect(&mut self, bits: usize) {
        self.groups.deepen((bits / LIMB).next_power_of_two().min(HEIGHTS[1]));
    }

    /// About the length of the product of the primes.
    pub fn bits(&self) -> usize {
        self.groups.moduli().len() * LIMB
    }

    /// Keeps only the primes that divide `number`.
    pub fn restrict(&mut self, number: &UBig) {
        let rests = self.remainders(number.as_words());
        let divides = |member: &Member| member.divide(rests[member.group]).is_some();
        if !self.members.iter().all(divides) {
            let members = std::mem::replace(self, Support::EMPTY).members;
            members.into_iter().filter(divides).for_each(|member| self.insert(member.prime));
        }
    }

    /// What is left of a positive `word` without these primes.
    pub fn strip(&self, mut word: u64) -> u64 {
        for member in &self.members {
            while let Some(quotient) = member.divide(word) {
                word = quotient;
            }
            if word == 1 {
                break;
            }
        }
        word
    }

    fn remainders(&self, words: &[Word]) -> Vec<u64> {
        let mut rests = Vec::with_capacity(self.groups.moduli().len());
        if !self.members.is_empty() {
            self.groups.of(&limbs::split(words), &mut rests);
        }
        rests
    }

    /// The gcd of the number that has these `words` and the product of the powers.
    pub fn divisor(&self, words: &[Word]) -> Divisor {
        let (rests, mut divisor) = (self.remainders(words), Divisor { factors: Vec::new(), unfinished: UBig::ONE });
        for member in &self.members {
            let (mut rest, mut power) = (rests[member.group], 1);
            while let Some(quotient) = member.divide(rest).filter(|_| power < member.power) {
                (rest, power) = (quotient, power * member.prime);
            }
            if power == 1 {
                continue;
            } else if power == member.power {
                divisor.unfinished *= member.prime;
            }
            match divisor.factors.last_mut().and_then(|last| Some((last.checked_mul(Word::from(power))?, last))) {
                Some((product, last)) => *last = product,
                None => divisor.factors.push(Word::from(power)),
            }
        }
        divisor
    }
}
