//! The rational value of an exponent, which its image in the ring does not reveal.

use odeseries_compiler::syntax::{Expression, Source};

/// A numerator and a positive denominator, in lowest terms.
pub type Fraction = (i64, i64);

/// The value of each subexpression that is a small rational number.
pub fn fractions(source: &Source) -> Vec<Option<Fraction>> {
    let mut values = Vec::with_capacity(source.expressions.len());
    for (expression, _) in &source.expressions {
        values.push(fraction(expression, &values));
    }
    values
}

fn fraction(expression: &Expression, values: &[Option<Fraction>]) -> Option<Fraction> {
    match *expression {
        Expression::Number { ref digits, exponent } => {
            product((digits.parse().ok()?, 1), power((10, 1), exponent.into())?)
        }
        Expression::Sum(ref terms) => terms.iter().try_fold((0, 1), |sum, &(negative, term)| {
            let ((a, b), (c, d)) = (widen(sum), widen(values[term]?));
            reduced(a * d + if negative { -c * b } else { c * b }, b * d)
        }),
        Expression::Product(a, b) => product(values[a]?, values[b]?),
        Expression::Quotient(a, b) => product(values[a]?, power(values[b]?, -1)?),
        Expression::Power(a, b) => power(values[a]?, values[b].filter(|b| b.1 == 1)?.0),
        _ => None,
    }
}

fn widen((a, b): Fraction) -> (i128, i128) {
    (a.into(), b.into())
}

fn product(left: Fraction, right: Fraction) -> Option<Fraction> {
    let ((a, b), (c, d)) = (widen(left), widen(right));
    reduced(a * c, b * d)
}

fn power(base: Fraction, exponent: i64) -> Option<Fraction> {
    let (a, b) = widen(if exponent < 0 { (base.1, base.0) } else { base });
    let exponent = u32::try_from(exponent.unsigned_abs()).ok()?;
    reduced(a.checked_pow(exponent)?, b.checked_pow(exponent)?)
}

fn reduced(numerator: i128, denominator: i128) -> Option<Fraction> {
    let (mut divisor, mut remainder) = (denominator.checked_abs()?, numerator.checked_abs()?);
    while remainder != 0 {
        (divisor, remainder) = (remainder, divisor % remainder);
    }
    let divisor = divisor * denominator.signum();
    let narrow = |value: i128| i64::try_from(value.checked_div(divisor)?).ok();
    Some((narrow(numerator)?, narrow(denominator)?))
}
