//! The change of variable `h = scale × t^stride`, after which `sqrt(h)` is a power series.

use super::{System, push, sum};
use crate::program::{Node, NodeId, Term};
use crate::ring::{refusals, scalars};
use crate::{Error, Ring};

impl<R: Ring> System<'_, R> {
    /// Rewrites the system in `t`. The `scale` must have an inverse.
    pub(crate) fn ramify(&mut self, stride: usize, scale: R::Element) -> Result<(), Error> {
        let ring = self.ring;
        let rate = ring.inverse(&ring.mul(&scale, &ring.integer(stride as i64)));
        let rate = rate.ok_or_else(|| refusals::vanishes(ring, "the degree of a root"))?;
        for (term, factor) in self.program.to_mut().terms.to_mut().iter_mut().zip(&mut self.factors) {
            *factor = ring.mul(factor, &scalars::power(ring, &scale, term.2.into()));
            term.2 = term.2.saturating_mul(stride as u32);
        }
        for known in &mut self.parameters {
            let (mut spread, mut power) = (vec![ring.zero(); known.coefficients.len() * stride], ring.one());
            for (place, coefficient) in spread.iter_mut().step_by(stride).zip(&known.coefficients) {
                (*place, power) = (ring.mul(coefficient, &power), ring.mul(&power, &scale));
            }
            // A constant must remain one.
            spread.truncate(spread.len().saturating_sub(if known.complete { stride - 1 } else { 0 }));
            known.coefficients = spread;
        }
        for given in &mut self.given {
            let mut spread = vec![None; (given.len() * stride).saturating_sub(stride - 1)];
            for (order, value) in given.iter().enumerate() {
                let factorials = scalars::falling(ring, order * stride, order * (stride - 1));
                let factor = ring.mul(&factorials, &scalars::power(ring, &scale, order as u64));
                spread[order * stride] = value.as_ref().map(|value| ring.mul(value, &factor));
            }
            *given = spread;
        }
        (self.rewriting.stride, self.rewriting.scale) = (stride, scale);
        self.renumber(|system, _, node| match node {
            Node::Unknown(unknown, order @ 1..) => system.derivative_in_t(unknown, order, &rate),
            _ => push(system.program.to_mut(), node),
        });
        self.survey()?;
        self.evaluate_origins()
    }

    /// With `θ = t d/dt` and `q` the stride, `d^k/dh^k = rate^k t^(-qk) θ (θ - q) ... (θ - (k - 1) q)`.
    fn derivative_in_t(&mut self, unknown: u32, order: u32, rate: &R::Element) -> NodeId {
        let (ring, stride) = (self.ring, self.rewriting.stride as u32);
        // The factor of `t^j d^j/dt^j`, for `j` from 1 on.
        let mut factors = vec![scalars::power(ring, rate, order.into())];
        for step in 1..order {
            factors.push(ring.zero());
            for index in (0..factors.len()).rev() {
                let own = ring.mul(&factors[index], &ring.integer(index as i64 + 1 - i64::from(step * stride)));
                factors[index] = if index == 0 { own } else { ring.add(&own, &factors[index - 1]) };
            }
        }
        self.factors.extend(factors.into_iter().chain([ring.one()]));
        let program = self.program.to_mut();
        let terms = (1..=order).map(|j| Term(1, 1, j - 1, push(program, Node::Unknown(unknown, j))));
        let terms = Vec::from_iter(terms);
        let quotient = Node::Quotient(sum(program, terms), sum(program, [Term(1, 1, order * stride - 1, 0)]));
        push(program, quotient)
    }

    /// The first `terms` coefficients in `h` of the user's unknowns, from those in `t`.
    pub(crate) fn unramified(&self, mut solution: Vec<Vec<R::Element>>, terms: usize) -> Vec<Vec<R::Element>> {
        let (ring, stride) = (self.ring, self.rewriting.stride);
        solution.truncate(self.rewriting.unknowns);
        for series in &mut solution {
            if stride > 1 {
                let rate = ring.inverse(&self.rewriting.scale).expect("the scale has an inverse");
                let powers = std::iter::successors(Some(ring.one()), |power| Some(ring.mul(power, &rate)));
                *series = series.iter().step_by(stride).zip(powers).map(|(c, power)| ring.mul(c, &power)).collect();
            }
            series.truncate(terms);
        }
        solution
    }

    /// How many coefficients in `t` hold so many in `h`.
    pub(crate) fn ramified_len(&self, terms: usize) -> usize {
        (terms * self.rewriting.stride).saturating_sub(self.rewriting.stride - 1)
    }
}
