//! The Chinese remainder theorem, on a tree of products of primes.

use dashu_int::UBig;

use crate::ring::Modulus;

/// The most primes in a leaf. Their products of 50 and 64 bits add up within a double word.
const LEAF: usize = 16;

/// Distinct primes below `2^50`, with product `M`.
pub struct Basis {
    pub product: UBig,
    len: usize,
    parts: Parts,
}

enum Parts {
    /// The primes, and for each place of 64 bits, that digit of the product over each prime.
    Leaf(Vec<Modulus>, Vec<[u64; LEAF]>),
    Halves(Box<[Basis; 2]>),
}

impl Basis {
    pub fn new(primes: &[Modulus]) -> Basis {
        let len = primes.len();
        if len > LEAF {
            let (left, right) = primes.split_at(len.div_ceil(LEAF) / 2 * LEAF);
            let halves = [Basis::new(left), Basis::new(right)];
            return Basis {
                product: &halves[0].product * &halves[1].product,
                len,
                parts: Parts::Halves(halves.into()),
            };
        }
        let product = primes.iter().fold(UBig::ONE, |product, prime| product * prime.value());
        let mut digits = vec![[0; LEAF]; (50 * len).div_ceil(64)];
        for (index, prime) in primes.iter().enumerate() {
            for (place, bytes) in digits.iter_mut().zip((&product / prime.value()).to_le_bytes().chunks(8)) {
                place[index] = bytes.iter().rev().fold(0, |digit, &byte| digit << 8 | u64::from(byte));
            }
        }
        Basis { product, len, parts: Parts::Leaf(primes.to_vec(), digits) }
    }

    /// Appends `number` modulo each prime.
    pub fn residues(&self, number: &UBig, out: &mut Vec<u64>) {
        match &self.parts {
            Parts::Leaf(primes, _) => match u64::try_from(number) {
                Ok(word) => out.extend(primes.iter().map(|prime| prime.reduce(word))),
                Err(_) => out.extend(primes.iter().map(|prime| number % prime.value())),
            },
            Parts::Halves(halves) => halves.iter().for_each(|half| half.residues(&(number % &half.product), out)),
        }
    }

    /// Appends `factor / (M/p)` modulo each prime `p`, for `outside = 1`. In a subtree, `outside` is
    /// congruent to the product of all other primes.
    pub fn weights(&self, factor: &UBig, outside: &UBig, out: &mut Vec<u64>) {
        match &self.parts {
            Parts::Leaf(primes, _) => out.extend(primes.iter().map(|prime| {
                let others = primes.iter().filter(|other| *other != prime).map(|other| prime.reduce(other.value()));
                let cofactor = others.fold(outside % prime.value(), |product, other| prime.mul(product, other));
                prime.mul(factor % prime.value(), prime.inverse(cofactor).expect("the primes are distinct"))
            })),
            Parts::Halves(halves) => {
                for (half, other) in halves.iter().zip(halves.iter().rev()) {
                    let outside = outside % &half.product * &other.product % &half.product;
                    half.weights(&(factor % &half.product), &outside, out);
                }
            }
        }
    }

    /// `Σ value × M/p`, with one value below each prime `p`.
    pub fn combine(&self, values: &[u64]) -> UBig {
        match &self.parts {
            Parts::Leaf(_, digits) => {
                let (mut bytes, mut carry) = ([[0; 8]; LEAF], 0u128);
                for (bytes, place) in bytes.iter_mut().zip(digits) {
                    carry += place.iter().zip(values).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum::<u128>();
                    (*bytes, carry) = ((carry as u64).to_le_bytes(), carry >> 64);
                }
                bytes[digits.len()] = (carry as u64).to_le_bytes();
                UBig::from_le_bytes(bytes[..=digits.len()].as_flattened())
            }
            Parts::Halves(halves) => {
                let ([left, right], (first, second)) = (&**halves, values.split_at(halves[0].len));
                left.combine(first) * &right.product + right.combine(second) * &left.product
            }
        }
    }
}
