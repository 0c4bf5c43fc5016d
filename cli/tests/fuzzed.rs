//! What the targets in `fuzz/` have found, each with its right outcome.

use std::process::Command;

/// The series, or the message of a refusal.
fn solve(equation: &str, options: &str) -> Result<String, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_odeseries"));
    let output = command.args(["solve", equation]).args(options.split_whitespace()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap().trim().to_owned();
    match output.status.code() {
        Some(0) => Ok(text(output.stdout)),
        Some(1) => Err(text(output.stderr)),
        _ => panic!("{equation} {options}: {output:?}"),
    }
}

#[test]
fn a_small_prime_does_not_excuse_terms_that_fail() {
    for (equation, options) in [
        ("0*y' = x; y(0) = 4", "-n 1 --mod 2"),
        ("x^2*y' = x; y(0) = -2/3", "-n 1 --mod 2"),
        ("7*x*y' = x; y(0) = 7", "-n 1 --mod 7"),
        ("x*y' = x; y(0) = 1/2; y'(0) = 2", "-n 2 --mod 7"),
        ("y*y' = x; y(0) = 0; y'(0) = 2", "-n 2 --mod 7"),
    ] {
        let outcome = solve(equation, options);
        assert!(outcome.as_ref().is_err_and(|message| message.contains("fails at order 1")), "{equation}: {outcome:?}");
    }
    // Here it is the prime that stops the series, at 3 y[3] = y[2].
    assert_eq!(solve("x*y' = x*y; y(0) = 1", "-n 3 --mod 3 --check").unwrap(), "1 + x + 2*x^2 + O(x^3)");
    assert!(solve("x*y' = x*y; y(0) = 1", "-n 4 --mod 3").unwrap_err().contains("only 3 terms exist"));
}

#[test]
fn a_whole_equation_may_be_one_quotient_or_function() {
    let forms = ["(G)/(y + x)", "(G)/cosh(x)", "(G)*(2 + y)", "sin(G)", "tan(G)", "log(1 + G)", "asinh(G)", "(G)/y/y"];
    for (core, values) in [("y' + y", "y(0) = 7; y'(0) = -7"), ("y'' + y^2", "y(0) = 1; y'(0) = 0; y''(0) = -1")] {
        for options in ["-n 12", "-n 600 --mod 998244353", "-n 100 --mod 998244353 --method relaxed"] {
            let expected = solve(&format!("{core} = 0; {values}"), options).unwrap();
            for form in forms {
                let equation = format!("{} = 0; {values}", form.replace('G', core));
                assert_eq!(solve(&equation, options).as_ref(), Ok(&expected), "{equation} {options}");
            }
        }
    }
}

/// Over the rationals the root in the derivative is 29/20, which is -1 modulo 7.
#[test]
fn an_argument_that_vanishes_modulo_the_prime_keeps_the_principal_branch() {
    assert_eq!(solve("y = asinh(21/20 + x)", "-n 3 --mod 7").unwrap(), "x + O(x^3)");
}

#[test]
fn the_check_of_many_reversions_is_short() {
    let inner = "Series_Reversion(x + x^2*(-1)^k*binomial(k + 2, 2)/k!)";
    let equation = format!("A(x) = 1 + x*Sum_{{k>=1}} x^k*Series_Reversion(x + x^2*{inner})");
    assert_eq!(solve(&equation, "-n 7 --check").unwrap(), "1 + x^3 + x^4 - 3*x^6 + O(x^7)");
}
