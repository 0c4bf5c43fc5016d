//! What the compiler refuses, and what it leaves to the runtime.

use odeseries_compiler::{compile, compile_leniently, functions};

#[test]
fn certain_mistakes_name_their_cure() {
    for (text, cure) in [
        ("y'^2 = 1 + y; y(0) = 3; y'(0) = 1", "y'(0) = 2 or y'(0) = -2 would fit"),
        ("4*y'^2 = x; y(1) = 3", "add y'(1) = 1/2 or y'(1) = -1/2"),
        ("y = x + y^2; y(0) = 2", "y(0) = 1 or y(0) = 0 would fit"),
        ("x*y' = y + 1; y(0) = 0", "y(0) = -1 would fit"),
        ("y'' = sin(y); y'(0) = 1", "y(0) is missing"),
        ("y' = y; y(0) = 1; y(0) = 1", "is given twice"),
        ("2 = 1 + x", "unknown"),
        ("y' = y/(2 - 2)", "division by zero"),
        ("y' = y*0^(-1)", "division by zero"),
        ("y' = y^(10^30)", "too large"),
        ("(a*y)' = 1", "cannot differentiate the parameter"),
    ] {
        let error = compile(text, &["a"]).expect_err(text).render(text);
        assert!(error.contains(cure), "{error}");
    }
}

#[test]
fn doubtful_values_pass() {
    for text in [
        "y'^2 = 1",
        "y^2 = 1 + x",
        "y'^2 = 2; y(0) = 0",
        "y'^2 = a; y(0) = 0; y'(0) = 5",
        "y' = exp(y); y(0) = 1; y'(0) = 3",
        "y' = y^100; y(0) = 3; y'(0) = 1",
        "y'' + 2*y'/x + y^5 = 0; y(0) = 1",
        "x*y'' + y' + x*y = 0; y(0) = 1",
        "y' = y; y'(0) = 1",
    ] {
        assert_eq!(compile(text, &["a"]).err(), None, "{text}");
    }
}

#[test]
fn the_lenient_form_returns_the_plan_with_the_objection() {
    for (text, help) in
        [("y' = 8*y; y(0) = 1; y'(0) = 1", "y'(0) = 8 would fit"), ("y^2 = 1 + x", "add y(0) = 1 or y(0) = -1")]
    {
        let (_, objection) = compile_leniently(text, &[]).unwrap();
        assert_eq!(objection.unwrap().help.as_deref(), Some(help));
    }
}

#[test]
fn functions_answer_to_their_aliases() {
    let names = ["LN", "ArcTan", "arcsinh", "Sqrt", "y"].map(functions::named);
    assert_eq!(names, [Some("log"), Some("atan"), Some("asinh"), Some("sqrt"), None]);
}
