//! One function of a plan, in one step.

use super::calls::Function;
use super::steps::{Slot, Window};
use super::workspace::Workspace;
use crate::product::Track;
use crate::program::NodeId;
use crate::ring::refusals;
use crate::series::update::{Exp, Integral, Quotient, SinCos, Sqrt, Step, Update, part};
use crate::{Error, Ring};

pub(super) fn inverse_of_constant<R: Ring>(ring: &R, series: &[R::Element]) -> Result<R::Element, Error> {
    series
        .first()
        .and_then(|constant| ring.inverse(constant))
        .ok_or_else(|| refusals::vanishes(ring, "at the initial point, a denominator"))
}

impl<R: Ring> Workspace<'_, R> {
    /// Repeats the previous step, now that its block of the inputs is final, and then takes this one.
    pub(super) fn evaluate_function(
        &mut self,
        step: &Step<R>,
        function: Function,
        outputs: [Option<Slot>; 2],
        window: Window,
        inputs: [Option<Slot>; 2],
    ) -> Result<(), Error> {
        if window == Window::Low && step.k > 1 {
            return Ok(());
        }
        let owner = outputs[0].unwrap_or_default() as usize;
        let mut tracks = outputs.map(|slot| slot.map(|slot| std::mem::take(&mut self.nodes[slot as usize].track)));
        let update = self.nodes[owner].update.take();
        let inputs = inputs.map(|slot| slot.map_or(&[][..], |slot| self.coefficients(slot)));
        let mut update = update.map_or_else(|| self.start_function(function, inputs), Ok)?;
        let extend = |update: &mut dyn Update<R>, tracks: &mut [Option<Track<R>>; 2], step: &Step<R>| {
            update.extend(step, write(tracks, step.from, step.to), inputs.map(|input| part(input, 0, step.to)));
        };
        match &self.steps[1] {
            Some(previous) => extend(&mut *update, &mut tracks, previous),
            None => update.start(step.grid.ring, write(&mut tracks, 0, step.from), inputs),
        }
        if window == Window::Full {
            extend(&mut *update, &mut tracks, step);
        }
        self.nodes[owner].update = Some(update);
        for (slot, track) in outputs.into_iter().flatten().zip(tracks.into_iter().flatten()) {
            self.nodes[slot as usize].track = track;
        }
        Ok(())
    }

    fn start_function(&self, function: Function, [f, g]: [&[R::Element]; 2]) -> Result<Box<dyn Update<R>>, Error> {
        let (ring, reciprocals) = (self.system.ring, self.reciprocals.clone());
        let vanishes = || refusals::vanishes(ring, "at the initial point, a denominator");
        let origin = |node: NodeId| self.system.origins[node as usize].clone().ok_or_else(vanishes);
        Ok(match function {
            Function::Quotient => Box::new(Quotient::new(inverse_of_constant(ring, g)?)),
            Function::Sqrt(node) => Box::new(Sqrt::new(ring, origin(node)?).ok_or_else(vanishes)?),
            Function::Exp(node) => Box::new(Exp::new(ring, origin(node)?, self.len, reciprocals).ok_or_else(vanishes)?),
            Function::Integral(node) => {
                Box::new(Integral::new(ring, node.map_or(Ok(ring.zero()), origin)?, self.len, reciprocals))
            }
            Function::SinCos => {
                let value = |function| refusals::function(ring, function, f.first().unwrap_or(&ring.zero()));
                Box::new(SinCos::new(
                    ring,
                    [value(crate::Function::Sin)?, value(crate::Function::Cos)?],
                    self.len,
                    reciprocals,
                ))
            }
        })
    }
}

fn write<R: Ring>(tracks: &mut [Option<Track<R>>; 2], from: usize, to: usize) -> [&mut [R::Element]; 2] {
    tracks.each_mut().map(|track| track.as_mut().map_or(&mut [][..], |track| track.write(from, to)))
}
