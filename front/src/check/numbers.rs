//! Numbers in text, as elements of a ring.

use std::any::Any;

use odeseries::Ring;

/// The value of `-7/3` or `2.5e-3`, unless it divides by zero in the ring.
pub fn read<R: Ring>(ring: &R, text: &str) -> Option<R::Element> {
    match text.split_once('/') {
        Some((numerator, denominator)) => ring.div(&decimal(ring, numerator)?, &decimal(ring, denominator)?),
        None => decimal(ring, text),
    }
}

fn decimal<R: Ring>(ring: &R, text: &str) -> Option<R::Element> {
    if !ring.is_exact() {
        // Digits or a power of ten may overflow a float when the number does not.
        let float: &dyn Any = &text.parse::<f64>().ok()?;
        return float.downcast_ref().cloned();
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let places = mantissa.split_once('.').map_or(0, |(_, places)| places.len());
    let exponent = exponent.parse::<i64>().ok()? - places as i64;
    let digits: Vec<_> = mantissa.bytes().filter(u8::is_ascii_digit).collect();
    let whole = digits.chunks(18).fold(ring.zero(), |high, limb| {
        let low = limb.iter().fold(0, |low, digit| 10 * low + i64::from(digit - b'0'));
        ring.add(&ring.mul(&high, &ring.integer(10_i64.pow(limb.len() as u32))), &ring.integer(low))
    });
    let whole = if mantissa.starts_with('-') { ring.neg(&whole) } else { whole };
    let scale = power(ring, &ring.integer(10), exponent.unsigned_abs());
    if exponent < 0 { ring.div(&whole, &scale) } else { Some(ring.mul(&whole, &scale)) }
}

pub fn power<R: Ring>(ring: &R, base: &R::Element, exponent: u64) -> R::Element {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(ring.one(), |power, bit| {
        let square = ring.mul(&power, &power);
        if exponent >> bit & 1 == 1 { ring.mul(&square, base) } else { square }
    })
}
