//! Newton's polygon: the lower hull of the orders of some coefficients.

use odeseries_generating::laurent::Arithmetic;
use odeseries_plan::gcd;

use super::{Attempt, Halt, Series};
use crate::symbolic::{Exact, Symbolic};

/// One side.
pub struct Edge {
    pub from: usize,
    pub to: usize,
    /// The order rises by `rise/run` with each coefficient. This is in lowest terms.
    pub rise: i64,
    pub run: i64,
}

/// The sides to the right of `from`. A coefficient with no known term counts as if it began at its end.
pub fn edges(coefficients: &[Series], mut from: usize) -> Vec<Edge> {
    let mut edges = Vec::new();
    let slope =
        |from: usize, to: usize| (i128::from(coefficients[to].start - coefficients[from].start), (to - from) as i128);
    loop {
        let further = (from + 1..coefficients.len()).rev().filter(|&to| !coefficients[to].is_zero());
        let Some(to) =
            further.min_by(|&a, &b| (slope(from, a).0 * slope(from, b).1).cmp(&(slope(from, b).0 * slope(from, a).1)))
        else {
            return edges;
        };
        let (rise, run) = slope(from, to);
        let common = gcd(rise.unsigned_abs(), run as u128) as i128;
        edges.push(Edge { from, to, rise: (rise / common) as i64, run: (run / common) as i64 });
        from = to;
    }
}

impl Edge {
    /// The coefficients that lie on it, once all are in the `run`-th root of their variable.
    pub fn polynomial(&self, on: &Arithmetic<Symbolic>, coefficients: &[Series]) -> Attempt<Vec<Exact>> {
        let orders = (0..).map(|place| coefficients[self.from].start + place * self.rise);
        let on_edge = coefficients[self.from..=self.to].iter().zip(orders);
        on_edge
            .map(
                |(series, order)| {
                    if order < series.end { Ok(on.coefficient(series, order)) } else { Err(Halt::Imprecise) }
                },
            )
            .collect()
    }
}
