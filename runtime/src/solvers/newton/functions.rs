//! One function of a plan, in one step.

use super::workspace::Workspace;
use crate::product::Track;
use crate::program::newton::{Primitive, Slot, Window};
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
        function: Primitive,
        owner: Slot,
        window: Window,
    ) -> Result<(), Error> {
        if window == Window::Low && step.k > 1 {
            return Ok(());
        }
        let outputs = [Some(owner), matches!(function, Primitive::SinCos(_)).then_some(owner + 1)];
        let inputs = match function {
            Primitive::Quotient(f, g) | Primitive::Integral(g, f, _) => [Some(f), Some(g)],
            Primitive::Sqrt(f, _) | Primitive::Exp(f, _) | Primitive::SinCos(f) => [Some(f), None],
        };
        let mut tracks = outputs.map(|slot| slot.map(|slot| std::mem::take(&mut self.nodes[slot].track)));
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
            self.nodes[slot].track = track;
        }
        Ok(())
    }

    fn start_function(&self, function: Primitive, [f, g]: [&[R::Element]; 2]) -> Result<Box<dyn Update<R>>, Error> {
        let (ring, reciprocals) = (self.system.ring, self.reciprocals.clone());
        let vanishes = || refusals::vanishes(ring, "at the initial point, a denominator");
        let origin = |node: usize| self.system.origins[node].clone().ok_or_else(vanishes);
        Ok(match function {
            Primitive::Quotient(..) => Box::new(Quotient::new(inverse_of_constant(ring, g)?)),
            Primitive::Sqrt(_, node) => Box::new(Sqrt::new(ring, origin(node)?).ok_or_else(vanishes)?),
            Primitive::Exp(_, node) => {
                Box::new(Exp::new(ring, origin(node)?, self.len, reciprocals).ok_or_else(vanishes)?)
            }
            Primitive::Integral(_, _, node) => {
                Box::new(Integral::new(ring, node.map_or(Ok(ring.zero()), origin)?, self.len, reciprocals))
            }
            Primitive::SinCos(_) => {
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
