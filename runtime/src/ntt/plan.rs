//! Cyclic products modulo a word: through the prime itself, or through as few others as its size needs.

use std::sync::Arc;

use super::bank::cofactor;
use super::channel::Factor;
use super::{Bank, Coefficients, Spectrum, Transform};
use crate::kernels::{
    Crt, Format, Input, LARGEST_TRANSFORM, Modulus, Path, Prime, Remainders, Summand, TransformKernels,
};
use crate::memory::Once;

/// The most primes in a plan; six narrow ones cover two words and a long sum.
const MOST: usize = 6;

/// The largest size of a result that the first 1, 2, ... auxiliary primes recover: under half their product,
/// by a margin far beyond the rounding errors of the recombination.
fn capacities(format: Format) -> &'static [f64] {
    if format == Format::Narrow {
        &[4.9e8, 4.4e17, 3.9e26, 2.9e35, 1.9e44, 1.1e53]
    } else {
        &[2.8e14, 1.58e29, 8.9e43, 5.0e58]
    }
}

/// By kernels, then by the number of auxiliary primes.
type OfOneSize = [[Once<Plan>; MOST + 1]; 2];

/// The plans of one modulus, made on first use.
pub(crate) struct Plans {
    modulus: Modulus,
    path: &'static Path,
    /// The modulus as a transform prime, with the kernels that it fits and their cost.
    direct: Once<Option<(Arc<Prime>, usize)>>,
    /// By the logarithm of the size.
    plans: [Once<Box<OfOneSize>>; LARGEST_TRANSFORM.ilog2() as usize + 1],
}

impl Plans {
    pub fn new(modulus: Modulus, path: &'static Path) -> Plans {
        Plans { modulus, path, direct: Once::new(), plans: Default::default() }
    }

    /// The cheapest plan of length `size` whose results may add up `summands` products of coefficients.
    pub fn get(&self, size: usize, summands: usize) -> &Plan {
        let (p, transforms) = (self.modulus.value(), &self.path.transforms);
        let largest = (p as f64).powi(2) * summands as f64;
        let direct = ((p - 1).trailing_zeros() >= size.ilog2()).then(|| self.direct()).flatten();
        let through_others = transforms.iter().enumerate().filter_map(|(index, (kernels, _))| {
            Some((index, 1 + capacities(kernels.format()).iter().position(|&capacity| capacity >= largest)?))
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
            Plan::new(self.modulus, size, kernels, primes)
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
    /// Whether the vector loops can recombine the results.
    floats_suffice: bool,
    /// Absent if the modulus is the one prime.
    crt: Option<Crt>,
}

impl Plan {
    fn new(modulus: Modulus, size: usize, kernels: &'static dyn TransformKernels, primes: Vec<Arc<Prime>>) -> Plan {
        let constant = |residue: u64| (modulus.centred(residue), modulus.fraction(modulus.centred(residue)));
        let is_direct = primes.len() == 1 && primes[0].value() == modulus.value();
        let crt = (!is_direct).then(|| {
            let product = modulus.neg(cofactor(&primes, &modulus, 0));
            let cofactors: Vec<_> =
                primes.iter().map(|prime| (prime.value(), cofactor(&primes, &modulus, prime.value()))).collect();
            Crt {
                modulus: modulus.value(),
                primes: cofactors.iter().map(|&(prime, cofactor)| (1.0 / prime as f64, constant(cofactor))).collect(),
                product: constant(product),
                remainders: Remainders::new(&modulus, &cofactors, product),
            }
        });
        let input = match modulus.value() {
            p if primes.iter().all(|prime| p <= prime.value() << u8::from(!prime.is_roomy())) => Input::Reduced,
            p if kernels.format() == Format::Narrow && primes.iter().all(|prime| p >> 32 < prime.value()) => {
                Input::Divided
            }
            _ => Input::Word,
        };
        let floats_suffice = modulus.value() >> 63 == 0 && (primes.len() <= 3 || kernels.format() == Format::Narrow);
        Plan { modulus, bank: Bank::new(size, kernels, &primes, input), floats_suffice, crt }
    }

    /// Writes the coefficients from `from` on, or their opposites.
    fn finish(&self, out: &mut [u64], from: usize, data: &Coefficients, negate: bool) {
        match &self.crt {
            Some(crt) if !self.floats_suffice => {
                self.bank.finish(out, from, data, |out, residues| self.recombine(crt, out, residues, negate))
            }
            crt => self.bank.extract(out, from, data, crt.as_ref(), negate),
        }
    }

    /// The Chinese remainders in double words, for what the floats of the vector loop cannot cover.
    fn recombine(&self, crt: &Crt, out: &mut [u64], residues: &[&[u64]], negate: bool) {
        for (index, out) in out.iter_mut().enumerate() {
            let (mut sum, mut wraps) = (0i128, 0.5);
            for (residues, &(reciprocal, (cofactor, _))) in residues.iter().zip(&crt.primes) {
                let t = residues[index] as i64;
                sum += i128::from(t) * i128::from(cofactor);
                wraps += t as f64 * reciprocal;
            }
            sum += i128::from(wraps as i64) * i128::from(crt.product.0);
            let multiple = i128::from(self.modulus.value()) << 52;
            *out = self.modulus.reduce_wide((if negate { multiple - sum } else { multiple + sum }) as u128);
        }
    }
}

impl Transform<u64> for Plan {
    fn size(&self) -> usize {
        self.bank.size()
    }

    fn words(&self) -> usize {
        self.bank.spectrum_words()
    }

    fn forward(&self, coefficients: &[u64]) -> Spectrum {
        self.bank.forward(coefficients, self.size())
    }

    fn sum(&self, summands: &[Summand]) -> Spectrum {
        self.bank.sum(summands)
    }

    fn sums(&self, lists: &[Vec<Summand>]) -> Vec<Spectrum> {
        self.bank.sums(lists)
    }

    fn inverse(&self, out: &mut [u64], from: usize, summands: &[Summand]) {
        self.finish(out, from, &self.bank.inverse(summands), false);
    }

    fn multiply(&self, out: &mut [u64], from: usize, f: &[u64], g: &[u64]) {
        let end = from + out.len();
        let data = if std::ptr::eq(f, g) {
            self.bank.multiply(end, f, g, |factor, needed| self.bank.forward(factor, needed))
        } else {
            self.bank.convolve(f, Factor::Coefficients(g), self.bank.needed((f.len() + g.len() - 1).max(end)))
        };
        self.finish(out, from, &data, false);
    }

    fn convolve(&self, out: &mut [u64], from: usize, f: Option<&[u64]>, factor: &[u64], negate: bool) {
        let data = self.bank.convolve(f.unwrap_or(out), Factor::Spectrum(factor), self.size());
        self.finish(out, from, &data, negate);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_auxiliary_primes_have_the_stated_capacities() {
        for format in [Format::Narrow, Format::Ifma] {
            for (index, &capacity) in capacities(format).iter().enumerate() {
                let product: f64 =
                    Prime::auxiliary(format, index + 1).iter().map(|prime| prime.value() as f64).product();
                assert!((0.47..0.4995).contains(&(capacity / product)), "{index}: {product:e}");
            }
        }
    }
}
