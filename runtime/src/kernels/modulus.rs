//! Arithmetic modulo one word, without a division instruction.

/// A modulus of at least 2, with its precomputed reciprocals. Operands are in `0..p` unless stated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Modulus {
    p: u64,
    /// `floor((2^64 - 1) / p)`, for Barrett's reduction of one word.
    barrett: u64,
    /// Möller and Granlund's reciprocal of `p << shift`, for two words.
    normalised: u64,
    /// `floor((2^(127 - shift) - 1) / p)`, for Barrett's reduction of a few products.
    long_barrett: u64,
    shift: u32,
    reciprocal: f64,
}

impl Modulus {
    /// Prepares `p`, which must be at least 2.
    pub fn new(p: u64) -> Modulus {
        let shift = p.leading_zeros();
        let normalised = (u128::MAX / u128::from(p << shift)) as u64;
        let long_barrett = ((u128::MAX >> (shift + 1)) / u128::from(p)) as u64;
        Modulus { p, long_barrett, barrett: u64::MAX / p, normalised, shift, reciprocal: 1.0 / p as f64 }
    }

    /// The modulus.
    #[cfg_attr(optimised, inline(always))]
    pub fn value(&self) -> u64 {
        self.p
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn reciprocal(&self) -> f64 {
        self.reciprocal
    }

    /// The float nearest to `centred / p`, up to `2^-63`.
    pub(crate) fn fraction(&self, centred: i64) -> f64 {
        ((i128::from(centred) << 63) / i128::from(self.p)) as f64 / (1u64 << 63) as f64
    }

    /// The representative of `a` that is at most `p/2` in size.
    #[cfg_attr(optimised, inline(always))]
    pub fn centred(&self, a: u64) -> i64 {
        (if a > self.p / 2 { a.wrapping_sub(self.p) } else { a }) as i64
    }

    /// The residue of any word.
    #[cfg_attr(optimised, inline(always))]
    pub fn reduce(&self, a: u64) -> u64 {
        let quotient = ((u128::from(a) * u128::from(self.barrett)) >> 64) as u64;
        let rest = a - quotient * self.p;
        rest.min(rest.wrapping_sub(self.p))
    }

    /// The residue of a signed word.
    #[inline]
    pub fn signed(&self, a: i64) -> u64 {
        let size = self.reduce(a.unsigned_abs());
        if a < 0 { self.neg(size) } else { size }
    }

    /// The residue of any double word.
    #[cfg_attr(optimised, inline(always))]
    pub fn reduce_wide(&self, a: u128) -> u64 {
        let high = (a >> 64) as u64;
        let high = if high < self.p { high } else { self.reduce(high) };
        self.divide(u128::from(high) << 64 | u128::from(a as u64))
    }

    /// The residue of `a < 2^64 p` (Möller and Granlund, algorithm 4).
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn divide(&self, a: u128) -> u64 {
        let (a, divisor) = (a << (self.shift & 63), self.p << (self.shift & 63));
        let estimate = (u128::from(self.normalised) * (a >> 64)).wrapping_add(a);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (a as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let rest = std::hint::select_unpredictable(rest > estimate as u64, rest.wrapping_add(divisor), rest);
        rest.min(rest.wrapping_sub(divisor)) >> (self.shift & 63)
    }

    /// Whether [`Modulus::reduce_products`] takes a sum of `count` products.
    #[cfg_attr(optimised, inline(always))]
    fn is_few(&self, count: usize) -> bool {
        self.shift >= 2 && count as u64 <= 1 << (self.shift - 1)
    }

    /// The residue of a sum of a few products, sooner than [`Modulus::divide`] gives it.
    ///
    /// With `b` bits in `p`, the sum less its low `b - 1` bits fits a word, and the quotient is at most 2 short.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn reduce_products(&self, sum: u128) -> u64 {
        let top = (sum >> ((63 - self.shift) & 63)) as u64;
        let quotient = ((u128::from(top) * u128::from(self.long_barrett)) >> 64) as u64;
        let rest = (sum as u64).wrapping_sub(quotient.wrapping_mul(self.p));
        rest.min(rest.wrapping_sub(self.p)).min(rest.wrapping_sub(2 * self.p))
    }

    /// The sum.
    #[cfg_attr(optimised, inline(always))]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a, self.p - b)
    }

