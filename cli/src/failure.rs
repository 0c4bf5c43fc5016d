//! Why the command stopped, and the exit code that says so.

use std::process::ExitCode;

use crate::output;

#[derive(Debug)]
pub enum Failure {
    /// The request was understood, but cannot be met.
    Refusal(String),
    /// The command line is wrong.
    Usage(String),
}

impl Failure {
    /// A refusal with its cure.
    pub fn new(cause: impl std::fmt::Display, help: &str) -> Self {
        Self::Refusal(format!("{cause}\n  help: {help}"))
    }

    /// Prints the message on standard error.
    pub fn report(self) -> ExitCode {
        let (message, code) = match self {
            Self::Refusal(message) => (message, 1),
            Self::Usage(message) => (message, 2),
        };
        output::note(&format!("error: {message}"));
        ExitCode::from(code)
    }
}

impl From<odeseries::Error> for Failure {
    fn from(error: odeseries::Error) -> Self {
        Self::Refusal(error.to_string())
    }
}
