//! A program with its constants, parameters and initial values in one ring.

use std::borrow::Cow;

use super::Quotes;
use super::rewrite::Rewriting;
use super::rounding::Rounding;
use crate::memory;
use crate::product::Footprint;
use crate::program::{Condition, Node, NodeId, Operation, Program, Term};
use crate::progress::Progress;
use crate::ring::{Inspect, Partial, Small, refusals, scalars};
use crate::series::value::Known;
use crate::solvers::Problem;
use crate::{Error, ErrorKind, Function, Ring};

/// The extent of a series that is not a polynomial.
pub const ENDLESS: usize = usize::MAX;

#[derive(Clone)]
pub(crate) struct System<'a, R: Ring> {
    pub ring: &'a R,
    pub program: Cow<'a, Program>,
    /// The factor of each of the program's terms.
    pub factors: Vec<R::Element>,
    pub parameters: Vec<Known<R::Element>>,
    /// For each node, how many of its coefficients may be other than zero; at least 1.
    pub extents: Vec<usize>,
    /// For each node, whether the equations or the initial values need it.
    pub live: Vec<bool>,
    /// For each unknown, its highest derivative in the equations.
    pub orders: Vec<usize>,
    /// For each unknown, the values of its derivatives at the point, as far as they are known.
    pub given: Vec<Vec<Option<R::Element>>>,
    /// For each node, its constant term, if that follows from `given` and there is no pole.
    pub origins: Vec<Option<R::Element>>,
    /// Roots that are rational before they are reduced modulo a prime, with those values.
    pub roots: Vec<(usize, R::Element)>,
    /// The denominators that were cleared, which must not vanish identically.
    pub divisors: Vec<NodeId>,
    pub rewriting: Rewriting<R::Element>,
    pub progress: Option<&'a Progress>,
    /// In the image of a system over the rationals, whose messages are about that: its point, and what they may quote.
    pub(super) original: Option<(String, Quotes)>,
    pub(super) rounding: Rounding,
}

impl<'a, R: Ring> System<'a, R> {
    pub fn new(ring: &'a R, problem: &Problem<'a>) -> Result<Self, Error> {
        if let Some(system) = System::rounded(ring, problem, Rounding::default()) {
            return Ok(system);
        }
        let mut roots = Vec::new();
        if problem.program.nodes.iter().any(|node| node.is_root())
            && ring.characteristic().is_some()
            && let Ok(mut exact) = System::exact(problem)
        {
            // Where the highest derivatives are determined, roots that involve them become known too.
            let _ = super::Regular::new(&mut exact);
            // A root that only a function's derivative has must match the value that the ring gives the function.
            let written = problem.program.written();
            let values = exact.origins.iter().enumerate();
            let values = values.filter(|(id, _)| written[*id] && problem.program.nodes[*id].is_root());
            roots.extend(values.filter_map(|(id, value)| Some((id, (*value)?.image(ring)?))));
        }
        System::convert(ring, problem, roots, None, Rounding::default())
    }

    /// A value that cannot be read in the ring becomes `fallback`, if there is one.
    pub(super) fn convert(
        ring: &'a R,
        problem: &Problem<'a>,
        roots: Vec<(usize, R::Element)>,
        fallback: Option<R::Element>,
        rounding: Rounding,
    ) -> Result<Self, Error> {
        let program = problem.program;
        let parameters = problem.parameters.iter().zip(&*program.parameters).map(|(value, name)| {
            let known = value.known(ring, &|| format!("the parameter `{name}`"));
            known.or_else(|error| Ok(Known { coefficients: vec![fallback.clone().ok_or(error)?], complete: true }))
        });
        let mut system = System {
            ring,
            program: Cow::Borrowed(program),
            factors: Vec::with_capacity(program.terms.len()),
            parameters: parameters.collect::<Result<_, Error>>()?,
            extents: Vec::new(),
            live: Vec::new(),
            orders: Vec::new(),
            given: Vec::new(),
            origins: Vec::new(),
            roots,
            divisors: Vec::new(),
            rewriting: Rewriting::none(ring, program.unknowns.len()),
            progress: problem.progress,
            original: None,
            rounding,
        };
        system.survey()?;
        system.evaluate_origins()?;
        if fallback.is_none() && !problem.parameters.is_empty() {
            let (point, mut parameters) = (system.centre(), problem.parameters.iter().zip(&*program.parameters));
            parameters.try_for_each(|(value, name)| value.check_point(ring, &point, name))?;
        }
        for &Condition(unknown, order, value) in program.conditions.iter() {
            let value = system.origins[value as usize].clone().ok_or_else(|| {
                Error::new(
                    ErrorKind::InitialValues,
                    format!("{} divides by zero", system.name(unknown as usize, order as usize)),
                )
                .with_help("give a finite value")
            })?;
            system.give(unknown as usize, order as usize, value);
        }
        for ((unknown, order), value) in system.initial_places(problem.initial.len())?.into_iter().zip(problem.initial)
        {
            let value = value.scalar(ring, &|| system.name(unknown, order));
            system.give(unknown, order, value.or_else(|error| fallback.clone().ok_or(error))?);
        }
        system.evaluate_origins()?;
        if !ring.is_exact() {
            system.rounding.close_inputs(&system.given);
        }
        Ok(system)
    }

