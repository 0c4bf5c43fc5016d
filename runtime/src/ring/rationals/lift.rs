//! Sequences of rationals from their images modulo as many primes as they turn out to need.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::crt::Shape;
use super::strand::{Image, Strand};
use super::{Rational, primes};
use crate::Error;
use crate::memory::{self, Bytes};
use crate::progress::Progress;
use crate::ring::{Modulus, lengths};
use crate::threads::{self, map};

/// What helps where fractions take too much memory.
pub const CURE: &str = ", or solve modulo a prime (`--mod P`, `Zp`)";

/// From this many entries on, the work is worth waking threads for.
const SHARED: usize = 256;

/// What became of one prime: a residue for each entry of each sequence, or nothing if it is unlucky.
pub type Outcome = Result<Option<Vec<Vec<u64>>>, Error>;

/// The sequences, all of one length, that `image` reduces modulo all but a few primes.
///
/// The `witness` is their image modulo one of [`primes::unforeseen`]. It takes no part in finding an
/// entry and has to confirm each, so a wrong one would pass with a chance of about `2^-48`.
pub fn lift(
    (prime, witness): (Modulus, Vec<Vec<u64>>),
    progress: Option<&Progress>,
    image: impl Fn(Modulus) -> Outcome + Sync,
) -> Result<Vec<Vec<Rational>>, Error> {
    let (count, len) = (witness.len(), witness.first().map_or(0, Vec::len));
    let threads = if len >= SHARED { threads::count() } else { 1 };
    // An odd stride shares out even and odd series fairly; a long one would make the cofactors long.
    let stride = if threads > 1 { (threads | 1).min(15) } else { 1 };
    let witnesses: Vec<_> = witness.into_iter().map(|residues| Image { prime, first: 0, residues }).collect();
    let shape = Shape::serving(len / stride);
    let mut strands: Vec<_> = (0..count * stride).map(|index| Strand::new(index % stride, stride, shape)).collect();
    let mut images: Vec<Vec<Image>> = (0..count).map(|_| Vec::new()).collect();
    let (mut primes, found) = (primes::descending(), AtomicUsize::new(0));
    while let Some(first) = strands.iter().map(|strand| strand.next).filter(|&next| next < len).min() {
        let (held, waiting) = (images[0].len(), || strands.iter().filter(|strand| strand.next < len));
        // Lengths grow about in proportion to the index, but the first entries say little about the rate.
        let forecast = |strand: &Strand| strand.demand().saturating_mul(len) / (strand.next + 1);
        let least = waiting().map(Strand::demand).fold(held + threads, usize::max);
        let expected = waiting().map(forecast).fold(0, usize::max);
        let wanted = expected.min(2 * held).max(least);
        // The forecast is no promise, so the limits are checked as the numbers come. A fraction takes up to
        // twice the primes of its two parts.
        lengths::check_length((least * primes::BITS / 4) as f64, || format!("term {first}"))?;
        let words = (len - first + stride * shape.words()) * count;
        memory::require(Bytes(8.0 * (wanted - held) as f64 * words as f64), len, CURE)?;
        let batch: Vec<_> = primes.by_ref().take(wanted - held).collect();
        // Each copy frees at least a quarter of an image.
        for image in images.iter_mut().flatten().filter(|image| 4 * (first - image.first) >= image.residues.len()) {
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
            strand.advance(&images[index / stride], &witnesses[index / stride], len, || {
                progress.inspect(|progress| progress.reach(found.fetch_add(1, Relaxed) / count));
            });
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
    lift(witness?, None, image).ok()?.pop()
}
