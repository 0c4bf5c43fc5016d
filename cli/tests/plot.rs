//! `odeseries solve --plot`.

use std::f64::consts::{FRAC_PI_2, PI};
use std::fs;
use std::path::Path;
use std::process::Command;

const TANGENT: &str = "y' = 1 + y^2; y(0) = 0";
const EXPONENTIAL: &str = "y' = y; y(0) = 1";

fn command(equation: &str, options: &str, path: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_odeseries"));
    command.args(["solve", equation]).args(options.split_whitespace()).arg("--plot").arg(path);
    command
}

/// The exit code, standard output and standard error.
fn run(mut command: Command) -> (i32, String, String) {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

/// The verdict and the picture, which is small, well-formed and states that verdict.
fn plotted(equation: &str, options: &str) -> (String, String) {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("a <b> & 'é'.svg");
    let (code, output, errors) = run(command(equation, options, &path));
    assert!(code == 0 && output.contains("O("), "{equation}: {errors}");
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 1);
    let (verdict, svg) = (errors.split_once("plot: ").unwrap().1.trim(), fs::read_to_string(path).unwrap());
    assert!(texts(&svg).iter().any(|text| text == verdict), "{equation}: {verdict}");
    assert!(svg.len() < 100_000 && !svg.contains("NaN"), "{equation}");
    (verdict.into(), svg)
}

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.filter_map(|node| Some(node.text()?.trim().into())).collect()
}

/// The quarter period K of the elliptic functions with this modulus, by the arithmetic-geometric mean.
fn quarter_period(modulus: f64) -> f64 {
    let means =
        (0..8).fold((1.0, (1.0 - modulus * modulus).sqrt()), |(a, b): (f64, f64), _| (a.midpoint(b), (a * b).sqrt()));
    PI / 2.0 / means.0
}

#[test]
fn finds_known_radii() {
    // A pendulum is singular at ±iK' if it starts from the bottom, and at ±K ± iK' if from rest.
    let (bottom, rest) =
        (quarter_period(0.75f64.sqrt()), quarter_period(0.5f64.sin()).hypot(quarter_period(0.5f64.cos())));
    for (equation, options, radius, tolerance) in [
        (TANGENT, "", FRAC_PI_2, 0.05),
        (TANGENT, "-n 60", FRAC_PI_2, 1e-4),
        (TANGENT, "-n 3000 --float", FRAC_PI_2, 1e-5),
        ("y = 1 + x*y^2; y(0) = 1", "-n 100", 0.25, 1e-3),
        ("y = 1/(1 + x^2)", "-n 20", 1.0, 1e-5),
        ("y = log(1 + 32*x^5)", "-n 200", 0.5, 1e-3),
        ("y'' = -sin(y); y(0) = 0; y'(0) = 1", "-n 100", bottom, 1e-3),
        ("y'' = -sin(y); y(0) = 1; y'(0) = 0", "-n 300 --float", rest, 3e-3),
        ("y' = 1/(1 + x^2); y(2) = 0", "-n 300", 5f64.sqrt(), 1e-3),
        ("y = 1/sqrt(1 - x + 2*x^2)", "-n 300", 0.5f64.sqrt(), 1e-3),
        ("y = 1/(1 - 0.9*x)", "-n 8000 --float", 1.0 / 0.9, 1e-5),
        ("y' = 1/(1 + x^2); y(0) = 0", "-n 100000 --float", 1.0, 1e-5),
    ] {
        let (verdict, _) = plotted(equation, options);
        let number = verdict.split_once("about ").and_then(|(_, rest)| rest.split(',').next()?.parse::<f64>().ok());
        assert!(number.is_some_and(|r| (r / radius - 1.0).abs() < tolerance), "{equation}: {verdict}, not {radius}");
    }
}

#[test]
fn says_when_there_is_no_number_to_give() {
    for (equation, options, expected) in [
        (EXPONENTIAL, "", "looks infinite, going by only 10"),
        (EXPONENTIAL, "-n 400", "the radius of convergence looks infinite"),
        ("y = exp(x)*cos(2*x)", "-n 100", "looks infinite"),
        ("y'' = x*y; y(0) = 1; y'(0) = 1", "-n 100", "looks infinite"),
        ("x^2*y' - (1 - x)*y + 1 = 0; y(0) = 1", "-n 300", "looks like 0"),
        ("y = (1 - x)^3", "", "stop at degree 3"),
        ("y = 2", "--float", "stop at degree 0"),
        ("y' = y; y(0) = 0", "", "every term is zero"),
        ("y = exp(x)*cos(2*x)", "", "too irregular"),
        ("y = 1/(1 - 1e-100*x)", "--float", "leave out --float"),
        (EXPONENTIAL, "-n 0", "too few terms"),
        (EXPONENTIAL, "-n 1", "too few terms"),
        (EXPONENTIAL, "-n 2 --check", "too few terms"),
        (TANGENT, "-n 1", "too few terms"),
    ] {
        let (verdict, _) = plotted(equation, options);
        assert!(verdict.contains(expected), "{equation} {options}: {verdict}");
    }
}