    /// Brings everything that is derived from the program up to date, after it has been made or has grown.
    pub(super) fn survey(&mut self) -> Result<(), Error> {
        let (ring, program) = (self.ring, &*self.program);
        for &Term(numerator, denominator, ..) in &program.terms[self.factors.len()..] {
            let factor = scalars::ratio(ring, numerator.into(), denominator.into());
            self.factors
                .push(factor.ok_or_else(|| refusals::vanishes(ring, &format!("the denominator {denominator}")))?);
        }
        self.orders = program.orders();
        self.extents = program.fold(|id, operation: Operation<usize>| match operation {
            Operation::One | Operation::Function(1) => 1,
            Operation::Function(_) if matches!(program.nodes[id], Node::Call { function: Function::Scale, .. }) => 1,
            Operation::Parameter(index) if self.parameters[index].complete => {
                self.parameters[index].coefficients.len().max(1)
            }
            Operation::Sum(terms) => terms.map(|(_, term, f)| f.saturating_add(term.2 as usize)).fold(1, usize::max),
            Operation::Product(f, g) => f.saturating_add(g - 1),
            Operation::Quotient(f, 1) => *f,
            _ => ENDLESS,
        });
        let values = program.conditions.iter().map(|condition| condition.2).chain(program.point);
        self.live = self.reachable(program.equations.iter().chain(&self.divisors).copied().chain(values));
        self.given.resize(program.unknowns.len(), Vec::new());
        self.origins.resize(program.nodes.len(), None);
        Ok(())
    }

    /// Marks the nodes that are needed to evaluate `roots`.
    pub fn reachable(&self, roots: impl Iterator<Item = NodeId>) -> Vec<bool> {
        let mut marks = vec![false; self.program.nodes.len()];
        roots.for_each(|root| marks[root as usize] = true);
        // Each sweep follows the operands; only a derivative that comes later calls for another.
        let mut top = marks.len();
        while top > 0 {
            for id in (0..std::mem::take(&mut top)).rev() {
                if !marks[id] {
                    continue;
                }
                self.program.operands(id).for_each(|operand| marks[operand] = true);
                if let Some((_, derivative)) = self.program.nodes[id].chain_rule().filter(|_| self.extents[id] > 1) {
                    let is_new = !std::mem::replace(&mut marks[derivative], true);
                    top = top.max(if is_new && derivative > id { derivative + 1 } else { 0 });
                }
            }
        }
        marks
    }

    /// Records the value of a derivative at the point.
    pub fn give(&mut self, unknown: usize, order: usize, value: R::Element) {
        let values = &mut self.given[unknown];
        values.resize(values.len().max(order + 1), None);
        values[order] = Some(value);
    }

    /// The value of a derivative at the point, if it is known.
    pub fn value(&self, unknown: usize, order: usize) -> Option<&R::Element> {
        self.given[unknown].get(order)?.as_ref()
    }

    /// Records the derivatives up to the highest order that the first `coefficients` of each unknown give.
    pub fn adopt(&mut self, coefficients: &[Vec<R::Element>]) -> Result<(), Error> {
        for (unknown, coefficients) in coefficients.iter().enumerate().take(self.orders.len()) {
            for (order, coefficient) in coefficients.iter().enumerate().take(self.orders[unknown] + 1) {
                self.give(unknown, order, self.ring.mul(coefficient, &scalars::falling(self.ring, order, order)));
            }
        }
        self.evaluate_origins()
    }

