//! `integrate`, `solve --digits`, and the digits of `solve --float`.

use std::process::Command;

const SINE: &str = "y'' = -y; y(0) = 0; y'(0) = 1";

/// The exit code, standard output and standard error.
fn run(subcommand: &str, equation: &str, options: &str) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_odeseries"))
        .args([subcommand, equation])
        .args(options.split_whitespace())
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn printed(subcommand: &str, equation: &str, options: &str) -> String {
    let (code, output, errors) = run(subcommand, equation, options);
    assert_eq!(code, 0, "{errors}");
    output
}

#[test]
fn every_format_has_the_values() {
    let values = |options: &str| printed("integrate", SINE, &format!("--to 1 --digits 6 {options}"));
    assert_eq!(values(""), "x = 1\ny = 0.841471\ny' = 0.540302\n");
    assert_eq!(values("--format list"), "0.841471\n0.540302\n");
    assert_eq!(values("--points 3 --format csv"), "x,y,y'\n0,0,1\n0.5,0.479426,0.877583\n1,0.841471,0.540302\n");
    assert_eq!(values("--points 2"), "x\ty\ty'\n0\t0\t1\n1\t0.841471\t0.540302\n");
    assert_eq!(
        values("--format json"),
        "{\"names\":[\"x\",\"y\",\"y'\"],\"steps\":1,\"zero\":false,\"points\":[[\"1\",\"0.841471\",\"0.540302\"]]}\n"
    );
}

#[test]
fn it_stops_at_the_first_zero() {
    let lane_emden = |options: &str| {
        printed("integrate", "y'' + 2*y'/x + y^n = 0; y(0) = 1", &format!("--to 20 --until y {options}"))
    };
    assert!(lane_emden("--set n=3").starts_with("x = 6.8968486193769"));
    assert!(lane_emden("--set n=3 --digits 25").starts_with("x = 6.896848619376960375454528\n"));
    assert!(lane_emden("--set n=3/2").starts_with("x = 3.65375373"));
    assert!(
        printed("integrate", SINE, "--to -pi --until y=-1/2 --points 2 --format csv").contains("\n-0.523598775598")
    );
    assert!(run("integrate", SINE, "--to 9 --until y-2").2.contains("keeps its sign up to x = 9"));
}

#[test]
fn refusals_print_no_values() {
    for (equation, options, expected, cause) in [
        ("y' = 1 + y^2; y(0) = 0", "--to 2 --points 5", 1, "x = 1.5707963"),
        ("y' = 1 + y^2; y(0) = 0", "--to 2 --digits 20", 1, "x = 1.5707963"),
        ("y' = -10^9*(y - cos(x)); y(0) = 1", "--to 1 --steps 1000", 1, "stiff"),
        ("y'' = y; y(0) = 1", "--to 1", 1, "y'(0)"),
        (SINE, "--to x", 2, "not a real number"),
        (SINE, "--to 1 --tolerance 1e-30", 1, "more digits"),
        (SINE, "--to 1 --tolerance -1", 1, "tolerance"),
        (SINE, "--to 1 --points 1", 2, "from 2"),
        (SINE, "--to 1 --digits 0", 1, "from 1"),
        ("y' = x*y; y(0) = 1", "--to 1 --until z", 1, "`z`"),
    ] {
        let (code, output, errors) = run("integrate", equation, options);
        assert!(code == expected && output.is_empty() && errors.contains(cause), "{options}: {errors}");
    }
}

#[test]
fn a_trajectory_is_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sine.svg");
    printed("integrate", SINE, &format!("--to 10 --plot {}", path.display()));
    let picture = std::fs::read_to_string(path).unwrap();
    let document = roxmltree::Document::parse(&picture).unwrap();
    assert_eq!(
        document
            .descendants()
            .filter(|node| node.attribute("points").is_some_and(|points| points.len() > 1000))
            .count(),
        3
    );
}

#[test]
fn coefficients_have_settled_digits() {
    assert_eq!(
        printed("solve", "y' = y; y(0) = pi", "--digits 25 -n 3 --check"),
        "3.141592653589793238462643 + 3.141592653589793238462643*x + 1.570796326794896619231322*x^2 + O(x^3)\n"
    );
    let last = |options: &str| printed("solve", "y' = sin(x)/x; y(0.001) = 0", &format!("--term 11 {options}"));
    assert_eq!(last("--digits 10"), "-2.277463435e-9\n");
    assert!(last("--float").starts_with("-2.27746343"));
    assert!(run("solve", "y' = y^2; y(0) = 1", "--float -n 1200").2.contains("not confirmed from term 1000 on"));
}
