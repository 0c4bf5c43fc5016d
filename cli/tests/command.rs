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
fn solves_and_checks_in_every_ring() {
    let half = "85070591730234615865843651857942052864";
    for (ring, expected) in [
        ("", "1/2"),
        ("--float", "0.5"),
        ("--mod 0x65", "51"),
        ("--mod 170141183460469231731687303715884105727", half),
        ("--mod 0x7FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF", half),
    ] {
        assert_eq!(solved(EXPONENTIAL, &format!("{ring} -n 3 --check")), format!("1 + x + {expected}*x^2 + O(x^3)\n"));
    }
}

#[test]
fn all_methods_agree() {
    for method in ["newton", "taylor", "relaxed"] {
        assert_eq!(solved(ISOGENY, &format!("-n 70 --check --method {method}")), solved(ISOGENY, "-n 70"));
    }
}

#[test]
fn a_parameter_reads_as_if_it_were_written_out() {
    let lane_emden = "y'' + 2*y'/x + y^n = 0; y(0) = a";
    for (equation, options, written_out) in [
        (lane_emden, "--set n=3 --set a=1", "y'' + 2*y'/x + y^3 = 0; y(0) = 1"),
        (lane_emden, "--set n=3/2 --set a=4", "y'' + 2*y'/x + y^(3/2) = 0; y(0) = 4"),
        ("y' = 1 + y^n; y(0) = 0", "--set n=3", "y' = 1 + y^3; y(0) = 0"),
        ("(a*y)' = a^2; y(0) = 1", "--set a=-2", "y' = -2; y(0) = 1"),
        ("y' = f(t)*y; y(p) = 1", "--set f=1+t^2 --set p=-1/2", "y' = (1+t^2)*y; y(-1/2) = 1"),
        ("y' = f'*y; y(0) = 1", "--set f=x^2", "y' = 2x*y; y(0) = 1"),
    ] {
        assert_eq!(solved(equation, &format!("{options} --check")), solved(written_out, ""));
    }
}

#[test]
fn listed_coefficients_read_back_as_a_series() {
    for format in ["list", "bfile", "json"] {
        let file = format!("\u{feff}{}", solved(EXPONENTIAL, &format!("--format {format}")).replace('\n', "\r\n"));
        let with_terms = |terms: usize| {
            let options = format!("--set f=@- --check -n {terms}");
            let mut child = command("solve", "y' = f; y(0) = 1", &options).spawn().unwrap();
            child
                .stdin
                .take()
                .unwrap()
                .write_all(&Vec::from_iter(file.encode_utf16().flat_map(u16::to_be_bytes)))
                .unwrap();
            finish(child)
        };
        assert_eq!(with_terms(11).1, solved(EXPONENTIAL, "-n 11"));
        assert_eq!(with_terms(12).0, 1);
    }
}

#[test]
fn prints_the_unknowns_of_a_system() {
    let printed = |options: &str| solved("s' = c; c' = -s; s(0) = 0; c(0) = 1", &format!("-n 4 --check {options}"));
    assert_eq!(printed(""), "s = x - 1/6*x^3 + O(x^4)\nc = 1 - 1/2*x^2 + O(x^4)\n");
    assert_eq!(printed("--unknown c --egf --format bfile"), "0 1\n1 0\n2 -1\n3 0\n");
    assert_eq!(printed("--format latex"), "x - \\frac{1}{6} x^{3} + O\\left(x^{4}\\right)\n");
    let json: serde_json::Value = serde_json::from_str(&printed("--format json")).unwrap();
    assert_eq!(json["unknowns"][1], serde_json::json!({"name": "c", "coefficients": ["1", "0", "-1/2", "0"]}));
}

#[test]
fn latex_shows_the_point_and_keeps_names_as_text() {
    let latex = |equation| solved(equation, "-n 1 --format latex");
    assert_eq!(latex("dy/dθ = y; y(-1/2) = 3"), "3 + O\\left(\\left(\\theta + \\frac{1}{2}\\right)\\right)\n");
    assert_eq!(latex("y'(r_1) = y; y(0) = 3"), "3 + O\\left(\\mathit{r\\_1}\\right)\n");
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
        (EXPONENTIAL, "--mod 101 --float", 2, "cannot be used with"),
        (EXPONENTIAL, "--mod 1", 1, "prime"),
        (EXPONENTIAL, "--float --method newton", 1, "taylor"),
        (EXPONENTIAL, "--float --egf -n 200", 1, "at most 171 terms"),
        (EXPONENTIAL, "--unknown z", 1, "one of: y"),
        (EXPONENTIAL, "-n 99999999999", 1, "no room"),
        (EXPONENTIAL, "--set a", 2, "a=3"),
        (EXPONENTIAL, "--set a=1", 1, "not in the equation"),
        ("y' = a; y(0) = 1", "--set a=1 --set a=2", 2, "twice"),
        ("y' = a; y(0) = 1", "", 1, "--set"),
        ("y' = a; y(0) = 1", "--set a=y", 1, "in the value of `a`"),
        ("y' = a; y(0) = 1", "--set a=1+", 1, "in the value of `a`"),
        ("y' = a; y(0) = 1", "--set a=@no-such-file", 1, "cannot read"),
        ("y' = y; y(0) = a", "--set a=x", 1, "must be a constant"),
        ("y' = y; y(a) = 1", "--set a=x", 1, "must be a constant"),
        ("y' = sine(y); y(0) = 1", "", 1, "unknown function `sine`"),
        ("y' = exp(y); y(0) = 1", "", 1, "--float"),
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
    for (format, expected) in [("text", "square"), ("dot", "digraph"), ("rust", "Square")] {
        let (code, output, errors) = run("explain", ISOGENY, &format!("--format {format}"));
        assert!(code == 0 && output.contains(expected), "{output}{errors}");
    }
    assert_eq!(run("explain", "y' = (", "").0, 1);
}

#[test]
fn numbers_in_options_may_be_formulas() {
    assert_eq!(solved(EXPONENTIAL, "-n 1e2 --mod 10^9+7"), solved(EXPONENTIAL, "-n 100 --mod 1000000007"));
    assert_eq!(
        solved(EXPONENTIAL, "-n 2^3 --mod 2^89-1"),
        solved(EXPONENTIAL, "-n 8 --mod 618970019642690137449562111")
    );
    for options in ["-n -1", "-n 2^-1", "-n 1,000", "--mod 1-8", "--mod e", "--mod 9^9^9^9"] {
        let (code, _, errors) = run("solve", EXPONENTIAL, options);
        assert!(code == 2 && errors.contains("such as"), "{options}: {errors}");
    }
}

#[test]
fn every_literal_that_is_a_float_keeps_its_value() {
    let long = "142857".repeat(100);
    for literal in ["2.5e-308".into(), "1e-310".into(), "0.017e310".into(), format!("0.{long}"), format!("{long}e-800")]
    {
        let found: f64 = solved(&format!("y = {literal}"), "--float -n 1 --format list").trim().parse().unwrap();
        assert!((found / literal.parse::<f64>().unwrap() - 1.0).abs() < 1e-13, "{literal}: {found:e}");
        let (digits, exponent) = literal.split_once('e').unwrap_or((&literal, "0"));
        let (whole, places) = digits.split_once('.').unwrap_or((digits, ""));
        let product = format!("y = {whole}{places}*10^({exponent} - {})", places.len());
        assert_eq!(solved(&format!("y = {literal}"), "-n 1"), solved(&product, "-n 1"));
    }
}
