//! Cyclic products modulo a large prime, through as many word primes as the integer results need.

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::Residue;
use super::limbs::{self, Divisor};
use crate::kernels::{Aligned, Input, LARGEST_TRANSFORM, Modulus, Path, Summand, word_inverse};
use crate::memory::Once;
use crate::ntt::{Bank, Coefficients, Spectrum, Transform};

/// Sums whose lengths differ by fewer bits than this may share a plan.
const STEP: usize = 4;

/// By the bits in the length of a sum.
type OfOneSize = [Once<Box<Plan>>; 64 / STEP + 1];

/// The plans of one modulus by the logarithm of their size, made on first use.
#[derive(Default)]
pub struct Plans([OfOneSize; LARGEST_TRANSFORM.ilog2() as usize + 1]);

impl Plans {
    /// The plan of length `size` whose results may add up `summands` products of coefficients.
    pub fn get(&self, p: &UBig, path: &Path, size: usize, summands: usize) -> &Plan {
        let steps = (summands.next_power_of_two().ilog2() as usize).div_ceil(STEP);
        // Results stay within a quarter of the primes' product, so that floats can tell how often they wrap.
        let bits = 2 * p.bit_len() + steps * STEP + 2;
        self.0[size.ilog2() as usize][steps]
            .get_or_init(|| Box::new(Plan::new(p, Bank::covering(path, size, bits, Input::Word))))
    }
}

/// What takes limbs to a word congruent to them modulo one prime `q`.
struct Reducer {
    q: u64,
    /// `1/q mod 2^64`.
    inverse: u64,
    /// `2^64, 2^128, ... mod q`; Montgomery's reduction takes the first factor out again.
    powers: Vec<u64>,
}

impl Reducer {
    fn new(q: u64, width: usize) -> Reducer {
        let modulus = Modulus::new(q);
        let radix = modulus.reduce_wide(1 << 64);
        let powers = std::iter::successors(Some(radix), |&power| Some(modulus.mul(power, radix)));
        Reducer { q, inverse: word_inverse(q), powers: powers.take(width).collect() }
    }

    /// Each number has `width ≤ 256` limbs and `q < 2^50`, so sums stay below `2^122`.
    #[inline(always)]
    fn reduce(&self, out: &mut [u64], numbers: &[u64], width: usize) {
        for (out, number) in out.iter_mut().zip(numbers.chunks_exact(width)) {
            let sum = dot(number, &self.powers[..width]);
            let multiple = u128::from((sum as u64).wrapping_mul(self.inverse)) * u128::from(self.q);
            *out = (sum >> 64) as u64 + self.q - (multiple >> 64) as u64;
        }
    }
}

#[inline(always)]
fn dot(a: &[u64], b: &[u64]) -> u128 {
    a.iter().zip(b).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum()
}

/// A transform of one length.
pub struct Plan {
    bank: Bank,
    divisor: Divisor,
    reducers: Vec<Reducer>,
    /// `1/q` for each prime.
    reciprocals: Vec<f64>,
    /// For each limb, that limb of `M/q mod p` for each prime and then of `-M mod p`; `M` is the primes' product.
    cofactors: Vec<u64>,
}

impl Plan {
    fn new(p: &UBig, bank: Bank) -> Plan {
        let (divisor, product) = (Divisor::new(p), bank.primes().fold(UBig::ONE, |product, q| product * q));
        let width = divisor.limbs().len();
        let columns = bank.primes().map(|q| &product / q % p).chain([(p - &product % p) % p]);
        let columns: Vec<_> = columns.map(|column| limbs::from_integer(&column)).collect();
        let row = |limb: usize| columns.iter().map(move |column| column.get(limb).copied().unwrap_or(0));
        Plan {
            reducers: bank.primes().map(|q| Reducer::new(q, width)).collect(),
            reciprocals: bank.primes().map(|q| 1.0 / q as f64).collect(),
            cofactors: (0..width).flat_map(row).collect(),
            divisor,
            bank,
        }
    }

    fn forward_truncated(&self, coefficients: &[Residue], needed: usize) -> Spectrum {
        // Every prime reads all the limbs, so they are first laid side by side.
        let width = self.divisor.limbs().len();
        let mut numbers = Aligned::new(coefficients.len() * width);
        for (number, coefficient) in numbers.chunks_exact_mut(width).zip(coefficients) {
            let padded = coefficient.limbs().iter().chain(std::iter::repeat(&0));
            number.iter_mut().zip(padded).for_each(|(out, limb)| *out = *limb);
        }
        self.bank.forward_each(coefficients.len(), needed, |index, out| match width {
            4 => self.reducers[index].reduce(out, &numbers, 4),
            8 => self.reducers[index].reduce(out, &numbers, 8),
            _ => self.reducers[index].reduce(out, &numbers, width),
        })
    }

    /// The explicit Chinese remainder theorem: with `t` the residue divided by `M/q`, each result
    /// is `Σ t M/q - round(Σ t/q) M`. The factors add up to less than `2^61`, so one more limb holds it.
    fn finish(&self, out: &mut [Residue], from: usize, data: &Coefficients) {
        let (width, count) = (self.divisor.limbs().len(), self.reducers.len());
        self.bank.finish(out, from, data, |out, residues| {
            let (mut factors, mut sum) = (vec![0; count + 1], vec![0; width + 1]);
            for (index, out) in out.iter_mut().enumerate() {
                let mut wraps = 0.5;
                for ((factor, residues), reciprocal) in factors.iter_mut().zip(residues).zip(&self.reciprocals) {
                    *factor = residues[index];
                    wraps += *factor as i64 as f64 * reciprocal;
                }
                factors[count] = wraps as u64;
                let mut carry = 0;
                for (limb, row) in sum.iter_mut().zip(self.cofactors.chunks_exact(count + 1)) {
                    carry += dot(&factors, row);
                    (*limb, carry) = (carry as u64, carry >> 64);
                }
                sum[width] = carry as u64;
                self.divisor.reduce(&mut sum);
                *out = Residue::from_limbs(&sum[..width]);
            }
        });
    }
}

impl Transform<Residue> for Plan {
    fn size(&self) -> usize {
        self.bank.size()
    }

    fn words(&self) -> usize {
        self.bank.spectrum_words()
    }

    fn forward(&self, coefficients: &[Residue]) -> Spectrum {
        self.forward_truncated(coefficients, self.size())
    }

    fn sum(&self, summands: &[Summand]) -> Spectrum {
        self.bank.sum(summands)
    }

    fn inverse(&self, out: &mut [Residue], from: usize, summands: &[Summand]) {
        self.finish(out, from, &self.bank.inverse(summands));
    }

    fn multiply(&self, out: &mut [Residue], from: usize, f: &[Residue], g: &[Residue]) {
        let data = self.bank.multiply(from + out.len(), f, g, |factor, needed| self.forward_truncated(factor, needed));
        self.finish(out, from, &data);
    }
}
