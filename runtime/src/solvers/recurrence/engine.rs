//! Evaluates a program one coefficient at a time, while a solver supplies those of the unknowns.

use std::sync::Arc;

use super::System;
use crate::product::Buffer;
use crate::program::{Node, NodeId};
use crate::ring::{Bulk, refusals};
use crate::solvers::relaxed::{Online, Place, Relaxed};
use crate::{Error, Ring};

/// How a node's coefficient `t >= 1` follows from others.
enum Rule<E> {
    /// A range of [`Engine::terms`].
    Sum(usize, usize),
    Product(Online),
    /// `(source - product) × inverse`, where the product leaves out the new coefficient: a quotient or a root.
    Solve {
        source: Place,
        product: Online,
        inverse: E,
    },
    /// `w' = rate × argument'`, with `euler = x argument'` as one factor of the product.
    Integral {
        argument: Place,
        euler: Place,
        product: Online,
    },
}

struct Operation<E> {
    node: usize,
    place: Place,
    /// Coefficient `t` depends on the unknowns' coefficients up to `t + reach`.
    reach: isize,
    rule: Rule<E>,
}

pub(crate) struct Engine<'a, R: Ring> {
    system: &'a System<'a, R>,
    /// Every series, after one zero that stands for any coefficient out of range.
    pub(super) values: Buffer<R>,
    pub(super) places: Vec<Place>,
    /// For each unknown, the places of its derivatives from order 0 to the highest.
    pub(super) derivatives: Vec<Vec<Place>>,
    operations: Vec<Operation<R::Element>>,
    /// A factor, a shift and a series.
    terms: Vec<(R::Element, usize, Place)>,
    relaxed: Relaxed<'a, R>,
    pub(super) reciprocals: Arc<Vec<R::Element>>,
    /// The first coefficient that cannot be evaluated, and the parameter that runs out there, if that is why.
    limit: (usize, Option<usize>),
}

/// The reach of what involves no unknown.
const NO_REACH: isize = isize::MIN / 2;

impl<'a, R: Ring> Engine<'a, R> {
    /// Prepares `capacity` coefficients of the `roots`, whose constant terms must be known.
    ///
    /// The newest `slack` coefficients may be evaluated again. Products are relaxed if `tile`.
    pub fn new(
        system: &'a System<'a, R>,
        roots: impl Iterator<Item = NodeId> + Clone,
        capacity: usize,
        slack: usize,
        tile: bool,
    ) -> Result<Self, Error> {
        let (ring, nodes, live) = (system.ring, &system.program.nodes, system.reachable(roots.clone()));
        let mut end = 1;
        let mut place = |len: usize| {
            end += len;
            Place { offset: end - len, len }
        };
        let has_unknowns = roots.clone().any(|root| system.program.equations.contains(&root));
        let derivatives: Vec<Vec<_>> = system
            .orders
            .iter()
            .filter(|_| has_unknowns)
            .map(|&top| (0..=top).map(|_| place(capacity)).collect())
            .collect();
        let (mut places, mut needs_reciprocals) =
            (vec![Place::default(); nodes.len()], system.top_order() > 0 && has_unknowns);
        for (id, node) in nodes.iter().enumerate().filter(|(id, _)| live[*id]) {
            let len = system.extents[id].min(capacity);
            places[id] = match *node {
                Node::Unknown(index, order) => derivatives[index as usize][order as usize],
                _ => place(len),
            };
            // The series `x argument'` follows the function's own.
            if let Some((argument, _)) = node.chain_rule().filter(|_| len > 1) {
                place(places[argument].len);
                needs_reciprocals = true;
            }
        }
        let mut values = Buffer::new(ring, end);
        values.fill(ring.zero());
        let mut engine = Engine {
            system,
            values,
            places,
            derivatives,
            operations: Vec::with_capacity(nodes.len()),
            terms: Vec::with_capacity(system.factors.len()),
            relaxed: Relaxed::new(ring, capacity, slack, tile),
            reciprocals: ring.reciprocals(if needs_reciprocals { capacity } else { 0 }),
            limit: (usize::MAX, None),
        };
        let mut reaches = vec![NO_REACH; nodes.len()];
        for id in (0..nodes.len()).filter(|&id| live[id]) {
            engine.add_node(id, &mut reaches)?;
        }
        engine.limit_by_parameters(roots);
        Ok(engine)
    }

