//! Whether two points are one, as far as their tokens show it.

use super::token::{Kind, Token};

/// A point in a form that equal spellings share.
#[derive(Clone)]
pub(super) enum Spelling {
    /// A numerator and a denominator that is not zero, so that `0.5` equals `1/2`.
    Fraction(i64, i64),
    /// Any other tokens, with numbers stripped of zeros so that `1` equals `1.0`.
    Tokens(Vec<Kind>),
}

impl Spelling {
    /// The spelling of a point in its brackets.
    pub fn of(point: &[Token]) -> Self {
        let kinds: Vec<Kind> = point[1..point.len() - 1].iter().map(|token| without_zeros(&token.kind)).collect();
        let unbracketed: Vec<&Kind> =
            kinds.iter().filter(|kind| !matches!(kind, Kind::Open(_) | Kind::Close(_))).collect();
        let is_sound = kinds.windows(2).all(|pair| {
            !matches!(pair, [Kind::Open(_) | Kind::Slash | Kind::Minus, Kind::Close(_)] | [Kind::Open(_), Kind::Slash])
        });
        fraction(&unbracketed).filter(|_| is_sound).unwrap_or(Self::Tokens(kinds))
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Fraction(0, _))
    }
}

impl PartialEq for Spelling {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (&Self::Fraction(a, b), &Self::Fraction(c, d)) => {
                i128::from(a) * i128::from(d) == i128::from(b) * i128::from(c)
            }
            (Self::Tokens(one), Self::Tokens(other)) => one == other,
            _ => false,
        }
    }
}

fn without_zeros(kind: &Kind) -> Kind {
    let Kind::Number(digits, exponent) = kind else { return kind.clone() };
    let stripped = digits.trim_end_matches('0');
    let shift = (digits.len() - stripped.len()) as i32;
    Kind::Number(stripped.trim_start_matches('0').to_owned(), if stripped.is_empty() { 0 } else { exponent + shift })
}

/// The value of `-3/2` and its like, if it fits.
fn fraction(kinds: &[&Kind]) -> Option<Spelling> {
    let number = |kind: &Kind| {
        let Kind::Number(digits, exponent) = kind else { return None };
        let (value, scale) = (format!("0{digits}").parse::<i64>().ok()?, 10i64.checked_pow(exponent.unsigned_abs())?);
        Some(if *exponent < 0 { (value, scale) } else { (value.checked_mul(scale)?, 1) })
    };
    let (sign, rest) = kinds.strip_prefix(&[&Kind::Minus]).map_or((1, kinds), |rest| (-1, rest));
    let ((a, b), (c, d)) = match rest {
        [whole] => (number(whole)?, (1, 1)),
        [dividend, Kind::Slash, divisor] => (number(dividend)?, number(divisor).filter(|&(c, _)| c != 0)?),
        _ => return None,
    };
    Some(Spelling::Fraction(sign * a.checked_mul(d)?, b.checked_mul(c)?))
}
