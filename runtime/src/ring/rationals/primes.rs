//! The word primes that stand in for the rationals, and reduction modulo them.

use std::cell::RefCell;
use std::hash::{BuildHasher, RandomState};

use dashu_int::{IBig, UBig, Word};

use super::Rational;
use crate::kernels::LARGEST_TRANSFORM;
use crate::ring::Modulus;

/// Each of [`descending`] has more bits than this.
pub const BITS: usize = 49;

/// Primes that are 1 modulo this need no auxiliary primes in their transforms.
const STEP: u64 = LARGEST_TRANSFORM as u64;

fn below(multiple: u64) -> impl Iterator<Item = Modulus> {
    (1..multiple).rev().map(|k| Modulus::new(k * STEP + 1)).filter(Modulus::is_prime)
}

/// The transform primes between `2^49` and `2^50`, from the top.
pub fn descending() -> impl Iterator<Item = Modulus> {
    below((2 << BITS) / STEP).take_while(|prime| prime.value() >> BITS != 0)
}

/// Transform primes below `2^49` from a random place, so that no input can be made to fool them.
pub fn unforeseen() -> impl Iterator<Item = Modulus> {
    let half = (1 << (BITS - 1)) / STEP;
    below(half + RandomState::new().hash_one(()) % half)
}

/// Reduces long numbers modulo a prime below `2^50`, at one multiplication a word.
pub struct Reducer {
    modulus: Modulus,
    /// The powers of the word's base, as far as they have been needed.
    powers: RefCell<Vec<u64>>,
}

impl Reducer {
    /// So many products below `2^114` fit a double word.
    const RUN: usize = 1 << 13;

    pub fn new(modulus: Modulus) -> Reducer {
        Reducer { modulus, powers: RefCell::new(vec![1]) }
    }

    fn words(&self, words: &[Word]) -> u64 {
        let (modulus, mut powers) = (&self.modulus, self.powers.borrow_mut());
        for last in powers.len() - 1..words.len() {
            let next = modulus.reduce_wide(u128::from(powers[last]) << Word::BITS);
            powers.push(next);
        }
        words.chunks(Self::RUN).zip(powers.chunks(Self::RUN)).fold(0, |sum, (words, powers)| {
            let products = words.iter().zip(powers).map(|(&word, &power)| u128::from(word) * u128::from(power));
            modulus.add(sum, modulus.reduce_wide(products.sum()))
        })
    }

    pub fn natural(&self, number: &UBig) -> u64 {
        self.words(number.as_words())
    }

    pub fn integer(&self, number: &IBig) -> u64 {
        let size = self.words(number.as_sign_words().1);
        if *number < IBig::ZERO { self.modulus.neg(size) } else { size }
    }

    /// The residue, unless the prime divides the denominator.
    pub fn rational(&self, number: &Rational) -> Option<u64> {
        let inverse = self.modulus.inverse(self.natural(&number.denominator))?;
        Some(self.modulus.mul(self.integer(&number.numerator), inverse))
    }

    /// The residues, with one inversion for all, unless the prime divides a denominator.
    pub fn all(&self, numbers: &[Rational]) -> Option<Vec<u64>> {
        let (modulus, mut product) = (&self.modulus, 1);
        let (mut residues, denominators): (Vec<_>, Vec<_>) = (numbers.iter())
            .map(|number| {
                let denominator = self.natural(&number.denominator);
                let scaled = modulus.mul(self.integer(&number.numerator), product);
                product = modulus.mul(product, denominator);
                (scaled, denominator)
            })
            .unzip();
        let mut inverse = modulus.inverse(product)?;
        for (residue, denominator) in residues.iter_mut().zip(denominators).rev() {
            (*residue, inverse) = (modulus.mul(*residue, inverse), modulus.mul(inverse, denominator));
        }
        Some(residues)
    }
}
