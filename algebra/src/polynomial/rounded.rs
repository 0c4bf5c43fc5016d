//! Checks on Euclid's algorithm in a ring that rounds, where it may take rounding error for a remainder.
//!
//! Sizes are logarithms. Each check compares terms of like weight, so rescaling the variable changes none.

use odeseries_runtime::internals::Gauge;
use odeseries_runtime::{Error, ErrorKind, Ring};

use super::Polynomial;

/// The share of the precision to which an identity must hold.
const CONFIRMED: f64 = 0.5;
/// A sum that lies this share of the precision below its terms may be their rounding error.
const CANCELLED: f64 = 0.75;

/// A cofactor and a given polynomial.
type Product<'a, R> = [&'a Polynomial<R>; 2];

/// Confirms that `gcd` is not zero, divides `a` and `b`, and is `s a + t b`.
pub(super) fn check_gcd<R: Ring>(gcd: &Polynomial<R>, [s, a]: Product<R>, [t, b]: Product<R>) -> Result<(), Error> {
    gcd.degree().ok_or_else(lost)?;
    check_remainder(gcd, [s, a], [t, b])?;
    let gauge = Gauge::new(&gcd.ring);
    [a, b].into_iter().try_for_each(|f| errors(&gauge, f, &[[&f.div_rem(gcd)?.0, gcd]]).map(drop))
}

/// Confirms that `rest` is the sum of two products, and is more than their rounding error.
///
/// That must hold on each circle where both polynomials have roots, since they may share one there.
pub(super) fn check_remainder<R: Ring>(
    rest: &Polynomial<R>,
    first: Product<R>,
    second: Product<R>,
) -> Result<(), Error> {
    let gauge = Gauge::new(&rest.ring);
    let (noise, rest) = (errors(&gauge, rest, &[first, second])?, sizes(&gauge, rest));
    let [f, g] = [first[1], second[1]].map(|f| sizes(&gauge, f));
    // A root is within a factor of twice the degree from its estimate, and a size within 8 from its own.
    let (others, reach) = (radii(&g), ((f.len() * g.len()) as f64).log2() + 8.0);
    let mut shared = radii(&f).into_iter().filter(|radius| others.iter().any(|other| (radius - other).abs() < reach));
    let on_circle = |sizes: &[f64], radius: f64| {
        sizes.iter().zip(0..).map(|(size, k)| size + f64::from(k) * radius).fold(f64::NEG_INFINITY, f64::max)
    };
    let stands_out = rest.iter().zip(&noise).any(|(size, noise)| size > noise)
        && shared.all(|radius| on_circle(&rest, radius) > on_circle(&noise, radius));
    if rest.is_empty() || stands_out { Ok(()) } else { Err(lost()) }
}

/// For each degree, a bound on the error in `sum`, if that is confirmed to be the sum of the `products`.
fn errors<R: Ring>(gauge: &Gauge<R>, sum: &Polynomial<R>, products: &[Product<R>]) -> Result<Vec<f64>, Error> {
    let mut errors = sizes(gauge, &products.iter().fold(sum.clone(), |error, [f, g]| error - *f * *g));
    let mut terms = vec![f64::NEG_INFINITY; errors.len()];
    for product in products {
        let [f, g] = product.map(|f| sizes(gauge, f));
        terms.resize(terms.len().max(f.len() + g.len()), f64::NEG_INFINITY);
        for (i, a) in f.iter().enumerate() {
            terms[i..].iter_mut().zip(&g).for_each(|(largest, b)| *largest = largest.max(a + b));
        }
    }
    errors.resize(terms.len(), f64::NEG_INFINITY);
    let bound = |(error, term): (f64, f64)| {
        let is_confirmed = term < f64::INFINITY && error <= term - CONFIRMED * gauge.bits();
        is_confirmed.then(|| (error + 4.0).max(term - CANCELLED * gauge.bits())).ok_or_else(lost)
    };
    errors.into_iter().zip(terms).map(bound).collect()
}

fn sizes<R: Ring>(gauge: &Gauge<R>, f: &Polynomial<R>) -> Vec<f64> {
    f.coefficients.iter().map(|c| gauge.log_size(c)).collect()
}

/// Estimates of the sizes of the roots other than 0: the slopes of Newton's polygon.
fn radii(sizes: &[f64]) -> Vec<f64> {
    let edge = |i: usize| {
        let slopes = (i + 1..sizes.len()).map(|j| (j, (sizes[i] - sizes[j]) / (j - i) as f64));
        slopes.min_by(|a, b| a.1.total_cmp(&b.1))
    };
    let first = sizes.iter().position(|size| size.is_finite()).and_then(edge);
    std::iter::successors(first, |&(corner, _)| edge(corner)).map(|(_, radius)| radius).collect()
}

fn lost() -> Error {
    Error::new(ErrorKind::Limit, "rounding leaves it open whether a remainder of these polynomials is zero")
        .with_help("work over the rationals or modulo a prime")
}
