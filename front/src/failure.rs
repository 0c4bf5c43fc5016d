//! Why a request was refused.

use odeseries::ErrorKind;
use odeseries_compiler::Diagnostic;

#[derive(Clone, Debug)]
pub struct Failure {
    /// Whether the request itself is malformed.
    pub is_usage: bool,
    pub diagnostic: Box<Diagnostic>,
    /// The text that the diagnostic points into, if there is one.
    pub text: String,
    /// The broad cause, if one of the library's fits.
    pub kind: Option<ErrorKind>,
    /// A line after the cure.
    pub note: Option<&'static str>,
}

impl Failure {
    /// A refusal with its cure.
    pub fn new(cause: impl std::fmt::Display, help: &str) -> Self {
        Self::at(Diagnostic::new(cause.to_string(), 0..0).help(help), "")
    }

    /// A refusal that points into `text`.
    pub fn at(diagnostic: Diagnostic, text: &str) -> Self {
        Self { is_usage: false, diagnostic: Box::new(diagnostic), text: text.to_owned(), kind: None, note: None }
    }

    /// The refusal of a text that cannot be read.
    pub fn syntax(diagnostic: Diagnostic, text: &str) -> Self {
        Self::at(diagnostic, text).of_kind(ErrorKind::Syntax)
    }

    /// A mistake in the options.
    pub fn usage(cause: impl std::fmt::Display, help: &str) -> Self {
        Self { is_usage: true, ..Self::new(cause, help) }
    }

    pub fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind: Some(kind), ..self }
    }

    pub fn noting(self, note: &'static str) -> Self {
        Self { note: Some(note), ..self }
    }

    /// Puts what was being tried before the cause, and replaces the cure.
    pub fn reworded(mut self, context: &str, help: &str) -> Self {
        self.diagnostic.message.insert_str(0, context);
        self.diagnostic.help = Some(help.into());
        self
    }
}

impl From<odeseries::Error> for Failure {
    fn from(error: odeseries::Error) -> Self {
        let (cause, help) = error.parts();
        let diagnostic = Diagnostic { help: help.map(Into::into), ..Diagnostic::new(cause, 0..0) };
        Self::at(diagnostic, "").of_kind(error.kind())
    }
}
