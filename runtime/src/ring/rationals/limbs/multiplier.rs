//! Sums of products of blocks of limbs by long factors that are transformed once.
//!
//! A factor is cut into windows of two blocks that overlap by one. The upper half of the cyclic product of a block
//! by a window is a piece of the true product. So a sum takes one transform for each of its terms and one for each
//! block of the result, however many terms it has.

use super::LIMB;
use crate::kernels::{Input, Path, Summand};
use crate::ntt::{Bank, Spectrum};

/// The transforms for one length of block.
pub struct Multiplier {
    bank: Bank,
    /// The reciprocal of each prime, and the product of the others modulo `2^128`.
    primes: Vec<(f64, u128)>,
    product: u128,
}

/// The transforms of the windows of a number.
pub struct Factor(Vec<Spectrum>);

impl Multiplier {
    /// For sums of up to `terms` blocks of `block` limbs, a power of two. Together they have at most `2^22`.
    pub fn new(block: usize, terms: usize) -> Multiplier {
        // A number must print even if the environment asks for a path that the CPU lacks.
        let path = Path::chosen().unwrap_or(&Path::available()[0]);
        let bits = 2 * LIMB + (block * terms).next_power_of_two().ilog2() as usize + 2;
        let bank = Bank::covering(path, 2 * block, bits, Input::Word);
        let without = |skip| bank.primes().filter(|&p| p != skip).fold(1u128, |all, p| all.wrapping_mul(p.into()));
        let (primes, product) = (bank.primes().map(|p| (1.0 / p as f64, without(p))).collect(), without(0));
        Multiplier { bank, primes, product }
    }

    fn forward(&self, limbs: &[u64]) -> Spectrum {
        self.bank.forward(limbs, self.bank.size())
    }

    pub fn prepare(&self, limbs: &[u64]) -> Factor {
        let block = self.bank.size() / 2;
        let padded = [&vec![0; block], limbs].concat();
        let window = |start: usize| self.forward(&padded[start..padded.len().min(start + 2 * block)]);
        Factor((0..padded.len()).step_by(block).map(window).collect())
    }

    /// Adds `Σ block × factor` to `sums`, place by place with no carries, as far as those go.
    pub fn add_products<'a>(&self, sums: &mut [u128], terms: impl Iterator<Item = (&'a [u64], &'a Factor)>) {
        let block = self.bank.size() / 2;
        let terms: Vec<_> = terms.map(|(limbs, Factor(windows))| (self.forward(limbs), windows)).collect();
        for (index, sums) in sums.chunks_mut(block).enumerate() {
            let products =
                terms.iter().filter_map(|(own, windows)| Some(Summand::product(1, own, windows.get(index)?)));
            let products: Vec<_> = products.collect();
            if !products.is_empty() {
                self.bank.finish(sums, block, &self.bank.inverse(&products), |sums, rests| self.recombine(sums, rests));
            }
        }
    }

    /// The explicit Chinese remainder theorem. A result is below `2^127` and a quarter of the product of the primes.
    fn recombine(&self, sums: &mut [u128], residues: &[&[u64]]) {
        // Wide primes come in threes, and a known count unrolls the inner loop.
        match residues {
            &[a, b, c] => self.recombine_any(sums, &[a, b, c]),
            _ => self.recombine_any(sums, residues),
        }
    }

    #[inline(always)]
    fn recombine_any(&self, sums: &mut [u128], residues: &[&[u64]]) {
        let primes = &self.primes[..residues.len()];
        for (index, sum) in sums.iter_mut().enumerate() {
            let (mut total, mut wraps) = (*sum, 0.375);
            for (residues, &(reciprocal, others)) in residues.iter().zip(primes) {
                total = total.wrapping_add(others.wrapping_mul(residues[index].into()));
                wraps += residues[index] as i64 as f64 * reciprocal;
            }
            *sum = total.wrapping_sub(self.product.wrapping_mul((wraps as u32).into()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::MASK;
    use super::*;

    #[test]
    fn sums_agree_with_the_schoolbook_even_at_their_largest() {
        let (mut random, multiplier) = (fastrand::Rng::with_seed(1), Multiplier::new(32, 32));
        for (least, count, short, long) in [(0, 1, 1, 1), (0, 3, 17, 64), (0, 5, 32, 97), (MASK, 32, 32, 100)] {
            let mut limbs = |len| (0..len).map(|_| random.u64(least..=MASK)).collect::<Vec<_>>();
            let terms: Vec<_> = (0..count).map(|_| (limbs(short), limbs(long))).collect();
            let (mut sums, mut expected) = (vec![7; 200], vec![7; 200]);
            for (block, factor) in &terms {
                for (place, &a) in block.iter().enumerate() {
                    expected[place..].iter_mut().zip(factor).for_each(|(sum, &b)| *sum += a as u128 * b as u128);
                }
            }
            let factors: Vec<_> = terms.iter().map(|(_, factor)| multiplier.prepare(factor)).collect();
            multiplier.add_products(&mut sums, terms.iter().map(|(block, _)| &block[..]).zip(&factors));
            assert_eq!(sums, expected);
        }
    }
}