    /// The first `len` coefficients of `roots` that involve no unknown, if there are any.
    pub fn evaluated(
        system: &'a System<'a, R>,
        roots: impl Iterator<Item = NodeId> + Clone,
        len: usize,
    ) -> Result<Option<Self>, Error> {
        let Some(extent) = roots.clone().map(|node| system.extents[node as usize].min(len)).max() else {
            return Ok(None);
        };
        let mut engine = Engine::new(system, roots, extent, 0, true)?;
        engine.check(extent - 1)?;
        (1..extent).for_each(|t| engine.advance(t));
        Ok(Some(engine))
    }

    fn add_node(&mut self, id: usize, reaches: &mut [isize]) -> Result<(), Error> {
        let (system, ring, place) = (self.system, self.system.ring, self.places[id]);
        let of = |id: NodeId| self.places[id as usize];
        self.values[place.offset] = system.origins[id].clone().ok_or_else(|| system.not_analytic("a function"))?;
        reaches[id] = system.program.operands(id).map(|operand| reaches[operand]).fold(NO_REACH, isize::max);
        let inverse =
            |value: &R::Element, what: &str| ring.inverse(value).ok_or_else(|| refusals::vanishes(ring, what));
        let rule = match system.program.nodes[id] {
            Node::Unknown(_, order) => {
                reaches[id] = order as isize;
                return Ok(());
            }
            Node::Parameter(index) => {
                let coefficients = &system.parameters[index as usize].coefficients;
                let len = coefficients.len().min(place.len);
                self.values[place.offset..][..len].clone_from_slice(&coefficients[..len]);
                return Ok(());
            }
            Node::One => return Ok(()),
            _ if place.len == 1 => return Ok(()),
            Node::Sum(first, end) => {
                let (terms, start) = (system.program.sum(first, end), self.terms.len());
                reaches[id] =
                    terms.iter().map(|term| reaches[term.3 as usize] - term.2 as isize).fold(NO_REACH, isize::max);
                let terms = terms
                    .iter()
                    .zip(&system.factors[first as usize..])
                    .filter(|(term, _)| term.2 > 0 || of(term.3).len > 1);
                self.terms.extend(terms.map(|(term, factor)| (factor.clone(), term.2 as usize, of(term.3))));
                Rule::Sum(start, self.terms.len())
            }
            Node::Product(a, b) => Rule::Product(self.relaxed.product(of(a), of(b))),
            Node::Quotient(a, b) => {
                let inverse = inverse(&self.values[of(b).offset], "a denominator")?;
                Rule::Solve { source: of(a), product: self.relaxed.product(of(b), place), inverse }
            }
            Node::Sqrt(a) => {
                let inverse =
                    inverse(&ring.add(&self.values[place.offset], &self.values[place.offset]), "twice a square root")?;
                Rule::Solve { source: of(a), product: self.relaxed.product(place, place), inverse }
            }
            Node::Power { base: a, derivative, .. } | Node::Call { argument: a, derivative, .. } => {
                let euler = Place { offset: place.offset + place.len, len: of(a).len };
                if self.reciprocals.len() < place.len {
                    self.limit = (self.reciprocals.len(), None);
                }
                Rule::Integral { argument: of(a), euler, product: self.relaxed.product(euler, of(derivative)) }
            }
        };
        self.operations.push(Operation { node: id, place, reach: reaches[id], rule });
        Ok(())
    }

