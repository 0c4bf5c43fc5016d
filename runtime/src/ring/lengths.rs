//! The limits on exact numbers, which a short equation can make as long as it likes.

use crate::{Error, ErrorKind};

/// The most bits in a numerator or a denominator. Reducing a fraction of this size takes seconds.
pub const LONGEST_NUMBER: usize = 1 << 22;

/// The most bits in both parts of a constant. A gcd takes quadratic time, and each operation on it needs one.
const LONGEST_FRACTION: usize = 1 << 16;

const CURE: &str = "use smaller numbers or fewer terms, or solve modulo a prime (`--mod P`, `Zp`)";

/// Refuses `what` if it has more bits than a number may.
#[inline]
pub fn check_length(bits: f64, what: impl FnOnce() -> String) -> Result<(), Error> {
    if bits <= LONGEST_NUMBER as f64 {
        return Ok(());
    }
    let [digits, limit] = [bits, LONGEST_NUMBER as f64].map(digits);
    let message = format!("{} would have about {digits} digits, and the limit is {limit}", what());
    Err(Error::new(ErrorKind::Limit, message).with_help(CURE))
}

/// Refuses a value at the expansion point whose numerator and denominator have so many bits.
#[inline]
pub fn check_constant([numerator, denominator]: [f64; 2]) -> Result<(), Error> {
    check_length(numerator.max(denominator), || "a value at the expansion point".into())?;
    if numerator.min(denominator) <= LONGEST_FRACTION as f64 {
        return Ok(());
    }
    let limit = digits(LONGEST_FRACTION as f64);
    let message = format!("a fraction at the expansion point would have over {limit} digits in both its parts");
    Err(Error::new(ErrorKind::Limit, message).with_help(CURE))
}

fn digits(bits: f64) -> f64 {
    (bits * std::f64::consts::LOG10_2).floor()
}
