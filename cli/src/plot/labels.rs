//! Numbers and names, short enough for a picture.

use std::ops::Range;

/// The most characters of a name or an expansion point.
const LONGEST: usize = 24;

/// `10^log` to so many significant digits, even beyond the range of floats.
pub fn power_of_ten(log: f64, digits: usize) -> String {
    let decimals = digits - 1;
    let carries = format!("{:.decimals$}", 10f64.powf(log - log.floor())).starts_with("10");
    let exponent = log.floor() as i64 + i64::from(carries);
    if (-4..digits as i64).contains(&exponent) {
        format!("{:.*}", (decimals as i64 - exponent) as usize, 10f64.powf(log))
    } else {
        format!("{:.decimals$}e{exponent}", 10f64.powf(log - exponent as f64).max(1.0))
    }
}

/// A tick of an axis, rounded so that no error of the floats shows.
pub fn tick(value: f64, axis: &Range<f64>) -> String {
    let finest = (axis.end - axis.start).log10().floor() - 2.0;
    if value.abs() < 10f64.powf(finest) {
        return "0".into();
    }
    let decimals = (value.abs().log10().floor() - finest) as usize;
    let rounded: f64 = format!("{value:.decimals$e}").parse().unwrap_or(value);
    if (-9.0..5.0).contains(&finest) { rounded.to_string() } else { format!("{rounded:e}") }
}

/// The title of an axis that counts in units of `10^unit`.
pub fn axis(name: &str, unit: f64) -> String {
    if unit == 0.0 { name.into() } else { format!("{name}, in units of 1e{unit}") }
}

/// A name, or a shifted variable without its brackets.
pub fn shortened(text: &str) -> String {
    let text = text.trim_matches(['(', ')']);
    text.char_indices().nth(LONGEST).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}
