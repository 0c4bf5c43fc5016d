//! A denominator that grows by small factors, and can be cancelled without a long gcd.

use dashu_int::ops::BitTest;
use dashu_int::{DoubleWord, IBig, UBig, Word};

use super::Rational;
use super::number::gcd;
use super::support::Support;
use crate::kernels::word_inverse;

/// A new factor of one word is tried for divisors up to this, and a longer one less far.
const TRIAL: u32 = 1 << 14;

/// Up to this many words, a common factor is cancelled one word at a time.
const FEW: usize = 6;

/// A common denominator of neighbouring coefficients.
pub struct Denominator {
    pub value: UBig,
    /// Every odd prime of `value` is in this or divides `rough`. For `n!` they have `1.44 n` bits, not `n log n`.
    support: Support,
    /// What trial division could not split.
    rough: UBig,
}

impl Denominator {
    pub const ONE: Denominator = Denominator { value: UBig::ONE, support: Support::EMPTY, rough: UBig::ONE };

    /// Multiplies by a positive `factor`.
    pub fn multiply(&mut self, factor: &UBig) {
        self.value *= factor;
        self.support.expect(self.value.bit_len());
        let odd = factor >> factor.trailing_zeros().unwrap_or(0);
        let (mut new, known) = match u64::try_from(&odd).map(|word| self.support.strip(word)) {
            Ok(1) => return,
            Ok(word) => (word.into(), UBig::ONE),
            Err(_) => (odd, self.support.divisor(factor.as_words()).value()),
        };
        let mut common = known * gcd(self.rough.as_ibig(), &new);
        while !common.is_one() {
            common = gcd(common.as_ibig(), &new);
            new /= &common;
            common = common.sqr();
        }
        self.admit(new);
    }

    /// Notes the primes of an odd number, which are all new.
    fn admit(&mut self, mut number: UBig) {
        let mut divisor = 3;
        while divisor as usize * number.as_words().len() < TRIAL as usize {
            if number < UBig::from(divisor * divisor) {
                return u32::try_from(number).into_iter().filter(|&p| p > 1).for_each(|p| self.support.insert(p));
            }
            if &number % divisor == 0 {
                self.support.insert(divisor);
                while &number % divisor == 0 {
                    number /= divisor;
                }
            }
            divisor += 2;
        }
        self.rough *= number;
    }

    /// Goes on with one of its own divisors.
    pub fn shrink(&mut self, divisor: &UBig) {
        self.value = divisor.clone();
        if divisor.bit_len() < self.support.bits() {
            self.support.restrict(divisor);
        }
        if divisor.bit_len() < self.rough.bit_len() {
            self.rough = gcd(self.rough.as_ibig(), divisor);
        }
    }

    /// `numerator` over this, in lowest terms.
    pub fn under(&self, mut numerator: IBig) -> Rational {
        let Some(twos) = numerator.trailing_zeros().min(self.value.trailing_zeros()) else { return Rational::ZERO };
        let mut denominator = &self.value >> twos;
        numerator >>= twos;
        let (sign, words) = numerator.as_sign_words();
        let divisor = self.support.divisor(words);
        let mut suspects = if divisor.factors.is_empty() {
            UBig::ONE
        } else if let Some([above, below]) = quotients([words, denominator.as_words()], &divisor.factors) {
            (numerator, denominator) = (IBig::from_parts(sign, above), below);
            divisor.unfinished
        } else {
            divisor.value()
        } * &self.rough;
        // Only the primes of one common factor can be in the next, and squaring doubles the powers tried.
        loop {
            let common = gcd(denominator.as_ibig(), &gcd(&numerator, &suspects));
            if common.is_one() {
                return Rational { numerator, denominator };
            }
            numerator /= &common;
            denominator /= &common;
            suspects = common.sqr();
        }
    }
}

/// Two numbers over the product of a few odd `factors`, if that divides both.
///
/// Each word of an exact quotient waits for the one below it, so two divisions side by side cost no more than one.
fn quotients(numbers: [&[Word]; 2], factors: &[Word]) -> Option<[UBig; 2]> {
    if factors.len() > FEW {
        return None;
    }
    let len = numbers[0].len().max(numbers[1].len());
    let mut words = vec![0; 2 * len];
    let (first, second) = words.split_at_mut(len);
    first[..numbers[0].len()].copy_from_slice(numbers[0]);
    second[..numbers[1].len()].copy_from_slice(numbers[1]);
    for &factor in factors {
        let (inverse, mut carries) = (word_inverse(factor as _) as Word, [0; 2]);
        let step = |word: &mut Word, carry: Word| {
            let (difference, borrow) = word.overflowing_sub(carry);
            *word = difference.wrapping_mul(inverse);
            ((DoubleWord::from(*word) * DoubleWord::from(factor)) >> Word::BITS) as Word + Word::from(borrow)
        };
        for (a, b) in first.iter_mut().zip(second.iter_mut()) {
            carries = [step(a, carries[0]), step(b, carries[1])];
        }
        if carries != [0; 2] {
            return None;
        }
    }
    Some([UBig::from_words(&first[..numbers[0].len()]), UBig::from_words(&second[..numbers[1].len()])])
}

#[cfg(test)]
mod tests {
    use super::super::limbs::random_number;
    use super::*;

    #[test]
    fn cancelling_agrees_with_a_plain_gcd() {
        let mut random = fastrand::Rng::with_seed(1);
        for longest in [4, 12, 30, 70, 300] {
            let (mut denominator, mut factors) = (Denominator::ONE, Vec::new());
            for _ in 0..150 {
                let bits = random.usize(..=longest);
                factors.push((random_number(&mut random, bits) + 1u8).pow(random.usize(1..3)));
                denominator.multiply(&factors[factors.len() - 1]);
                assert_eq!(denominator.under(IBig::ZERO), Rational::ZERO);
                let (bits, shared) =
                    (random.usize(..20_000) >> random.u32(..12), random.usize(..40) >> random.u32(..5));
                let mut numerator = IBig::from(random_number(&mut random, bits) + 1u8) * [1i8, -1][random.usize(..2)];
                (0..shared).for_each(|_| numerator *= &factors[random.usize(..factors.len())]);
                let found = denominator.under(numerator.clone());
                assert_eq!(found, Rational::reduced(numerator, denominator.value.clone()));
                if random.u8(..40) == 0 {
                    let small = gcd(denominator.value.as_ibig(), &factors[0]);
                    denominator.shrink(if random.bool() { &found.denominator } else { &small });
                }
            }
        }
    }
}
