//! Coefficients whose digits can be trusted: the working precision rises until two solutions agree.

use odeseries_runtime::{Error, Ring, Series};

use crate::long::{BigFloat, BigFloats};

/// The most digits that can be asked for.
const MOST_DIGITS: usize = 10_000;

/// The digits beyond the wanted ones in the first solution.
const GUARD: usize = 12;

/// No further solution is begun if its terms times its digits would pass this.
const MOST_WORK: usize = 600_000;

/// Noise that has fallen so many bits below its neighbours, and below 1, stands for zero. That is beyond any `f64`.
const VANISHED: f64 = 1100.0;

/// A solution in long floats, and how much of it is right to all its digits.
#[derive(Clone, Debug)]
pub struct Settled {
    series: Vec<Series<BigFloats>>,
    terms: usize,
}

impl Settled {
    /// Each unknown. Its ring has guard digits, so that printing the wanted ones rounds only once.
    pub fn series(&self) -> &[Series<BigFloats>] {
        &self.series
    }

    /// How many terms of every unknown are settled.
    pub fn terms(&self) -> usize {
        self.terms
    }
}

/// The terms of `fine` that agree with `coarse` to so many `bits`, or that are noise. `gain` is the difference of their precisions.
fn agreeing(coarse: &Series<BigFloats>, fine: &Series<BigFloats>, bits: f64, gain: f64) -> Vec<BigFloat> {
    let (ring, mut floor) = (fine.ring(), 0.0);
    let settled = coarse.coefficients().iter().zip(fine.coefficients()).map_while(|(coarse, fine)| {
        if ring.sub(&ring.round(coarse), fine).log2() <= fine.log2() - bits {
            floor = if ring.is_zero(fine) { floor } else { fine.log2().min(0.0) };
            return Some(fine.clone());
        }
        let is_noise = ring.is_zero(coarse) || fine.log2() < coarse.log2() - 0.8 * gain;
        (is_noise
            && fine.log2().max(if ring.is_zero(fine) { coarse.log2() } else { f64::MIN })
                < floor - VANISHED.max(2.0 * bits))
        .then(|| ring.zero())
    });
    settled.collect()
}

/// Calls `solve` with ever more digits, until all `terms` have so many `digits` or that would take too long.
///
/// # Errors
/// Those of `solve`.
pub fn settle(
    digits: usize,
    terms: usize,
    solve: impl Fn(&BigFloats) -> Result<Vec<Series<BigFloats>>, Error>,
) -> Result<Settled, Error> {
    BigFloats::check_digits(digits, MOST_DIGITS, "a series")?;
    let bits = BigFloats::new(digits).bits() as f64 + 8.0;
    let mut ring = BigFloats::new(digits + GUARD);
    let mut coarse = solve(&ring)?;
    loop {
        let finer =
            BigFloats::new(if ring.digits() == digits + GUARD { ring.digits() + 2 * GUARD } else { 2 * ring.digits() });
        let (fine, gain) = (solve(&finer)?, (finer.bits() - ring.bits()) as f64);
        let mut settled: Vec<_> =
            coarse.iter().zip(&fine).map(|(coarse, fine)| agreeing(coarse, fine, bits, gain)).collect();
        let count = settled.iter().map(Vec::len).fold(terms, usize::min);
        if count == terms
            || 2 * finer.digits() * terms.max(100) > MOST_WORK.max(400 * digits)
            || BigFloats::new(2 * finer.digits()).digits() < 2 * finer.digits()
        {
            settled
                .iter_mut()
                .zip(&fine)
                .for_each(|(terms, fine)| terms.extend_from_slice(&fine.coefficients()[terms.len()..]));
            return Ok(Settled {
                series: fine.iter().zip(settled).map(|(fine, terms)| fine.with_coefficients(terms)).collect(),
                terms: count,
            });
        }
        (ring, coarse) = (finer, fine);
    }
}
