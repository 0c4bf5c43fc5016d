//! `--check`: substitutes a solution into the parsed text, sharing no plan with the solver.

mod compose;
mod evaluate;
pub mod fractions;
mod functional;
mod functions;
mod laurent;
mod numbers;
mod powers;
mod ramified;
#[cfg(test)]
mod tests;

use odeseries::internals::{Inspect, Known};
use odeseries::{ErrorKind, Ring, Series, Zp};
use odeseries_compiler::syntax::Span;
use odeseries_compiler::{Diagnostic, Form};

use crate::failure::Failure;
use crate::problem::Problem;
use crate::rings::is_rational;
use laurent::{Arithmetic, Computed, Value};

/// Beyond this many terms, arithmetic on fractions would take far longer than solving did.
const RATIONAL_TERMS: usize = 64;
/// 2^64 - 59, well above the primes that the solver reconstructs from.
const WITNESS: u64 = u64::MAX - 58;

fn parameter<R: Ring>(problem: &Problem, arithmetic: &Arithmetic<R>, index: usize) -> Computed<Value<R>> {
    let ring = arithmetic.ring;
    let value = problem.parameters.values_in(ring, &problem.source).swap_remove(index);
    let Known { coefficients, complete } =
        value.known(ring, &|| "this".into()).map_err(|error| error.parts().0.to_owned())?;
    Ok(match &coefficients[..] {
        [number] if complete => arithmetic.constant(number.clone()),
        terms => arithmetic.inexact(&terms[..terms.len().min(arithmetic.longest() as usize)]),
    })
}

/// Confirms every initial value and every coefficient of a residual that `solution` determines.
///
/// Costs a bounded number of series products for each operation in the text.
pub fn verify<R: Ring>(ring: &R, problem: &Problem, solution: &[Series<R>]) -> Result<(), Failure> {
    // A failure modulo the prime may be the prime's fault, so the fractions have the last word.
    if is_rational(ring)
        && solution[0].len() > RATIONAL_TERMS
        && holds_modulo_witness(ring, problem, solution).is_some()
    {
        return Ok(());
    }
    substitute(ring, problem, solution)
}

fn holds_modulo_witness<R: Ring>(ring: &R, problem: &Problem, solution: &[Series<R>]) -> Option<()> {
    let witness = Zp::new(WITNESS).ok()?;
    let reduce = |series: &Series<R>| {
        let residues = series.coefficients().iter().map(|coefficient| {
            let mut text = String::new();
            ring.write(coefficient, &mut text);
            numbers::read(&witness, &text)
        });
        Some(Series::new(&witness, residues.collect::<Option<_>>()?))
    };
    substitute(&witness, problem, &solution.iter().map(reduce).collect::<Option<Vec<_>>>()?).ok()
}

fn substitute<R: Ring>(ring: &R, problem: &Problem, solution: &[Series<R>]) -> Result<(), Failure> {
    let (text, source, terms) = (&*problem.text, &problem.source, solution[0].len());
    if terms == 0 {
        return Ok(());
    }
    let arithmetic = Arithmetic { ring, terms };
    let unknowns: Vec<_> = solution.iter().map(|series| arithmetic.inexact(series.coefficients())).collect();
    let unable = |(cause, span): (String, Span)| {
        let diagnostic = Diagnostic::new(format!("cannot check the result: {cause}"), span);
        Failure::at(diagnostic.help("simplify this part, ask for more terms, or leave out --check"), text)
    };
    let failed = |span: &Span, label: String| {
        let diagnostic = Diagnostic::new("the check failed", span.clone()).label(label);
        let help = match ring.is_exact() {
            true => "this is a bug in odeseries: please report the command",
            false => "rounding may be to blame: ask for fewer terms, or leave out --float",
        };
        Failure::at(diagnostic.help(help), text)
    };

    if source.is_functional()
        && let Form::Functional(functional) = problem.form()?
    {
        return functional::verify(&arithmetic, problem, &functional, &unknowns).map_err(|(equation, fault)| {
            let span = &source.equations[equation].span;
            match fault {
                // The rationals may do better than a small prime.
                functional::Fault::Unable(cause) => unable((cause, span.clone())).of_kind(ErrorKind::Modulus),
                functional::Fault::Wrong(label) => failed(span, label),
            }
        });
    }
    let (values, stride) = ramified::values(&arithmetic, problem, &unknowns).map_err(unable)?;
    for condition in &source.conditions {
        let derivative = arithmetic.derivative(&unknowns[condition.unknown], condition.order);
        let difference = arithmetic.sub(&derivative, &values[&condition.value]);
        if arithmetic.first_nonzero(&difference).is_some_and(|order| order <= 0) {
            return Err(failed(&condition.span, "the result has another value".into()));
        }
    }
    let arithmetic = Arithmetic { ring, terms: terms * stride };
    for equation in &source.equations {
        let zero = arithmetic.integer(0);
        let right = equation.right.map_or(&zero, |right| &values[&right]);
        let residual = arithmetic.sub(&values[&equation.left], right);
        if residual.is_indeterminate() {
            return Err(unable(("a divisor vanishes in all the terms computed".into(), equation.span.clone())));
        }
        if let Some(order) = arithmetic.first_nonzero(&residual) {
            return Err(failed(
                &equation.span,
                format!("the sides differ at order {}", order.div_euclid(stride as i64)),
            ));
        }
    }
    Ok(())
}
