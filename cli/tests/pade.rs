//! `odeseries pade`.

use std::process::Command;

fn pade(equation: &str, options: &[&str]) -> (Option<i32>, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_odeseries")).args(["pade", equation]).args(options).output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn prints_the_approximant_or_refuses() {
    let exponential = "y' = y; y(0) = 1";
    assert_eq!(pade(exponential, &["--degrees", "2,2"]).1, "(1 + 1/2*x + 1/12*x^2)/(1 - 1/2*x + 1/12*x^2)\n");
    assert_eq!(pade(exponential, &["--degrees", "1,1", "--mod", "7"]).1, "(1 + 4*x)/(1 + 3*x)\n");
    assert_eq!(pade("y = cos(x)", &["--degrees", "1,1"]), (Some(1), String::new()));
    assert_eq!(pade(exponential, &["--degrees", "3"]), (Some(2), String::new()));
}

#[test]
fn the_nearest_pole_of_the_tangent_is_found_from_any_point() {
    for (equation, sign) in [("y' = 1 + y^2; y(1) = tan(1)", 1.0), ("y' = 1 + y^2; y(-0.5) = tan(-0.5)", -1.0)] {
        let (_, printed) = pade(equation, &["--degrees", "5,5", "--float"]);
        let nearest: f64 = printed.lines().nth(1).unwrap().strip_prefix("pole at x = ").unwrap().parse().unwrap();
        assert!((nearest - sign * std::f64::consts::FRAC_PI_2).abs() < 1e-6, "{printed}");
    }
}
