//! A Toeplitz-like matrix times `α` vectors, as a block and one at a time.

use std::time::Instant;

use odeseries_algebra::StructuredMatrix;
use odeseries_runtime::{Error, Zp};

const ORDER: usize = 4096;

fn best_of_three(mut job: impl FnMut() -> Result<(), Error>) -> Result<f64, Error> {
    (0..3).try_fold(f64::MAX, |best, _| {
        let start = Instant::now();
        job().map(|()| best.min(start.elapsed().as_secs_f64()))
    })
}

fn main() -> Result<(), Error> {
    let (ring, mut random) = (Zp::new(999_999_937)?, fastrand::Rng::with_seed(1));
    println!("| α | one at a time, s | as a block, s | gain |\n|---|---|---|---|");
    for length in [15, 16, 32, 64] {
        let mut columns = || (0..length).map(|_| (0..ORDER).map(|_| random.u64(..)).collect()).collect::<Vec<Vec<_>>>();
        let (matrix, vectors) = (StructuredMatrix::toeplitz_like(&ring, &columns(), &columns())?, columns());
        let singly = best_of_three(|| vectors.iter().try_for_each(|v| matrix.multiply(v).map(drop)))?;
        let block = best_of_three(|| matrix.multiply_block(&vectors).map(drop))?;
        println!("| {length} | {singly:.3} | {block:.3} | {:.1} |", singly / block);
    }
    Ok(())
}
