//! `odeseries optimize`, and the functions that it prints.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

const DIRECTORY: &str = env!("CARGO_TARGET_TMPDIR");
/// At 1, 2, 3, 4, 5 its value is 2 + 3 * 2^2 * 3 - 4 * 5 - 7 = 11.
const AWKWARD: &str = "fn*int + 3*int^2*t1 - α*x - 7";

fn optimize(name: &str, text: &str, options: &[&str]) -> Output {
    let path = Path::new(DIRECTORY).join(name);
    fs::write(&path, text).unwrap();
    Command::new(env!("CARGO_BIN_EXE_odeseries")).args(["optimize", "-f"]).arg(path).args(options).output().unwrap()
}

fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap()
}

#[test]
fn prints_lines_counts_and_schedules() {
    let serial = optimize("product.txt", "a*c + a*d + b*c + b*d", &[]);
    assert_eq!(text(&serial.stdout).lines().count(), 3);
    assert_eq!(text(&serial.stderr), "before: 7 operations in 4 terms\nafter: 3 operations (1 products, 2 sums)\n");
    let parallel = optimize("halves.txt", "a*b + c*d", &["--processors", "2"]);
    let headings: Vec<_> = text(&parallel.stdout).lines().step_by(2).collect();
    assert_eq!(headings, ["# processor 1", "# processor 2", "# join"]);
}

#[test]
fn refuses_bad_requests() {
    assert_eq!(optimize("division.txt", "x/2", &[]).status.code(), Some(1));
    assert_eq!(optimize("huge.txt", "10^400*x + x^0", &["--processors", "2", "--format", "c"]).status.code(), Some(1));
    assert_eq!(optimize("none.txt", "x", &["--processors", "0"]).status.code(), Some(2));
}

#[test]
fn functions_compile_and_give_the_value() {
    let rust = "fn main() { std::process::exit(polynomial(&[1., 2., 3., 4., 5.]) as i32) }";
    let c = "int main(void) { double x[] = {1, 2, 3, 4, 5}; return (int)polynomial(x); }\n";
    for (format, file, compiler, main) in [("rust", "awkward.rs", "rustc", rust), ("c", "awkward.c", "cc", c)] {
        if compiler == "cc" && Command::new(compiler).arg("--version").output().is_err() {
            continue;
        }
        let function = optimize("awkward.txt", AWKWARD, &["--format", format]).stdout;
        let (source, binary) = (Path::new(DIRECTORY).join(file), Path::new(DIRECTORY).join(format!("{format}.exe")));
        fs::write(&source, format!("{}{main}", text(&function))).unwrap();
        assert!(Command::new(compiler).arg(source).arg("-o").arg(&binary).status().unwrap().success());
        assert_eq!(Command::new(binary).status().unwrap().code(), Some(11));
    }
}
