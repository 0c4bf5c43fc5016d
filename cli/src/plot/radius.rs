//! The radius of convergence, as far as finitely many terms show it.

use std::f64::consts::LN_10;
use std::fmt;

use super::fit::{Fit, Model, Weight};
use super::labels;
use super::terms::{Term, Terms};

/// One more than the weights of the largest model, which any fewer terms would fit exactly.
const FEWEST: usize = 5;
/// Fewer non-zero terms leave no room to compare fits, so the verdict comes with a warning.
const ENOUGH: usize = 12;
/// The most points of an envelope. With few, each is the highest of many terms, and so near a crest.
const MOST_CRESTS: usize = 12;
/// A weight counts if it is this many standard errors from zero.
const SIGNIFICANT: f64 = 4.0;
/// A larger relative error leaves not even one digit.
const LARGEST_ERROR: f64 = 0.2;

#[derive(Clone, Copy)]
pub enum Radius {
    /// With the logarithm of the radius, and its likely relative error.
    Finite {
        log: f64,
        error: f64,
    },
    Infinite,
    Zero,
    /// The terms stop after this degree.
    Polynomial(usize),
    AllZero,
    TooFewTerms,
    Irregular,
}

pub struct Estimate {
    pub radius: Radius,
    /// What the radius was read from.
    pub fit: Option<Fit>,
}

impl Estimate {
    /// The estimate as a sentence.
    pub fn verdict(&self, terms: &Terms) -> String {
        match terms.nonzero.len() {
            count @ ..ENOUGH if self.fit.is_some() => format!("{}, going by only {count} non-zero terms", self.radius),
            _ if terms.underflowed && self.fit.is_none() => {
                "floats underflow too soon to estimate the radius of convergence: leave out --float".into()
            }
            _ => self.radius.to_string(),
        }
    }
}

pub fn estimate(terms: &Terms) -> Estimate {
    let radius = match (polynomial_degree(terms), terms.nonzero.len()) {
        (Some(degree), _) => Radius::Polynomial(degree),
        (None, 0) if terms.len >= FEWEST => Radius::AllZero,
        (None, ..FEWEST) => Radius::TooFewTerms,
        (None, _) => return from_growth(&terms.nonzero),
    };
    Estimate { radius, fit: None }
}

/// The final zeros must be more than a sparse series would have, even one whose gaps double.
fn polynomial_degree(terms: &Terms) -> Option<usize> {
    let last = terms.nonzero.last()?.degree;
    let gaps = terms.nonzero.windows(2).map(|pair| pair[1].degree - pair[0].degree);
    let widest = gaps.max().unwrap_or(last);
    (!terms.underflowed && terms.len - last > FEWEST.max(2 * widest)).then_some(last)
}

/// The scatter about a fit does not show the error of its model, so each is compared with fits to other terms.
fn from_growth(terms: &[Term]) -> Estimate {
    // In eighths of the terms. The first ones are left out, since they show the farther singularities as well.
    let part = |from: usize, to: usize| {
        let end = (terms.len() * to / 8).max(FEWEST);
        &terms[(terms.len() * from / 8).min(end - FEWEST)..end]
    };
    let (main, early, late) = (part(2, 8), part(1, 5), part(4, 8));
    let irregular = Estimate { radius: Radius::Irregular, fit: None };

    let factorial = envelope(Model::Factorial, main);
    let beta = factorial.beta();
    // The factor exp(c √k) of an essential singularity passes for a β of c / (4 √k), at a finite radius.
    if is_significant(beta) && beta.value.abs() > 0.02 + 0.6 / (factorial.degrees[1] as f64).sqrt() {
        let is_steady = (0.4..2.5).contains(&(envelope(Model::Factorial, early).beta().value / beta.value));
        let radius = if beta.value < 0.0 { Radius::Infinite } else { Radius::Zero };
        return if is_steady { Estimate { radius, fit: Some(factorial) } } else { irregular };
    }

    let algebraic = envelope(Model::Algebraic, main);
    let rival = algebraic.log_radius().value;
    let needs_alpha = is_significant(algebraic.alpha()) && algebraic.alpha().value.abs() > 0.01;
    let fit = if needs_alpha { algebraic } else { envelope(Model::Geometric, main) };
    let Weight { value: log, error } = fit.log_radius();
    let rivals = [early, late].into_iter().map(|terms| envelope(fit.model, terms).log_radius().value).chain([rival]);
    let error = 2.0 * LN_10 * rivals.map(|rival| (rival - log).abs()).fold(error, f64::max);
    if error < LARGEST_ERROR { Estimate { radius: Radius::Finite { log, error }, fit: Some(fit) } } else { irregular }
}

fn is_significant(weight: Weight) -> bool {
    weight.value.abs() > SIGNIFICANT * weight.error
}

/// The fit to the crests of the terms. Conjugate singularities put a factor `cos(k θ + φ)` into them,
/// whose troughs say nothing of the radius. Crests are heights above the trend, so the two are found in turn.
fn envelope(model: Model, terms: &[Term]) -> Fit {
    let count = (terms.len() / 3).clamp(FEWEST + 1, MOST_CRESTS).min(terms.len());
    let block = |place: usize| &terms[place * terms.len() / count..(place + 1) * terms.len() / count];
    (0..4).fold(Fit::new(model, terms), |trend, _| {
        let height = |term: &&Term| term.log - trend.at(term.degree as f64);
        let crests = (0..count).filter_map(|place| block(place).iter().max_by(|a, b| height(a).total_cmp(&height(b))));
        Fit::new(model, &Vec::from_iter(crests.copied()))
    })
}

impl fmt::Display for Radius {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Finite { log, error } => {
                // Only the last digit is in doubt.
                let digits = (1.0 - error.log10()).clamp(2.0, 6.0) as usize;
                write!(f, "the radius of convergence is about {}", labels::power_of_ten(log, digits))
            }
            Self::Infinite => f.write_str("the radius of convergence looks infinite"),
            Self::Zero => f.write_str("the radius of convergence looks like 0"),
            Self::Polynomial(degree) => {
                write!(
                    f,
                    "the terms stop at degree {degree}, as in a polynomial: the radius of convergence looks infinite"
                )
            }
            Self::AllZero => f.write_str("every term is zero: the radius of convergence looks infinite"),
            Self::TooFewTerms => {
                write!(f, "too few terms to estimate the radius of convergence: raise -n until {FEWEST} are not zero")
            }
            Self::Irregular => {
                f.write_str("the terms are too irregular to estimate the radius of convergence: raise -n")
            }
        }
    }
}
