//! The terms of `s^ρ Σ c[n][j] s^n log(s)^j / j!`. On each `c[n]`, `θ` is `ρ + n` plus a shift of `j`.

use std::collections::BTreeMap;

use odeseries_runtime::internals::polynomials::{shifted, trimmed};
use odeseries_runtime::internals::{Bulk, Inspect, refusals, scalars};
use odeseries_runtime::{Error, Ring};

use crate::local::{Attempt, Block, Series};
use crate::symbolic::{Exact, Image, Symbolic};

/// `Σ lags[k](n - k + shift) c[n - k] = source[n]`.
#[derive(Clone)]
pub struct Recurrence {
    /// The polynomials that are not zero.
    lags: BTreeMap<usize, Vec<Exact>>,
    /// Each index at which the first polynomial vanishes, and how often.
    resonances: BTreeMap<usize, usize>,
    /// The power of the logarithm with which a homogeneous solution begins.
    power: Option<usize>,
    source: BTreeMap<usize, Vec<Exact>>,
}

/// The first `count` Taylor coefficients of `f` at `point`.
fn jet<R: Ring>(ring: &R, f: &[R::Element], point: usize, count: usize) -> Vec<R::Element> {
    let point = ring.integer(point as i64);
    if count == 1 {
        return vec![f.iter().rev().fold(ring.zero(), |value, c| ring.add(&ring.mul(&value, &point), c))];
    }
    let mut jet = shifted(ring, f.to_vec(), &point);
    jet.resize(count, ring.zero());
    jet
}

/// The terms of several series by their order above `order`, each at the place of its series.
fn by_order(ring: &Symbolic, all: &[Series], order: i64, terms: usize) -> BTreeMap<usize, Vec<Exact>> {
    let mut rows = BTreeMap::new();
    for (place, series) in all.iter().enumerate() {
        let lags = (0..).map(|k| (series.start - order + k * series.step) as usize);
        for (c, lag) in series.terms.iter().zip(lags).filter(|&(c, lag)| lag < terms && !ring.is_zero(c)) {
            rows.entry(lag).or_insert_with(|| vec![ring.zero(); all.len()])[place] = c.clone();
        }
    }
    rows
}

impl Recurrence {
    /// For the operator with these `coefficients` of the powers of `θ`, whose lowest is of this `order`.
    pub fn new(ring: &Symbolic, coefficients: &[Series], order: i64, exponent: &Exact, terms: usize) -> Attempt<Self> {
        let lags = by_order(ring, coefficients, order, terms).into_iter();
        let lags: BTreeMap<_, _> = lags.map(|(lag, f)| (lag, shifted(ring, trimmed(ring, f), exponent))).collect();
        let indicial = &lags[&0];
        let multiplicity = |n| jet(ring, indicial, n, indicial.len()).iter().take_while(|c| ring.is_zero(c)).count();
        let resonances = ring.natural_roots(indicial)?.into_iter().map(|n| (n, multiplicity(n))).collect();
        Ok(Recurrence { resonances, lags, power: None, source: BTreeMap::new() })
    }

    /// That of the solution which begins with this power of the logarithm.
    pub fn homogeneous(&self, ring: &Symbolic, power: usize) -> Self {
        // The multiplicity of the exponent is an assumption.
        ring.inverse(&self.lags[&0][self.resonances[&0]]);
        Recurrence { power: Some(power), ..self.clone() }
    }

    /// That of a solution for this right side.
    pub fn driven(self, ring: &Symbolic, source: &Block, ramification: i64, terms: usize) -> Self {
        let mut source = by_order(ring, &source.logs, source.order(), terms);
        for (power, c) in source.values_mut().flat_map(|row| row.iter_mut().enumerate()) {
            *c = ring.mul(c, &weight(ring, power, ramification));
        }
        Recurrence { source, ..self }
    }

    /// For each power of `log(t)`, its first `terms` coefficients.
    pub fn solve<R: Ring>(
        &self,
        image: &Image<R>,
        ramification: i64,
        terms: usize,
    ) -> Result<Vec<Vec<R::Element>>, Error> {
        let ring = &image.ring;
        let lags = self.lags.iter().map(|(&lag, f)| Ok((lag, image.all(f)?))).collect::<Result<Vec<_>, Error>>()?;
        let mut logs = vec![vec![ring.zero(); terms]; self.power.unwrap_or(0) + 1];
        self.power.into_iter().for_each(|power| logs[power][0] = weight(ring, power, ramification));
        for n in usize::from(self.power.is_some())..terms {
            let mut rest = self.source.get(&n).map_or(Ok(Vec::new()), |source| image.all(source))?;
            rest.resize(rest.len().max(logs.len()), ring.zero());
            let earlier = lags[1..]
                .iter()
                .take_while(|(lag, _)| *lag <= n)
                .map(|(lag, f)| (n - lag, jet(ring, f, n - lag, logs.len())));
            let earlier: Vec<_> = earlier.collect();
            for (power, rest) in rest.iter_mut().enumerate().take(logs.len()) {
                let pairs = earlier
                    .iter()
                    .flat_map(|(index, jet)| jet.iter().zip(logs[power..].iter().map(move |row| &row[*index])));
                *rest = ring.sub(rest, &ring.sum_of_products(Vec::from_iter(pairs).into_iter()));
            }
            let (mut rest, multiplicity) = (trimmed(ring, rest), self.resonances.get(&n).copied().unwrap_or(0));
            // Modulo a prime, 0 over 0 may stand for any number.
            if rest.is_empty()
                && (ring.characteristic().is_none()
                    || multiplicity > 0
                    || !ring.is_zero(&jet(ring, &lags[0].1, n, 1)[0]))
            {
                continue;
            }
            let unit = jet(ring, &lags[0].1, n, multiplicity + rest.len().max(1)).split_off(multiplicity);
            let inverse =
                ring.inverse(&unit[0]).ok_or_else(|| refusals::vanishes(ring, &format!("the divisor of term {n}")))?;
            logs.resize_with(logs.len().max(multiplicity + rest.len()), || vec![ring.zero(); terms]);
            for power in (0..rest.len()).rev() {
                let higher = ring.sum_of_products(unit[1..].iter().zip(&rest[power + 1..]));
                rest[power] = ring.mul(&ring.sub(&rest[power], &higher), &inverse);
                logs[multiplicity + power][n] = rest[power].clone();
            }
        }
        for (power, row) in logs.iter_mut().enumerate().skip(1) {
            let inverse = ring
                .inverse(&weight(ring, power, ramification))
                .ok_or_else(|| refusals::vanishes(ring, &format!("{power}!")))?;
            row.iter_mut().for_each(|c| *c = ring.mul(c, &inverse));
        }
        Ok(logs)
    }
}

/// `log(t)^power` over `log(s)^power / power!`.
fn weight<R: Ring>(ring: &R, power: usize, ramification: i64) -> R::Element {
    ring.mul(&scalars::falling(ring, power, power), &scalars::power(ring, &ring.integer(ramification), power as u64))
}