#[test]
fn underflow_is_not_taken_for_a_polynomial() {
    let (verdict, svg) = plotted(EXPONENTIAL, "-n 400 --float");
    assert_eq!(verdict, "the radius of convergence looks infinite");
    assert!(svg.contains("underflow after k = 170"));
}

#[test]
fn a_change_of_scale_beyond_floats_changes_only_the_labels() {
    let curves = |svg: &str| {
        Vec::from_iter(
            svg.lines().filter(|line| line.contains("polyline") && line.contains("#14285A")).map(String::from),
        )
    };
    let (_, plain) = plotted("y = 2/(1 - x/2)", "-n 30");
    for (equation, radius) in
        [("y = 2e500/(1 - 1e400*x/2)", "2.00000e-400"), ("y = 2e-500/(1 - x/2e400)", "2.00000e400")]
    {
        let (verdict, svg) = plotted(equation, "-n 30");
        assert!(verdict.ends_with(radius), "{verdict}");
        assert!(!curves(&svg).is_empty() && curves(&svg) == curves(&plain));
    }
}

#[test]
fn draws_the_chosen_unknown_itself() {
    let system = "dα/dt = c_1; dc_1/dt = -α; α(1/2) = 0; c_1(1/2) = 1";
    assert_eq!(plotted(system, "--egf"), plotted(system, ""));
    assert_eq!(texts(&plotted(system, "").1)[0], "α: 10 terms in powers of t - 1/2");
    let cosine = texts(&plotted(system, "--unknown c_1").1);
    assert!(cosine[0].starts_with("c_1: ") && cosine.contains(&"to degree 8".into()));
}

#[test]
fn refuses_before_solving_and_keeps_the_old_file() {
    let directory = tempfile::tempdir().unwrap();
    let old = directory.path().join("old.svg");
    fs::write(&old, "old").unwrap();
    // This has no solution, so any other complaint was made first.
    let unsolvable = "x*y' = y + x; y(0) = 0";
    for (options, name, expected) in [
        ("--mod 101", "old.svg", "leave out --mod"),
        ("", "missing/new.svg", "create the directory"),
        ("", "old.svg/new.svg", "cannot write"),
        ("", "", "cannot write"),
        ("", "new.png", "plot.svg"),
        ("", "old.svg", "series"),
    ] {
        let mut command = command(unsolvable, options, Path::new(".").join(name).as_path());
        command.current_dir(&directory);
        let (code, output, errors) = run(command);
        assert!(code == 1 && output.is_empty() && errors.contains(expected), "{name}: {errors}");
        assert_eq!((fs::read_dir(&directory).unwrap().count(), fs::read(&old).unwrap()), (1, b"old".into()));
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    use super::*;

    #[test]
    fn writes_through_a_link_and_keeps_the_permissions() {
        let directory = tempfile::tempdir().unwrap();
        let [file, link] = ["file.svg", "link.svg"].map(|name| directory.path().join(name));
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
        symlink("file.svg", &link).unwrap();
        assert_eq!(run(command(TANGENT, "", &link)).0, 0);
        assert!(link.is_symlink() && fs::read_to_string(&file).unwrap().starts_with("<svg"));
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }

    #[test]
    fn writes_into_a_pipe() {
        let directory = tempfile::tempdir().unwrap();
        let pipe = directory.path().join("pipe");
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let path = pipe.clone();
        let reader = std::thread::spawn(|| fs::read_to_string(path).unwrap());
        assert_eq!(run(command(TANGENT, "", &pipe)).0, 0);
        assert!(pipe.metadata().unwrap().file_type().is_fifo());
        assert_eq!(reader.join().unwrap(), plotted(TANGENT, "").1);
    }

    #[test]
    fn follows_the_series_into_redirected_output() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut command = command(TANGENT, "-n 2", Path::new("/dev/fd/1"));
        command.stdout(file.reopen().unwrap());
        assert_eq!(run(command).0, 0);
        assert!(fs::read_to_string(file).unwrap().starts_with("x + O(x^2)\n<svg"));
    }

    /// A limit on the size of files stands in for a full disk.
    #[test]
    fn a_failed_write_keeps_the_old_file() {
        let directory = tempfile::tempdir().unwrap();
        let old = directory.path().join("old.svg");
        fs::write(&old, "old").unwrap();
        let (solve, mut shell) = (command(TANGENT, "", &old), Command::new("sh"));
        shell
            .args(["-c", "trap '' XFSZ; ulimit -f 1; exec \"$@\"", "sh"])
            .arg(solve.get_program())
            .args(solve.get_args());
        let (code, output, errors) = run(shell);
        assert!(code == 1 && output.contains("O(x^10)") && errors.contains("cannot write"), "{errors}");
        assert_eq!((fs::read_dir(&directory).unwrap().count(), fs::read(&old).unwrap()), (1, b"old".into()));
    }
}
