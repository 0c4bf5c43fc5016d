//! Any bytes are refused, or give numbers that read back from a plain list.
#![no_main]

use odeseries::{Ode, Value, Zp};
use odeseries_cli::fuzzing::coefficients;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(numbers) = coefficients(bytes) else { return };
    // A short file may stand for a million zeros.
    let numbers = &numbers[numbers.len().saturating_sub(64)..];
    let unspaced = Vec::from_iter(numbers.iter().map(|number| number.replace(char::is_whitespace, "")));
    assert_eq!(coefficients(unspaced.join("\n").as_bytes()), Some(unspaced));

    let series = Value::series(numbers.iter().map(|number| number.parse::<Value>().unwrap()));
    let ode = Ode::parse_with("y = f", [("f", series)]).unwrap();
    match ode.solve(&Zp::new(998_244_353).unwrap(), numbers.len()) {
        Ok(series) => assert_eq!(series.len(), numbers.len()),
        Err(error) => assert_eq!(error.kind(), odeseries::ErrorKind::Modulus),
    }
});
