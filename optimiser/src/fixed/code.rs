//! A function on words, with its schedule and the bounds on its error.

use super::layout::Layout;
use super::machine::{Machine, Schedule};
use super::program::{Node, Program};
use super::proof::Proof;

/// What a bound leaves for Gappa, which rounds in its own way.
pub(super) const SLACK: f64 = 1.005;

/// The least number with so many significant digits that is not below `value`.
pub fn rounded_up(value: f64, digits: usize) -> f64 {
    let nearest = |value: f64| format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if nearest(value) >= value {
        return nearest(value);
    }
    nearest(nearest(value) + 10f64.powi(value.log10().floor() as i32 + 1 - digits as i32))
}

/// Fixed-point code for a polynomial.
#[derive(Clone, Debug)]
pub struct Code {
    pub(super) layout: Layout,
    pub(super) machine: Machine,
    pub(super) program: Program,
    pub(super) schedule: Schedule,
    pub(super) proof: Proof,
    pub(super) approximation: f64,
}

impl Code {
    /// The degree of the polynomial.
    pub fn degree(&self) -> u32 {
        self.layout.support.ilog2()
    }

    /// The cycles from the argument to the result, in a schedule for the machine.
    pub fn latency(&self) -> u32 {
        self.schedule.latency
    }

    /// The distance from the polynomial to the function, as measured at the samples.
    pub fn approximation_error(&self) -> f64 {
        self.approximation
    }

    /// A proved bound on the distance from the result to the polynomial.
    pub fn evaluation_error(&self) -> f64 {
        rounded_up(SLACK * self.proof.error.size(), 3)
    }

    /// The sum of the two.
    pub fn error(&self) -> f64 {
        self.approximation_error() + self.evaluation_error()
    }

    /// The degree, the latency and the two errors, a line each.
    pub fn report(&self) -> [String; 4] {
        let count =
            |is_counted: fn(Node) -> bool| self.program.nodes.iter().filter(|(node, _)| is_counted(*node)).count();
        let (all, products) = (count(Node::is_operation), count(|node| matches!(node, Node::Multiply(..))));
        [
            format!("degree: {}", self.degree()),
            format!("latency: {} cycles (products: {products}, sums and shifts: {})", self.latency(), all - products),
            format!("approximation error: {:e} (measured)", self.approximation_error()),
            format!("evaluation error: {:e} (proved)", self.evaluation_error()),
        ]
    }
}
