//! One more order of every node, as polynomials in the symbols.

use super::{Constraint, Polynomial, Startup, Symbol};
use crate::Ring;
use crate::program::Node;
use crate::ring::{refusals, scalars};
use crate::solvers::recurrence::{Failure, System};

/// For each node, the least power of the variable by which it is multiplied on its way to an equation.
pub(super) fn delays<R: Ring>(system: &System<R>) -> Vec<usize> {
    let (program, mut delays) = (&system.program, vec![usize::MAX; system.live.len()]);
    program.equations.iter().chain(&system.divisors).for_each(|&root| delays[root as usize] = 0);
    // Only a function's derivative may come after it, and call for another sweep.
    let mut is_settled = false;
    while !std::mem::replace(&mut is_settled, true) {
        for (id, &node) in program.nodes.iter().enumerate().rev() {
            let delay = delays[id];
            let mut lower = |other: usize, shift: u32| {
                let delay = delay.saturating_add(shift as usize);
                is_settled &= other < id || delays[other] <= delay;
                delays[other] = delays[other].min(delay);
            };
            match node {
                Node::Sum(first, end) => program.sum(first, end).iter().for_each(|term| lower(term.3 as usize, term.2)),
                _ => program.operands(id).chain(node.chain_rule().map(|rule| rule.1)).for_each(|other| lower(other, 0)),
            }
        }
    }
    delays
}

impl<R: Ring> Startup<'_, R> {
    /// Expands the next order, and records the equations' constraints there.
    pub(super) fn expand(&mut self) -> Result<(), Failure> {
        let (system, ring, t) = (self.system, self.system.ring, self.order);
        // A product looks at each earlier coefficient, even if it is zero.
        self.spend(system.live.len() * (t + 16) / 128)?;
        for (unknown, &top) in system.orders.iter().enumerate() {
            for degree in self.unknowns[unknown].len()..=t + top {
                let coefficient = match system.value(unknown, degree) {
                    Some(value) => {
                        let coefficient = ring.div(value, &scalars::falling(ring, degree, degree));
                        let too_many = || {
                            Failure::Contradiction(refusals::vanishes(
                                ring,
                                &format!(
                                    "the factorial that divides {}",
                                    system.name(unknown, degree / system.rewriting.stride)
                                ),
                            ))
                        };
                        Polynomial::constant(ring, coefficient.ok_or_else(too_many)?)
                    }
                    None if system.rewriting.skips(unknown, degree) => Polynomial::default(),
                    None => self.new_symbol(Symbol::Coefficient(unknown, degree)),
                };
                self.unknowns[unknown].push(coefficient);
            }
        }
        for id in (0..system.live.len()).filter(|&id| system.live[id]) {
            // Every constant term is taken at once, since it shows whether the node is singular.
            let t = self.series[id].len();
            if t > 0 && t.saturating_add(self.delays[id]) > self.order {
                continue;
            }
            let coefficient = match &system.origins[id] {
                _ if t >= system.extents[id] => Polynomial::default(),
                Some(origin) if system.extents[id] == 1 => Polynomial::constant(ring, origin.clone()),
                // In floats the origin has digits that adding up again would lose.
                Some(origin) if t == 0 && !ring.is_exact() && matches!(system.program.nodes[id], Node::Sum(..)) => {
                    Polynomial::constant(ring, origin.clone())
                }
                _ => self.coefficient(id, t)?,
            };
            self.series[id].push(coefficient);
        }
        for (equation, &id) in system.program.equations.iter().enumerate() {
            self.constraints.push(Constraint { residual: self.series[id as usize][t].clone(), equation, order: t });
        }
        self.order += 1;
        Ok(())
    }

    fn new_symbol(&mut self, symbol: Symbol) -> Polynomial<R> {
        self.symbols.push(symbol);
        Polynomial::symbol(self.system.ring, self.symbols.len() - 1)
    }

    fn coefficient(&mut self, id: usize, t: usize) -> Result<Polynomial<R>, Failure> {
        let (system, ring, node) = (self.system, self.system.ring, self.system.program.nodes[id]);
        if t == 0 && matches!(node, Node::Quotient(..) | Node::Sqrt(_)) {
            self.inverses[id] = self.new_symbol(Symbol::Inverse(id));
        }
        match node {
            Node::One => Ok(Polynomial::constant(ring, ring.one())),
            Node::Parameter(index) => {
                Ok(Polynomial::constant(ring, system.parameter(index as usize, t).map_err(Failure::Stuck)?))
            }
            Node::Unknown(unknown, order) => {
                let order = order as usize;
                Ok(self.unknowns[unknown as usize][t + order].scaled(ring, &scalars::falling(ring, t + order, order)))
            }
            Node::Sum(first, end) => {
                let mut sum = Polynomial::default();
                for (term, factor) in system.program.sum(first, end).iter().zip(&system.factors[first as usize..]) {
                    if let Some(degree) = t.checked_sub(term.2 as usize) {
                        sum.add_scaled(ring, factor, &self.series[term.3 as usize][degree]);
                    }
                }
                Ok(sum)
            }
            Node::Product(a, b) => self.convolve(a as usize, b as usize, t, |_| ring.one()),
            Node::Sqrt(_) | Node::Power { .. } | Node::Call { .. } if t == 0 => Ok(self.new_symbol(Symbol::Value(id))),
            Node::Quotient(a, b) => self.solve_for(id, a as usize, b as usize, t),
            Node::Sqrt(a) => self.solve_for(id, a as usize, id, t),
            Node::Power { base: a, derivative, .. } | Node::Call { argument: a, derivative, .. } => {
                let reciprocal = ring
                    .inverse(&ring.integer(t as i64))
                    .ok_or_else(|| Failure::Stuck(system.prime_stops(t, self.solved())))?;
                self.convolve(a as usize, derivative as usize, t, |i| ring.mul(&ring.integer(i as i64), &reciprocal))
            }
        }
    }

    /// `Σ weight(i) a_i b_(t-i)`, over the coefficients that there are so far.
    fn convolve(
        &mut self,
        a: usize,
        b: usize,
        t: usize,
        weight: impl Fn(usize) -> R::Element,
    ) -> Result<Polynomial<R>, Failure> {
        let (ring, mut sum) = (self.system.ring, Polynomial::default());
        for (i, left) in self.series[a].iter().enumerate().take(t + 1).filter(|(_, left)| left.size() > 0) {
            if let Some(right) = self.series[b].get(t - i).filter(|right| right.size() > 0) {
                sum.add_product(ring, &left.scaled(ring, &weight(i)), right, &mut self.budget)
                    .ok_or_else(|| self.stuck(true))?;
            }
        }
        Ok(sum)
    }

    /// Coefficient `t` of node `id`, from `id × other = source`.
    fn solve_for(&mut self, id: usize, source: usize, other: usize, t: usize) -> Result<Polynomial<R>, Failure> {
        let (ring, mut solution) = (self.system.ring, Polynomial::default());
        let mut rest = self.convolve(id, other, t, |_| ring.integer(-1))?;
        rest.add_scaled(ring, &ring.one(), &self.series[source][t]);
        solution.add_product(ring, &rest, &self.inverses[id], &mut self.budget).ok_or_else(|| self.stuck(true))?;
        Ok(solution)
    }
}
