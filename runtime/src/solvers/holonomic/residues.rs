//! A recurrence modulo a word prime. Its factors are evaluated and divided a block at a time, in vectors.

use super::{Prefix, Recurrence, report};
use crate::kernels::Modulus;
use crate::product::{Buffer, Footprint, Scaled};
use crate::progress::Progress;
use crate::ring::polynomials::shifted;
use crate::ring::{Bulk, Family, same};
use crate::solvers::recurrence::System;
use crate::{Error, Ring, Zp};

/// Below this many terms, deriving a recurrence costs more than it saves.
const SHORT: usize = 768;

/// The derivation takes a few derivatives, and each loses an order of a series that ends at `x^p`.
const MARGIN: u64 = 1024;

/// The terms in a block, whose tables stay in the first two caches.
const BLOCK: usize = 1024;

type Solution<E> = Option<Result<Vec<Vec<E>>, Error>>;
type Solver<R> = fn(&System<R>, usize, &Prefix<<R as Ring>::Element>) -> Solution<<R as Ring>::Element>;

/// The first `terms` terms modulo a word prime, if a recurrence is the way to them.
pub(crate) fn solve<R: Ring>(system: &System<R>, terms: usize, prefix: &Prefix<R::Element>) -> Solution<R::Element> {
    if const { !matches!(R::FAMILY, Family::Zp) } || terms < SHORT {
        return None;
    }
    same::<Solver<Zp>, Solver<R>>(modulo_word)(system, terms, prefix)
}

fn modulo_word(system: &System<Zp>, terms: usize, prefix: &Prefix<u64>) -> Solution<u64> {
    let ring = system.ring;
    let recurrence = (ring.modulus() > terms as u64 + MARGIN).then(|| Recurrence::of(system, terms / 4000))??;
    if let Err(error) = system.make_room(terms, || Footprint::series(1, terms)) {
        return Some(Err(error));
    }
    recurrence.solve(terms, prefix, &|recurrence, start| recurrence.residues(ring, &start, terms, system.progress))
}

impl Recurrence<u64> {
    /// `start` continued to `terms` terms, or the index at which the first factor vanishes.
    pub fn residues(
        &self,
        ring: &Zp,
        start: &[u64],
        terms: usize,
        progress: Option<&Progress>,
    ) -> Result<Vec<u64>, usize> {
        let lags: Vec<_> = self.lags().map(|(lag, _)| lag).collect();
        let degree = self.factors.iter().map(Vec::len).fold(1, usize::max) - 1;
        let mut tables = Buffer::new(ring, (degree + lags.len() + 3) * BLOCK);
        let (powers, rest) = tables.split_at_mut((degree + 1) * BLOCK);
        let (divisors, rest) = rest.split_at_mut(BLOCK);
        let (scratch, weights) = rest.split_at_mut(BLOCK);
        powers[..BLOCK].fill(1);
        for exponent in 1..=degree {
            let (lower, power) = powers[(exponent - 1) * BLOCK..].split_at_mut(BLOCK);
            ring.scale_by_index(&mut power[..BLOCK], lower, 0);
        }
        let evaluate = |out: &mut [u64], factor: &[u64], from: usize| {
            let terms = shifted(ring, factor.to_vec(), &(from as u64)).into_iter().zip(powers.chunks(BLOCK));
            ring.combine(out, false, &Vec::from_iter(terms.map(|(c, power)| Scaled::new(c, 0, power))));
        };
        let opposite: Vec<_> = self.factors[0].iter().map(|c| ring.neg(c)).collect();
        let mut series = Buffer::new(ring, terms).into_vec();
        series[..start.len()].copy_from_slice(start);
        for from in (start.len()..terms).step_by(BLOCK) {
            let len = BLOCK.min(terms - from);
            evaluate(&mut divisors[..len], &opposite, from);
            if invert_all(ring, &mut divisors[..len], scratch).is_none() {
                return Err(from + divisors.iter().position(|&divisor| divisor == 0).unwrap_or(0));
            }
            for ((_, factor), weights) in self.lags().zip(weights.chunks_mut(BLOCK)) {
                evaluate(&mut weights[..len], factor, from);
                ring.scale(&mut weights[..len], divisors);
            }
            unroll(ring.arithmetic(), &mut series[..from + len], from, &lags, weights);
            report(progress, from + len);
        }
        Ok(series)
    }
}

/// Inverts all the values with one inversion and three products each, or leaves them if one is zero.
fn invert_all(ring: &Zp, values: &mut [u64], scratch: &mut [u64]) -> Option<()> {
    if values.len() % 2 == 1 {
        let (last, rest) = values.split_last_mut()?;
        let inverse = ring.inverse(last)?;
        return invert_all(ring, rest, scratch).map(|()| *last = inverse);
    } else if values.is_empty() {
        return Some(());
    }
    let (low, high) = values.split_at_mut(values.len() / 2);
    let (products, scratch) = scratch.split_at_mut(low.len());
    products.copy_from_slice(low);
    ring.scale(products, high);
    invert_all(ring, products, scratch)?;
    low.swap_with_slice(high);
    ring.scale(low, products);
    ring.scale(high, products);
    Some(())
}

/// Fills `series` from `from` on. The usual recurrences keep their last terms in registers.
fn unroll(modulus: Modulus, series: &mut [u64], from: usize, lags: &[usize], weights: &[u64]) {
    let (known, new) = series.split_at_mut(from);
    match *lags {
        [1] => {
            let mut last = known[from - 1];
            for (out, &weight) in new.iter_mut().zip(weights) {
                last = modulus.mul(weight, last);
                *out = last;
            }
        }
        [1, 2] => {
            let mut last = [known[from - 1], known[from - 2]];
            for ((out, &first), &second) in new.iter_mut().zip(weights).zip(&weights[BLOCK..]) {
                *out = modulus.sum_of_products([(second, last[1]), (first, last[0])].into_iter());
                last = [*out, last[0]];
            }
        }
        _ => {
            for n in from..series.len() {
                let pairs =
                    lags.iter().enumerate().rev().map(|(row, lag)| (weights[row * BLOCK + n - from], series[n - lag]));
                series[n] = modulus.sum_of_products(pairs);
            }
        }
    }
}
