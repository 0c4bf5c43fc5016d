//! Floats whose digits have been confirmed in a higher precision.

use odeseries::internals::Centre;
use odeseries::{BigFloat, BigFloats, Error, ErrorKind, Floats, Ode, Ring, Series};

use crate::audience::Audience;

/// `--float` confirms only so many terms, since long floats take some fifty times as long.
const CONFIRMED: usize = 1000;

/// Enough to tell any two `f64` apart.
const FLOAT_DIGITS: usize = 17;

pub fn converted<R: Ring>(
    ring: &R,
    series: &Series<BigFloats>,
    variable: &str,
    map: impl Fn(&BigFloat) -> R::Element,
) -> Series<R> {
    let centre = Centre::new(ring, variable, series.point().map_or_else(|| ring.zero(), |point| map(&point)));
    Series::about(ring, series.coefficients().iter().map(map).collect(), centre)
}

/// Says from which term on the digits may be wrong, if that is one of the `shown` ones.
pub fn note(settled: usize, shown: usize, audience: &dyn Audience) {
    if settled < shown {
        audience.note(format!("the digits are not confirmed from term {settled} on"));
    }
}

/// The solution in floats, with settled terms in place of the `rough` ones, and how many those are.
pub fn floats(
    ode: &Ode,
    terms: usize,
    variable: &str,
    rough: Result<Vec<Series<Floats>>, Error>,
) -> Result<(Vec<Series<Floats>>, usize), Error> {
    // Rounding errors alone may have overflowed.
    if rough.as_ref().is_err_and(|error| error.kind() != ErrorKind::Limit || terms > CONFIRMED) {
        return rough.map(|rough| (rough, 0));
    }
    let terms = rough.as_ref().map_or(terms, |rough| rough[0].len());
    let settled = ode.solve_settled(FLOAT_DIGITS, terms.min(CONFIRMED)).ok().map(|settled| {
        (
            Vec::from_iter(
                settled.series().iter().map(|series| converted(&Floats, series, variable, BigFloat::to_f64)),
            ),
            settled.terms(),
        )
    });
    match (settled.filter(|(all, _)| all.iter().flat_map(Series::coefficients).all(|c| c.is_finite())), rough) {
        (Some((settled, count)), Ok(rough)) => {
            let joined = |(first, all): (&Series<Floats>, &Series<Floats>)| {
                all.with_coefficients([first.coefficients(), &all.coefficients()[first.len()..]].concat())
            };
            Ok((settled.iter().zip(&rough).map(joined).collect(), count))
        }
        (Some(settled), Err(_)) => Ok(settled),
        (None, rough) => rough.map(|rough| (rough, 0)),
    }
}
