//! What the targets in `fuzz/` call.

use clap::Parser;

use crate::{Command, coefficients, file};

/// Runs the command with these arguments, and returns the message of a failure.
pub fn command(arguments: &[&str]) -> Result<(), String> {
    let command = Command::try_parse_from(["odeseries"].iter().chain(arguments)).map_err(|error| error.to_string())?;
    crate::run(command).map_err(|failure| failure.render())
}

/// The numbers in a file of coefficients, as it spells them.
pub fn coefficients(bytes: &[u8]) -> Option<Vec<String>> {
    let (coefficients, _) = coefficients::parse(&file::decode(bytes.to_vec()).ok()?.0).ok()?;
    Some(coefficients.into_iter().map(|coefficient| coefficient.text).collect())
}
