//! The rest of the solution that a search has begun, in the user's variable.

use crate::solvers::recurrence::{System, singular};
use crate::{Error, Ring};

impl<R: Ring> System<'_, R> {
    /// The first `terms` coefficients of the user's unknowns. With no `lag`, the `prefix` has them all.
    pub fn singular_solution(
        &self,
        prefix: &[Vec<R::Element>],
        lag: Option<usize>,
        terms: usize,
        tile: bool,
    ) -> Result<Vec<Vec<R::Element>>, Error> {
        let Some(lag) = lag else { return Ok(self.unramified(prefix.to_vec(), terms)) };
        let (rewriting, is_zero) =
            (&self.rewriting, |series: &[R::Element]| series.iter().all(|c| self.ring.is_zero(c)));
        // The start-up has chosen the sign of every other root.
        let zeros = rewriting.radicals.iter().map(|radical| radical.unknown);
        let zeros = Vec::from_iter(zeros.filter(|&unknown| is_zero(&prefix[unknown])));
        // In a system, the terms of one unknown rest on later terms of another.
        let is_checked = prefix.len() > 1 && !(rewriting.multiples.is_empty() && zeros.is_empty());
        let margin = if is_checked { lag + self.top_order() } else { 0 };
        let len = self.ramified_len(terms) + margin;
        let solution = singular::solve(self, prefix, lag, len, tile).map_err(|error| self.in_users_terms(error))?;
        let mut sound = len;
        for unknown in zeros {
            sound = sound.min(solution[unknown].iter().take_while(|c| self.ring.is_zero(c)).count());
        }
        for multiple in &rewriting.multiples {
            sound = sound.min(multiple.confirmed(self, &solution, tile)?);
        }
        if sound < len {
            return Err(self.unconfirmed(sound.saturating_sub(margin).div_ceil(rewriting.stride)));
        }
        Ok(self.unramified(solution, terms))
    }
}
