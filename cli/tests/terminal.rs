//! Colour and the progress bar: on a terminal, and not in a pipe.
#![cfg(unix)]

use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::process::{Child, Command, Stdio};

use rustix::pty::{self, OpenptFlags};

const MISTAKE: [&str; 2] = ["solve", "y' = (y"];
/// Hours of quadratic sums, so each test ends it when it has seen enough.
const ENDLESS: [&str; 5] = ["solve", "y' = y^2; y(0) = 1", "--float", "-n", "3000000"];

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_odeseries"));
    command.args(arguments).env_clear().env("TERM", "xterm").stdout(Stdio::null()).stderr(Stdio::piped());
    command
}

/// Starts the command with its standard error on a new terminal, and returns the other end.
fn on_terminal(mut command: Command) -> (Child, File) {
    let screen = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    pty::grantpt(&screen).and_then(|()| pty::unlockpt(&screen)).unwrap();
    let name = pty::ptsname(&screen, Vec::new()).unwrap();
    let terminal = File::options().write(true).open(OsStr::from_bytes(name.as_bytes())).unwrap();
    (command.stderr(terminal).spawn().unwrap(), screen.into())
}

/// What is shown until `is_enough`, or until the command ends.
fn shown(command: Command, is_enough: impl Fn(&str) -> bool) -> String {
    let ((mut child, mut screen), mut text, mut buffer) = (on_terminal(command), String::new(), [0; 4096]);
    while !is_enough(&text)
        && let Ok(len @ 1..) = screen.read(&mut buffer)
    {
        text += &String::from_utf8_lossy(&buffer[..len]);
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    text
}

#[test]
fn only_a_terminal_gets_colour() {
    for arguments in [&MISTAKE[..], &["solve", "--format", "xml"]] {
        let coloured = shown(command(arguments), |_| false);
        assert!(coloured.contains("error") && coloured.contains("\x1b["), "{coloured:?}");

        let mut plain = command(arguments);
        plain.env("NO_COLOR", "1");
        let piped = String::from_utf8(command(arguments).output().unwrap().stderr).unwrap();
        assert!(piped.starts_with("error: ") && !piped.contains('\x1b'), "{piped:?}");
        assert_eq!(shown(plain, |_| false).replace('\r', ""), piped);
    }
}

#[test]
fn long_work_shows_a_bar_on_a_terminal_and_nothing_in_a_pipe() {
    let mut piped = command(&ENDLESS).spawn().unwrap();
    // Ten frames on, the run in the pipe would have drawn too.
    let bar = shown(command(&ENDLESS), |text| text.matches("/3,000,000 terms").count() >= 10);
    piped.kill().unwrap();
    assert!(bar.contains("solving") && bar.contains("MiB"), "{bar:?}");
    assert_eq!(piped.wait_with_output().unwrap().stderr, b"");
}
