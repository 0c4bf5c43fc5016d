//! Partial sums near the expansion point, and the window that shows them.

use std::ops::Range;

use super::radius::Radius;
use super::terms::Term;

/// Points on each side of the expansion point.
const SAMPLES: i32 = 240;
/// The most sums that are drawn.
pub const MOST_SUMS: usize = 5;
/// Without a finite radius, the window is where this many terms matter.
const TELLING_TERMS: usize = 8;
/// Half the width of the window, in radii.
const REACH: f64 = 1.3;
/// The logarithm of a value that is far outside any window, and still safe to calculate with.
const FAR: f64 = 100.0;

pub struct Sum {
    /// That of its last term.
    pub degree: usize,
    /// A value is NaN where cancellation left no digit of it.
    pub points: Vec<(f64, f64)>,
}

pub struct Sums {
    /// In rising degree, and the last has every term.
    pub sums: Vec<Sum>,
    pub x: Range<f64>,
    pub y: Range<f64>,
    /// The logarithms of the units of the two axes.
    pub units: [f64; 2],
    /// Whether the constant term is left out, because it dwarfs the rest.
    pub without_constant: bool,
}

impl Sums {
    pub fn new(terms: &[Term], radius: Radius) -> Self {
        let log_reach =
            REACH.log10() + if let Radius::Finite { log, .. } = radius { log } else { natural_scale(terms) };
        let without_constant = matches!(terms, [constant, rest @ ..] if constant.degree == 0
            && !rest.is_empty()
            && rest.iter().take(TELLING_TERMS).all(|term| term.log_at(log_reach) < constant.log - 3.0));
        let terms = &terms[usize::from(without_constant)..];
        let log_size = terms.iter().take(2).map(|term| term.log_at(log_reach)).reduce(f64::max).unwrap_or(0.0);
        let units = [log_reach, log_size].map(|log| if log.abs() < 4.0 { 0.0 } else { log.floor() });
        let reach = 10f64.powf(log_reach - units[0]);

        let counts = counts(terms.len(), radius);
        let degree = |count: usize| terms[..count].last().map_or(0, |term| term.degree);
        let mut sums = Vec::from_iter(counts.iter().map(|&count| Sum { degree: degree(count), points: Vec::new() }));
        for x in (-SAMPLES..=SAMPLES).map(|step| reach * f64::from(step) / f64::from(SAMPLES)) {
            for (sum, &count) in sums.iter_mut().zip(&counts) {
                let (value, log_scale) = evaluate(&terms[..count], x < 0.0, x.abs().log10() + units[0]);
                let is_noise = value.abs() < 1e-11 && log_scale > log_size + 6.0;
                let y = if is_noise { f64::NAN } else { value * 10f64.powf((log_scale - units[1]).min(FAR)) };
                sum.points.push((x, y));
            }
        }

        // The height suits the best sum where it can be trusted. If the series diverges, that is the shortest.
        let (best, trusted) = match radius {
            Radius::Finite { .. } => (sums.last(), 0.9 * reach / REACH),
            Radius::Zero | Radius::Irregular => (sums.first(), reach),
            _ => (sums.last(), reach / REACH),
        };
        let values = best.into_iter().flat_map(|sum| &sum.points).filter(|(x, _)| x.abs() <= trusted);
        let y = range(values.map(|&(_, y)| y), 0.45);
        Self { sums, x: -reach..reach, y, units, without_constant }
    }
}

/// The range of the values, with a share of it added at both ends, and wide enough for ticks.
pub fn range(values: impl Iterator<Item = f64> + Clone, margin: f64) -> Range<f64> {
    let values = values.filter(|value| value.is_finite());
    let [low, high] = [f64::min, f64::max].map(|extreme| values.clone().reduce(extreme).unwrap_or(0.0));
    let size = low.abs().max(high.abs());
    let margin = match high - low {
        _ if size < 1e-100 => 1.0,
        0.0 => size / 2.0,
        span => margin * span.max(1e-5 * size),
    };
    low - margin..high + margin
}

/// The logarithm of the distance at which a later term catches up with the first two.
fn natural_scale(terms: &[Term]) -> f64 {
    // The last terms are kept in reserve, so that the whole sum is still accurate there.
    let telling = (2 * terms.len() / 3).clamp(3, TELLING_TERMS).min(terms.len());
    let Some((later, earlier)) = terms[..telling].split_last() else { return 0.0 };
    let meeting = |term: &Term| (term.log - later.log) / (later.degree - term.degree) as f64;
    earlier.iter().take(2).map(meeting).reduce(f64::max).unwrap_or(0.0)
}

/// How many non-zero terms each sum has: in geometric progression, among those that the window tells apart.
fn counts(all: usize, radius: Radius) -> Vec<usize> {
    if all <= MOST_SUMS {
        return (all.min(1)..=all).collect();
    }
    let top = all.min(if matches!(radius, Radius::Finite { .. }) { 100 } else { 2 * TELLING_TERMS }) as f64;
    let count = |place: usize| (2.0 * (top / 2.0).powf(place as f64 / (MOST_SUMS - 1) as f64)).round() as usize;
    let mut counts = Vec::from_iter((0..MOST_SUMS - 1).map(count).chain([all]));
    counts.dedup();
    counts
}

/// The sum in units of its largest term, and the logarithm of that unit.
fn evaluate(terms: &[Term], negative: bool, log_x: f64) -> (f64, f64) {
    let (mut sum, mut log_scale) = (0.0, f64::MIN);
    for term in terms {
        let log = term.log_at(log_x);
        let sign = if term.negative == (negative && term.degree % 2 == 1) { 1.0 } else { -1.0 };
        if log > log_scale {
            (sum, log_scale) = (sum * 10f64.powf(log_scale - log) + sign, log);
        } else if log > log_scale - 20.0 {
            sum += sign * 10f64.powf(log - log_scale);
        }
    }
    (sum, log_scale)
}
