//! The value of each node at the expansion point.

use super::System;
use crate::program::{Node, Operation};
use crate::ring::{Family, Inspect, lengths, refusals, scalars};
use crate::{Error, Function, Ring};

impl<R: Ring> System<'_, R> {
    /// Fills in the constant terms that follow from the initial values.
    pub(super) fn evaluate_origins(&mut self) -> Result<(), Error> {
        for id in 0..self.origins.len() {
            if self.origins[id].is_none() {
                let origin = self.origin(id).and_then(|value| value.map(|value| self.refined(id, value)).transpose());
                self.origins[id] = origin.or_else(|error| if self.live[id] { Err(error) } else { Ok(None) })?;
            }
        }
        Ok(())
    }

    fn origin(&self, id: usize) -> Result<Option<R::Element>, Error> {
        let ring = self.ring;
        if const { !matches!(R::FAMILY, Family::Zp | Family::Floats) } {
            self.check_lengths(id)?;
        }
        Ok(match self.program.operation(id, &self.origins) {
            Operation::One => Some(ring.one()),
            Operation::Parameter(index) => Some(self.parameter(index, 0)?),
            Operation::Unknown(index, order) => self.value(index, order).cloned(),
            // A shifted term counts too, since it may have a pole.
            Operation::Sum(mut terms) => terms.try_fold(ring.zero(), |sum, (index, term, value)| {
                let (value, factor) = (value.as_ref()?, &self.factors[index]);
                Some(if term.2 == 0 { scalars::cancelling_sum(ring, &sum, &ring.mul(factor, value)) } else { sum })
            }),
            Operation::Product(Some(a), Some(b)) => Some(ring.mul(a, b)),
            Operation::Quotient(_, Some(b)) if self.has_constant_divisor(id) && ring.inverse(b).is_none() => {
                return Err(refusals::vanishes(ring, "a constant denominator"));
            }
            Operation::Quotient(Some(a), Some(b)) => ring.div(a, b),
            // Like a quotient, a root of what vanishes is left to the search.
            Operation::Function(Some(base)) if self.program.nodes[id].is_root() && self.is_branch_point(id, base) => {
                None
            }
            Operation::Function(Some(argument)) => Some(self.value_in_ring(id, argument)?),
            Operation::Product(..) | Operation::Quotient(..) | Operation::Function(None) => None,
        })
    }

    /// Whether the node is a root of a series that vanishes at the point, given the constant term of its operand.
    pub(super) fn is_branch_point(&self, id: usize, operand: &R::Element) -> bool {
        matches!(self.program.nodes[id], Node::Sqrt(_) | Node::Power { .. })
            && self.extents[id] > 1
            && self.ring.is_zero(operand)
            && self.roots.iter().all(|(root, _)| *root != id)
    }

    /// Each operation may double the length of a number, so a short text can denote any.
    fn check_lengths(&self, id: usize) -> Result<(), Error> {
        let operands = self.program.operands(id).filter_map(|id| self.origins[id].as_ref());
        let mut bits = operands.map(|value| self.ring.bits(value).map(|bits| bits as f64));
        match self.program.nodes[id] {
            Node::Product(..) => lengths::check_constant(bits.fold([0.0; 2], |[a, b], [c, d]| [a + c, b + d])),
            _ => bits.try_for_each(lengths::check_constant),
        }
    }

    fn has_constant_divisor(&self, id: usize) -> bool {
        matches!(self.program.operation(id, &self.extents), Operation::Quotient(_, 1))
    }

    /// The constant term of a root or a function, given that of its argument.
    pub(super) fn function_value(&self, id: usize, argument: &R::Element) -> Result<R::Element, Error> {
        match &self.origins[id] {
            Some(origin) if !self.ring.is_exact() => Ok(origin.clone()),
            _ => self.refined_at(id, argument, self.value_in_ring(id, argument)?),
        }
    }

    fn value_in_ring(&self, id: usize, argument: &R::Element) -> Result<R::Element, Error> {
        let (ring, node) = (self.ring, self.program.nodes[id]);
        let (numerator, denominator) = match node {
            Node::Call { function: Function::Log, .. } if ring.is_zero(argument) => {
                return Err(self.not_analytic("a logarithm"));
            }
            Node::Call { function, .. } => return refusals::function(ring, function, argument),
            Node::Power { numerator, denominator, .. } => (numerator, denominator),
            _ => (1, 2),
        };
        match self.roots.iter().find(|(root, _)| *root == id) {
            Some((_, exact)) if ring.is_zero(exact) && self.extents[id] > 1 => {
                Err(refusals::vanishes(ring, "the base of a root"))
            }
            Some((_, exact)) => Ok(exact.clone()),
            None => refusals::power(ring, argument, numerator, denominator),
        }
    }

    /// A coefficient of a parameter.
    pub(super) fn parameter(&self, index: usize, degree: usize) -> Result<R::Element, Error> {
        let known = &self.parameters[index];
        match known.coefficients.get(degree) {
            Some(coefficient) => Ok(coefficient.clone()),
            None if known.complete => Ok(self.ring.zero()),
            None => Err(self.short_parameter(index)),
        }
    }
}
