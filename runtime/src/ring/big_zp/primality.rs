//! The test of Baillie, Pomerance, Selfridge and Wagstaff, which no known composite passes.

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::BitTest;

use crate::ring::Modulus;

pub fn is_prime(n: &UBig) -> bool {
    match u64::try_from(n) {
        Ok(word) => word >= 2 && Modulus::new(word).is_prime(),
        Err(_) => (2..1000u32).all(|d| n % d != 0) && passes_miller_rabin(n) && passes_lucas(n),
    }
}

/// The odd part of a positive number, and the exponent of the rest.
fn split(n: UBig) -> (UBig, usize) {
    let twos = n.trailing_zeros().expect("the number is positive");
    (n >> twos, twos)
}

/// Whether an odd `n` is a strong probable prime to base 2.
fn passes_miller_rabin(n: &UBig) -> bool {
    let (ring, (odd, twos)) = (ConstDivisor::new(n.clone()), split(n - 1u8));
    let (one, start) = (ring.reduce(1u8), ring.reduce(2u8).pow(&odd));
    let minus_one = -&one;
    start == one || std::iter::successors(Some(start), |x| Some(x.sqr())).take(twos).any(|x| x == minus_one)
}

/// Jacobi's symbol `(a/n)`, for a positive `a` and an odd `n`.
fn jacobi(mut a: u64, n: &UBig) -> i8 {
    let (mut n, mut sign) = (n.clone(), 1);
    while a != 0 {
        let (twos, low) = (a.trailing_zeros(), &n % 8u8);
        let odd = a >> twos;
        if (twos % 2 == 1 && matches!(low, 3 | 5)) != (odd % 4 == 3 && low % 4 == 3) {
            sign = -sign;
        }
        (a, n) = (&n % odd, odd.into());
    }
    if n.is_one() { sign } else { 0 }
}

/// Whether an odd `n` is an extra strong Lucas probable prime (Grantham), with Baillie's parameters.
fn passes_lucas(n: &UBig) -> bool {
    // The search for a parameter would not end on a square.
    if n.nth_root(2).pow(2) == *n {
        return false;
    }
    let parameter = (3u64..).find(|p| jacobi(p * p - 4, n) != 1).expect("only squares have no non-residue");
    if jacobi(parameter * parameter - 4, n) == 0 {
        return false;
    }
    let (ring, (odd, twos)) = (ConstDivisor::new(n.clone()), split(n + 1u8));
    let (two, parameter) = (ring.reduce(2u8), ring.reduce(parameter));
    let (v, next) = (0..odd.bit_len()).rev().fold((two.clone(), parameter.clone()), |(v, next), bit| {
        let middle = &v * &next - &parameter;
        if odd.bit(bit) { (middle, next.sqr() - &two) } else { (v.sqr() - &two, middle) }
    });
    // `U_k` vanishes exactly when `2 V_(k+1) = P V_k`.
    ((v == two || v == -&two) && &two * &next == &parameter * &v)
        || std::iter::successors(Some(v), |v| Some(v.sqr() - &two)).take(twos - 1).any(|v| v.residue().is_zero())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_half_errs_on_its_published_pseudoprimes_alone() {
        let errors = |test: fn(&UBig) -> bool| -> Vec<u64> {
            (7..12_000).step_by(2).filter(|&n| test(&n.into()) != Modulus::new(n).is_prime()).collect()
        };
        // OEIS A001262 and A217719.
        assert_eq!(errors(passes_miller_rabin), [2047, 3277, 4033, 4681, 8321]);
        assert_eq!(errors(passes_lucas), [989, 3239, 5777, 10877]);
    }
}
