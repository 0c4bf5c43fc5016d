//! Rational values, which their images in the ring do not reveal: of exponents, and of roots at the point.

use odeseries_compiler::syntax::{Expression, Source};

/// A numerator and a positive denominator, in lowest terms.
pub type Fraction = (i64, i64);

/// The value of each subexpression that is a small rational constant.
pub fn constants(source: &Source) -> Vec<Option<Fraction>> {
    values(source, |_| None)
}

/// The value at the expansion point of each subexpression, where the initial values make it a small rational.
pub fn at_point(source: &Source, constants: &[Option<Fraction>]) -> Vec<Option<Fraction>> {
    values(source, |leaf| match *leaf {
        Expression::Variable => source.point.map_or(Some((0, 1)), |point| constants[point]),
        Expression::Unknown { index, order } => {
            constants[source.conditions.iter().find(|given| (given.unknown, given.order) == (index, order))?.value]
        }
        _ => None,
    })
}

fn values(source: &Source, leaf: impl Fn(&Expression) -> Option<Fraction>) -> Vec<Option<Fraction>> {
    let mut values = Vec::with_capacity(source.expressions.len());
    for (expression, _) in &source.expressions {
        values.push(leaf(expression).or_else(|| fraction(expression, &values)));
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
        Expression::Product(a, b) if [values[a], values[b]].contains(&Some((0, 1))) => Some((0, 1)),
        Expression::Product(a, b) => product(values[a]?, values[b]?),
        Expression::Quotient(a, b) => product(values[a]?, power(values[b]?, -1)?),
        Expression::Power(a, b) => power(root(values[a]?, values[b]?.1)?, values[b]?.0),
        Expression::Call(name, a) => match (name, values[a]?) {
            ("sqrt", radicand) => root(radicand, 2),
            ("exp" | "cos" | "cosh" | "sec" | "sech", (0, _)) => Some((1, 1)),
            ("csc" | "cot" | "csch" | "coth", _) => None,
            ("log" | "acos", argument) => (argument == (1, 1)).then_some((0, 1)),
            (_, argument) => (argument.0 == 0).then_some((0, 1)),
        },
        _ => None,
    }
}

/// The real root, and of two the positive one, if it is rational.
pub fn root((numerator, denominator): Fraction, degree: i64) -> Option<Fraction> {
    let whole = |value: i64| {
        let guess = (value.unsigned_abs() as f64).powf(1.0 / degree as f64).round() as i64 * value.signum();
        let root = if degree == 1 { value } else { guess };
        (root.checked_pow(degree.try_into().ok()?)? == value).then_some(root)
    };
    whole(numerator).zip(whole(denominator))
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
