//! Tries values for a coefficient that the search has left open. It is free if two of them lead to solutions.

use super::{Kind, Search};
use crate::solvers::recurrence::messages::Open;
use crate::solvers::recurrence::singular::{self, CHECKED};
use crate::solvers::recurrence::{Failure, Regular, System};
use crate::{Error, ErrorKind, Ring};

const VALUES: [i64; 4] = [1, 0, 2, -1];

/// How many open values one trial fills in.
const MOST_FILLED: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Solved,
    /// The search got further, and nothing speaks against the value.
    Advanced,
    Failed,
}

/// Refuses a system that only lacks initial values to be regular. It is then regular for nearby values too.
pub(super) fn refuse_missing_value<R: Ring>(system: &System<R>) -> Result<(), Error> {
    let places = system.orders.iter().enumerate().flat_map(|(unknown, &top)| (0..top).map(move |k| (k, unknown)));
    let missing = Vec::from_iter(places.filter(|&(order, unknown)| system.value(unknown, order).is_none()));
    let has_higher = system.given.iter().zip(&system.orders).any(|(given, &top)| given.len() > top);
    let Some(&(order, unknown)) = missing.iter().min().filter(|_| !has_higher) else { return Ok(()) };
    let is_regular = |&value: &i64| {
        let mut filled = system.clone();
        missing.iter().for_each(|&(order, unknown)| filled.give(unknown, order, system.ring.integer(value)));
        filled.evaluate_origins().is_ok() && matches!(Regular::new(&mut filled), Ok(Some(_)))
    };
    match VALUES.into_iter().find(is_regular) {
        Some(value) => Err(system.open(Open { unknown, order, terms: 0 }, true, Some(value))),
        None => Ok(()),
    }
}

impl<'a> Search<'_, 'a> {
    /// Says what is known of the open coefficient, with a value for it that leads on.
    pub(super) fn explain<R: Ring>(mut self, system: &System<'a, R>, open: Open) -> Error {
        let (ring, mut solved, mut advanced) = (system.ring, Vec::new(), None);
        for value in VALUES.into_iter().filter(|_| system.can_give(open.order)) {
            if solved.len() == 2 || solved.iter().any(|&other| ring.integer(other) == ring.integer(value)) {
                continue;
            }
            let mut trial = Search { terms: open.order + CHECKED, ..self.share(2) };
            match trial.attempt(system, open, value) {
                Outcome::Solved => solved.push(value),
                Outcome::Advanced => advanced = advanced.or(Some(value)),
                Outcome::Failed => {}
            }
            self.budget -= self.budget / 2 - trial.budget;
        }
        system.open(open, solved.len() == 2, solved.first().copied().or(advanced))
    }

    /// Gives `value` to the open coefficient, and to each that is left open after it.
    fn attempt<R: Ring>(&mut self, system: &System<'a, R>, mut open: Open, value: i64) -> Outcome {
        let mut outcome = Outcome::Failed;
        while self.trial.len() < MOST_FILLED && system.can_give(open.order) {
            self.trial.push((open.unknown, open.order, value));
            let mut filled = system.clone();
            let found = match self.give_trial(&mut filled).and_then(|()| Regular::new(&mut filled)) {
                Ok(Some(regular)) => Ok((filled, Kind::Regular(regular))),
                Ok(None) => self.find(filled),
                Err(_) => break,
            };
            let exists = match found {
                Ok((system, Kind::Regular(regular))) => regular.solve(&system, 0, false).map(|_| true),
                Ok((system, Kind::Singular(prefix, Some(lag)))) => singular::exists(&system, &prefix, lag),
                Ok(_) => Ok(false),
                Err(Failure::Open(_, next)) if (next.order, next.unknown) > (open.order, open.unknown) => {
                    (open, outcome) = (next, Outcome::Advanced);
                    continue;
                }
                Err(Failure::Stuck(error))
                    if matches!(error.kind(), ErrorKind::InitialValues | ErrorKind::TooManyTerms) =>
                {
                    Ok(false)
                }
                Err(failure) => Err(failure.into()),
            };
            return exists.map_or(outcome, |exists| if exists { Outcome::Solved } else { Outcome::Advanced });
        }
        outcome
    }

    pub(super) fn give_trial<R: Ring>(&self, system: &mut System<R>) -> Result<(), Error> {
        for &(unknown, order, value) in &self.trial {
            system.give(unknown, order, system.ring.integer(value));
        }
        system.evaluate_origins()
    }
}
