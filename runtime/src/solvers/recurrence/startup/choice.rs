//! Constraints of a higher degree in one coefficient: their roots, and the signs of radicals.

use super::{Goal, Polynomial, Startup, Symbol};
use crate::ring::{Inspect, Roots, refusals, scalars};
use crate::solvers::recurrence::Failure;
use crate::solvers::recurrence::singular::CHECKED;
use crate::{Error, ErrorKind, Ring};

/// A root that no later order has refuted, and the coefficients of each unknown that follow from it.
struct Branch<E> {
    root: E,
    coefficients: Vec<Vec<E>>,
    /// Whether it was followed with no obstacle.
    is_clear: bool,
}

impl<R: Ring> Startup<'_, R> {
    /// Solves a constraint in one coefficient. Several roots are a choice, unless later orders refute all but one.
    pub(super) fn choose_root(&mut self) -> Result<bool, Failure> {
        let (system, ring) = (self.system, self.system.ring);
        let is_coefficient = |(index, symbol, polynomial)| match self.symbols[symbol] {
            Symbol::Coefficient(unknown, degree) => Some((index, symbol, unknown, degree, polynomial)),
            _ => None,
        };
        let Some((index, symbol, unknown, degree, polynomial)) = self.univariate().find_map(is_coefficient) else {
            return Ok(false);
        };
        let Roots { found, incomplete } = self.roots(unknown, degree, &polynomial)?;
        let (is_fork, mut branches, mut refutation) = (found.len() > 1, Vec::new(), None);
        for root in found {
            if !is_fork {
                branches.push(Branch { root, coefficients: Vec::new(), is_clear: true });
                break;
            }
            let mut branch = self.clone();
            // Each branch may spend only a share, so that the search ends however it forks.
            branch.budget /= 4;
            let share = branch.budget;
            branch.constraints.remove(index);
            let outcome = branch
                .substitute(symbol, &Polynomial::constant(ring, root.clone()))
                .and_then(|()| branch.run(Goal::Linear(degree + system.ramified_len(CHECKED))));
            self.budget -= share - branch.budget;
            self.leads = std::mem::take(&mut branch.leads);
            match outcome {
                Err(Failure::Contradiction(error)) => refutation = Some(error),
                Err(failure @ Failure::Vanishing(_)) if !system.rewriting.is_thorough => return Err(failure),
                _ => {
                    let is_clear = outcome.is_ok() && !branch.divides_by_zero(0);
                    branches.push(Branch { root, coefficients: branch.coefficients(), is_clear });
                }
            }
        }
        match (&branches[..], incomplete, refutation) {
            ([Branch { root, .. }], false, _) => {
                self.multiplicities[self.constraints.remove(index).equation] = polynomial.len() - 1;
                self.substitute(symbol, &Polynomial::constant(ring, root.clone())).map(|()| true)
            }
            ([], false, Some(error)) => Err(Failure::Contradiction(error)),
            ([], ..) => Err(Failure::Stuck(self.lacks_root(unknown, degree, &polynomial))),
            _ => Err(self.choice(unknown, degree, &branches, incomplete).map_or(self.stuck(false), Failure::Stuck)),
        }
    }

    /// The values of a coefficient that satisfy `polynomial`.
    fn roots(
        &mut self,
        unknown: usize,
        degree: usize,
        polynomial: &[R::Element],
    ) -> Result<Roots<R::Element>, Failure> {
        let (system, ring) = (self.system, self.system.ring);
        let zeros = polynomial.iter().take_while(|c| ring.is_zero(c)).count();
        let radical = system.rewriting.radicals.iter().find(|radical| {
            let is_leading = || self.unknowns[unknown][..degree].iter().all(|c| c.size() == 0);
            radical.unknown == unknown && radical.degree == (polynomial.len() - 1 - zeros) as u64 && is_leading()
        });
        let mut roots = match (&polynomial[zeros..], radical) {
            ([_], _) => Roots { found: Vec::new(), incomplete: false },
            ([b, a], _) => Roots { found: ring.div(&ring.neg(b), a).into_iter().collect(), incomplete: false },
            ([b, middle @ .., a], Some(radical)) if middle.iter().all(|c| ring.is_zero(c)) => {
                let root = ring.div(&ring.neg(b), a).map(|lead| system.principal_root(radical, &lead));
                Roots { found: Vec::from_iter(root.transpose().map_err(Failure::Stuck)?), incomplete: false }
            }
            (rest, _) => {
                // Splitting a polynomial is quadratic in its degree.
                self.spend(2 * rest.len() * rest.len())?;
                ring.roots(rest)
            }
        };
        roots.found.extend((zeros > 0).then(|| ring.zero()));
        Ok(roots)
    }

    /// Refutes a radical whose leading coefficient is not the root that is meant.
    pub(super) fn check_signs(&mut self) -> Result<(), Failure> {
        let (system, ring) = (self.system, self.system.ring);
        for radical in &system.rewriting.radicals {
            let first = self.unknowns[radical.unknown].iter().find(|c| c.size() > 0);
            let Some(lead) = first.and_then(|c| c.as_constant(ring)) else { continue };
            if self.leads.contains(&(radical.unknown, lead.clone())) {
                continue;
            }
            let root = system.principal_root(radical, &scalars::power(ring, &lead, radical.degree));
            let root = root.map_err(Failure::Stuck)?;
            // Real roots differ by their sign alone, and rounding keeps that.
            let size = |a: R::Element| ring.magnitude(&a);
            let is_meant = root == lead || size(ring.sub(&root, &lead)) < size(ring.add(&root, &lead));
            self.leads.push((radical.unknown, if is_meant { lead } else { root }));
            if !is_meant {
                return Err(Failure::Contradiction(system.none_found()));
            }
        }
        Ok(())
    }

    /// Lists the values that a derivative may have. If the fork is in an added unknown, that is the first
    /// of the user's derivatives in which the branches are known to differ.
    fn choice(
        &self,
        unknown: usize,
        degree: usize,
        branches: &[Branch<R::Element>],
        incomplete: bool,
    ) -> Option<Error> {
        let (system, ring, users) = (self.system, self.system.ring, self.system.rewriting.unknowns);
        let (unknown, degree, coefficients) = if unknown < users {
            (unknown, degree, Vec::from_iter(branches.iter().map(|branch| &branch.root)))
        } else {
            let places = (0..self.order + system.ramified_len(CHECKED)).flat_map(|k| (0..users).map(move |u| (u, k)));
            let mut known = places.filter_map(|(unknown, degree)| {
                let all = branches.iter().map(|branch| branch.coefficients.get(unknown)?.get(degree));
                Some((unknown, degree, all.collect::<Option<Vec<_>>>()?))
            });
            known.find(|(.., all)| all.iter().any(|c| *c != all[0]))?
        };
        let (order, factor) = (degree / system.rewriting.stride, system.derivative_factor(degree));
        if !system.can_give(order) {
            return None;
        }
        let mut values = Vec::from_iter(coefficients.iter().map(|c| ring.describe(&ring.mul(c, &factor))));
        let best = branches.iter().position(|branch| branch.is_clear).unwrap_or(0);
        // A long fraction is described in short, which could not be typed back.
        let example = match ring.bits(coefficients[best]) {
            [0, 0] => values[best].clone(),
            _ => ring.mul(coefficients[best], &factor).to_string(),
        };
        values.dedup();
        let (name, others) =
            (system.name(unknown, order), if incomplete { ", or a value that this ring lacks" } else { "" });
        let message = format!("the equation leaves a choice: {name} may be {}{others}", values.join(" or "));
        Some(Error::new(ErrorKind::InitialValues, message).with_help(format!("say which, as in `{name} = {example}`")))
    }

    /// Shows the polynomial whose roots the ring lacks.
    fn lacks_root(&self, unknown: usize, degree: usize, polynomial: &[R::Element]) -> Error {
        let (system, ring) = (self.system, self.system.ring);
        let (name, factor) = match unknown < system.rewriting.unknowns {
            true => (
                format!(" = {}", system.name(unknown, degree / system.rewriting.stride)),
                system.derivative_factor(degree),
            ),
            false => (String::new(), ring.one()),
        };
        let terms = polynomial.iter().enumerate().rev().filter(|(_, c)| !ring.is_zero(c)).map(|(power, c)| {
            let c = ring.describe(&ring.mul(c, &scalars::power(ring, &factor, (polynomial.len() - 1 - power) as u64)));
            match (power, c.as_str()) {
                (0, _) => c,
                (1, _) => format!("{c}*u"),
                (_, "1") => format!("u^{power}"),
                _ => format!("{c}*u^{power}"),
            }
        });
        let equation = terms.collect::<Vec<_>>().join(" + ").replace("+ -", "- ");
        refusals::lacks(ring, &format!("a root u{name} of {equation} = 0"), true)
    }
}
