//! Refusals.

use std::fmt;

/// Why no series was returned. It prints as the cause and, on a line of its own, the cure.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text cannot be read.
    Syntax,
    /// A parameter or a value is missing, too short, or not of this ring.
    Parameter,
    /// The initial values contradict the equation, or leave a choice or a free coefficient.
    InitialValues,
    /// No power series fits the equation or the operation.
    NoSeries,
    /// The modulus is not prime, or something that must be divided by vanishes modulo it.
    Modulus,
    /// The ring has no room for so many terms, as past `x^(p-1)` modulo `p`.
    TooManyTerms,
    /// The ring lacks a constant, such as `sqrt(2)` among the rationals.
    Constant,
    /// The chosen method cannot be used here.
    Method,
    /// A limit on size, memory or the range of floats was passed.
    Limit,
}

impl Error {
    #[doc(hidden)]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error(Box::new(Details { kind, message: message.into(), help: None }))
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Error {
        self.0.help = Some(help.into());
        self
    }

    /// The cause and the cure.
    #[doc(hidden)]
    pub fn parts(&self) -> (&str, Option<&str>) {
        (&self.0.message, self.0.help.as_deref())
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.message)?;
        self.0.help.iter().try_for_each(|help| write!(f, "\n  help: {help}"))
    }
}

/// The same as `Display`, since this is what `unwrap` and a failing `main` show.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
