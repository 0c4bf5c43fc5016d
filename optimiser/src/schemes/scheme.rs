//! One way to evaluate an expression.

use std::fmt;
use std::rc::Rc;

use super::{Decomposition, Operation};

/// A tree of operations, in which equal subtrees are computed once.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Scheme<E> {
    /// What it computes.
    pub expression: E,
    /// Its last operation, unless it is an input.
    pub last: Option<Decomposition<Rc<Self>>>,
}

impl<E: Copy> Scheme<E> {
    /// Its value, from those of the inputs and the meaning of the operations.
    pub fn evaluate<T>(&self, input: &impl Fn(E) -> T, apply: &impl Fn(Operation, T, T) -> T) -> T {
        match &self.last {
            None => input(self.expression),
            Some((operation, [a, b])) => apply(*operation, a.evaluate(input, apply), b.evaluate(input, apply)),
        }
    }
}

impl<E: Copy + fmt::Display> fmt::Display for Scheme<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.evaluate(&|input| input.to_string(), &|operation, a, b| match operation {
            Operation::Add => format!("({a} + {b})"),
            Operation::Multiply => format!("({a} * {b})"),
        }))
    }
}
