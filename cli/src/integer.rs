//! Whole numbers in options, as people write them: `1000000`, `1e6`, `2^61 - 1`.

use odeseries::{Ode, Rationals};

/// Far longer than any formula for a prime, and short enough to be evaluated at once.
const LONGEST_FORMULA: usize = 200;

/// The digits of a natural number that is written with digits and operators.
pub fn digits(text: &str) -> Option<String> {
    let text = text.trim();
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some(text.to_owned()).filter(|digits| !digits.is_empty());
    }
    let is_formula = text.len() <= LONGEST_FORMULA && text.chars().all(|c| "0123456789_ +-*^()e".contains(c));
    let ode = Ode::parse(&format!("y = {}", Some(text).filter(|_| is_formula)?)).ok()?;
    let value = ode.solve(&Rationals, 1).ok()?.into_coefficients().pop()?;
    Some(value.numerator()).filter(|digits| value.is_integer() && !digits.starts_with('-'))
}

/// A number of terms. One beyond any word is as good as the largest, which the solver refuses.
pub fn terms(text: &str) -> Result<usize, &'static str> {
    digits(text).map(|digits| digits.parse().unwrap_or(usize::MAX)).ok_or("give a whole number, such as 20 or 10^6")
}

/// The index of a term.
pub fn index(text: &str) -> Result<usize, &'static str> {
    digits(text)
        .and_then(|digits| digits.parse::<i64>().ok()?.try_into().ok())
        .ok_or("give a whole number below 2^63, such as 20 or 10^18")
}