    /// Lowers the limit to where the first series parameter stops being known to the `roots`.
    fn limit_by_parameters(&mut self, roots: impl Iterator<Item = NodeId>) {
        let (system, program) = (self.system, &self.system.program);
        if system.parameters.iter().all(|known| known.complete) {
            return;
        }
        let mut delays = vec![usize::MAX; program.nodes.len()];
        roots.for_each(|root| delays[root as usize] = 0);
        for id in (0..delays.len()).rev() {
            let delay = delays[id];
            let mut lower = |id: usize, shift: u32| delays[id] = delays[id].min(delay.saturating_add(shift as usize));
            match program.nodes[id] {
                Node::Sum(first, end) => program.sum(first, end).iter().for_each(|term| lower(term.3 as usize, term.2)),
                Node::Parameter(index) if !system.parameters[index as usize].complete => {
                    let known = system.parameters[index as usize].coefficients.len();
                    self.limit = self.limit.min((delay.saturating_add(known), Some(index as usize)));
                }
                _ => program.operands(id).for_each(|operand| lower(operand, 0)),
            }
        }
    }

    /// Refuses if coefficient `t` of the roots is beyond what the ring or a parameter allows.
    #[inline]
    pub fn check(&self, t: usize) -> Result<(), Error> {
        match self.limit {
            (limit, _) if t < limit => Ok(()),
            (_, Some(parameter)) => Err(self.system.short_parameter(parameter)),
            (limit, None) => Err(refusals::too_many_terms(self.system.ring, limit)),
        }
    }

    /// The coefficients of a node.
    pub fn series(&self, node: usize) -> &[R::Element] {
        self.places[node].of(&self.values)
    }

    /// Coefficient `t` of a series.
    #[inline(always)]
    pub(super) fn get(&self, place: Place, t: usize) -> &R::Element {
        &self.values[if t < place.len { place.offset + t } else { 0 }]
    }

    /// Evaluates coefficient `t` of every node, for `t = 1, 2, ...`.
    #[inline]
    pub fn advance(&mut self, t: usize) {
        self.relaxed.advance(&self.values, t);
        self.revise(t, isize::MIN);
    }

    /// Evaluates coefficient `t` again, where it depends on an unknown's coefficient from `changed` on.
    #[inline]
    pub(super) fn revise(&mut self, t: usize, changed: isize) {
        let (ring, values) = (self.system.ring, &mut *self.values);
        let at = |place: Place, t: usize| if t < place.len { place.offset + t } else { 0 };
        for operation in self
            .operations
            .iter()
            .filter(|operation| t < operation.place.len && t as isize + operation.reach >= changed)
        {
            let target = operation.place.offset + t;
            values[target] = match &operation.rule {
                Rule::Sum(first, end) => {
                    let terms = self.terms[*first..*end].iter();
                    ring.sum_of_products(
                        terms.map(|(factor, shift, place)| (factor, &values[at(*place, t.wrapping_sub(*shift))])),
                    )
                }
                Rule::Product(product) => self.relaxed.coefficient(product, values, t),
                Rule::Solve { source, product, inverse } => {
                    values[target] = ring.zero();
                    ring.mul(&ring.sub(&values[at(*source, t)], &self.relaxed.coefficient(product, values, t)), inverse)
                }
                Rule::Integral { argument, euler, product } => {
                    if t < euler.len {
                        values[euler.offset + t] = ring.mul(&values[argument.offset + t], &ring.integer(t as i64));
                    }
                    ring.mul(&self.relaxed.coefficient(product, values, t), &self.reciprocals[t])
                }
            };
        }
    }

    /// For each function that is defined by its derivative: its node, its argument, and `x argument'`.
    pub(super) fn eulers(&self) -> impl Iterator<Item = (usize, Place, Place)> {
        self.operations.iter().filter_map(|operation| match operation.rule {
            Rule::Integral { argument, euler, .. } => Some((operation.node, argument, euler)),
            _ => None,
        })
    }
}
