//! Why the command stopped, and the exit code that says so.

use std::io::{self, Write};
use std::process::ExitCode;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use odeseries::ErrorKind;
use odeseries_compiler::Diagnostic;

use crate::progress;

/// The request was understood, but cannot be met.
const REFUSAL: u8 = 1;
/// The command line is wrong.
const USAGE: u8 = 2;

#[derive(Debug)]
pub struct Failure {
    code: u8,
    diagnostic: Box<Diagnostic>,
    /// The text that the diagnostic points into, if there is one.
    text: String,
    /// The broad cause, where another ring may cure it.
    pub kind: Option<ErrorKind>,
    note: Option<&'static str>,
}

impl Failure {
    /// A refusal with its cure.
    pub fn new(cause: impl std::fmt::Display, help: &str) -> Self {
        Self::at(Diagnostic::new(cause.to_string(), 0..0).help(help), "")
    }

    /// A refusal that points into `text`.
    pub fn at(diagnostic: Diagnostic, text: &str) -> Self {
        Self { code: REFUSAL, diagnostic: Box::new(diagnostic), text: text.to_owned(), kind: None, note: None }
    }

    /// A mistake on the command line.
    pub fn usage(cause: impl std::fmt::Display, help: &str) -> Self {
        Self { code: USAGE, ..Self::new(cause, help) }
    }

    pub fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind: Some(kind), ..self }
    }

    /// Adds a line after the cure.
    pub fn noting(self, note: &'static str) -> Self {
        Self { note: Some(note), ..self }
    }

    /// Puts what was being tried before the cause, and replaces the cure.
    pub fn reworded(mut self, context: &str, help: &str) -> Self {
        self.diagnostic.message.insert_str(0, context);
        self.diagnostic.help = Some(help.into());
        self
    }

    /// The message, with the escape codes of its colours.
    pub fn render(&self) -> String {
        let Diagnostic { message, label, help, .. } = &*self.diagnostic;
        let mut group = Group::with_title(Level::ERROR.primary_title(message));
        if let Some(excerpt) = self.diagnostic.excerpt(&self.text) {
            let mark = AnnotationKind::Primary.span(excerpt.mark).label((!label.is_empty()).then_some(label));
            group = group.element(Snippet::source(excerpt.text).line_start(excerpt.line).annotation(mark));
        }
        // The excerpt is clipped already.
        let renderer = Renderer::styled().term_width(1000);
        let group = group.elements(help.iter().map(|help| Level::HELP.message(help)));
        renderer.render(&[group.elements(self.note.map(|note| Level::NOTE.message(note)))])
    }

    /// Prints the message on standard error: in colour on a terminal, unless `NO_COLOR` is set.
    pub fn report(self) -> ExitCode {
        // There is nowhere left to report a closed stream.
        let _ = writeln!(anstream::stderr(), "{}", self.render());
        ExitCode::from(self.code)
    }
}

impl From<odeseries::Error> for Failure {
    fn from(error: odeseries::Error) -> Self {
        let (cause, help) = error.parts();
        let diagnostic = Diagnostic { help: help.map(Into::into), ..Diagnostic::new(cause, 0..0) };
        Self::at(diagnostic, "").of_kind(error.kind())
    }
}

/// Ends the process with a refusal. It is called by the allocator, so it allocates nothing.
pub extern "C" fn out_of_memory() {
    const MESSAGE: &str = "\nerror: out of memory\n |\n = help: ask for less; \
        if there is more memory, set ODESERIES_MEMORY to its size\n";
    // The lock is kept, so that other threads that run out wait here and do not repeat the message.
    let mut errors = io::stderr().lock();
    let _ = errors.write_all(&MESSAGE.as_bytes()[usize::from(!progress::is_shown())..]);
    std::process::exit(REFUSAL.into());
}
