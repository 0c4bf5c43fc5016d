//! What the targets in `fuzz/` call.

use clap::Parser;
use odeseries_front::{coefficients, file};

use crate::{Command, failure};

/// Runs the command with these arguments, and returns the message of a failure.
pub fn command(arguments: &[&str]) -> Result<(), String> {
    let command = Command::try_parse_from(["odeseries"].iter().chain(arguments)).map_err(|error| error.to_string())?;
    crate::run(command).map_err(|refusal| failure::render(&refusal))
}

/// The numbers in a file of coefficients, as it spells them.
pub fn coefficients(bytes: &[u8]) -> Option<Vec<String>> {
    let (coefficients, _) = coefficients::parse(&file::decode(bytes.to_vec()).ok()?.0).ok()?;
    Some(coefficients.into_iter().map(|coefficient| coefficient.text).collect())
}
