//! The search when the base of a root, or a divisor within a function, vanishes at the expansion point.

use super::{Found, Kind, Search};
use crate::ring::{Inspect, Partial, Small, scalars};
use crate::solvers::recurrence::singular::CHECKED;
use crate::solvers::recurrence::{Failure, Goal, Startup, System};
use crate::{Error, ErrorKind, Ring};

/// Every series is this many times longer in the ramified variable, at most.
const MOST_RAMIFIED: u64 = 60;

/// The scale is raised to each power of the variable in the text.
const MOST_SCALED: u32 = 1 << 12;

impl<'a> Search<'_, 'a> {
    /// Solves with an unknown for each such root: first as a power series, then as one in a root of the variable.
    pub(super) fn name_roots<R: Ring>(&mut self, mut system: System<'a, R>) -> Found<'a, R> {
        system.name_radicals().map_err(Failure::Stuck)?;
        let (ring, stride) = (system.ring, system.ramification());
        let mut exact = self.exact().filter(|exact| exact.rewriting.radicals.len() == system.rewriting.radicals.len());
        // The order of an unknown base is open, so a solution with unramified roots may not be the only one.
        if system.rewriting.radicals.iter().all(|radical| !radical.is_unknown) {
            match self.with_signs(system.clone(), exact.as_ref(), "right") {
                Err(Failure::Contradiction(_)) if stride > 1 => {}
                found => return found,
            }
        }
        if stride > MOST_RAMIFIED {
            let message = format!("the roots that vanish at {} have too high a degree", system.place());
            let help = format!("keep their common degree within {MOST_RAMIFIED}, or expand about another point");
            return Err(Failure::Stuck(Error::new(ErrorKind::Limit, message).with_help(help)));
        }
        let scale = exact
            .as_ref()
            .and_then(|exact| self.scale(exact))
            .and_then(|scale| Some((scale, scale.image(ring).filter(|image| ring.inverse(image).is_some())?)));
        let (scale, image) = scale.unwrap_or_else(|| (Small.one(), ring.one()));
        system.ramify(stride as usize, image).map_err(Failure::Stuck)?;
        exact = exact.and_then(|mut exact| exact.ramify(stride as usize, scale).ok().map(|()| exact));
        let is_positive = Small.root(&Small.mul(&scale, &scale), 2) == Some(scale);
        let found = self.with_signs(system.clone(), exact.as_ref(), if is_positive { "right" } else { "left" });
        found.map_err(|failure| match failure {
            Failure::Stuck(error) => Failure::Stuck(system.in_users_terms(error)),
            Failure::Contradiction(error) => Failure::Contradiction(system.in_users_terms(error)),
            failure => failure,
        })
    }

    /// The system over the small rationals, with its roots named.
    fn exact(&self) -> Option<System<'a, Small>> {
        let mut exact = System::exact(self.problem).ok()?;
        self.give_trial(&mut exact).ok()?;
        exact.name_radicals().ok().map(|()| exact)
    }

    /// What `read` finds once the start-up over the small rationals has gone as far as it can.
    fn rehearse<T>(&mut self, exact: &System<Small>, read: impl FnOnce(&Startup<Small>) -> T) -> Option<T> {
        let mut cleared = exact.clone();
        cleared.clear_denominators().ok()?;
        cleared.remove_powers().ok()?;
        let mut startup = Startup::new(&cleared, self.budget / 2);
        // However it ends, what it has found on the way stands.
        let _ = startup.run(Goal::Linear(cleared.ramified_len(self.terms.max(CHECKED))));
        self.budget -= (self.budget / 2 - startup.budget) / 2;
        Some(read(&startup))
    }

    /// A scale that gives a rational root to the first base that lacks one, as 1/2 does in `cos(sqrt(2*x))`.
    fn scale(&mut self, exact: &System<Small>) -> Option<Partial> {
        let scale = self.rehearse(exact, |startup| {
            exact.rewriting.radicals.iter().find_map(|radical| {
                let (order, lead) = startup.leading_term(radical.base)?;
                let exponent = (1..radical.degree).find(|exponent| exponent * order as u64 % radical.degree == 1)?;
                let has_root = Small.root(&lead, radical.degree).is_some_and(Partial::is_known);
                Small.inverse(&scalars::power(&Small, &lead, exponent)).filter(|_| !has_root)
            })
        });
        scale?.filter(|_| exact.program.terms.iter().all(|term| term.2 <= MOST_SCALED))
    }

    /// Solves with the roots that are positive on this `side` of the point, which modulo a prime `exact` tells.
    fn with_signs<R: Ring>(
        &mut self,
        mut system: System<'a, R>,
        exact: Option<&System<Small>>,
        side: &str,
    ) -> Found<'a, R> {
        let ring = system.ring;
        if let Some(exact) = exact.filter(|_| ring.characteristic().is_some()) {
            let leads = self.rehearse(exact, |startup| startup.leads.clone()).into_iter().flatten();
            system.rewriting.leads = leads.filter_map(|(unknown, lead)| Some((unknown, lead.image(ring)?))).collect();
        }
        let (system, kind) = self.begin(system)?;
        if let (Some(progress), Kind::Singular(prefix, _), []) = (system.progress, &kind, &self.trial[..]) {
            let even = system.rewriting.radicals.iter().filter(|radical| radical.degree.is_multiple_of(2));
            let mut orders = even.map(|radical| prefix[radical.unknown].iter().position(|c| !ring.is_zero(c)));
            if orders.any(|order| order != Some(0)) {
                progress.remark(format!(
                    "a root whose base vanishes at {} has the sign that is not negative just to the {side} of that point",
                    system.place()
                ));
            }
        }
        Ok((system, kind))
    }
}
