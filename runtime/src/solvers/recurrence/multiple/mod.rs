//! Solutions along which `m` branches of an equation `F = 0` coincide, so that it has no linear part.
//!
//! Such a solution also satisfies the partial derivatives of `F` of degree `m - 1`, and one of those has a
//! linear part. Solving it gives a candidate `y`, which is then confirmed. Let any solution be `y + u`, with
//! `u = c x^n + ...`. In Taylor's expansion of `F(y + u)` the part of degree `m` begins with `c^m P(n)`. If
//! the other parts begin later and `P(n)` is not zero, then `c = 0`. That is checked for each `n` in turn.

mod orders;
mod partials;

use super::System;
use super::singular::RESONANCES;
use crate::program::{Node, NodeId};
use crate::ring::scalars::{cancelling_sum, falling};
use crate::{Error, Ring};
use orders::Lead;

/// An equation in one unknown, with its partial derivatives up to the multiplicity of the solution.
#[derive(Clone)]
pub(crate) struct Multiple {
    unknown: usize,
    multiplicity: usize,
    /// How many coefficients the start-up has proved.
    known: usize,
    /// Those that are not plainly zero, by increasing degree.
    partials: Vec<Partial>,
}

#[derive(Clone)]
struct Partial {
    /// The derivatives of the unknown that it is taken by, in increasing order.
    by: Vec<usize>,
    node: NodeId,
}

/// The terms of degree `m` that begin first: what each is a derivative by, and its leading coefficient.
struct Indicial<'a, E> {
    /// For `u = x^n`, they begin at order `m n + offset`.
    offset: isize,
    terms: Vec<(&'a [usize], E)>,
}

impl Partial {
    /// If it begins at `order`, then for `u = x^n` its term begins at `n × degree` plus this.
    fn offset(&self, order: usize) -> isize {
        order as isize - self.by.iter().sum::<usize>() as isize
    }
}

impl<E> Indicial<'_, E> {
    /// `P(n)`.
    fn value<R: Ring<Element = E>>(&self, ring: &R, n: usize) -> Option<E> {
        self.terms.iter().try_fold(ring.zero(), |sum, (by, lead)| {
            let runs = by.chunk_by(|a, b| a == b);
            let factorials = runs.fold(ring.one(), |all, run| ring.mul(&all, &falling(ring, run.len(), run.len())));
            let powers = by.iter().fold(ring.one(), |product, &order| ring.mul(&product, &falling(ring, n, order)));
            Some(cancelling_sum(ring, &sum, &ring.div(&ring.mul(lead, &powers), &factorials)?))
        })
    }

    /// The indicial polynomial at `n` of the partial derivative `by`, whose degree is `m - 1`.
    fn slope<R: Ring<Element = E>>(&self, ring: &R, by: &[usize], n: usize) -> E {
        self.terms.iter().fold(ring.zero(), |sum, (own, lead)| {
            let shared = own.iter().zip(by).take_while(|(a, b)| a == b).count();
            if own[shared + 1..] != by[shared..] {
                return sum;
            }
            cancelling_sum(ring, &sum, &ring.mul(lead, &falling(ring, n, own[shared])))
        })
    }
}

impl Multiple {
    /// The indicial terms, if the known coefficients settle them and they precede all of a higher degree.
    fn indicial<R: Ring>(&self, system: &System<R>, series: &[R::Element]) -> Option<Indicial<'_, R::Element>> {
        let (top, partials) = (system.orders[self.unknown], self.of_degree(self.multiplicity));
        let len = self.known.checked_sub(top)?;
        let leads = system.leads(self.unknown, &series[..self.known], partials, len, false).ok()?;
        let found = partials.iter().zip(leads).filter_map(|(partial, Lead { order, coefficient })| {
            Some((partial.offset(order), &partial.by[..], coefficient?))
        });
        let found = Vec::from_iter(found);
        let offset = found.iter().map(|term| term.0).min()?;
        let terms = found.into_iter().filter(|term| term.0 == offset).map(|(_, by, lead)| (by, lead)).collect();
        (self.known as isize > offset + ((self.multiplicity + 1) * top) as isize).then_some(Indicial { offset, terms })
    }

    fn of_degree(&self, degree: usize) -> &[Partial] {
        let end = |degree: usize| self.partials.partition_point(|partial| partial.by.len() < degree);
        &self.partials[end(degree)..end(degree + 1)]
    }

    /// How many coefficients of the candidate, which is part of `solution`, every solution shares.
    pub fn confirmed<R: Ring>(
        &self,
        system: &System<R>,
        solution: &[Vec<R::Element>],
        tile: bool,
    ) -> Result<usize, Error> {
        let (ring, series, m) = (system.ring, &solution[self.unknown], self.multiplicity);
        let indicial = (series.len() > self.known).then(|| self.indicial(system, series)).flatten();
        let Some(indicial) = indicial else { return Ok(self.known) };
        let lower = &self.partials[..self.partials.len() - self.of_degree(m).len()];
        let len = (m * (series.len() + system.orders[self.unknown])).saturating_add_signed(indicial.offset);
        let leads = system.leads(self.unknown, series, lower, len, tile)?;
        let rivals = lower.iter().zip(leads).map(|(partial, lead)| {
            let margin = usize::try_from(partial.offset(lead.order) - indicial.offset).unwrap_or(0);
            margin.div_ceil(m - partial.by.len())
        });
        let end = rivals.fold(series.len(), usize::min).max(self.known);
        let is_root = |&n: &usize| indicial.value(ring, n).is_none_or(|value| ring.is_zero(&value));
        Ok((self.known..end).find(is_root).unwrap_or(end))
    }
}

impl<R: Ring> System<'_, R> {
    /// Replaces an equation in one unknown by a partial derivative with a linear part, if its solution begins
    /// with `prefix` and has this multiplicity, and if no indicial root lies below `terms`.
    pub(super) fn deflate(
        &mut self,
        equation: usize,
        multiplicity: usize,
        prefix: &[Vec<R::Element>],
        terms: usize,
    ) -> Option<()> {
        let (ring, root) = (self.ring, self.program.equations[equation]);
        let live = self.reachable([root].into_iter());
        let mut unknowns = self.program.nodes.iter().zip(live).filter_map(|pair| match pair {
            (Node::Unknown(unknown, _), true) => Some(*unknown as usize),
            _ => None,
        });
        let unknown = unknowns.next().filter(|&first| unknowns.all(|other| other == first))?;
        let partials = partials::up_to(self.program.to_mut(), root, self.orders[unknown], multiplicity)?;
        self.survey().ok()?;
        let multiple = Multiple { unknown, multiplicity, known: prefix[unknown].len(), partials };
        let indicial = multiple.indicial(self, &prefix[unknown])?;
        let degrees = multiple.known..terms.min(RESONANCES).max(multiple.known + 1);
        // Modulo a small prime every polynomial may have a root, and only the terms before it are found.
        let degrees = degrees.take_while(|&n| !ring.is_zero(&ring.integer(n as i64)));
        if !degrees.clone().all(|n| indicial.value(ring, n).is_some_and(|value| !ring.is_zero(&value))) {
            return None;
        }
        let is_simple =
            |partial: &&Partial| degrees.clone().all(|n| !ring.is_zero(&indicial.slope(ring, &partial.by, n)));
        self.program.to_mut().equations.to_mut()[equation] =
            multiple.of_degree(multiplicity - 1).iter().rfind(is_simple)?.node;
        self.rewriting.multiples.push(multiple);
        self.survey().ok()?;
        self.evaluate_origins().ok()
    }
}
