//! The two output streams.

use std::collections::BTreeSet;
use std::io::{self, BufWriter, ErrorKind, StdoutLock, Write};
use std::sync::Mutex;

use odeseries::internals::Progress;
use odeseries_front::{Audience, Failure, Stage};

use crate::progress;

/// Buffered standard output.
pub type Output = BufWriter<StdoutLock<'static>>;

/// Writes a result. A reader that has stopped listening, as `head` does, is not an error.
pub fn print(write: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<(), Failure> {
    let mut output = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let write = || write(&mut output).and_then(|()| output.flush());
    match if goes_to_file() { progress::during("writing", None, write) } else { write() } {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot write the result: {error}"), "send the output somewhere else"))
        }
        _ => Ok(()),
    }
}

/// Anything but a file may end on the terminal, as through `less`, and a bar would cut into it.
fn goes_to_file() -> bool {
    std::fs::metadata("/dev/stdout").is_ok_and(|metadata| metadata.is_file())
}

/// Writes a line on standard error, once however many attempts lead to it.
pub fn note(line: &str) {
    static WRITTEN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    if WRITTEN.lock().is_ok_and(|mut written| !written.insert(line.to_owned())) {
        return;
    }
    // `eprintln!` would panic on a closed stream, and there is nowhere left to report one.
    let _ = writeln!(io::stderr(), "{line}");
}

/// Standard error, where notes and progress go.
pub struct Terminal;

impl Audience for Terminal {
    fn note(&self, remark: String) {
        note(&format!("note: {remark}"));
    }

    fn watch(&self, stage: Stage, progress: Option<&Progress>, work: &mut dyn FnMut()) {
        progress::during(stage, progress, work);
    }
}
