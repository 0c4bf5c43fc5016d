//! Coefficients as signs and logarithms, which floats can hold whatever the size of the number.

use odeseries::internals::Inspect;
use odeseries::{Ring, Series};

/// A term that is not zero.
#[derive(Clone, Copy)]
pub struct Term {
    pub degree: usize,
    pub negative: bool,
    /// The logarithm of the coefficient's size, to base 10 like every logarithm of a plot.
    pub log: f64,
}

pub struct Terms {
    /// In rising degree.
    pub nonzero: Vec<Term>,
    /// How many terms there are, zeros included.
    pub len: usize,
    /// Whether the final zeros stand for numbers too small for a float.
    pub underflowed: bool,
}

impl Terms {
    /// The terms of a series over the rationals or the floats.
    pub fn of<R: Ring>(series: &Series<R>) -> Self {
        let (ring, len, mut text) = (series.ring(), series.len(), String::new());
        // A subnormal float has lost digits, and the smallest one times 0.6 is itself for ever.
        let counts = |c| ring.magnitude(c).map_or_else(|| !ring.is_zero(c), f64::is_normal);
        let nonzero = series.coefficients().iter().enumerate().filter(|(_, c)| counts(*c));
        let nonzero = Vec::from_iter(nonzero.map(|(degree, c)| {
            text.clear();
            ring.write(c, &mut text);
            let log = ring.magnitude(c).map_or_else(|| log_of_fraction(text.trim_start_matches('-')), f64::log10);
            Term { degree, negative: text.starts_with('-'), log }
        }));
        let underflowed = !ring.is_exact() && heads_for_underflow(&nonzero, len);
        Self { nonzero, len, underflowed }
    }
}

impl Term {
    /// The logarithm of the term's size where the variable has the logarithm `log_x`.
    pub fn log_at(&self, log_x: f64) -> f64 {
        if self.degree == 0 { self.log } else { self.log + self.degree as f64 * log_x }
    }
}

/// Whether two more steps like the last one would leave the normal floats. Oscillation makes a step
/// unreliable, so each counts as three decades at least.
fn heads_for_underflow(nonzero: &[Term], len: usize) -> bool {
    let [.., before, last] = nonzero else { return false };
    let is_cut_short = 2 * last.degree - before.degree < len;
    is_cut_short && last.log - 2.0 * (before.log - last.log).max(3.0) < f64::MIN_POSITIVE.log10()
}

fn log_of_fraction(text: &str) -> f64 {
    let log = |digits: &str| {
        let (head, tail) = digits.split_at(digits.len().min(18));
        head.bytes().fold(0.0, |value, digit| 10.0 * value + f64::from(digit - b'0')).log10() + tail.len() as f64
    };
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    log(numerator) - log(denominator)
}
