//! Whatever `solve` writes reads back, through `--set NAME=@FILE` and `guess -f`.

use std::io::Write;
use std::process::{Command, Stdio};

const FORMATS: [&str; 5] = ["text", "list", "json", "bfile", "latex"];
const EXACT_RINGS: [&str; 3] = ["", "--mod 998244353", "--mod 170141183460469231731687303715884105727"];

/// The exit code, standard output and standard error.
fn run(subject: &[&str], options: &str, input: &[u8]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_odeseries"));
    command.args(subject).args(options.split_whitespace());
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn solved(equation: &str, options: &str) -> String {
    let (code, output, errors) = run(&["solve", equation], options, b"");
    assert_eq!(code, 0, "{equation} {options}: {errors}");
    output
}

/// Asserts that the file holds the numbers of `list`, and no more.
fn assert_holds(file: &[u8], ring: &str, list: &str) {
    let read = |terms: usize| run(&["solve", "y = f"], &format!("{ring} --set f=@- --format list -n {terms}"), file);
    let (len, shown) = (list.lines().count(), String::from_utf8_lossy(file));
    let (_, output, errors) = read(len);
    assert_eq!(output, list, "{ring}: {shown}{errors}");
    assert_eq!(read(len + 1).0, 1, "{ring}: {shown}");
}

#[test]
fn every_format_reads_back_in_every_ring() {
    for ring in EXACT_RINGS.into_iter().chain(["--float"]) {
        for (equation, options) in [
            ("y' = 1 + y^2; y(0) = 0", "-n 7"),
            ("y' = 1 + y^2; y(0) = 0", "-n 9 --egf"),
            ("dy/dθ = -y; y(-1/2) = 3e-20", "-n 5 --egf"),
            ("s'(t) = c; c' = -s; s(2) = 0; c(2) = 1e20", "-n 6"),
            ("y' = y; y(0) = 0", "-n 3"),
        ] {
            let options = format!("{ring} {options} --format");
            let list = solved(equation, &format!("{options} list"));
            for format in FORMATS {
                assert_holds(solved(equation, &format!("{options} {format}")).as_bytes(), ring, &list);
            }
        }
    }
}

#[test]
fn one_or_two_terms_are_not_taken_for_another_layout() {
    for ring in EXACT_RINGS.into_iter().chain(["--float"]) {
        for (point, first, second) in [(0, 0, 1), (0, 1, 0), (1, 0, 0), (1, 1, 2)] {
            let equation = format!("y' = {second}; y({point}) = {first}");
            for (n, list) in [(1, format!("{first}\n")), (2, format!("{first}\n{second}\n"))] {
                for format in FORMATS {
                    assert_holds(
                        solved(&equation, &format!("{ring} -n {n} --format {format}")).as_bytes(),
                        ring,
                        &list,
                    );
                }
            }
        }
    }
}

#[test]
fn guess_reads_every_format() {
    for ring in EXACT_RINGS {
        for options in [ring.to_owned(), format!("{ring} --egf")] {
            let guesses = FORMATS.map(|format| {
                let file = solved("y = 1 - x^2*y^2/2; y(0) = 1", &format!("{options} -n 40 --format {format}"));
                run(&["guess", "-f", "-"], &options, file.as_bytes()).1
            });
            assert!(guesses.iter().all(|guess| guess.contains("y^2") && *guess == guesses[0]), "{guesses:?}");
        }
    }
}

/// Users keep such files, so these lines stay whatever becomes of the writers.
const STORED: [&str; 10] = [
    "1 - x + 1/2*x^3 + O(x^5)\n",
    "s = 1 - (t + 1/2) + 1/2*(t + 1/2)^3 + O((t + 1/2)^5)\nc = O((t + 1/2)^5)\n",
    "1\n-1\n0\n1/2\n0\n",
    "0 1\n1 -1\n2 0\n3 1/2\n4 0\n",
    "n,a(n)\n0,1\n1,-1\n2,0\n3,1/2\n4,0\n",
    "0;1\n1;-1\n2;0\n3;0,5\n4;0\n",
    concat!(
        r#"{"ring":"rationals","modulus":null,"variable":"x","point":"0","terms":5,"egf":false,"#,
        r#""unknowns":[{"name":"y","coefficients":["1","-1","0","1/2","0"]}]}"#,
        "\n"
    ),
    "1 - x + \\frac{1}{2} x^{3} + O\\left(x^{5}\\right)\n",
    "1 - \\theta + 5 \\cdot 10^{-1} \\frac{\\theta^{3}}{3!} + O\\left(\\theta^{5}\\right)\n",
    "1 - \\mathit{é\\_1} + 0.5 \\mathit{é\\_1}^{3} + O\\left(\\mathit{é\\_1}^{5}\\right)\n",
];

#[test]
fn stored_files_open_however_they_were_saved() {
    for clean in STORED {
        let windows = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
        for file in [
            clean.into(),
            clean.trim_end().into(),
            windows.clone().into_bytes(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            format!("\n \n{}", clean.replace('\n', "\n\t\n")).into(),
            format!("# 1, 2 + O(x)\n{}# end\n", clean.replace('\n', " # 3\n")).into(),
            format!("Terms of my series\n{clean}").into(),
            clean.replace('\n', ",\n").into(),
        ] {
            assert_holds(&file, "", "1\n-1\n0\n1/2\n0\n");
        }
    }
}

#[test]
fn what_a_file_says_of_its_numbers_is_noted() {
    let notes = |point: i32, options: &str| {
        let file = solved(&format!("y' = y; y({point}) = 1"), options);
        run(&["solve", "y = f"], "--set f=@- --mod 103", file.as_bytes()).2
    };
    for (point, options, expected) in [
        (0, "--format json --mod 101", "residues modulo 101"),
        (0, "--format json --float", "rounded floats"),
        (0, "--format json --egf", "times k!"),
        (0, "--format latex --egf", "times k!"),
        (1, "--format json", "other than 0"),
        (1, "--format text", "other than 0"),
    ] {
        assert!(notes(point, options).contains(expected), "{options}");
    }
    assert!(FORMATS.iter().all(|format| notes(0, &format!("--format {format}")).is_empty()));
    assert_eq!(notes(0, "--format json --mod 103"), "");
    for format in ["--format json", "--format text", "--format latex"] {
        let notes = |point: &str| {
            let file = solved(&format!("y' = y; y({point}) = 1"), format);
            run(&["solve", "y' = f; y(-1/2) = 0"], "--set f=@-", file.as_bytes()).2
        };
        assert_eq!(notes("-0.5"), "");
        assert!(notes("0").contains("about 0, a point other than -1/2"), "{format}");
    }
    let file = solved("y' = y; y(10^250) = 1", "--format json");
    assert!(file.contains(&format!("\"point\":\"1{}\"", "0".repeat(250))), "{file}");
}

#[test]
fn a_negative_offset_and_a_code_page_are_read_and_noted() {
    let (_, output, notes) = run(&["solve", "y = f"], "--set f=@- -n 2", b"# Klein\x92s j\n-1 1\n0 744\n");
    assert_eq!(output, "1 + 744*x + O(x^2)\n");
    assert!(notes.contains("from index -1") && notes.contains("Windows-1252"), "{notes}");
    let (_, output, notes) = run(&["solve", "-f", "-"], "-n 3", b"# \xc9quation\ny\x92 = 1 \x96 y\xb2; y(0) = 2\n");
    assert_eq!(output, "2 - 3*x + 6*x^2 + O(x^3)\n", "{notes}");
}
