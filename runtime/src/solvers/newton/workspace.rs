//! The series that a plan works on.

use std::sync::Arc;

use super::calls::{Call, Machine, Term};
use super::known::Known;
use super::layout::Layout;
use super::steps::{DY, Plan, Slot, Window, Y};
use super::stride::Stride;
use crate::product::{Buffer, Convolution, Track};
use crate::series::update::{Operator, Schedule, Step, Update, part};
use crate::solvers::recurrence::System;
use crate::{Error, Ring};

/// One slot. A [`Window::High`] one holds just the current block.
pub(super) struct Node<R: Ring> {
    pub window: Window,
    pub track: Track<R>,
    pub convolution: Convolution,
    pub update: Option<Box<dyn Update<R>>>,
}

pub(super) struct Workspace<'a, R: Ring> {
    pub system: &'a System<'a, R>,
    pub nodes: Vec<Node<R>>,
    pub known: Vec<Option<Known<R>>>,
    pub reciprocals: Arc<Vec<R::Element>>,
    /// The number of coefficients of `y'`.
    pub len: usize,
    stride: Stride,
    /// The longest block.
    block: usize,
    /// The step under way and the one before it.
    pub steps: [Option<Step<'a, R>>; 2],
    /// The sum under way.
    slot: Slot,
    terms: Vec<Term>,
    operator: Option<Operator<R>>,
    error: Option<Error>,
}

impl<'a, R: Ring> Workspace<'a, R> {
    /// Allocates every slot, and starts from the first stored coefficients of `y`.
    pub fn new(
        system: &'a System<'a, R>,
        layout: &Layout,
        prefix: &[R::Element],
        reciprocals: Arc<Vec<R::Element>>,
        schedule: &mut Schedule<R>,
    ) -> Result<Self, Error> {
        let (ring, len, block) = (system.ring, schedule.terms, schedule.block);
        let known = Known::evaluate(system, &layout.known, len)?;
        schedule.summands = len * layout.weight(known.iter().any(|known| matches!(known, Some(Known::Dense(_)))));
        let node = |&window: &Window| {
            let track = Track::new(ring, if window == Window::Full { len + 1 } else { block });
            Node { window, track, convolution: Convolution::default(), update: None }
        };
        let mut nodes: Vec<_> = layout.windows.iter().map(node).collect();
        nodes[Y as usize].track.write(0, prefix.len()).clone_from_slice(prefix);
        let (stride, varying) = (layout.stride, &prefix[layout.stride.lead()..]);
        stride.differentiate(ring, nodes[DY as usize].track.write(0, varying.len()), varying, 0);
        Ok(Workspace {
            system,
            nodes,
            known,
            reciprocals,
            len,
            stride,
            block,
            steps: [None; 2],
            slot: 0,
            terms: Vec::new(),
            operator: None,
            error: None,
        })
    }

    /// Extends the solution by the block of `step`.
    pub fn run(&mut self, plan: &Plan, step: Step<'a, R>) -> Result<(), Error> {
        self.steps = [Some(step), self.steps[0]];
        plan(self);
        self.error.take().map_or(Ok(()), Err)
    }

    pub fn solution(mut self, terms: usize) -> Vec<R::Element> {
        self.stride.spread(self.system.ring, std::mem::take(&mut self.nodes[Y as usize].track).into_vec(), terms)
    }

    pub fn coefficients(&self, slot: Slot) -> &[R::Element] {
        self.nodes[slot as usize].track.coefficients()
    }

    /// The degree of the first coefficient that a slot holds.
    pub fn base(&self, slot: Slot, step: &Step<R>) -> usize {
        if self.nodes[slot as usize].window == Window::High { step.from } else { 0 }
    }

    fn solve(&mut self, step: &Step<R>, residual: Slot, partials: [Option<Slot>; 2]) -> Result<(), Error> {
        let (ring, base, Step { from, to, .. }) = (self.system.ring, self.base(residual, step), *step);
        let (mut block, residual) =
            (Buffer::new(ring, to - from), part(self.coefficients(residual), from - base, to - base));
        block[..residual.len()].clone_from_slice(residual);
        block[residual.len()..].fill(ring.zero());
        let partials = partials.map(|slot| slot.map(|slot| self.nodes[slot as usize].track.coefficients()));
        let operator = match &mut self.operator {
            Some(operator) => operator,
            empty => empty.insert(Operator::new(
                ring,
                super::functions::inverse_of_constant(ring, partials[0].unwrap_or(&[ring.one()]))?,
                self.block,
            )),
        };
        let (stride, lead, reciprocals) = (self.stride, self.stride.lead(), &self.reciprocals[..]);
        operator.prepare(&step.grid, partials, stride.step, reciprocals);
        operator.apply(&step.grid, &mut block, partials, |values| stride.integrate(ring, values, from, reciprocals));
        self.nodes[Y as usize].track.write(from + lead, to + lead)[from + lead..].clone_from_slice(&block);
        stride.differentiate(ring, &mut self.nodes[DY as usize].track.write(from, to)[from..], &block, from);
        Ok(())
    }
}

impl<R: Ring> Machine for Workspace<'_, R> {
    fn call(&mut self, call: Call) {
        let (Some(step), None) = (self.steps[0], &self.error) else { return };
        match call {
            Call::Stride(_) => {}
            Call::Sum(slot, _) => self.slot = slot,
            Call::Term(term) => self.terms.push(term),
            Call::End => {
                let mut terms = std::mem::take(&mut self.terms);
                self.evaluate_sum(&step, self.slot, &terms);
                terms.clear();
                self.terms = terms;
            }
            Call::Function(function, outputs, window, inputs) => {
                self.error = self.evaluate_function(&step, function, outputs, window, inputs).err()
            }
            Call::Correct(residual, partials) => self.error = self.solve(&step, residual, partials).err(),
        }
    }
}
