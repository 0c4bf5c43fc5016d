//! A Toeplitz-like matrix times `α` vectors, as a block and one at a time.

#[allow(dead_code, reason = "the benchmarks share this module")]
mod support;

use std::time::Duration;

use odeseries_algebra::StructuredMatrix;
use odeseries_runtime::{Error, Zp};

const ORDER: usize = 4096;

fn main() -> Result<(), Error> {
    let (ring, mut random) = (Zp::new(999_999_937)?, fastrand::Rng::with_seed(1));
    println!("| α | one at a time, s | as a block, s | gain |\n|---|---|---|---|");
    for length in [15, 16, 32, 64] {
        let mut columns = || (0..length).map(|_| (0..ORDER).map(|_| random.u64(..)).collect()).collect::<Vec<Vec<_>>>();
        let (matrix, vectors) = (StructuredMatrix::toeplitz_like(&ring, &columns(), &columns())?, columns());
        matrix.multiply_block(&vectors)?;
        let times = support::race(2, Duration::from_secs(1), |job| match job {
            0 => vectors.iter().for_each(|vector| drop(matrix.multiply(vector))),
            _ => drop(matrix.multiply_block(&vectors)),
        });
        let (singly, block) = (times[0], times[1]);
        println!("| {length} | {singly:.3} | {block:.3} | {:.1} |", singly / block);
    }
    Ok(())
}