    /// The unknown and the order that each of `count` initial values stands for.
    fn initial_places(&self, count: usize) -> Result<Vec<(usize, usize)>, Error> {
        if self.orders.len() == 1 || count == 0 {
            return Ok((0..count).map(|order| (0, order)).collect());
        }
        let places = |counted: fn(usize) -> usize| -> Vec<_> {
            let orders = self.orders.iter().enumerate();
            orders.flat_map(|(unknown, &top)| (0..counted(top)).map(move |order| (unknown, order))).collect()
        };
        let choices = [places(|top| top), places(|top| top.max(1)), places(|top| top + 1)];
        choices.iter().find(|places| places.len() == count).cloned().ok_or_else(|| {
            let names: Vec<_> = choices[1].iter().map(|&(unknown, order)| self.name(unknown, order)).collect();
            Error::new(ErrorKind::InitialValues, format!("{count} initial values do not fit this system"))
                .with_help(format!("give {} in this order", names.join(", ")))
        })
    }

    /// Tells whoever watches that so many terms are known.
    #[inline]
    pub fn reach(&self, terms: usize) {
        self.progress.inspect(|progress| progress.reach(terms));
    }

    /// Refuses `terms` terms if there is no room for their `footprint`, which a small problem never works out.
    #[inline]
    pub fn make_room(&self, terms: usize, footprint: impl FnOnce() -> Footprint) -> Result<(), Error> {
        // With its transforms, a coefficient of a node takes less than twenty times its own size.
        let bound = 20.0 * (self.live.len() * self.ring.element_bytes()) as f64 * terms as f64;
        if bound < memory::SMALL.0 {
            return Ok(());
        }
        let bytes = footprint().bytes(self.ring);
        self.progress.inspect(|progress| progress.expect(bytes));
        memory::require(bytes, terms, "")
    }

    /// The expansion point.
    pub fn centre(&self) -> R::Element {
        self.program.point.and_then(|id| self.origins[id as usize].clone()).unwrap_or_else(|| self.ring.zero())
    }

    /// The highest order of any unknown.
    pub fn top_order(&self) -> usize {
        self.orders.iter().copied().fold(0, usize::max)
    }

    /// Whether each coefficient is a combination of a few earlier ones, with no product of two series.
    pub fn is_linear_recurrence(&self) -> bool {
        let is_short = |id: NodeId| self.extents[id as usize] <= 32;
        // Confirming a multiple solution takes the products of its equation.
        self.rewriting.multiples.is_empty()
            && self.program.nodes.iter().zip(0..).filter(|(_, id)| self.live[*id as usize]).all(
                |(node, id)| match *node {
                    Node::One | Node::Parameter(_) | Node::Unknown(..) | Node::Sum(..) => true,
                    Node::Product(a, b) => is_short(a) || is_short(b),
                    Node::Quotient(_, divisor) => is_short(divisor),
                    _ => is_short(id),
                },
            )
    }

    /// The same system in another ring, unless `map` fails on one of its constants.
    #[cfg(feature = "big")]
    pub fn image<'b, S: Ring>(
        &'b self,
        ring: &'b S,
        map: &impl Fn(&R::Element) -> Option<S::Element>,
        quotes: Quotes,
    ) -> Option<System<'b, S>> {
        let all = |values: &[R::Element]| values.iter().map(map).collect::<Option<Vec<_>>>();
        let known = |values: &[Option<R::Element>]| {
            values
                .iter()
                .map(|value| value.as_ref().map_or(Some(None), |value| map(value).map(Some)))
                .collect::<Option<Vec<_>>>()
        };
        let parameter = |known: &Known<R::Element>| {
            Some(Known { coefficients: all(&known.coefficients)?, complete: known.complete })
        };
        Some(System {
            ring,
            program: Cow::Borrowed(&self.program),
            factors: all(&self.factors)?,
            parameters: self.parameters.iter().map(parameter).collect::<Option<_>>()?,
            extents: self.extents.clone(),
            live: self.live.clone(),
            orders: self.orders.clone(),
            given: self.given.iter().map(|values| known(values)).collect::<Option<_>>()?,
            origins: known(&self.origins)?,
            roots: Vec::new(),
            divisors: self.divisors.clone(),
            rewriting: self.rewriting.image(map)?,
            progress: None,
            original: Some((self.point(), quotes)),
            rounding: Rounding::default(),
        })
    }
}

impl<'a> System<'a, Small> {
    /// The system over the rationals, as far as its constants are small ones.
    pub fn exact(problem: &Problem<'a>) -> Result<Self, Error> {
        System::convert(&Small, problem, Vec::new(), Some(Partial::UNKNOWN), Rounding::default())
    }
}
