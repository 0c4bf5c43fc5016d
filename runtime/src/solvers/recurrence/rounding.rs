//! What a ring that rounds needs at the expansion point: its own form of the program, and values that keep their digits.
//!
//! A value becomes 0 only if it is smaller than the bound on its own error. To decide whether the point is singular,
//! an input that no float holds is also doubted in its last place, since 1.4142135623730951 may stand for √2.
//! A regular system is then evaluated again, with its inputs as they were given.

use std::any::Any;

use super::{Regular, System};
use crate::program::{Condition, Node, Operation, Term};
use crate::ring::{Ball, refusals, scalars};
use crate::solvers::Problem;
use crate::{Error, Function, Ring};

/// The values at the point to twice the precision, if the coefficients are of type `f64`.
#[derive(Clone, Default)]
pub(crate) struct Rounding {
    /// One for each node that has an origin.
    balls: Vec<Ball>,
    /// Which derivatives of each unknown the user gave, once the solver has begun to find others.
    given: Option<Vec<Vec<bool>>>,
    trusts_inputs: bool,
    has_made_zero: bool,
}

fn as_float<E: 'static>(value: &E) -> Option<f64> {
    (value as &dyn Any).downcast_ref().copied()
}

fn with_float<E: 'static>(mut value: E, float: f64) -> E {
    if let Some(place) = (&mut value as &mut dyn Any).downcast_mut() {
        *place = float;
    }
    value
}

impl Rounding {
    /// Notes which values are the user's. Any later one has the error of the search that found it.
    pub(super) fn close_inputs<E>(&mut self, given: &[Vec<Option<E>>]) {
        self.given = Some(given.iter().map(|values| values.iter().map(Option::is_some).collect()).collect());
    }

    fn doubted(&self, ball: Ball, part: f64) -> Ball {
        if self.trusts_inputs { ball } else { ball.doubted(part) }
    }

    fn constant(&self, ball: Ball) -> Ball {
        if ball.is_float() { ball } else { self.doubted(ball, f64::EPSILON) }
    }

    /// A number that was passed as a value, and of which only the nearest float is left.
    fn passed(&self, value: f64) -> Ball {
        self.doubted(Ball::exact(value), if value.fract() == 0.0 { 0.0 } else { f64::EPSILON })
    }
}

impl<'a, R: Ring> System<'a, R> {
    /// The system of the program's form for rings that round, if this ring does and that form serves at the point.
    ///
    /// It does not where one of its own functions or powers has a pole or a branch point, or the ring lacks one.
    pub(super) fn rounded(ring: &'a R, problem: &Problem<'a>, rounding: Rounding) -> Option<Self> {
        let program = problem.program.rounded.first().filter(|_| !ring.is_exact())?;
        let system = System::convert(ring, &Problem { program, ..*problem }, Vec::new(), None, rounding).ok()?;
        let serves = |(id, node): (usize, &Node)| match *node {
            _ if !system.live[id] => true,
            Node::Call { function, .. } => !function.is_derived() || system.origins[id].is_some(),
            Node::Power { .. } => system.origins[id].as_ref().is_some_and(|value| !ring.is_zero(value)),
            _ => true,
        };
        program.nodes.iter().enumerate().all(serves).then_some(system)
    }

    /// A regular system again with no doubt of its inputs, if doubt may have made a value 0.
    pub fn without_doubt(&self, problem: &Problem<'a>) -> Option<(Self, Regular<R>)> {
        let rounding = self.rounding.has_made_zero.then(|| Rounding { trusts_inputs: true, ..Rounding::default() })?;
        let mut system = System::rounded(self.ring, problem, rounding.clone())
            .or_else(|| System::convert(self.ring, problem, Vec::new(), None, rounding).ok())?;
        let regular = Regular::new(&mut system).ok()??;
        Some((system, regular))
    }

    /// The origin of a node, given the `value` that the ring's own arithmetic makes of its operands' origins.
    pub(super) fn refined(&mut self, id: usize, value: R::Element) -> Result<R::Element, Error> {
        let Some(float) = as_float(&value) else { return Ok(value) };
        self.rounding.balls.resize(self.origins.len(), Ball::default());
        let mut has_made_zero = false;
        let mut settled = |ball: Ball| {
            has_made_zero |= ball.holds_zero() && ball.high != 0.0;
            if ball.holds_zero() { Ball::default() } else { ball }
        };
        let ball = match self.program.operation(id, &self.rounding.balls) {
            Operation::One => Ball::exact(1.0),
            Operation::Parameter(_) => self.rounding.passed(float),
            Operation::Unknown(unknown, order) => self.initial_ball(unknown as u32, order as u32, float),
            Operation::Sum(terms) => {
                let terms = terms.filter(|(_, term, _)| term.2 == 0);
                terms.fold(Ball::default(), |sum, (_, Term(numerator, denominator, ..), &ball)| {
                    settled(sum.plus(self.rounding.constant(Ball::ratio(numerator, denominator)).times(ball)))
                })
            }
            Operation::Product(a, &b) => a.times(b),
            Operation::Quotient(a, &b) => a.over(b),
            Operation::Function(&argument) => settled(self.function_ball(id, argument, float)?),
        };
        self.rounding.has_made_zero |= has_made_zero;
        self.rounding.balls[id] = if self.extents[id] == 1 { self.rounding.constant(ball) } else { ball };
        Ok(with_float(value, ball.high))
    }

    /// Like [`System::refined`], for a function of an `argument` that the start-up has found.
    pub(super) fn refined_at(&self, id: usize, argument: &R::Element, value: R::Element) -> Result<R::Element, Error> {
        let Some((argument, float)) = as_float(argument).zip(as_float(&value)) else { return Ok(value) };
        let ball = self.function_ball(id, Ball::exact(argument).doubted(2.0 * f64::EPSILON), float)?;
        Ok(with_float(value, if ball.holds_zero() { 0.0 } else { ball.high }))
    }

    fn initial_ball(&self, unknown: u32, order: u32, value: f64) -> Ball {
        let rounding = &self.rounding;
        let is_found = |given: &Vec<Vec<bool>>| {
            given.get(unknown as usize).and_then(|given| given.get(order as usize)) != Some(&true)
        };
        if rounding.given.as_ref().is_some_and(is_found) {
            return rounding.doubted(Ball::exact(value), scalars::NOISE);
        }
        let written = self.program.conditions.iter().find(|given| (given.0, given.1) == (unknown, order));
        let written = written.map(|&Condition(.., node)| rounding.balls[node as usize]);
        written.filter(|ball| ball.high == value).unwrap_or_else(|| rounding.passed(value))
    }

    fn function_ball(&self, id: usize, argument: Ball, value: f64) -> Result<Ball, Error> {
        Ok(match self.program.nodes[id] {
            Node::Call { function: Function::Tan, .. }
                if argument.call(Function::Cos, argument.high.cos()).holds_zero() =>
            {
                return Err(refusals::lacks(self.ring, &format!("tan({})", argument.high), false));
            }
            Node::Call { function, .. } => argument.call(function, value),
            Node::Power { numerator, denominator, .. } => argument.power(numerator, denominator, value),
            _ => argument.sqrt(value),
        })
    }
}
