//! Where the partial derivatives of an equation begin, at a polynomial in place of its unknown.

use super::Partial;
use crate::program::Operation;
use crate::ring::Inspect;
use crate::ring::scalars::falling;
use crate::solvers::recurrence::{Engine, System};
use crate::{Error, Ring};

/// A float counts as zero below this part of all that went into it.
const ROUNDING: f64 = 1e-11;
/// Near underflow floats lose their relative accuracy.
const UNDERFLOW: f64 = 1e-280;

/// The first term of a series, or with no coefficient the number of its terms that are known to vanish.
pub(super) struct Lead<E> {
    pub order: usize,
    pub coefficient: Option<E>,
}

impl<R: Ring> System<'_, R> {
    /// The lead of each partial derivative within `len` terms, or within as many as the ring allows.
    pub(super) fn leads(
        &self,
        unknown: usize,
        polynomial: &[R::Element],
        partials: &[Partial],
        len: usize,
        tile: bool,
    ) -> Result<Vec<Lead<R::Element>>, Error> {
        let (ring, mut system) = (self.ring, self.clone());
        system.program.to_mut().equations = partials.iter().map(|partial| partial.node).collect();
        system.divisors.clear();
        system.survey()?;
        system.evaluate_origins()?;
        system.make_room(len, || system.footprint(len, tile))?;
        let mut engine = Engine::new(&system, system.program.equations.iter().copied(), len.max(1), 0, tile)?;
        let len = (1..len).find(|&t| engine.check(t).is_err()).unwrap_or(len);
        for t in 1..len {
            for (order, place) in engine.derivatives.get(unknown).into_iter().flatten().enumerate() {
                if let Some(coefficient) = polynomial.get(t + order) {
                    engine.values[place.offset + t] = ring.mul(coefficient, &falling(ring, t + order, order));
                }
            }
            engine.advance(t);
        }
        let sizes = system.sizes(&engine);
        let lead = |partial: &Partial| {
            let id = partial.node as usize;
            let counts = |(t, c): &(usize, &R::Element)| match ring.magnitude(c) {
                Some(size) => !size.is_finite() || size > ROUNDING * sizes[id][*t] + UNDERFLOW,
                None => !ring.is_zero(c),
            };
            let first = engine.series(id).iter().enumerate().take(len).find(counts);
            Lead { order: first.map_or(len, |(t, _)| t), coefficient: first.map(|(_, c)| c.clone()) }
        };
        Ok(partials.iter().map(lead).collect())
    }

    /// In a ring that rounds, the sum of the magnitudes of what went into each coefficient of each node.
    fn sizes(&self, engine: &Engine<R>) -> Vec<Vec<f64>> {
        self.program.fold(|id, operation: Operation<Vec<f64>>| {
            let mut own = Vec::from_iter(engine.series(id).iter().map_while(|c| self.ring.magnitude(c)));
            let mut add = |factor: f64, shift: usize, sizes: &[f64]| {
                own.iter_mut().skip(shift).zip(sizes).for_each(|(own, size)| *own += factor * size)
            };
            match operation {
                Operation::Sum(terms) => terms.for_each(|(index, term, sizes)| {
                    add(self.ring.magnitude(&self.factors[index]).unwrap_or(0.0), term.2 as usize, sizes)
                }),
                Operation::Product(a, b) => a
                    .iter()
                    .enumerate()
                    .filter(|(_, size)| **size != 0.0)
                    .for_each(|(shift, size)| add(*size, shift, b)),
                Operation::Quotient(a, b) => [a, b].into_iter().for_each(|sizes| add(1.0, 0, sizes)),
                Operation::Function(sizes) => add(1.0, 0, sizes),
                Operation::One | Operation::Parameter(_) | Operation::Unknown(..) => {}
            }
            own
        })
    }
}
