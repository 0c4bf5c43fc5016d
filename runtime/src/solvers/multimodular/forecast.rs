//! The size of a long series of fractions, from that of its first terms.
//!
//! The length of coefficient `k` of a solution grows like `log k`, like `k`, or like `k log k`. Three
//! successive doublings of `k` tell these apart, and give the rate.

use crate::ring::lengths::LONGEST_NUMBER;
use crate::{Error, Rational};

/// The fewest and the most terms of a trial.
const TRIALS: [usize; 2] = [4, 4096];

/// A trial of this many bits has taken long enough, some tens of milliseconds.
const ENOUGH: f64 = (1 << 21) as f64;

/// Lengths in bits.
#[derive(Clone, Copy, Default)]
pub struct Forecast {
    pub unknowns: usize,
    /// Of all the numerators and denominators of a series, on average over the unknowns.
    pub mean: f64,
    /// Of the longest numerator or denominator.
    pub longest: f64,
}

/// The forecast for `terms` terms, from ever longer calls of `trial`.
///
/// There is none if the series is short, and the equation's constants of `constants` bits leave it small.
pub fn forecast(
    terms: usize,
    constants: usize,
    trial: impl Fn(usize) -> Result<Vec<Vec<Rational>>, Error>,
) -> Result<Option<Forecast>, Error> {
    let last = terms as f64 * (constants + 16) as f64;
    if last < LONGEST_NUMBER as f64 && last * terms as f64 / 16.0 < crate::memory::SMALL.0 {
        return Ok(None);
    }
    let (mut len, mut forecast) = (TRIALS[0], None);
    while len <= TRIALS[1] && (2 * len <= terms || forecast.is_none() && len < terms) {
        let (solution, mut sum) = (trial(len)?, Forecast::default());
        for series in &solution {
            let mean = Growth::of(series, |part| bits(part) / part.len() as f64, 0.75);
            let longest =
                Growth::of(series, |part| part.iter().flat_map(Rational::bits).fold(0, usize::max) as f64, 1.0);
            // The mean of a length that grows evenly is that in the middle.
            sum.mean += terms as f64 * mean.at(terms as f64 / 2.0, terms) / solution.len() as f64;
            sum.unknowns += 1;
            sum.longest = sum.longest.max(longest.at(terms as f64, terms));
        }
        forecast = Some(sum);
        if solution.iter().map(|series| bits(series)).sum::<f64>() >= ENOUGH {
            break;
        }
        len *= 2;
    }
    Ok(forecast)
}

fn bits(numbers: &[Rational]) -> f64 {
    numbers.iter().flat_map(Rational::bits).sum::<usize>() as f64
}

/// A length as a function of the index.
struct Growth {
    /// The last measurement, and where it was taken.
    length: f64,
    index: f64,
    /// Bits for each further term, and by how much that rises when the index doubles.
    rate: f64,
    rise: f64,
}

impl Growth {
    /// `measure` gives the length at the fraction `place` of the end of a part of the series.
    fn of(series: &[Rational], measure: impl Fn(&[Rational]) -> f64, place: f64) -> Growth {
        let [early, middle, late] =
            [4, 2, 1].map(|part| measure(&series[series.len() / part / 2..series.len() / part]));
        let index = place * series.len() as f64;
        let [before, now] = [(middle - early) / (index / 4.0), (late - middle) / (index / 2.0)];
        // A logarithm halves its rate with each doubling, and a single jump shows in one of the two alone.
        let is_steady = before > 0.0 && now > 0.7 * before;
        let rise = if is_steady { (now - before).clamp(0.0, 2.0 + before / 4.0) } else { 0.0 };
        Growth { length: late, index, rate: if is_steady { now.min(before + rise) } else { 0.0 }, rise }
    }

    /// The length at `index`, at the mean rate of a series of `terms` terms.
    fn at(&self, index: f64, terms: usize) -> f64 {
        let doublings = (terms as f64 / self.index / 2.0).log2().max(0.0);
        self.length + (self.rate + self.rise * doublings) * (index - self.index).max(0.0)
    }
}
