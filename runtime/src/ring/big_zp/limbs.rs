//! Natural numbers as little-endian slices of words, so that the inner loops allocate nothing.

use dashu_int::UBig;

pub fn from_integer(integer: &UBig) -> Vec<u64> {
    let limb = |bytes: &[u8]| bytes.iter().rev().fold(0, |limb, &byte| limb << 8 | u64::from(byte));
    integer.to_le_bytes().chunks(8).map(limb).collect()
}

#[inline]
pub fn trimmed(a: &[u64]) -> &[u64] {
    &a[..a.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1)]
}

/// Calls `work` with `len` zeros, which are on the stack for products of up to 1024 bits a factor.
#[inline(always)]
pub fn with_zeros<T>(len: usize, work: impl FnOnce(&mut [u64]) -> T) -> T {
    let (mut short, mut medium, mut long);
    work(if len <= 10 {
        short = [0; 10];
        &mut short[..len]
    } else if len <= 34 {
        medium = [0; 34];
        &mut medium[..len]
    } else {
        long = vec![0; len];
        &mut long
    })
}

/// Adds `factor × b` to `a`, which is no shorter, and drops what overflows.
#[inline(always)]
pub fn add_multiple(a: &mut [u64], b: &[u64], factor: u64) {
    let (low, high) = a.split_at_mut(b.len());
    let mut carry = 0;
    for (a, &b) in low.iter_mut().zip(b) {
        let sum = u128::from(b) * u128::from(factor) + u128::from(*a) + u128::from(carry);
        (*a, carry) = (sum as u64, (sum >> 64) as u64);
    }
    for a in high {
        let (sum, overflow) = a.overflowing_add(carry);
        (*a, carry) = (sum, 1);
        if !overflow {
            break;
        }
    }
}

/// Subtracts `factor × b` from `a`, which is no shorter, and tells whether that wrapped below zero.
#[inline(always)]
pub fn sub_multiple(a: &mut [u64], b: &[u64], factor: u64) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    let mut borrow = 0;
    for (a, &b) in low.iter_mut().zip(b) {
        let product = u128::from(b) * u128::from(factor) + u128::from(borrow);
        let (difference, wrapped) = a.overflowing_sub(product as u64);
        (*a, borrow) = (difference, (product >> 64) as u64 + u64::from(wrapped));
    }
    for a in high {
        let (difference, wrapped) = a.overflowing_sub(borrow);
        (*a, borrow) = (difference, wrapped.into());
    }
    borrow != 0
}

/// Adds `a b` to `sum`, which has room for both factors.
#[inline(always)]
pub fn add_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
    // Known lengths let the compiler unroll the case of 256 bits.
    if let (Ok(a), Ok(b)) = (<&[u64; 4]>::try_from(a), <&[u64; 4]>::try_from(b)) {
        return (0..4).for_each(|index| add_multiple(&mut sum[index..], b, a[index]));
    }
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    for (index, &limb) in short.iter().enumerate() {
        add_multiple(&mut sum[index..], long, limb);
    }
}

/// A nonzero divisor, prepared for long division (Knuth, algorithm 4.3.1 D).
#[derive(Clone)]
pub struct Divisor {
    limbs: Vec<u64>,
    shift: u32,
    /// The two leading limbs of the divisor times `2^shift`, the higher first.
    leading: [u64; 2],
}

/// The `N` leading limbs of `a 2^shift`, from the highest down.
#[inline(always)]
fn leading<const N: usize>(a: &[u64], shift: u32) -> [u64; N] {
    let limb = |depth: usize| a.len().checked_sub(depth + 1).map_or(0, |index| a[index]);
    std::array::from_fn(|depth| limb(depth) << shift | limb(depth + 1) >> 1 >> (63 - shift))
}

impl Divisor {
    pub fn new(divisor: &UBig) -> Divisor {
        let limbs = from_integer(divisor);
        let shift = limbs[limbs.len() - 1].leading_zeros();
        Divisor { leading: leading(&limbs, shift), limbs, shift }
    }

    #[inline]
    pub fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    /// Replaces `a` by its remainder. Its leading limbs, as many as the divisor has, must be less than that.
    #[inline]
    pub fn reduce(&self, a: &mut [u64]) {
        match self.limbs.len() {
            4 => self.reduce_by(a, &self.limbs[..4]),
            _ => self.reduce_by(a, &self.limbs),
        }
    }

    #[inline(always)]
    fn reduce_by(&self, a: &mut [u64], divisor: &[u64]) {
        let [d1, d0] = self.leading.map(u128::from);
        for start in (0..a.len() - divisor.len()).rev() {
            let window = &mut a[start..][..divisor.len() + 1];
            let [a2, a1, a0] = leading(window, self.shift).map(u128::from);
            let top = a2 << 64 | a1;
            if top < d1 {
                continue;
            }
            let mut quotient = (top / d1).min(u64::MAX.into());
            let mut rest = top - quotient * d1;
            while rest >> 64 == 0 && quotient * d0 > (rest << 64 | a0) {
                (quotient, rest) = (quotient - 1, rest + d1);
            }
            // The quotient of three limbs by two is right or one too large.
            if sub_multiple(window, divisor, quotient as u64) {
                add_multiple(window, divisor, 1);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn remainders_agree_with_dashu_on_limbs_that_strain_the_estimate() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut number = |len: usize| {
            (0..len).fold(UBig::ZERO, |number, _| {
                let limbs = [0, 1, 1 << 63, u64::MAX >> 1, u64::MAX - 1, u64::MAX, random.u64(..)];
                (number << 64) + limbs[random.usize(..limbs.len())]
            })
        };
        for round in 0..50_000 {
            let (divisor, a) = (number(1 + round % 5).max(UBig::ONE), number(round % 11));
            let mut limbs = from_integer(&a);
            limbs.resize(11, 0);
            Divisor::new(&divisor).reduce(&mut limbs);
            assert_eq!(trimmed(&limbs), from_integer(&(a % divisor)));
        }
    }
}
