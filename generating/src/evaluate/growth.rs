//! When an infinite sum or product has converged, or will not.

use crate::laurent::EXACT;

/// So many terms in a row must be beyond the goal, and not falling back.
const RUN: usize = 3;

/// So many terms in a row that reach no new order are a divergence. So many that are zero are an end.
pub const PATIENCE: usize = 32;

/// What the latest terms suggest. It holds if the exponents in them have passed their last turning point.
pub enum Trend {
    Open,
    Converged,
    Stalled,
}

/// The orders of the terms so far.
#[derive(Default)]
pub struct Growth {
    highest: Option<i64>,
    /// Terms since the highest order.
    pub stalled: usize,
    /// The order at which the terms passed the goal, and how many have stayed past it.
    beyond: Option<(i64, usize)>,
    zeros: usize,
}

impl Growth {
    /// Takes the order of the next term, where all from the order `goal` on is neglected.
    pub fn observe(&mut self, order: i64, goal: i64) -> Trend {
        if order >= EXACT {
            self.zeros += 1;
            return if self.zeros >= PATIENCE { Trend::Converged } else { Trend::Open };
        }
        self.zeros = 0;
        self.beyond = match self.beyond {
            _ if order < goal => None,
            Some((first, count)) if order >= first => Some((first, count + 1)),
            _ => Some((order, 1)),
        };
        self.stalled = if Some(order) > self.highest { 0 } else { self.stalled + 1 };
        self.highest = self.highest.max(Some(order));
        match self.beyond {
            Some((_, RUN..)) => Trend::Converged,
            _ if self.stalled >= PATIENCE => Trend::Stalled,
            _ => Trend::Open,
        }
    }
}

/// Whether a polynomial of degree 4 or less with these consecutive values is monotone from the first on.
///
/// It is if its forward differences have one sign. The values of any other function pass.
pub fn is_monotone(mut values: [i128; 6]) -> bool {
    for order in 1..values.len() {
        (order..values.len()).rev().for_each(|place| values[place] -= values[place - 1]);
    }
    let [_, differences @ .., fifth] = values;
    fifth != 0 || differences.iter().all(|&d| d >= 0) || differences.iter().all(|&d| d <= 0)
}
