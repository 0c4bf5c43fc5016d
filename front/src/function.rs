//! The solution as a function: its values at chosen points, or its coefficients if it is typed as a polynomial.

use odeseries::{BigFloats, Error, ErrorKind, Floats, Ode, Real, Ring, Value};
use odeseries_compiler::syntax::{Expression, Source};

use crate::audience::{Audience, Stage};
use crate::check::fractions;
use crate::failure::Failure;
use crate::problem::Problem;

/// Twice what a double has, so that a thousand steps lose none of those.
const DIGITS: usize = 30;
/// The most steps from the initial point to either end.
const MOST_STEPS: usize = 50_000;
/// No polynomial of a useful degree follows a solution that needs more samples.
const MOST_SAMPLES: usize = 12_000;
/// Each step has so many samples of its own, since steps are short where the solution changes fast.
const IN_EACH_STEP: i64 = 4;

/// Why there are no samples.
pub struct Obstacle {
    pub failure: Failure,
    /// The words between which the solution is known, if it meets a singularity.
    pub reached: Option<[i64; 2]>,
}

/// The first unknown at the ascending `words`, which have so many fractional bits, and at some between them.
pub fn samples(
    problem: &Problem,
    words: &[i64],
    fraction: u32,
    audience: &dyn Audience,
) -> Result<Vec<(i64, f64)>, Obstacle> {
    let sampler = Sampler { ring: BigFloats::new(DIGITS), words, fraction };
    let first = sampler.run(problem, audience);
    let Source { conditions, point, .. } = &problem.source;
    let is_final = first.as_ref().err().is_none_or(|obstacle| obstacle.failure.kind == Some(ErrorKind::Limit));
    if is_final || !conditions.is_empty() || point.is_some() || problem.source.order() > 0 {
        return first;
    }
    // A formula has no point of its own, and 0 may be a bad one. So may the very middle.
    let [low, high] = [words[0], words[words.len() - 1]].map(|word| word as f64 / f64::from(fraction).exp2());
    let second = sampler.run(&problem.about(low + 0.4375 * (high - low)), audience);
    match (first, second) {
        (Err(first), Err(second)) if second.reached.is_none() => Err(first),
        (_, second) => second,
    }
}

struct Sampler<'a> {
    ring: BigFloats,
    words: &'a [i64],
    fraction: u32,
}

impl Sampler<'_> {
    fn run(&self, problem: &Problem, audience: &dyn Audience) -> Result<Vec<(i64, f64)>, Obstacle> {
        let (mut samples, ends) = (Vec::new(), [self.words[0], self.words[self.words.len() - 1]]);
        let outcome = problem.run(Stage::Integrating, &self.ring, audience, |ode| {
            match self.towards(&ode, ends[0], &mut samples) {
                Err(error) if error.kind() == ErrorKind::Limit => Err(error),
                down => down.and(self.towards(&ode, ends[1], &mut samples)),
            }
        });
        samples.sort_by_key(|sample| sample.0);
        samples.dedup_by_key(|sample| sample.0);
        let Err(failure) = outcome else { return Ok(samples) };
        let reached = samples.first().zip(samples.last()).map(|(first, last)| [first.0, last.0]);
        let failure = match failure.kind {
            Some(ErrorKind::Limit) => failure.reworded("", "take a shorter interval, nearer to the initial point"),
            _ => failure,
        };
        Err(Obstacle { reached: reached.filter(|_| failure.kind == Some(ErrorKind::NoSeries)), failure })
    }

    /// Adds the samples between the initial point and `end`.
    fn towards(&self, ode: &Ode, end: i64, samples: &mut Vec<(i64, f64)>) -> Result<(), Error> {
        let (ring, words) = (&self.ring, self.words);
        let unit = ring.inverse(&ring.integer(1 << self.fraction)).expect("a power of two is not zero");
        let time = |word: i64| ring.mul(&ring.integer(word), &unit);
        for step in ode.steps(ring, Value::element(time(end))).limit(MOST_STEPS) {
            let step = step?;
            let [from, to] = [step.start(), step.end()].map(|time| ring.to_f64(time) * f64::from(self.fraction).exp2());
            let low = (from.min(to).ceil() as i64).max(words[0]);
            let high = (from.max(to).floor() as i64).min(words[words.len() - 1]);
            if low <= high {
                let chosen = &words[words.partition_point(|&w| w < low)..words.partition_point(|&w| w <= high)];
                let own = (0..IN_EACH_STEP).map(|k| low + (high - low) * k / IN_EACH_STEP);
                let value = |word| (word, ring.to_f64(&step.at(&time(word)).values()[0]));
                samples.extend(chosen.iter().copied().chain(own).map(value));
                if samples.len() > MOST_SAMPLES + words.len() {
                    return Err(Error::new(ErrorKind::Limit, "the solution takes too many steps on this interval"));
                }
            }
        }
        Ok(())
    }
}

/// A bound on the degree, if the text is `y =` a polynomial.
pub fn degree(source: &Source) -> Option<usize> {
    let ([equation], [], None) = (&source.equations[..], &source.conditions[..], source.point) else { return None };
    let (constants, mut degrees) = (fractions::constants(source), Vec::<Option<usize>>::new());
    let degree = |expression: &Expression, degrees: &[Option<usize>]| match *expression {
        Expression::Number { .. } => Some(0),
        Expression::Variable => Some(1),
        Expression::Sum(ref terms) => terms.iter().try_fold(0, |most, &(_, term)| Some(degrees[term]?.max(most))),
        Expression::Product(a, b) => degrees[a]?.checked_add(degrees[b]?),
        Expression::Quotient(a, b) if degrees[b]? == 0 => degrees[a],
        Expression::Power(a, b) if degrees[a]? == 0 && degrees[b]? == 0 => Some(0),
        Expression::Power(a, b) => match constants[b]? {
            (exponent, 1) => degrees[a]?.checked_mul(exponent.try_into().ok()?),
            _ => None,
        },
        Expression::Call(_, a) if degrees[a]? == 0 => Some(0),
        _ => None,
    };
    source.expressions.iter().for_each(|(expression, _)| degrees.push(degree(expression, &degrees)));
    let is_unknown = |side: usize| source.expressions[side].0 == Expression::Unknown { index: 0, order: 0 };
    let sides = [equation.left, equation.right?];
    degrees[sides[1 - sides.into_iter().position(is_unknown)?]]
}

/// The coefficients of a polynomial of at most this degree, without any zeros at the end.
pub fn coefficients(problem: &Problem, degree: usize, audience: &dyn Audience) -> Result<Vec<f64>, Failure> {
    let settled = problem.solve(&Floats, audience, |ode| ode.solve_settled(DIGITS, degree + 1))?;
    let mut coefficients: Vec<_> = settled.series()[0].coefficients().iter().map(|c| c.to_f64()).collect();
    coefficients.truncate(coefficients.iter().rposition(|&c| c != 0.0).unwrap_or(0) + 1);
    Ok(coefficients)
}