    /// The difference; `b` may also be `p`.
    #[cfg_attr(optimised, inline(always))]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.p), difference)
    }

    /// The opposite.
    #[cfg_attr(optimised, inline(always))]
    pub fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// The product.
    #[cfg_attr(optimised, inline(always))]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        match self.shift {
            32.. => self.reduce(a * b),
            2.. => self.reduce_products(u128::from(a) * u128::from(b)),
            _ => self.divide(u128::from(a) * u128::from(b)),
        }
    }

    /// The sum of the products of the pairs, with one reduction.
    #[cfg_attr(optimised, inline(always))]
    pub fn sum_of_products(&self, pairs: impl ExactSizeIterator<Item = (u64, u64)>) -> u64 {
        if self.shift >= 34 && pairs.len() <= 16 {
            return self.reduce(pairs.map(|(a, b)| a * b).sum());
        } else if self.is_few(pairs.len()) {
            return self.reduce_products(pairs.map(|(a, b)| u128::from(a) * u128::from(b)).sum());
        } else if pairs.len() >> (2 * self.shift).min(31) == 0 {
            return self.reduce_wide(pairs.map(|(a, b)| u128::from(a) * u128::from(b)).sum());
        }
        let (mut sum, mut carries) = (0u128, 0u64);
        for (a, b) in pairs {
            let (next, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
            (sum, carries) = (next, carries + u64::from(carry));
        }
        let high = self.reduce_wide(u128::from(carries) << 64 | sum >> 64);
        self.divide(u128::from(high) << 64 | u128::from(sum as u64))
    }

    /// `Σ a[i] b[len - 1 - i]`, four products at a time where the sum fits two words.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        if a.len() >> (2 * self.shift).min(31) != 0 {
            return self.sum_of_products(a.iter().copied().zip(b.iter().copied().rev()));
        }
        let (is_few, (a, a_rest), (b_rest, b)) = (self.is_few(a.len()), a.as_chunks::<4>(), b.as_rchunks::<4>());
        let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
        let mut sums = [a_rest.iter().zip(b_rest.iter().rev()).map(|(&a, &b)| product(a, b)).sum(), 0];
        // The first of `a` meets the newest of `b`, which a recurrence has only just found, so it comes last.
        for (a, b) in a.iter().rev().zip(b) {
            sums = [
                sums[0] + product(a[3], b[0]) + product(a[1], b[2]),
                sums[1] + product(a[2], b[1]) + product(a[0], b[3]),
            ];
        }
        if is_few { self.reduce_products(sums[0] + sums[1]) } else { self.reduce_wide(sums[0] + sums[1]) }
    }

    /// The power.
    pub fn pow(&self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// The inverse, if `a` has one. Euclid's algorithm is quick for the small integers that recurrences divide by.
    pub fn inverse(&self, a: u64) -> Option<u64> {
        let negative = a > self.p / 2;
        let (mut rests, mut cofactors, mut odd) = ((self.p, if negative { self.p - a } else { a }), (0, 1), negative);
        while rests.1 > 1 {
            cofactors = (cofactors.1, cofactors.0 + rests.0 / rests.1 * cofactors.1);
            rests = (rests.1, rests.0 % rests.1);
            odd = !odd;
        }
        (rests.1 == 1).then(|| if odd { self.p - cofactors.1 } else { cofactors.1 })
    }

    /// The least number that is not a square modulo an odd prime.
    pub(crate) fn non_residue(&self) -> u64 {
        (2..self.p).find(|&a| self.pow(a, self.p / 2) != 1).expect("half the units are not squares")
    }

    /// Miller and Rabin's test with Sinclair's seven bases, which no composite word passes.
    pub fn is_prime(&self) -> bool {
        if let Some(&factor) = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].iter().find(|&&d| self.p.is_multiple_of(d))
        {
            return self.p == factor;
        }
        let twos = (self.p - 1).trailing_zeros();
        [2, 325, 9375, 28178, 450775, 9780504, 1795265022].into_iter().all(|base| {
            let start = self.pow(self.reduce(base), (self.p - 1) >> twos);
            let mut squares = std::iter::successors(Some(start), |&x| Some(self.mul(x, x))).take(twos as usize);
            self.reduce(base) == 0 || start == 1 || squares.any(|x| x == self.p - 1)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_agrees_with_division() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let p = (random.u64(..) >> random.u32(0..63)).max(2);
            let (modulus, wide) = (Modulus::new(p), u128::from(p));
            let [a, b] = [(); 2].map(|()| if random.bool() { random.u64(..p) } else { p - 1 });
            let (any, product) = (random.u128(..), u128::from(a) * u128::from(b) % wide);
            assert_eq!(u128::from(modulus.mul(a, b)), product);
            assert_eq!(u128::from(modulus.add(a, b)), (u128::from(a) + u128::from(b)) % wide);
            assert_eq!(u128::from(modulus.reduce_wide(any)), any % wide);
            assert_eq!(modulus.reduce(any as u64), any as u64 % p);
            let count = random.usize(..70);
            let sum = (count as u128 * product % wide) as u64;
            assert_eq!(modulus.sum_of_products(std::iter::repeat_n((a, b), count)), sum);
            assert_eq!(modulus.dot(&vec![a; count], &vec![b; count]), sum);
            match modulus.inverse(a) {
                Some(inverse) => assert_eq!(modulus.mul(a, inverse), 1),
                None => assert!(a == 0 || !modulus.is_prime()),
            }
        }
    }

    #[test]
    fn primality_agrees_with_trial_division_and_rejects_strong_pseudoprimes() {
        for n in 2..5000u64 {
            assert_eq!(Modulus::new(n).is_prime(), (2..n).all(|d| n % d != 0), "{n}");
        }
        for composite in [3_215_031_751, 341_550_071_728_321, 3_825_123_056_546_413_051] {
            assert!(!Modulus::new(composite).is_prime());
        }
        assert!(Modulus::new(u64::MAX - 58).is_prime());
    }
}
