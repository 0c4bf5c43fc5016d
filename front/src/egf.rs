//! Between a series and the terms that it generates exponentially.

use odeseries::internals::{Bytes, Inspect, check_length, require};
use odeseries::{Ring, Series};

use crate::failure::Failure;
use crate::rings::is_rational;

/// 170! is the last factorial that is a float.
const FLOAT_FACTORIALS: usize = 171;
/// The factorials up to this one take 70 MB, and their total size grows faster than the square.
const MOST_DIVISORS: usize = 10_001;

/// The series with each of its first `len` terms replaced by `scale(k, term, k!)`.
fn map<R: Ring>(
    series: &Series<R>,
    scale: impl Fn(usize, &R::Element, &R::Element) -> Result<R::Element, Failure>,
    len: usize,
) -> Result<Series<R>, Failure> {
    let (ring, mut terms) = (series.ring(), series.coefficients().to_vec());
    let mut factorial = ring.one();
    for (k, term) in terms.iter_mut().enumerate().take(len) {
        factorial = ring.mul(&factorial, &ring.integer(k.max(1) as i64));
        *term = scale(k, term, &factorial)?;
    }
    Ok(series.with_coefficients(terms))
}

pub fn times_factorials<R: Ring>(series: &Series<R>) -> Result<Series<R>, Failure> {
    let ring = series.ring();
    let scale = |k, term: &_, factorial: &_| {
        let product = ring.mul(term, factorial);
        if ring.magnitude(&product).is_some_and(|size| k >= FLOAT_FACTORIALS || !size.is_finite()) {
            let help = format!("ask for at most {k} terms, or use exact rationals");
            return Err(Failure::new(format!("with --egf, term {k} is beyond the range of floats"), &help));
        }
        Ok(product)
    };
    if !is_rational(ring) {
        return map(series, scale, series.len());
    }
    let (mut factorial, mut bits, mut len) = (0.0, 0.0, 0);
    for (k, term) in series.coefficients().iter().enumerate() {
        factorial += (k.max(1) as f64).log2();
        if !ring.is_zero(term) {
            let [numerator, denominator] = ring.bits(term).map(|bits| bits as f64);
            check_length(factorial, || format!("with --egf, the factorial of {k}"))?;
            (bits, len) = (bits + numerator + (factorial - denominator).abs(), k + 1);
        }
    }
    require(Bytes(bits / 8.0), series.len(), ", or leave out --egf")?;
    map(series, scale, len)
}

pub fn over_factorials<R: Ring>(series: &Series<R>) -> Result<Series<R>, Failure> {
    let ring = series.ring();
    if series.len() > MOST_DIVISORS && is_rational(ring) {
        let cause = format!("over the rationals, --egf takes at most {MOST_DIVISORS} terms");
        return Err(Failure::new(cause, "give fewer terms, or use --mod"));
    }
    let scale = |k, term: &_, factorial: &_| {
        ring.div(term, factorial).ok_or_else(|| {
            let help = format!("give at most {k} terms, or use a larger prime");
            Failure::new(format!("--egf divides term {k} by {k}!, which is 0 modulo {k}"), &help)
        })
    };
    map(series, scale, series.len())
}
