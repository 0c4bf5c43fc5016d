//! How the command says why it stopped.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use odeseries_compiler::Diagnostic;
use odeseries_front::Failure;

use crate::progress;

/// The request was understood, but cannot be met.
const REFUSAL: u8 = 1;
/// The command line is wrong.
const USAGE: u8 = 2;

/// The message, with the escape codes of its colours.
pub fn render(failure: &Failure) -> String {
    let Diagnostic { message, label, help, .. } = &*failure.diagnostic;
    let mut group = Group::with_title(Level::ERROR.primary_title(message));
    if let Some(excerpt) = failure.diagnostic.excerpt(&failure.text) {
        let mark = AnnotationKind::Primary.span(excerpt.mark).label((!label.is_empty()).then_some(label));
        group = group.element(Snippet::source(excerpt.text).line_start(excerpt.line).annotation(mark));
    }
    // The excerpt is clipped already.
    let renderer = Renderer::styled().term_width(1000);
    let group = group.elements(help.iter().map(|help| Level::HELP.message(help)));
    renderer.render(&[group.elements(failure.note.map(|note| Level::NOTE.message(note)))])
}

/// Prints the message on standard error, in colour on a terminal unless `NO_COLOR` is set, and returns the exit code.
pub fn report(failure: &Failure) -> u8 {
    // There is nowhere left to report a closed stream.
    let _ = writeln!(anstream::stderr(), "{}", render(failure));
    if failure.is_usage { USAGE } else { REFUSAL }
}

/// Ends the process with a refusal. It is called by the allocator, so it allocates nothing.
pub extern "C" fn out_of_memory() -> bool {
    const MESSAGE: &str = "\nerror: out of memory\n |\n = help: ask for less; \
        if there is more memory, set ODESERIES_MEMORY to its size\n";
    // The lock is kept, so that other threads that run out wait here and do not repeat the message.
    let mut errors = io::stderr().lock();
    let _ = errors.write_all(&MESSAGE.as_bytes()[usize::from(!progress::is_shown())..]);
    std::process::exit(REFUSAL.into());
}
