//! A Padé approximant of the solution.

use odeseries::algebra::{Polynomial, pade};
use odeseries::{Floats, Ring, Series};

use crate::audience::Audience;
use crate::failure::Failure;
use crate::numbers::{Numbers, Task};
use crate::problem::Problem;
use crate::rings::{Any, Offered, Shape};

/// Keeps the series within what memory holds.
pub const MOST_DEGREE: usize = 10_000_000;

pub struct Approximant<R: Ring> {
    /// The terms that it agrees with. The polynomials are in the same distance from the point.
    pub series: Series<R>,
    pub numerator: Polynomial<R>,
    pub denominator: Polynomial<R>,
    /// In floats, the real and imaginary parts of the variable where the denominator vanishes.
    pub poles: Vec<(f64, f64)>,
}

pub struct OfApproximant;

impl Shape for OfApproximant {
    type Over<R: Ring> = Approximant<R>;
}

/// The approximant whose numerator and denominator have at most these `degrees`.
pub fn approximant(
    problem: &Problem,
    numbers: &Numbers,
    degrees: (usize, usize),
    audience: &dyn Audience,
) -> Result<Any<OfApproximant>, Failure> {
    if degrees.0.max(degrees.1) > MOST_DEGREE {
        return Err(Failure::usage(format!("a degree is above {MOST_DEGREE}"), "ask for lower degrees"));
    }
    numbers.run(&Job { problem, degrees, audience })
}

struct Job<'a> {
    problem: &'a Problem,
    degrees: (usize, usize),
    audience: &'a dyn Audience,
}

impl Task for Job<'_> {
    type Output = Any<OfApproximant>;

    fn run<R: Offered>(&self, ring: &R) -> Result<Self::Output, Failure> {
        let Job { problem, degrees: (l, m), audience } = *self;
        let series = problem.solve(ring, audience, |ode| ode.solve(ring, l + m + 1))?;
        problem.compare_points(&series, audience);
        let (numerator, denominator) = audience.during("approximating", None, || pade(&series, l, m))?;
        let mut any = R::wrap::<OfApproximant>(Approximant { series, numerator, denominator, poles: Vec::new() });
        if let Any::Floats(Approximant::<Floats> { series, denominator, poles, .. }) = &mut any {
            let point = series.point().unwrap_or(0.0);
            poles.extend(denominator.complex_roots()?.into_iter().map(|(re, im)| (point + re, im)));
        }
        Ok(any)
    }
}
