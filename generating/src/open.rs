//! Newton's iteration for a caller that supplies the terms which the equations leave open.

use odeseries_runtime::{Error, Ring};

use crate::evaluate::{Evaluator, Rests};
use crate::newton::{Known, MARGIN};
use crate::setting::{Problem, Setting};
use crate::stop::Outcome;

/// A problem in one ring.
pub struct Open<'a, R: Ring>(Setting<'a, R>);

impl<'a, R: Ring> Open<'a, R> {
    /// Reads the constants of the problem.
    pub fn new(ring: &'a R, problem: &Problem<'a>) -> Result<Self, Error> {
        Setting::new(ring, problem, Vec::new()).map(Open)
    }

    /// Extends `known` to at least `terms` terms and past the initial values, and tells whether it got there.
    pub fn advance(&self, known: &mut Known<R>, terms: usize) -> Outcome<bool> {
        (0..known.len()).try_for_each(|unknown| self.0.check_given(unknown, &known[unknown], 0))?;
        self.0.advance(&self.0.context(), known, terms.max(self.0.confirming()), MARGIN)
    }

    /// The lowest term of a residual that the `known` terms settle. It vanishes if a solution begins with them.
    pub fn condition(&self, known: &Known<R>) -> Option<R::Element> {
        let (context, width) = (self.0.context(), known.iter().map(Vec::len).max()? + MARGIN);
        let mut evaluator = Evaluator::new(&self.0, &context, (known, Rests::Linearised), width);
        self.0.functional.equations.iter().find_map(|&equation| {
            let residual = evaluator.value(equation).ok()?;
            residual.value.terms.first().filter(|_| residual.value.start < residual.tangent.order()).cloned()
        })
    }
}
