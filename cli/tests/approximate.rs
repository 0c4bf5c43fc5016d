//! `approximate`: its code is compiled and run, and Gappa checks its certificates.
//!
//! The tests that need Gappa are ignored unless they are asked for, as `.ci/run` does.
#![cfg(unix)]

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use odeseries_optimiser::fixed::{self, Code, Degree, Factor, Machine, Request};
use odeseries_optimiser::polynomial::Language;

/// The equation, the interval, the error, the fractional bits, and the function by other means.
type Case = (&'static str, [f64; 2], f64, i32, fn(f64) -> f64);

const BESSEL: &str = "x*y'' + y' + x*y = 0; y(0) = 1";

const CASES: [Case; 14] = [
    (BESSEL, [0.0, 4.0], 1e-6, 28, bessel),
    (BESSEL, [-8.0, 8.0], 1e-5, 24, bessel),
    ("y' = y; y(0) = 1", [0.0, 1.0], 1e-8, 29, f64::exp),
    ("y' = -y; y(0) = 1", [-9.0, -2.5], 1e-2, 16, |x| (-x).exp()),
    ("y'' = -y; y(0) = 0; y'(0) = 1", [-1.5, 1.5], 1e-7, 30, f64::sin),
    ("y'' = -y; y(0) = 0; y'(0) = 1", [100.0, 101.0], 1e-4, 15, f64::sin),
    // Past the radius of convergence.
    ("y' = 1/(1 + x^2); y(0) = 0", [0.0, 3.0], 1e-6, 28, f64::atan),
    ("y = log(x)", [1.0, 4.0], 1e-6, 27, f64::ln),
    ("y = sin(x)/x", [-3.0, 2.0], 1e-5, 20, |x| if x == 0.0 { 1.0 } else { x.sin() / x }),
    ("y = sqrt(x)", [1e6, 2e9], 300.0, 0, f64::sqrt),
    ("y = tan(x)/2", [-0.001, 0.002], 1e-9, 31, |x| x.tan() / 2.0),
    ("y = exp(x)", [0.0, 1.0], 0.2, 2, f64::exp),
    ("y = 1 + x + x^2 + x^3 + x^7/1000", [-1.0, 1.0], 1e-2, 20, |x| 1.0 + x + x * x + x.powi(3) + x.powi(7) / 1e3),
    ("y = -pi", [0.0, 1.0], 1e-3, 12, |_| -std::f64::consts::PI),
];

/// By Bessel's integral.
fn bessel(x: f64) -> f64 {
    (0..40).map(|k| (x * (std::f64::consts::PI * (f64::from(k) + 0.5) / 40.0).sin()).cos()).sum::<f64>() / 40.0
}

fn run(equation: &str, options: &str) -> (Option<i32>, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_odeseries"));
    let output = command.args(["approximate", equation]).args(options.split_whitespace()).output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

/// The code and the report.
fn printed(&(equation, [a, b], error, fraction, _): &Case, options: &str) -> (String, String) {
    let (code, text, report) = run(equation, &format!("--on {a},{b} --error {error} --fraction {fraction} {options}"));
    assert_eq!(code, Some(0), "{equation}: {report}");
    (text, report)
}

/// The word that follows a label.
fn after<'a>(text: &'a str, label: &str) -> &'a str {
    text.split(label).nth(1).unwrap().split([' ', '\n', ',']).next().unwrap()
}

fn figure(report: &str, label: &str) -> f64 {
    after(report, label).parse().unwrap()
}

fn piped(command: &mut Command, input: &str) -> Output {
    let (mut file, _) = (tempfile::tempfile().unwrap(), command.stdout(Stdio::piped()));
    file.write_all(input.as_bytes()).unwrap();
    std::io::Seek::rewind(&mut file).unwrap();
    command.stdin(file).output().unwrap()
}

