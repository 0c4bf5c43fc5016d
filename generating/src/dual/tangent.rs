//! Linear operators on the terms of the unknowns that are yet to be found.

use std::cell::RefCell;
use std::rc::Rc;

use odeseries_runtime::{Rational, Ring};

use crate::laurent::{Arithmetic, EXACT, Laurent, plus};
use crate::stop::Outcome;

/// A sum of series times sources.
#[derive(Clone)]
pub struct Tangent<E>(pub Vec<(Laurent<E>, Rc<Source<E>>)>);

/// An operator that is no multiplication.
pub struct Source<E> {
    operation: Operation<E>,
    /// The least order that its result can have.
    pub order: i64,
    /// It takes a term of order `n` to terms of order `n + shift` and above.
    shift: i64,
}

enum Operation<E> {
    /// A derivative of the rest of one unknown.
    Rest(usize, usize),
    Derivative(Tangent<E>),
    Integral(Tangent<E>),
    Convolution(Tangent<E>, Laurent<E>),
    /// With a series that begins with its linear term, and the last power of that which was asked for.
    Composition(Tangent<E>, Laurent<E>, RefCell<Laurent<E>>),
}

impl<E: Clone> Tangent<E> {
    pub const ZERO: Self = Tangent(Vec::new());

    fn of<R: Ring<Element = E>>(on: &Arithmetic<R>, operation: Operation<E>, order: i64, shift: i64) -> Self {
        if order >= EXACT {
            Self::ZERO
        } else {
            Tangent(vec![(on.integer(1), Rc::new(Source { operation, order, shift }))])
        }
    }

    /// A derivative of the terms of an unknown from `known` on.
    pub fn rest<R: Ring<Element = E>>(on: &Arithmetic<R>, unknown: usize, derivative: usize, known: usize) -> Self {
        Self::of(
            on,
            Operation::Rest(unknown, derivative),
            known.saturating_sub(derivative) as i64,
            -(derivative as i64),
        )
    }

    pub fn derivative<R: Ring<Element = E>>(&self, on: &Arithmetic<R>) -> Self {
        let order = if self.order() == 0 { 0 } else { plus(self.order(), -1) };
        Self::of(on, Operation::Derivative(self.clone()), order, plus(self.shift(), -1))
    }

    pub fn integral<R: Ring<Element = E>>(&self, on: &Arithmetic<R>) -> Self {
        Self::of(on, Operation::Integral(self.clone()), plus(self.order(), 1), plus(self.shift(), 1))
    }

    pub fn convolution<R: Ring<Element = E>>(&self, on: &Arithmetic<R>, kernel: &Laurent<E>) -> Self {
        let [order, shift] = [self.order(), self.shift()].map(|order| plus(plus(order, kernel.start), 1));
        Self::of(on, Operation::Convolution(self.clone(), on.window(kernel, 0, EXACT)), order, shift)
    }

    pub fn composition<R: Ring<Element = E>>(&self, on: &Arithmetic<R>, inner: &Laurent<E>) -> Self {
        let operation = Operation::Composition(self.clone(), on.window(inner, 0, EXACT), RefCell::new(Laurent::ZERO));
        Self::of(on, operation, self.order(), self.shift())
    }

    /// The least order that its result can have.
    pub fn order(&self) -> i64 {
        self.0.iter().map(|(factor, source)| plus(factor.start, source.order)).fold(EXACT, i64::min)
    }

    /// It takes a term of order `n` to terms of order `n + shift` and above.
    pub fn shift(&self) -> i64 {
        self.0.iter().map(|(factor, source)| plus(factor.start, source.shift)).fold(EXACT, i64::min)
    }

    /// The series that it multiplies the first unknown by, if it does nothing else.
    pub fn as_factor(&self) -> Option<&Laurent<E>> {
        let [(factor, source)] = &self.0[..] else { return None };
        matches!(source.operation, Operation::Rest(0, 0)).then_some(factor)
    }

    pub fn times<R: Ring<Element = E>>(&self, on: &Arithmetic<R>, series: &Laurent<E>) -> Self {
        Tangent(self.0.iter().map(|(factor, source)| (on.mul(factor, series), source.clone())).collect())
    }

    pub fn plus<R: Ring<Element = E>>(mut self, on: &Arithmetic<R>, other: &Self, subtracts: bool) -> Self {
        for (factor, source) in &other.0 {
            let place = self.0.iter().position(|(_, own)| Rc::ptr_eq(own, source));
            let sum = place.map_or(Laurent::ZERO, |place| self.0.swap_remove(place).0);
            self.0.push((on.add(sum, factor, subtracts), source.clone()));
        }
        self
    }

    /// Its result, where `rests` has one series for each unknown.
    pub fn apply<R: Ring<Element = E>>(&self, on: &Arithmetic<R>, rests: &[Laurent<E>]) -> Outcome<Laurent<E>> {
        self.0.iter().try_fold(Laurent::ZERO, |sum, (factor, source)| {
            Ok(on.add(sum, &on.mul(factor, &source.apply(on, rests)?), false))
        })
    }
}

impl<E: Clone> Source<E> {
    fn apply<R: Ring<Element = E>>(&self, on: &Arithmetic<R>, rests: &[Laurent<E>]) -> Outcome<Laurent<E>> {
        match &self.operation {
            &Operation::Rest(unknown, order) => {
                Ok((0..order).fold(rests[unknown].clone(), |rest, _| on.derivative(&rest)))
            }
            Operation::Derivative(operand) => Ok(on.derivative(&operand.apply(on, rests)?)),
            Operation::Integral(operand) => on.integral(&operand.apply(on, rests)?),
            Operation::Convolution(operand, kernel) => on.convolution(&operand.apply(on, rests)?, kernel),
            Operation::Composition(operand, inner, last) => {
                let outer = operand.apply(on, rests)?;
                let ([c], EXACT) = (&outer.terms[..], outer.end) else { return on.compose(&outer, inner) };
                // A block's columns ask for one power after another.
                let mut last = last.borrow_mut();
                *last = match last.start + 1 == outer.start && last.end - last.start >= on.width {
                    true => on.mul(&last, inner),
                    false => on.power(inner, &Rational::from(outer.start))?,
                };
                Ok(on.scaled(last.clone(), c))
            }
        }
    }
}
