//! What a pasted script asks of the command: its number of terms, its point, and advice that can be followed.

use std::process::Command;

/// Standard output, or `None` for a refusal, and standard error.
fn solve(text: &str, options: &str) -> (Option<String>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_odeseries"));
    let output = command.args(["solve", text, "--format", "list"]).args(options.split_whitespace()).output().unwrap();
    let [printed, told] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(matches!(output.status.code(), Some(0 | 1)), "{text}: {told}");
    (output.status.success().then(|| printed.trim().replace('\n', " ")), told)
}

fn terms(text: &str, options: &str) -> String {
    let (printed, told) = solve(text, options);
    printed.unwrap_or_else(|| panic!("{text}: {told}"))
}

#[test]
fn a_script_sets_the_number_of_terms_unless_the_option_does() {
    for text in [
        "Order := 4; ode := diff(y(x), x) = y(x); dsolve({ode, y(0) = 1}, y(x), series);",
        "dsolve(y(x).diff(x) - y(x), y(x), ics={y(0): 1}, n=4)",
        "eqn = y'[x] == y[x]; AsymptoticDSolveValue[{eqn, y[0] == 1}, y[x], {x, 0, 3}]",
    ] {
        assert_eq!(solve(text, ""), (Some("1 1 1/2 1/6".into()), String::new()), "{text}");
        let (printed, told) = solve(text, "-n 2");
        assert!(printed.unwrap() == "1 1" && told.contains("-n 4"), "{text}: {told}");
    }
}

#[test]
fn a_plain_call_keeps_ten_terms_and_says_so() {
    let text = "AsymptoticDSolveValue[{y'[x] == y[x]^2, y[0] == 1}, y[x], {x, 0, 5}]";
    let (printed, told) = solve(text, "");
    assert!(printed.unwrap() == ["1"; 10].join(" ") && told.contains("not used") && told.contains("-n 6"), "{told}");
    assert_eq!(solve(text, "-n 6"), (Some(["1"; 6].join(" ")), String::new()));
}

#[test]
fn a_point_needs_no_initial_value() {
    assert_eq!(terms("dsolve(x*y(x) = 1, y(x), series, x = 2)", "-n 3"), "1/2 -1/4 1/8");
    assert_eq!(terms("AsymptoticDSolveValue[x y[x] == 1, y[x], {x, 2, 2}]", ""), "1/2 -1/4 1/8");
    let (printed, told) = solve("dsolve(x^2*diff(y(x), x) + y(x) = x, y(x), series, x = 1)", "");
    assert!(printed.is_none() && told.contains("y(1)"), "{told}");
}

#[test]
fn first_terms_choose_the_branch() {
    assert_eq!(terms("G.f. satisfies: 5*A(x) = 4 + x + A(x)^4, starting with [1,1,6].", "-n 5"), "1 1 6 76 1201");
    assert_eq!(terms("E.g.f. satisfies A''(x) = A(x), starting with [1, 2, 1, 2]", "-n 6 --egf"), "1 2 1 2 1 2");
    assert_eq!(solve("G.f. satisfies: 5*A(x) = 4 + x + A(x)^4, starting with [1,1,7].", "").0, None);
}

#[test]
fn the_advice_to_set_a_name_works() {
    for (text, setting, expected) in [
        ("y' = x*y; y(a) = 1", "a=1", "1 1 1"),
        ("dsolve(y(x) = x^2, y(x), series, x = a)", "a=3", "9 6 1"),
        ("diff(y, x, n) = y; y(0) = 1; y'(0) = 0", "n=2", "1 0 1/2"),
        ("y = x^2/n!", "n=4", "0 0 1/24"),
        ("y' = k(1 - y); y(0) = 0", "k=2", "0 2 -2"),
        ("y' = f(x); y(0) = 0", "f=1+x", "0 1 1/2"),
    ] {
        let (printed, told) = solve(text, "");
        assert!(printed.is_none() && told.contains("--set"), "{text}: {told}");
        assert_eq!(terms(text, &format!("-n 3 --check --set {setting}")), expected, "{text}");
    }
}
