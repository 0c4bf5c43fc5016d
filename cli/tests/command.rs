//! The `odeseries` binary, run as a user runs it.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

const ISOGENY: &str = "(x^6+x^4+1)*y'^2 = 1+75*y^4+16*y^6; y(0) = 0; y'(0) = 1";
const EXPONENTIAL: &str = "y' = y; y(0) = 1";

fn command(subcommand: &str, equation: &str, options: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_odeseries"));
    command.args([subcommand, equation]).args(options.split_whitespace());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// The exit code, standard output and standard error.
fn finish(child: Child) -> (i32, String, String) {
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn run(subcommand: &str, equation: &str, options: &str) -> (i32, String, String) {
    finish(command(subcommand, equation, options).spawn().unwrap())
}

fn solved(equation: &str, options: &str) -> String {
    let (code, output, errors) = run("solve", equation, options);
    assert_eq!(code, 0, "{errors}");
    output
}

#[test]
fn prints_a_series_or_a_list() {
    assert_eq!(solved(ISOGENY, "--mod 101 -n 12"), "x + 68*x^5 + 66*x^7 + 60*x^9 + 84*x^11 + O(x^12)\n");
    assert_eq!(solved(EXPONENTIAL, "--mod 101 --format list").lines().count(), 10);
    for (n, expected) in ["", "1\n", "1\n1\n", "1\n1\n51\n"].into_iter().enumerate() {
        assert_eq!(solved(EXPONENTIAL, &format!("--mod 101 -n {n} --format list --check")), expected);
    }
}

#[test]
fn an_equation_may_begin_with_a_minus() {
    assert_eq!(solved("-y' + y; y(0) = 1", "--mod 101"), solved(EXPONENTIAL, "--mod 101"));
}

#[test]
fn initial_values_need_to_fit_only_in_the_ring() {
    let equation = "y'^2 = -1; y(0) = 0; y'(0) = 10";
    assert_eq!(solved(equation, "--mod 101 -n 3 --format list --check"), "0\n10\n0\n");
    assert_eq!(run("solve", equation, "--mod 103").0, 1);
}

#[test]
fn reads_standard_input_in_utf8_and_utf16() {
    let text = "\u{feff}# growth\r\ny′ = y\r\ny(0) = 1\r\n";
    let utf16 = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes().to_vec(), utf16] {
        let mut child = command("solve", "-f", "- --mod 101").spawn().unwrap();
        child.stdin.take().unwrap().write_all(&bytes).unwrap();
        assert_eq!(finish(child), (0, solved(EXPONENTIAL, "--mod 101"), String::new()));
    }
}

#[test]
fn checks_a_long_result() {
    let (code, output, errors) = run("solve", ISOGENY, "--mod 998244353 -n 5000 --format list --check");
    assert_eq!((code, output.lines().count()), (0, 5000), "{errors}");
    assert!(errors.contains("satisfies"));
}

#[test]
fn failures_go_to_standard_error_with_their_exit_code() {
    for (equation, options, expected, cause) in [
        (EXPONENTIAL, "--mod 100", 1, "prime"),
        (EXPONENTIAL, "--mod 7 -n 12", 1, "7"),
        ("y' = k*y; y(0) = 1", "--mod 101", 1, "undeclared name `k`"),
        ("y' = y/7; y(0) = 1", "--mod 7 -n 3", 1, "7"),
        ("-f", "no-such-file --mod 101", 1, "cannot read no-such-file"),
        (EXPONENTIAL, "--mod seven", 2, "give a prime"),
        (EXPONENTIAL, "--mod 101 --format xml", 2, "xml"),
        (EXPONENTIAL, "--mod 101 -f other", 2, "cannot be used with"),
        ("--chekc", "--mod 101", 2, "no such option"),
        ("--mod", "101", 2, "required"),
    ] {
        let (code, output, errors) = run("solve", equation, options);
        assert_eq!((code, output.as_str()), (expected, ""), "{errors}");
        assert!(errors.starts_with("error: ") && errors.contains(cause), "{errors}");
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = command("solve", EXPONENTIAL, "--mod 998244353 -n 50000 --format list").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 4]).unwrap();
    assert_eq!(finish(child), (0, String::new(), String::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let (code, _, errors) = finish(command("solve", EXPONENTIAL, "--mod 101").stdout(full).spawn().unwrap());
    assert!(code == 1 && errors.contains("cannot write"), "{errors}");
}

#[test]
fn explains_in_every_format() {
    for (format, expected) in [("text", "square"), ("dot", "digraph"), ("rust", "square")] {
        let (code, output, errors) = run("explain", ISOGENY, &format!("--format {format}"));
        assert!(code == 0 && output.contains(expected), "{output}{errors}");
    }
    assert_eq!(run("explain", "y' = (", "").0, 1);
}
