//! Why an evaluation or a branch of the solution ends.

use odeseries_runtime::{Error, ErrorKind};

pub type Outcome<T> = Result<T, Stop>;

pub enum Stop {
    /// Too few terms are known to tell, as of a divisor in which all of them vanish.
    Unsettled,
    /// No power series begins with the terms that were assumed.
    Refuted(Error),
    /// Any other refusal.
    Refused(Error),
}

impl Stop {
    pub fn no_series(cause: impl Into<String>, help: impl Into<String>) -> Stop {
        Stop::Refuted(Error::new(ErrorKind::NoSeries, cause).with_help(help))
    }

    pub fn refusal(kind: ErrorKind, cause: impl Into<String>, help: impl Into<String>) -> Stop {
        Stop::Refused(Error::new(kind, cause).with_help(help))
    }

    /// Names the formula at fault, in a cause that begins with `it`.
    pub fn blaming(self, formula: impl FnOnce() -> String) -> Stop {
        let named = |error: Error| match error.parts() {
            (cause, Some(help)) if cause.starts_with("it ") => {
                Error::new(error.kind(), format!("`{}`{}", formula(), &cause["it".len()..])).with_help(help)
            }
            _ => error,
        };
        match self {
            Stop::Unsettled => Stop::Unsettled,
            Stop::Refuted(error) => Stop::Refuted(named(error)),
            Stop::Refused(error) => Stop::Refused(named(error)),
        }
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        if error.kind() == ErrorKind::NoSeries { Stop::Refuted(error) } else { Stop::Refused(error) }
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Error {
        match stop {
            Stop::Unsettled => {
                Error::new(ErrorKind::NoSeries, "a divisor vanishes in all the terms that were computed")
                    .with_help("simplify it, or clear the denominator")
            }
            Stop::Refuted(error) | Stop::Refused(error) => error,
        }
    }
}
