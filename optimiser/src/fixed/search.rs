//! The fastest code for one polynomial, over its layouts and their schemes.

use super::code::{Code, SLACK, rounded_up};
use super::coefficients::{Polynomial, layouts};
use super::generate::{Generator, horner};
use super::layout::Layout;
use super::piece::Piece;
use super::program::Program;
use super::proof::certify;
use super::{Machine, Request};
use crate::schemes::{Polynomials, Scheme};

/// Up to so many terms, every split of them is tried, after those into low and high ones.
const MOST_SPLIT_FREELY: u32 = 11;
/// The pairs of schemes that are looked at for one deadline, which takes about a tenth of a second.
const EFFORT: usize = 1_500_000;
/// The most searches for one polynomial.
const MOST_SEARCHES: usize = 6;

/// An error between the samples is a little larger than those at them.
const BETWEEN_SAMPLES: f64 = 1.001;

/// The code of a scheme, if it is faster than `latency` and no word can overflow.
fn code(layout: &Layout, scheme: &Scheme<Piece>, approximation: f64, request: &Request, latency: u32) -> Option<Code> {
    let program = Program::new(layout, scheme).ending_in(layout.result_fraction);
    let schedule = Some(request.machine.schedule(&program)).filter(|schedule| schedule.latency < latency)?;
    let (program, proof) = certify(&program, layout.arguments, budget(request, approximation))?;
    Some(Code { layout: layout.clone(), machine: request.machine, program, schedule, proof, approximation })
}

/// What is left for the evaluation, less what [`Code::evaluation_error`] adds.
fn budget(request: &Request, approximation: f64) -> f64 {
    (request.error - approximation) / (SLACK * 1.01)
}

/// Horner's scheme in each layout that can hold the polynomial, whatever its error.
pub fn plain_codes(request: &Request, polynomial: Polynomial) -> Vec<Code> {
    let scale = BETWEEN_SAMPLES * request.factor.map_or(1.0, |factor| factor.range().size());
    let plain = |(layout, error): (Layout, f64)| {
        code(&layout, &horner(layout.root()), rounded_up(scale * error, 3), request, u32::MAX)
    };
    layouts(request, polynomial).into_iter().filter_map(plain).collect()
}

/// The fastest code that is found in the layouts of those `plain` codes that meet the request.
pub fn fastest(request: &Request, mut plain: Vec<Code>) -> Option<Code> {
    plain.retain(|code| code.error() <= request.error);
    let least = |code: &Code| generator(code, request.machine, Polynomials::LowHigh, 0.0).least_latency();
    plain.sort_by_cached_key(|code| least(code).unwrap_or(u32::MAX));
    let mut best = plain.iter().min_by_key(|code| code.latency())?.clone();
    let is_short = |code: &&Code| code.layout.support.count_ones() <= MOST_SPLIT_FREELY;
    let low_high = plain.iter().map(|code| (code, Polynomials::LowHigh)).take(MOST_SEARCHES);
    for (start, rule) in low_high.chain(plain.iter().filter(is_short).map(|code| (code, Polynomials::AnySplit)).take(2))
    {
        improve(request, start, rule, &mut best);
    }
    Some(best)
}

fn generator(code: &Code, machine: Machine, rule: Polynomials, budget: f64) -> Generator<'_> {
    let width = match (code.layout.support.count_ones(), rule) {
        (..=12, Polynomials::LowHigh) => 12,
        (..=18, _) => 5,
        _ => 2,
    };
    Generator::new(&code.layout, machine, rule, budget, width)
}

/// No scheme for so many terms is faster, since each term but one takes a product and a sum.
fn crowded_latency(terms: u32, machine: Machine) -> u32 {
    (2 * (terms - 1)).div_ceil(machine.issue_width).max((terms - 1).div_ceil(machine.multipliers))
}

/// Tries ever later deadlines from the least latency on, and once one is met, earlier ones in between.
fn improve(request: &Request, start: &Code, rule: Polynomials, best: &mut Code) {
    let (machine, budget) = (request.machine, budget(request, start.approximation));
    let attempt = |generator: &mut Generator, deadline, best: &mut Code| {
        let before = best.latency();
        for candidate in generator.finishing(deadline, EFFORT).iter() {
            let found = code(&start.layout, &candidate.scheme, start.approximation, request, best.latency());
            found.into_iter().filter(|found| found.error() <= request.error).for_each(|found| *best = found);
        }
        best.latency() < before
    };
    let mut real = generator(start, machine, rule, budget);
    let Some(least) = real.least_latency() else { return };
    let mut untried = least.max(crowded_latency(start.layout.support.count_ones(), machine));
    let (mut stride, mut is_met) = (0, false);
    // On a narrow machine, a wide one's schemes with time to spare are a good start, and far quicker to find.
    if least < untried && untried < best.latency() {
        let mut wide = generator(start, Machine { issue_width: 64, multipliers: 64, ..machine }, rule, budget);
        (0..3).for_each(|steps| is_met |= attempt(&mut wide, least + steps * (machine.add + machine.multiply), best));
    }
    while untried < best.latency() {
        let last = best.latency() - 1;
        let deadline = if is_met { untried.midpoint(last) } else { (untried + stride / 2).min(last) };
        is_met |= attempt(&mut real, deadline, best);
        if best.latency() > deadline {
            (untried, stride) = (deadline + 1, 2 * stride + 1);
        }
    }
}

/// The least latency of any scheme in the layout of `code`, on unbounded parallelism.
pub fn least_latency(code: &Code) -> u32 {
    let is_short = code.layout.support.count_ones() <= MOST_SPLIT_FREELY;
    let rule = if is_short { Polynomials::AnySplit } else { Polynomials::LowHigh };
    generator(code, code.machine, rule, 0.0).least_latency().unwrap_or(code.latency())
}
