//! Cyclic products modulo a word: through the prime itself, or through as few others as its size needs.

use std::sync::{Arc, OnceLock};

use super::bank::cofactor;
use super::{Bank, Coefficients, Prime};
use crate::kernels::{Crt, Format, Input, LinearKernels, Path, Residues, TransformKernels};
use crate::product::{LARGEST_TRANSFORM, Spectrum, Summand, Transform};
use crate::ring::Modulus;

/// The most primes in a plan; six narrow ones cover two words and a long sum.
const MOST: usize = 6;

/// The whole bits in the product of the first 1, 2, ... auxiliary primes.
fn capacities(format: Format) -> &'static [u32] {
    if format == Format::Narrow { &[29, 59, 89, 118, 148, 177] } else { &[49, 99, 149, 199] }
}

/// By kernels, then by the number of auxiliary primes.
type OfOneSize = [[OnceLock<Plan>; MOST + 1]; 2];

/// The plans of one modulus, made on first use.
pub(crate) struct Plans {
    modulus: Modulus,
    path: &'static Path,
    /// The modulus as a transform prime, with the kernels that it fits and their cost.
    direct: OnceLock<Option<(Arc<Prime>, usize)>>,
    /// By the logarithm of the size.
    plans: [OnceLock<Box<OfOneSize>>; LARGEST_TRANSFORM.ilog2() as usize + 1],
}

impl Plans {
    pub fn new(modulus: Modulus, path: &'static Path) -> Plans {
        Plans { modulus, path, direct: OnceLock::new(), plans: Default::default() }
    }

    /// The cheapest plan of length `size` whose results may add up `summands` products of coefficients.
    pub fn get(&self, size: usize, summands: usize) -> &Plan {
        let (p, transforms) = (self.modulus.value(), &self.path.transforms);
        let bits = 2 * (u64::BITS - (p - 1).leading_zeros()) + summands.next_power_of_two().ilog2() + 2;
        let direct = ((p - 1).trailing_zeros() >= size.ilog2()).then(|| self.direct()).flatten();
        let through_others = transforms.iter().enumerate().filter_map(|(index, (kernels, _))| {
            Some((index, 1 + capacities(kernels.format()).iter().position(|&capacity| capacity >= bits)?))
        });
        let choices = direct.map(|&(_, index)| (index, 0)).into_iter().chain(through_others);
        let (index, count) = choices
            .min_by_key(|&(index, count)| transforms[index].1 * count.max(1) as u32)
            .expect("four wide primes cover two words and any sum");
        self.plans[size.ilog2() as usize].get_or_init(Default::default)[index][count].get_or_init(|| {
            let kernels = transforms[index].0;
            let primes = match direct {
                Some((prime, _)) if count == 0 => vec![prime.clone()],
                _ => Prime::auxiliary(kernels.format(), count),
            };
            Plan::new(self.modulus, size, kernels, self.path.linear, primes)
        })
    }

    fn direct(&self) -> Option<&(Arc<Prime>, usize)> {
        let (p, transforms) = (self.modulus.value(), &self.path.transforms);
        let set_up = || {
            let index = transforms.iter().position(|(kernels, _)| Prime::fits(p, kernels.format()))?;
            Some((Arc::new(Prime::new(p, transforms[index].0.format())), index))
        };
        self.direct.get_or_init(set_up).as_ref()
    }
}

/// A transform of one length.
pub(crate) struct Plan {
    modulus: Modulus,
    bank: Bank,
    linear: &'static dyn LinearKernels,
    /// Absent if the modulus is the one prime.
    crt: Option<Crt>,
}

impl Plan {
    fn new(
        modulus: Modulus,
        size: usize,
        kernels: &'static dyn TransformKernels,
        linear: &'static dyn LinearKernels,
        primes: Vec<Arc<Prime>>,
    ) -> Plan {
        let constant = |residue: u64| (modulus.centred(residue), modulus.fraction(modulus.centred(residue)));
        let is_direct = primes.len() == 1 && primes[0].value() == modulus.value();
        let crt = (!is_direct).then(|| Crt {
            primes: primes
                .iter()
                .map(|prime| (1.0 / prime.value() as f64, constant(cofactor(&primes, &modulus, prime.value()))))
                .collect(),
            product: constant(modulus.neg(cofactor(&primes, &modulus, 0))),
        });
        let input = match modulus.value() {
            p if primes.iter().all(|prime| p <= 2 * prime.value()) => Input::Reduced,
            p if p >> 32 == 0 => Input::Half,
            _ => Input::Word,
        };
        Plan { modulus, bank: Bank::new(size, kernels, &primes, input), linear, crt }
    }

    /// Writes the coefficients from `from` on.
    fn finish(&self, out: &mut [u64], from: usize, data: &Coefficients) {
        let floats_suffice = |residues: &[Residues]| {
            self.modulus.value() >> 63 == 0 && (residues.len() <= 3 || matches!(residues[0], Residues::Narrow(_)))
        };
        self.bank.finish(out, from, data, |out, residues| match (&self.crt, residues) {
            (None, [Residues::Narrow(values)]) => self.linear.widen(out, values),
            (None, [Residues::Wide(values)]) => out.copy_from_slice(&values[..out.len()]),
            (Some(crt), _) if floats_suffice(residues) => self.linear.recombine(&self.modulus, crt, out, residues),
            (crt, _) => self.recombine(crt.as_ref().expect("there are several primes"), out, residues),
        });
    }

    /// [`LinearKernels::recombine`] in double words, for what its floats cannot cover.
    fn recombine(&self, crt: &Crt, out: &mut [u64], residues: &[Residues]) {
        for (index, out) in out.iter_mut().enumerate() {
            let (mut sum, mut wraps) = (0i128, 0.5);
            for (residues, &(reciprocal, (cofactor, _))) in residues.iter().zip(&crt.primes) {
                let t = match residues {
                    Residues::Narrow(values) => i64::from(values[index]),
                    Residues::Wide(values) => values[index] as i64,
                };
                sum += i128::from(t) * i128::from(cofactor);
                wraps += t as f64 * reciprocal;
            }
            sum += i128::from(wraps as i64) * i128::from(crt.product.0);
            *out = self.modulus.reduce_wide((sum + (i128::from(self.modulus.value()) << 52)) as u128);
        }
    }
}

impl Transform<u64> for Plan {
    fn size(&self) -> usize {
        self.bank.size()
    }

    fn forward(&self, coefficients: &[u64]) -> Spectrum {
        self.bank.forward(coefficients, self.size())
    }

    fn sum(&self, summands: &[Summand]) -> Spectrum {
        self.bank.sum(summands)
    }

    fn inverse(&self, out: &mut [u64], from: usize, summands: &[Summand]) {
        self.finish(out, from, &self.bank.inverse(summands));
    }

    fn multiply(&self, out: &mut [u64], from: usize, f: &[u64], g: &[u64]) {
        let data = self.bank.multiply(from + out.len(), f, g, |factor, needed| self.bank.forward(factor, needed));
        self.finish(out, from, &data);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_auxiliary_primes_have_the_stated_capacities() {
        for format in [Format::Narrow, Format::Ifma] {
            for (index, &capacity) in capacities(format).iter().enumerate() {
                let bits: f64 =
                    Prime::auxiliary(format, index + 1).iter().map(|prime| (prime.value() as f64).log2()).sum();
                assert_eq!(bits as u32, capacity);
            }
        }
    }
}
