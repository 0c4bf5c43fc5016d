//! A functional equation or a recurrence at its solution, with every sum and product taken term by term.

mod evaluate;
mod exact;

use odeseries::Ring;
use odeseries_plan::functional::{Functional, Given, Part};

use super::Problem;
use super::laurent::{Arithmetic, Value};
use evaluate::Evaluator;

pub enum Fault {
    /// Why it cannot be checked.
    Unable(String),
    /// How it fails.
    Wrong(String),
}

impl From<String> for Fault {
    fn from(cause: String) -> Fault {
        Fault::Unable(cause)
    }
}

/// Confirms the initial values and the equations, or names the first equation at fault.
pub fn verify<R: Ring>(
    arithmetic: &Arithmetic<R>,
    problem: &Problem,
    functional: &Functional,
    unknowns: &[Value<R>],
) -> Result<(), (usize, Fault)> {
    let mut evaluator = Evaluator::new(arithmetic, problem, functional, unknowns).map_err(|cause| (0, cause.into()))?;
    functional.conditions.iter().try_for_each(|&given| evaluator.condition(given)).map_err(|fault| (0, fault))?;
    (0..functional.equations.len()).try_for_each(|equation| {
        let outcome = if functional.sequence.is_some() { evaluator.recurrence() } else { evaluator.equation(equation) };
        outcome.map_err(|fault| (equation, fault))
    })
}

impl<R: Ring> Evaluator<'_, R> {
    fn condition(&mut self, Given(unknown, order, value): Given) -> Result<(), Fault> {
        let (on, unknown) = (self.on, &self.unknowns[unknown as usize]);
        let found = match self.functional.sequence {
            Some(_) if !(0..unknown.precision).contains(&order) => return Ok(()),
            Some(_) => on.constant(on.coefficient(unknown, order)),
            None => on.derivative(unknown, order as usize),
        };
        match on.first_nonzero(&on.sub(&found, &self.value(value)?)) {
            Some(..=0) => Err(Fault::Wrong("the result has another initial value".into())),
            _ => Ok(()),
        }
    }

    fn equation(&mut self, equation: usize) -> Result<(), Fault> {
        let residual = self.value(self.functional.equations[equation])?;
        match self.on.first_nonzero(&residual) {
            _ if residual.is_indeterminate() => {
                Err(Fault::Unable("a divisor vanishes in all the terms computed".into()))
            }
            Some(order) => Err(Fault::Wrong(format!("the sides differ at order {order}"))),
            None => Ok(()),
        }
    }

    /// Tests each index at which the recurrence gives a term.
    fn recurrence(&mut self) -> Result<(), Fault> {
        let (functional, mut shifts) = (self.functional, Vec::new());
        for part in functional.parts.iter() {
            if let Part::Term(index) = *part
                && self.free[index as usize] != 0
            {
                shifts.push(self.whole(index)?);
            }
        }
        let (top, given) =
            (shifts.into_iter().max().unwrap_or(0), || functional.conditions.iter().map(|given| given.1));
        let stated = functional.sequence.as_ref().and_then(|sequence| sequence.first).map(|first| first + top);
        let first = stated.or(given().min()).unwrap_or(0).max(0);
        for index in (first..self.unknowns[0].precision).filter(|&index| given().all(|given| given != index)) {
            self.bind(0, index - top);
            let residual = self.value(functional.equations[0])?;
            if self.on.first_nonzero(&residual).is_some() {
                return Err(Fault::Wrong(format!("the sides differ for term {index}")));
            }
        }
        Ok(())
    }
}
