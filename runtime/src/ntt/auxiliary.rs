//! The primes that products modulo other numbers go through.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::kernels::{Format, LARGEST_TRANSFORM, Modulus, Prime};
use crate::memory::Lock;

/// For each format, the largest primes in their order, and all that have been set up.
static FOUND: Lock<[Vec<Arc<Prime>>; 3]> = Lock::new([const { Vec::new() }; 3]);
static KNOWN: Lock<[BTreeMap<u64, Arc<Prime>>; 3]> = Lock::new([const { BTreeMap::new() }; 3]);

/// Lets go of the primes, so that the tables of each are freed with the last ring that uses it.
pub(super) fn forget() {
    drop((FOUND.with(std::mem::take), KNOWN.with(std::mem::take)));
}

/// The primes that are 1 modulo `step` and leave room for lazy residues in `format`, from the largest down.
fn descending(format: Format, step: u64) -> impl Iterator<Item = u64> {
    let limit: u64 = if format == Format::Narrow { 1 << 30 } else { 1 << 49 };
    (limit / 4 / step..limit / step).rev().map(move |k| k * step + 1).filter(|&p| Modulus::new(p).is_prime())
}

impl Prime {
    /// The first `count` primes that products modulo other numbers go through, from the largest down.
    ///
    /// There are seven narrow ones above `2^28.8`, and millions of wide ones above `2^48.9`.
    pub(super) fn auxiliary(format: Format, count: usize) -> Vec<Arc<Prime>> {
        FOUND.with(|found| {
            let found = &mut found[format as usize];
            if found.len() < count {
                let primes = descending(format, LARGEST_TRANSFORM as u64).take(count);
                *found = primes.map(|p| Prime::shared(p, format)).collect();
            }
            found[..count].to_vec()
        })
    }

    /// An auxiliary prime, whose tables all rings share.
    pub(super) fn shared(p: u64, format: Format) -> Arc<Prime> {
        KNOWN.with(|known| known[format as usize].entry(p).or_insert_with(|| Arc::new(Prime::new(p, format))).clone())
    }

    /// Primes for transforms of length `size` whose product is at least `2^bits`, if the format has so many.
    #[cfg(feature = "big")]
    pub(super) fn covering(format: Format, size: usize, bits: usize) -> Option<Vec<u64>> {
        // Narrow primes with all the roots are too few; those with 2^18 number hundreds, and most sizes share them.
        let step = if format == Format::Narrow { size.max(1 << 18) } else { LARGEST_TRANSFORM };
        let (mut candidates, mut primes, mut covered) = (descending(format, step as u64), Vec::new(), 0.0);
        // The margin exceeds the rounding of the logarithms.
        while covered < bits as f64 + 0.01 {
            let p = candidates.next()?;
            covered += (p as f64).log2();
            primes.push(p);
        }
        Some(primes)
    }
}
