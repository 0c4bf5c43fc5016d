//! Composition, integrals, sums, recurrences, single terms and any modulus.

#[path = "../../fuzz/targets/functional/grammar.rs"]
mod grammar;

use std::process::Command;

use grammar::{Formula, P};
use odeseries::{BigZp, Floats, Ode, Rationals, Ring, Value, Zp, ode};

const FIBONACCI: &str = "a(n) = a(n-1) + a(n-2); a(0) = 0; a(1) = 1";

/// The words of the output, or the errors of a refusal.
fn run(arguments: &[&str], options: &str) -> Result<String, String> {
    let output = Command::new(env!("CARGO_BIN_EXE_odeseries"))
        .args(arguments)
        .args(options.split_whitespace())
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    match output.status.code() {
        Some(0) => Ok(text(output.stdout).split_whitespace().collect::<Vec<_>>().join(" ")),
        Some(1 | 2) => Err(text(output.stderr)),
        _ => panic!("{arguments:?}: {}", text(output.stderr)),
    }
}

fn assert_terms(equation: &str, options: &str, expected: &str) {
    let options = format!("{options} --check --format list -n {}", expected.split(' ').count());
    assert_eq!(run(&["solve", equation], &options).as_deref(), Ok(expected), "{equation}");
}

#[test]
fn drawn_equations_agree_with_fixed_point_iteration() {
    let (mut random, ring) = (fastrand::Rng::with_seed(13), Zp::new(P).unwrap());
    for round in 0..std::env::var("FUNCTIONAL_CASES").map_or(150, |cases| cases.parse().unwrap()) {
        let formula = Formula::draw(&mut |bound| random.usize(..bound), 3, false);
        let (text, expected) = (formula.equation(), formula.fixed_point(if round % 10 == 0 { 36 } else { 13 }));
        let ode = Ode::parse(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
        let found = ode.solve(&ring, expected.len()).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(found.coefficients(), expected, "{text}");
        let exact = ode.solve(&Rationals, 9).unwrap();
        let image = ode!("y = f", f = Value::series(exact.coefficients())).solve(&ring, 9).unwrap();
        assert_eq!(image.coefficients(), &expected[..9], "{text}");
        let options = ["-n 5", "-n 5 --float", "-n 70 --mod 1000000007"][round % 3];
        run(&["solve", &text, "--check"], options).unwrap_or_else(|error| panic!("{text} {options}: {error}"));
    }
}

#[test]
fn every_notation_for_a_sum_gives_the_rooted_trees() {
    for sum in [
        "Sum_{k>=1} A(x^k)/k",
        "Sum_{k>0} A(x^k)/k",
        "Sum_{k=1..oo} A(x^k)/k",
        "Sum(k>=1, A(x^k)/k)",
        "sum(A(x^k)/k, k=1..infinity)",
        "sum(A(x^k)/k, k, 1, inf)",
        "suminf(k=1, A(x^k)/k)",
        "Sum[A[x^k]/k, {k, Infinity}]",
        "Sum(A(x**k)/k, (k, 1, oo))",
        r"\sum\limits_{k=1}^{\infty} \frac{A(x^k)}{k}",
        "∑_{k≥1} A(x^k)/k",
    ] {
        assert_terms(&format!("A(x) = x*exp({sum})"), "", "0 1 1 2 4 9 20 48 115 286");
    }
}

#[test]
fn every_notation_for_an_integral_gives_the_tangent() {
    for integral in [
        "Integral 1 + y^2 dx",
        "Integral(1 + y^2 dx)",
        "Integral_{t=0..x} 1 + y(t)^2 dt",
        "int(1 + y^2, x)",
        "int(1 + y(t)^2, t=0..x)",
        "integrate(1 + y(t)^2, t, 0, x)",
        "Integrate[1 + y[t]^2, {t, 0, x}]",
        "Integral(1 + y(t)**2, (t, 0, x))",
        "intformal(1 + y^2)",
        r"\int_0^x (1 + y(t)^2)\,\mathrm{d}t",
        "Series_Reversion(Integral dx/(1 + x^2))",
    ] {
        assert_terms(&format!("y(x) = {integral}"), "--egf", "0 1 0 2 0 16 0 272");
    }
}

#[test]
fn known_series() {
    for (equation, expected) in [
        ("y = Sum_{n=-oo..oo} (-1)^n*x^(n*(3*n-1)/2)", "1 -1 -1 0 0 1 0 1"),
        ("y = Sum_{n>=0} x^(n^2)/Product_{k=1..n} (1-x^k)^2", "1 1 2 3 5 7 11 15"),
        ("y = Product_{k>=1} (1+x^k) / Product_{k>=1} (1-x^k)", "1 2 4 8 14 24 40 64"),
        ("y = Sum_{n>=0} x^n*Sum_{k=0..floor(n/2)} C(n-k,k)", "1 1 2 3 5 8 13"),
        ("y = Sum_{k>=1} x^k - x^(2k) + 5", "5 1 0 1 0"),
        ("y = Sum_{k>=0} x^((k-20)^2)", "1 2 0 0 2"),
        ("A(x) = 1 + x*A(x/(1-x))/(1-x)", "1 1 2 5 15 52 203"),
        ("A(A(x)) = x + 4*x^2", "0 1 2 -4 16 -80 432"),
        ("A(x) = C(x*C(x)) where C(x) = 1 + x*C(x)^2 is the g.f. of A000108.", "1 1 3 11 44 185"),
        ("A(x) = 1 + x*F(A(x)) where F(x) = x^2", "1 1 2 5 14"),
        ("y(x) = x + int(sin(x-t)*y(t), t=0..x)", "0 1 0 1/6 0 0"),
        ("y(x) = 1 + int(x*t*y(t), t=0..x)", "1 0 0 1/2 0 0 1/10"),
        ("y(x) = 1 + int(y(t), t=1..x)", "1 1 1/2 1/6"),
        ("y' = y(1-y); y(0) = 1/2", "1/2 1/4 0 -1/48"),
        ("a_n = 2a_{n-1} + n; a_0 = 1", "1 3 8 19 42"),
        ("a[n+1] == (n+1)*a[n] + (-1)^(n+1), a[0] == 1", "1 0 1 2 9 44"),
        ("a(n) = a(n-1) + a(n-2) for n > 2, with a(1) = a(2) = 1.", "0 1 1 2 3 5"),
        ("D-finite with recurrence (n+1)*a(n) + 2*(1-2*n)*a(n-1) = 0; a(0) = 1", "1 1 2 5 14"),
        ("a(n) = a(n-1) + n!; a(0) = 1", "1 2 4 10 34"),
    ] {
        assert_terms(equation, "", expected);
    }
}

#[test]
fn refusals_name_their_cause() {
    let nested = format!("y = {}x", "Sum_{k=1..2} ".repeat(9));
    for (equation, cause) in [
        ("y(x) = 1 + x*y(x + 1)", "moves the expansion point"),
        ("y = Sum_{k>=0} (1+x)^k", "does not converge"),
        ("y = Product_{k>=1} (2+x^k)", "does not converge"),
        ("y = Sum_{k>=1, k odd} x^k", "range is not understood"),
        ("y = Sum_{k=1..10^9} x*k", "more than 10000000 terms"),
        (&nested, "more than 8 sums"),
        ("A(x) = A(x^2) + x", "A(0)"),
        ("A(A(x)) = 4*x + x^2", "a choice of A'(0)"),
        ("A(x) = 1 + x*A(x^2); A(0) = 2", "A(0) = 1 would fit"),
        ("y(x) = 1 + int(y(t), t=0..1)", "both limits"),
        ("y(x) = 1 + int(exp(x*t)*y(t), t=0..x)", "does not separate"),
        ("a(n) = a(n-1)^2; a(0) = 2", "not linear"),
        ("a(2n) = a(n); a(1) = 1", "a term's index"),
        ("a(n) = a(n-1) + a(n-2); a(0) = 0", "a(1) is missing"),
        ("(n-3)*a(n) = (n-3)*a(n-1); a(0) = 1", "a(3) is missing"),
        ("a(n) = a(n-1) + b(n-1); b(n) = a(n-1); a(0) = 1; b(0) = 0", "one sequence"),
    ] {
        let errors = run(&["solve", equation], "").unwrap_err();
        assert!(errors.contains(cause) && errors.contains("help"), "{equation}: {errors}");
    }
}

#[test]
fn the_macro_solves_in_every_ring() {
    let trees = ode!("A(x) = c*x*exp(Sum_{k>=1} A(x^k)/k)", c = 1);
    assert_eq!(trees.term(&Rationals, 30).unwrap().to_string(), "354426847597");
    assert_eq!(trees.term(&Zp::new(P).unwrap(), 30).unwrap(), 354_426_847_597 % P);
    assert_eq!(
        trees.term(&BigZp::new("170141183460469231731687303715884105727").unwrap(), 30).unwrap().to_string(),
        "354426847597"
    );
    assert_eq!(trees.term(&Floats, 30).unwrap(), 354_426_847_597.0);
    let geometric = ode!("y = 1/(1 - x)").solve(&Rationals, 6).unwrap();
    let composed = ode!("y(x) = f(x) + f(x^2)", f = &geometric).solve(&Rationals, 5).unwrap();
    assert_eq!(composed.to_string(), "2 + x + 2*x^2 + x^3 + 2*x^4 + O(x^5)");
    assert_eq!(ode!("a(n) = 2.5*a(n-1) for n >= 1").initial([4]).term(&Rationals, 2).unwrap().to_string(), "25");
}

#[test]
fn a_far_term_is_the_last_of_the_series() {
    fn compare<R: Ring>(ring: &R, text: &str, n: usize) {
        let ode = Ode::parse(text).unwrap();
        assert_eq!(ode.term(ring, n).unwrap(), ode.solve(ring, n + 1).unwrap().coefficients()[n], "{text}");
    }
    for text in [
        FIBONACCI,
        "a(n) = 3*a(n-2) + n*2^n + 1; a(0) = 1; a(1) = 5",
        "(n+2)*a(n) = (2*n+1)*a(n-1) + (3*n-3)*a(n-2); a(0) = 1; a(1) = 1",
        "a(n) = n*a(n-1) + (-1)^n; a(0) = 1",
        "y = 1 + x*y^2",
        "y'' = x*y + 1; y(0) = 1; y'(0) = 2",
    ] {
        compare(&Zp::new(P).unwrap(), text, 50_021);
        compare(&Rationals, text, 1103);
    }
    // Wilson's theorem, and the period of Fibonacci's numbers modulo a prime that is 2 modulo 5.
    assert_eq!(run(&["solve", "a(n) = n*a(n-1); a(0) = 1"], "--term 10000018 --mod 10000019").unwrap(), "10000018");
    assert_eq!(run(&["solve", FIBONACCI], "--term 2000000016*10^9+10 --mod 1000000007").unwrap(), "55");
    assert_eq!(run(&["solve", "y = exp(exp(x) - 1)"], "--term 10 --egf").unwrap(), "115975");
    assert!(run(&["solve", FIBONACCI], "--term 10^30").unwrap_err().contains("below 2^63"));
}

#[test]
fn any_modulus_reduces_the_exact_series() {
    assert_terms("y = exp(exp(x) - 1)", "--egf --mod 7", "1 1 2 5 1 3 0 2 3 0");
    assert_terms("y = exp(exp(x) - 1)", "--egf --mod 100", "1 1 2 5 15 52 3 77 40 47");
    assert_terms("y = -1/(3 - x)", "--mod 0x100000000000000000000", "402975273204876391568725");
    assert_eq!(run(&["solve", FIBONACCI], "--term 300 --mod 1000").unwrap(), "600");
    assert!(
        run(&["solve", FIBONACCI], "--mod 10 --format json")
            .unwrap()
            .starts_with(r#"{"ring":"modular","modulus":"10""#)
    );
    assert!(
        run(&["solve", "y' = y; y(0) = 1"], "--mod 35 -n 1000000")
            .unwrap_err()
            .contains("only 5 terms exist modulo 35: the denominator of term 5")
    );
}

#[test]
fn solve_reads_a_guessed_recurrence() {
    let apery = "y = Sum_{n>=0} x^n*Sum_{k=0..n} C(n,k)^2*C(n+k,k)^2";
    let file = tempfile::NamedTempFile::new().unwrap();
    for options in ["", "--mod 1000000007"] {
        let terms =
            |equation: &str, count| run(&["solve", equation], &format!("--format list -n {count} {options}")).unwrap();
        std::fs::write(&file, terms(apery, 30)).unwrap();
        let recurrence = run(&["guess", "--recurrence", "-f", file.path().to_str().unwrap()], options).unwrap();
        assert!(recurrence.contains("*a(n-2) = 0 for n >= 2"), "{recurrence}");
        assert_eq!(terms(&recurrence, 50), terms(apery, 50));
    }
}

#[test]
fn explain_names_the_method_of_each_composition() {
    let explained = |format| run(&["explain", "A(x) = 1 + x*A(x^2)*A(x*A(x))", "--format", format], "").unwrap();
    assert!(explained("text").contains("A(x^2) substitution of a monomial"));
    assert!(explained("text").contains("A(x*A(x)) composition with an unknown"));
    assert!(explained("dot").starts_with("digraph") && explained("rust").contains("Part::Compose("));
}
