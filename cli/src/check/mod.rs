//! `--check`: substitutes a solution into the parsed text, sharing no plan with the solver.

mod evaluate;
mod exponent;
mod functions;
mod laurent;

use odeseries::{Ring, Series};
use odeseries_compiler::Diagnostic;
use odeseries_compiler::syntax::{self, Span};

use crate::failure::Failure;
use laurent::Arithmetic;

/// Confirms every initial value and every coefficient of a residual that `solution` determines.
///
/// Costs a bounded number of series products for each operation in the text.
pub fn verify<R: Ring>(ring: &R, text: &str, solution: &[Series<R>]) -> Result<(), Failure> {
    let source = syntax::parse(text, &[]).map_err(|error| Failure::Refusal(error.render(text)))?;
    let terms = solution.first().map_or(0, |series| series.coefficients().len());
    if terms == 0 {
        return Ok(());
    }
    let arithmetic = Arithmetic { ring, terms };
    let unknowns: Vec<_> = solution.iter().map(|series| arithmetic.inexact(series.coefficients())).collect();
    let unable = |(cause, span): (String, Span)| {
        let diagnostic = Diagnostic::new(format!("cannot check the result: {cause}"), span);
        Failure::Refusal(diagnostic.help("ask for more terms, or leave out --check").render(text))
    };
    let values = evaluate::roots(&arithmetic, &source, &unknowns).map_err(unable)?;
    let failed = |span: &Span, label: String| {
        let diagnostic = Diagnostic::new("the check failed", span.clone()).label(label);
        Failure::Refusal(diagnostic.help("this is a bug in odeseries: please report the command").render(text))
    };

    for condition in &source.conditions {
        let derivative = arithmetic.derivative(&unknowns[condition.unknown], condition.order);
        let difference = arithmetic.sub(&derivative, &values[&condition.value]);
        if difference.first_nonzero().is_some_and(|order| order <= 0) {
            return Err(failed(&condition.span, "the result has another value".into()));
        }
    }
    for equation in &source.equations {
        let zero = arithmetic.integer(0);
        let right = equation.right.map_or(&zero, |right| &values[&right]);
        let residual = arithmetic.sub(&values[&equation.left], right);
        if residual.is_indeterminate() {
            return Err(unable(("a divisor vanishes in all the terms computed".into(), equation.span.clone())));
        }
        if let Some(order) = residual.first_nonzero() {
            return Err(failed(&equation.span, format!("the sides differ at order {order}")));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use odeseries::Zp;

    use super::*;

    const PRIME: u64 = 101;

    /// Equations, and the first derivatives of their solutions at the point.
    const CASES: [(&str, [i64; 6]); 12] = [
        ("y' = 1 + y^2; y(0) = 0", [0, 1, 0, 2, 0, 16]),
        ("y = tan(x)", [0, 1, 0, 2, 0, 16]),
        ("atan(y) = x", [0, 1, 0, 2, 0, 16]),
        ("y' = cos(x); y(0) = 0", [0, 1, 0, -1, 0, 1]),
        ("asin(y) = x", [0, 1, 0, -1, 0, 1]),
        ("y = sinh(x) + cosh(x) + tanh(atanh(x)) - sinh(asinh(x))", [1; 6]),
        ("log(y) = x", [1; 6]),
        ("y'' - y; y(0) = y'(0) = 1", [1; 6]),
        ("y' + x = 0; y(1) = 2", [2, -1, -1, 0, 0, 0]),
        ("(x^2*y')'/x^2 = 0.6e1; y(0) = 1", [1, 0, 2, 0, 0, 0]),
        ("y = (1 - 3x)^(-1/3)", [1, 1, 4, 28, 280, 3640]),
        ("y' = 2*sqrt(y); y(0) = 1", [1, 2, 2, 0, 0, 0]),
    ];

    fn coefficients(derivatives: [i64; 6]) -> Vec<u64> {
        let divide = |(value, factorial): (i64, u64)| {
            let residue = value.rem_euclid(PRIME as i64) as u64;
            (0..PRIME).find(|c| c * factorial % PRIME == residue).unwrap()
        };
        derivatives.into_iter().zip([1, 1, 2, 6, 24, 120]).map(divide).collect()
    }

    fn check(text: &str, coefficients: Vec<u64>) -> Result<(), Failure> {
        let ring = Zp::new(PRIME).unwrap();
        verify(&ring, text, &[Series::new(&ring, coefficients)])
    }

    #[test]
    fn accepts_every_truncation_of_a_solution() {
        for (text, derivatives) in CASES {
            for terms in 0..=6 {
                let outcome = check(text, coefficients(derivatives)[..terms].to_vec());
                assert!(outcome.is_ok(), "{text} to {terms} terms: {outcome:?}");
            }
        }
    }

    #[test]
    fn rejects_any_one_wrong_coefficient() {
        for (text, derivatives) in CASES {
            for k in 0..6 {
                let mut corrupted = coefficients(derivatives);
                corrupted[k] = (corrupted[k] + 1) % PRIME;
                assert!(check(text, corrupted).is_err(), "{text}, coefficient {k}");
            }
        }
    }

    #[test]
    fn says_where_the_sides_differ() {
        let outcome = check("y' = y; y(0) = 1", vec![1, 1, 0]);
        assert!(matches!(outcome, Err(Failure::Refusal(message)) if message.contains("differ at order 1")));
    }
}
