//! The series that a plan works on.

use std::sync::Arc;

use super::known::Known;
use super::layout::Layout;
use super::stride::Stride;
use crate::product::{Convolution, Track};
use crate::program::newton::{Action, DY, Newton, Slot, Window, Y};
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
    keeps_derivative: bool,
    /// The longest block.
    block: usize,
    /// The step under way and the one before it.
    pub steps: [Option<Step<'a, R>>; 2],
    operator: Option<Operator<R>>,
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
        let is_constant = |&node: &usize| known[node].as_ref().is_some_and(Known::is_constant);
        let keeps_derivative = layout.reads_derivative || !layout.derivative_factors.iter().all(is_constant);
        let node = |(slot, &window): (Slot, &Window)| {
            let is_whole = window == Window::Full && (slot != DY || keeps_derivative);
            let track = Track::new(ring, if is_whole { len + 1 } else { block });
            Node { window, track, convolution: Convolution::default(), update: None }
        };
        let mut nodes: Vec<_> = layout.windows.iter().enumerate().map(node).collect();
        nodes[Y].track.write(0, prefix.len()).clone_from_slice(prefix);
        let (stride, varying) = (layout.stride, &prefix[layout.stride.lead()..]);
        stride.differentiate(ring, nodes[DY].track.write(0, varying.len()), varying, 0);
        let (steps, operator) = ([None; 2], None);
        Ok(Workspace { system, nodes, known, reciprocals, len, stride, keeps_derivative, block, steps, operator })
    }

    /// Extends the solution by the block of `step`.
    pub fn run(&mut self, plan: &Newton, step: Step<'a, R>) -> Result<(), Error> {
        self.steps = [Some(step), self.steps[0]];
        for next in plan.steps.iter() {
            match &next.action {
                Action::Sum(addends) => self.evaluate_sum(&step, next.slot, addends),
                Action::Primitive(function) => self.evaluate_function(&step, *function, next.slot, next.window)?,
            }
        }
        self.solve(&step, plan.residual, [plan.a, plan.b])
    }

    pub fn solution(mut self, terms: usize) -> Vec<R::Element> {
        self.stride.spread(self.system.ring, std::mem::take(&mut self.nodes[Y].track).into_vec(), terms)
    }

    pub fn coefficients(&self, slot: Slot) -> &[R::Element] {
        self.nodes[slot].track.coefficients()
    }

    /// The degree of the first coefficient that a slot holds.
    pub fn base(&self, slot: Slot, step: &Step<R>) -> usize {
        if self.nodes[slot].window == Window::High { step.from } else { 0 }
    }

    fn solve(&mut self, step: &Step<R>, residual: Slot, partials: [Option<Slot>; 2]) -> Result<(), Error> {
        let (ring, base, Step { from, to, .. }) = (self.system.ring, self.base(residual, step), *step);
        let (stride, lead, reciprocals) = (self.stride, self.stride.lead(), &self.reciprocals[..]);
        let mut y = std::mem::take(&mut self.nodes[Y].track);
        let (known, block) = y.write(from + lead, to + lead).split_at_mut(from + lead);
        let series = |slot: Slot| if slot == Y { &*known } else { self.nodes[slot].track.coefficients() };
        let (residual, partials) =
            (part(series(residual), from - base, to - base), partials.map(|slot| slot.map(series)));
        let operator = match &mut self.operator {
            Some(operator) => operator,
            empty => empty.insert(Operator::new(
                ring,
                super::functions::inverse_of_constant(ring, partials[0].unwrap_or(&[ring.one()]))?,
                self.block,
            )),
        };
        operator.prepare(&step.grid, partials, stride.step, reciprocals);
        let integrate = |values: &mut [R::Element]| stride.integrate(ring, values, from, reciprocals);
        operator.apply(&step.grid, block, Some(residual), partials, integrate);
        if self.keeps_derivative {
            stride.differentiate(ring, &mut self.nodes[DY].track.write(from, to)[from..], block, from);
        }
        self.nodes[Y].track = y;
        Ok(())
    }
}