fn succeeded(command: &mut Command, input: &str) -> String {
    let output = piped(command, input);
    assert!(output.status.success(), "{}\n{input:.4000}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The results of the C and of the Rust, which must agree, for each `x` and `y`. `call` has the arguments.
fn results(c: &str, rust: &str, call: &str, inputs: &[[i64; 2]]) -> Vec<i64> {
    let folder = tempfile::tempdir().unwrap();
    let (program, lines) =
        (folder.path().join("program"), String::from_iter(inputs.iter().map(|[x, y]| format!("{x} {y}\n"))));
    let main = format!(
        "#include <stdio.h>\nint main(void) {{ long long x, y; while (scanf(\"%lld %lld\", &x, &y) == 2) printf(\"%d\\n\", approximate({call})); }}"
    );
    let flags = "-x c -std=c99 -O1 -Wall -Wextra -pedantic -Werror -fsanitize=undefined -fsanitize-undefined-trap-on-error - -o";
    succeeded(Command::new("cc").args(flags.split(' ')).arg(&program), &(c.to_owned() + &main));
    let in_c = succeeded(&mut Command::new(&program), &lines);
    let main = format!(
        "fn main() {{ for line in std::io::stdin().lines() {{ let line = line.unwrap();
            let numbers: Vec<i64> = line.split(' ').map(|n| n.parse().unwrap()).collect();
            println!(\"{{}}\", approximate({})); }} }}",
        call.replace('x', "numbers[0] as _").replace('y', "numbers[1] as _")
    );
    succeeded(Command::new("rustc").args(["-D", "warnings", "-", "-o"]).arg(&program), &(rust.to_owned() + &main));
    assert!(in_c == succeeded(&mut Command::new(&program), &lines), "C and Rust differ:\n{c}");
    in_c.lines().map(|line| line.parse().unwrap()).collect()
}

/// Both ends, and random words between them.
fn words([low, high]: [i64; 2], seed: u64) -> impl Iterator<Item = i64> {
    let mut generator = fastrand::Rng::with_seed(seed);
    [low, high].into_iter().chain((0..20_000).map(move |_| generator.i64(low..=high)))
}

#[test]
fn the_code_keeps_within_the_errors_that_are_reported() {
    for case @ (equation, [a, b], error, fraction, function) in CASES {
        let ((c, report), (rust, _)) = (printed(&case, ""), printed(&case, "--format rust"));
        let (bound, scale) =
            (figure(&report, "approximation error: ") + figure(&report, "evaluation error: "), 2f64.powi(fraction));
        let within = words([(a * scale).ceil() as i64, (b * scale).floor() as i64], 1).map(|x| [x, 0]);
        // Any other argument must be harmless.
        let inputs: Vec<_> = within.chain([i32::MIN, i32::MAX].map(|x| [x.into(), 0])).collect();
        let errors = inputs.iter().zip(results(&c, &rust, "x", &inputs)).take(inputs.len() - 2);
        let worst =
            errors.map(|([x, _], y)| (y as f64 / scale - function(*x as f64 / scale)).abs()).fold(0.0, f64::max);
        assert!(worst <= bound && bound <= error && bound < 30.0 * worst, "{equation}: {worst}\n{report}");
    }
}

/// `1/8 + y * sqrt(1 + x)`.
fn with_factor(delay: u32) -> Code {
    let samples = fixed::grid([0, u32::MAX.into()]).into_iter().map(|x| (x, (1.0 + x as f64 / 2f64.powi(32)).sqrt()));
    let request = Request {
        samples: samples.collect(),
        argument_fraction: 32,
        result_fraction: 29,
        error: 1e-6,
        degree: Degree::Least,
        factor: Some(Factor { alpha: 0.125, words: [1 << 31, 3 << 30], fraction: 31, delay }),
        machine: Machine::ST231,
    };
    fixed::approximate(&request).unwrap()
}

#[test]
fn a_second_argument_may_come_late() {
    let inputs: Vec<_> = words([0, u32::MAX.into()], 2).zip(words([1 << 31, 3 << 30], 3)).map(<[_; 2]>::from).collect();
    for (delay, code) in [0, 20].map(|delay| (delay, with_factor(delay))) {
        let [c, rust] = [Language::C, Language::Rust].map(|language| code.source(language, ""));
        for (&[x, y], result) in inputs.iter().zip(results(&c, &rust, "x, y", &inputs)) {
            let exact = 0.125 + y as f64 / 2f64.powi(31) * (1.0 + x as f64 / 2f64.powi(32)).sqrt();
            assert!((result as f64 / 2f64.powi(29) - exact).abs() <= code.error());
        }
        assert_eq!(replayed(&c, [4, 2, 1, 3], delay), code.latency());
    }
    assert_eq!(with_factor(20).latency(), 20 + 3 + 1);
}

/// The latency of the schedule in the comments of the C, which must fit the machine.
fn replayed(c: &str, [width, multipliers, add, multiply]: [u32; 4], delay: u32) -> u32 {
    let (mut known, mut started) = (vec![("x", 0), ("y", delay)], Vec::new());
    for line in c.lines().filter(|line| line.contains("// cycle")) {
        let (cycle, is_product) = (figure(line, "// cycle ") as u32, line.contains(">> 32"));
        let mut names =
            line.split(|c: char| !c.is_alphanumeric() && c != '_').skip_while(|word| !word.starts_with('t'));
        let name = names.next().unwrap();
        assert!(names.all(|word| known.iter().all(|&(other, ready)| other != word || ready <= cycle)), "{line}");
        known.push((name, cycle + if is_product { multiply } else { add }));
        started.push((cycle, is_product));
        let now = || started.iter().filter(|(start, _)| *start == cycle);
        assert!(
            now().count() as u32 <= width && now().filter(|(_, product)| *product).count() as u32 <= multipliers,
            "{c}"
        );
    }
    known.last().unwrap().1
}

#[test]
fn the_schedule_fits_the_machine() {
    let latencies =
        [[8, 8, 1, 3], [4, 2, 1, 3], [4, 1, 1, 3], [1, 1, 1, 3], [2, 1, 2, 5]].map(|machine @ [a, b, c, d]| {
            let options = format!("--issue-width {a} --multipliers {b} --add-cost {c} --multiply-cost {d}");
            let (code, report) = printed(&CASES[6], &options);
            assert_eq!(f64::from(replayed(&code, machine, 0)), figure(&report, "latency: "));
            replayed(&code, machine, 0)
        });
    // One slot a cycle is enough to beat Horner's 14 steps of 4 cycles.
    assert!(latencies[..4].is_sorted() && latencies[0] < latencies[3] && latencies[3] < 14 * 4, "{latencies:?}");
}

#[test]
fn the_degree_is_the_least_and_a_polynomial_keeps_its_own() {
    // The best errors for the exponential on [-1, 1] are 5.47e-4 at degree 4 and 4.52e-5 at degree 5.
    for (error, degree) in [(5.6e-4, 4.0), (5.4e-4, 5.0), (4.6e-5, 5.0), (4.5e-5, 6.0)] {
        assert_eq!(figure(&printed(&("y = exp(x)", [-1.0, 1.0], error, 28, f64::exp), "").1, "degree: "), degree);
    }
    assert_eq!(figure(&printed(&CASES[12], "").1, "degree: "), 7.0);
    assert_eq!(figure(&printed(&("y = x + x^5/10^6", [0.0, 1.0], 0.1, 8, |x| x), "").1, "degree: "), 5.0);
}

#[test]
fn the_advice_of_a_refusal_works() {
    for (equation, options, cause) in [
        ("y = exp(x)", "--on 0,1 --error 1e-12 --fraction 28", "best bound"),
        ("y = exp(x)", "--on 0,1 --error 1e-4 --fraction 8", "best bound"),
        ("y = 1/(1 + 25*x^2)", "--on -1,1 --error 1e-7 --fraction 28", "best bound"),
        ("y = exp(x)", "--on 0,1 --error 1e-4 --fraction 30", "the solution reaches"),
        ("y = sin(x)", "--on 0,4 --error 1e-4 --fraction 29", "the argument reaches"),
        ("y' = 1 + y^2; y(0) = 0", "--on 0,2 --error 1e-4 --fraction 20", "1.5707"),
        ("y = sqrt(x)", "--on 0,1 --error 1e-4 --fraction 20", "no bound can be met"),
    ] {
        let (code, output, message) = run(equation, options);
        assert!(code == Some(1) && output.is_empty() && message.contains(cause), "{message}");
        let help = message.split("help: ").nth(1).unwrap();
        let advised = ["--on ", "--error ", "--fraction "].map(|option| {
            let value =
                match help.split(option).nth(1).filter(|rest| rest.starts_with(|c: char| c == '-' || c.is_numeric())) {
                    Some(rest) => rest.split_whitespace().next().unwrap().trim_end_matches(','),
                    None => options.split(option).nth(1).unwrap().split(' ').next().unwrap(),
                };
            format!("{option}{value}")
        });
        assert_eq!(run(equation, &advised.join(" ")).0, Some(0), "{message}");
    }
    for options in
        ["--on 1,0 --error 1", "--on 0 --error 1", "--on 0,1 --error 0", "--on 0,1 --error 1 --multipliers 0"]
    {
        assert_eq!(run("y = x", &format!("{options} --fraction 8")).0, Some(2), "{options}");
    }
}

#[test]
fn the_text_of_an_equation_stays_in_its_comment() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("code.c");
    fs::write(&file, run("y = exp(x) # */ ??/\n# \\", "--on 0,1 --error 1e-3 --fraction 20").1).unwrap();
    let flags = ["-std=c99", "-Wall", "-Werror", "-fsyntax-only"];
    succeeded(Command::new("cc").args(flags).arg(Path::new(&file)), "");
    assert!(fs::read_to_string(file).unwrap().contains("y = exp(x)"));
}

#[test]
#[ignore = "it needs Gappa"]
fn gappa_proves_each_certificate_and_no_tighter_one() {
    let certificates = CASES.iter().map(|case| printed(case, "--format gappa").0);
    for certificate in certificates.chain([0, 20].map(|delay| with_factor(delay).certificate(""))) {
        let output = piped(&mut Command::new("gappa"), &certificate);
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}\n{certificate}");
        let bound = after(&certificate, "| <= ");
        assert_eq!(bound, after(&certificate, "evaluation error: "));
        let tight = format!("| <= {:e}", bound.parse::<f64>().unwrap() / 4.0);
        let output = piped(&mut Command::new("gappa"), &certificate.replace(&format!("| <= {bound}"), &tight));
        assert!(!output.status.success() || bound == "0e0", "{certificate}");
    }
}
