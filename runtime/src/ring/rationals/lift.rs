//! Sequences of rationals from their images modulo as many primes as they turn out to need.

use super::strand::{Image, Strand};
use super::{Rational, primes};
use crate::ring::Modulus;
use crate::{Error, ErrorKind};

/// The most residues that are held at once, which take 4 GiB.
const CAPACITY: usize = 1 << 29;

/// From this many entries on, the work is worth waking threads for.
#[cfg(feature = "threads")]
const SHARED: usize = 256;

/// What became of one prime: a residue for each entry of each sequence, or nothing if it is unlucky.
pub type Outcome = Result<Option<Vec<Vec<u64>>>, Error>;

fn threads(len: usize) -> usize {
    #[cfg(feature = "threads")]
    if len >= SHARED {
        return rayon::current_num_threads();
    }
    len.min(1)
}

fn map<T: Send, U: Send>(threads: usize, items: Vec<T>, task: impl Fn(T) -> U + Sync) -> Vec<U> {
    #[cfg(feature = "threads")]
    if threads > 1 {
        use rayon::prelude::*;
        return items.into_par_iter().map(&task).collect();
    }
    let _ = threads;
    items.into_iter().map(task).collect()
}

/// The sequences, all of one length, that `image` reduces modulo all but a few primes.
///
/// The `witness` is their image modulo one of [`primes::unforeseen`]. It takes no part in finding an
/// entry and has to confirm each, so a wrong one would pass with a chance of about `2^-48`.
pub fn lift(
    (prime, witness): (Modulus, Vec<Vec<u64>>),
    image: impl Fn(Modulus) -> Outcome + Sync,
) -> Result<Vec<Vec<Rational>>, Error> {
    let (count, len) = (witness.len(), witness.first().map_or(0, Vec::len));
    let threads = threads(len);
    // An odd stride shares out even and odd series fairly; a long one would make the cofactors long.
    let stride = if threads > 1 { (threads | 1).min(15) } else { 1 };
    let witnesses: Vec<_> = witness.into_iter().map(|residues| Image { prime, first: 0, residues }).collect();
    let mut strands: Vec<_> = (0..count * stride).map(|index| Strand::new(index % stride, stride)).collect();
    let mut images: Vec<Vec<Image>> = (0..count).map(|_| Vec::new()).collect();
    let mut primes = primes::descending();
    while let Some(first) = strands.iter().map(|strand| strand.next).filter(|&next| next < len).min() {
        let (held, waiting) = (images[0].len(), || strands.iter().filter(|strand| strand.next < len));
        // Lengths grow about in proportion to the index, but the first entries say little about the rate.
        let forecast = |strand: &Strand| strand.demand().saturating_mul(len) / (strand.next + 1);
        let least = waiting().map(Strand::demand).fold(held + threads, usize::max);
        let expected = waiting().map(forecast).fold(0, usize::max);
        let wanted = expected.min(2 * held).max(least);
        let is_hopeless = first >= 128 && held >= 32 && (expected / 4).saturating_mul(len * count) > CAPACITY;
        let batch: Vec<_> = primes.by_ref().take(wanted - held).collect();
        if is_hopeless || batch.is_empty() || wanted.saturating_mul((len - first) * count) > CAPACITY {
            return Err(Error::new(ErrorKind::Limit, format!("{len} exact terms would take too many gigabytes"))
                .with_help("ask for fewer terms, or solve modulo a prime (`--mod P`, `Zp`)"));
        }
        for image in images.iter_mut().flatten() {
            image.residues = image.residues.split_off(first - image.first);
            image.first = first;
        }
        let tails = |prime| {
            let tail = |residues: Vec<u64>| Image { prime, first, residues: residues[first..].to_vec() };
            Ok(image(prime)?.into_iter().flatten().map(tail).collect())
        };
        for tails in map(threads, batch, tails) {
            let tails: Result<Vec<Image>, Error> = tails;
            images.iter_mut().zip(tails?).for_each(|(images, tail)| images.push(tail));
        }
        map(threads, strands.iter_mut().enumerate().collect(), |(index, strand)| {
            strand.advance(&images[index / stride], &witnesses[index / stride], len);
        });
    }
    let mut found: Vec<_> = strands.into_iter().map(|strand| strand.found.into_iter()).collect();
    let interleaved =
        found.chunks_mut(stride).map(|strands| (0..len).filter_map(|k| strands[k % stride].next()).collect());
    Ok(interleaved.collect())
}

/// [`lift`] for one sequence that exists modulo all but a few primes.
pub fn lift_one(image: impl Fn(Modulus) -> Result<Option<Vec<u64>>, Error> + Sync) -> Option<Vec<Rational>> {
    let image = |prime| Ok(image(prime)?.map(|residues| vec![residues]));
    let witness =
        primes::unforeseen().find_map(|prime| image(prime).transpose().map(|found| Some((prime, found.ok()?))))?;
    lift(witness?, image).ok()?.pop()
}
