//! `--general`, `--symbols` and `--algebraic`.

use std::process::Command;

use odeseries::general::{Equation, Symbolic};
use odeseries::{ErrorKind, Ode, Rational, Rationals, Ring, Value, Zp, ode};

/// Standard output, or nothing after a refusal, and standard error.
fn run(equation: &str, options: &str) -> (Option<String>, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_odeseries"))
        .args(["solve", equation])
        .args(options.split_whitespace())
        .output()
        .unwrap();
    let [result, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(matches!(output.status.code(), Some(0..=2)), "{equation}: {errors}");
    (output.status.success().then(|| result.trim_end().into()), errors)
}

fn assert_prints(cases: &[(&str, &str, &str)], options: &str) {
    for (equation, own, expected) in cases {
        let (result, errors) = run(equation, &format!("{options} {own} --check"));
        assert_eq!(result.as_deref(), Some(*expected), "{equation}: {errors}");
    }
}

#[test]
fn linear_equations_read_as_in_a_textbook() {
    let (bessel, airy) = ("x^2*y'' + x*y' + x^2*y = 0", "y'' = x*y");
    assert_prints(
        &[
            (bessel, "-n 3", "C1*(1 - 1/4*x^2 + O(x^3)) + C2*((1 - 1/4*x^2 + O(x^3))*log(x) + 1/4*x^2 + O(x^3))"),
            (
                bessel,
                "-n 3 --format json",
                r#"{"variable":"x","point":"0","particular":null,"solutions":[{"exponential":[],"exponent":"0","ramification":1,"logs":[["1","0","-1/4"]]},{"exponential":[],"exponent":"0","ramification":1,"logs":[["0","0","1/4"],["1","0","-1/4"]]}],"assumptions":[]}"#,
            ),
            (
                bessel,
                "-n 3 --mod 101",
                "C1*(1 + 25*x^2 + O(x^3)) + C2*((1 + 25*x^2 + O(x^3))*log(x) + 76*x^2 + O(x^3))",
            ),
            (
                airy,
                "-n 4 --about infinity",
                "C1*exp(-2/3*x^(3/2))*x^(-1/4)*(1 - 5/48*x^(-3/2) + O(x^(-2), (x, oo))) + \
                 C2*exp(2/3*x^(3/2))*x^(-1/4)*(1 + 5/48*x^(-3/2) + O(x^(-2), (x, oo)))",
            ),
            (
                "(1-x^2)*y'' - 2*x*y' + n*(n+1)*y = 0",
                "-n 3 --symbols n --format latex",
                r"C_{1} \left(1 - \frac{n \left(n + 1\right)}{2} x^{2} + O\left(x^{3}\right)\right) + C_{2} \left(x - \frac{\left(n - 1\right) \left(n + 2\right)}{6} x^{3} + O\left(x^{4}\right)\right)",
            ),
            (
                "x^2*y'' + x*y' + (x^2 - nu^2)*y = 0",
                "-n 3 --symbols nu",
                "C1*x^nu*(1 - 1/(4*(nu + 1))*x^2 + O(x^3)) + C2*x^(-nu)*(1 + 1/(4*(nu - 1))*x^2 + O(x^3))",
            ),
            ("x^2*y'' - y = 0", "-n 1", "C1*x^(1/2 + sqrt(5)/2)*(1 + O(x)) + C2*x^(1/2 - sqrt(5)/2)*(1 + O(x))"),
            ("y' + cot(x)*y = 1", "-n 3", "C1*(x^(-1) + 1/6*x + O(x^2)) + (1/2*x + 1/24*x^3 + O(x^4))"),
            ("x*y' + y = log(x)", "-n 1", "C1*(x^(-1) + O(1)) + ((1 + O(x))*log(x) - 1 + O(x))"),
            ("(2*x - 3)*y' = y", "-n 1 --about 3/2", "C1*(x - 3/2)^(1/2)*(1 + O((x - 3/2), (x, 3/2)))"),
        ],
        "--general",
    );
}

#[test]
fn curves_and_formulas() {
    assert_prints(
        &[
            (
                "x^3 + y^3 = 3*x*y",
                "-n 4",
                "1/3*x^2 + 1/81*x^5 + O(x^6)\nsqrt(3)*x^(1/2) - 1/6*x^2 + O(x^(5/2))\n-sqrt(3)*x^(1/2) - 1/6*x^2 + O(x^(5/2))",
            ),
            (
                "y^3 - y = 1 + x",
                "-n 1",
                "CRootOf(z^3 - z - 1, 0) + O(x)\nCRootOf(z^3 - z - 1, 1) + O(x)\nCRootOf(z^3 - z - 1, 2) + O(x)",
            ),
            ("y^2 = 1 + x; y(0) = -1", "-n 2", "-1 - 1/2*x + O(x^2)"),
            ("y^2 = 2 + x", "-n 2 --mod 7", "3 + 6*x + O(x^2)\n4 + x + O(x^2)"),
            ("y^2 = 4*x^(-2) + 1", "-n 3 --float", "2*x^(-1) + 0.25*x + O(x^2)\n-2*x^(-1) - 0.25*x + O(x^2)"),
            ("(y^2 - x^2)/(y - x) = x^2", "-n 2", "-x + x^2 + O(x^3)"),
            ("y = 1/tan(x)", "-n 5", "x^(-1) - 1/3*x - 1/45*x^3 + O(x^4)"),
            ("y = x^x", "-n 3", "1 + x*log(x) + 1/2*x^2*log(x)^2 + O(x^3)"),
            ("y = atan(x)", "-n 4 --about infinity", "pi/2 - x^(-1) + 1/3*x^(-3) + O(x^(-4), (x, oo))"),
            ("y = (1 + 1/x)^x", "-n 2 --about infinity", "exp(1) - exp(1)/2*x^(-1) + O(x^(-2), (x, oo))"),
        ],
        "--general",
    );
}

#[test]
fn free_values_become_constants() {
    assert_prints(
        &[
            ("y'' = 6*y^2 + x", "-n 4", "C1 + C2*x + 3*C1^2*x^2 + (12*C1*C2 + 1)/6*x^3 + O(x^4)"),
            ("y'' = 6*y^2 + x; y ~ 1/x^2", "-n 8", "x^(-2) - 1/6*x^3 + C1*x^4 + O(x^6)"),
            (
                "y'^2 = 4*y^3 - g*y - h; y ~ 1/x^2",
                "-n 9 --symbols g,h",
                "x^(-2) + g/20*x^2 + h/28*x^4 + g^2/1200*x^6 + O(x^7)",
            ),
            ("y'' = -sin(y)", "-n 3", "C1 + C2*x - sin(C1)/2*x^2 + O(x^3)"),
            ("y*y' = x; y(0) = 0", "-n 1", "x + O(x^2)\n-x + O(x^2)"),
            ("y'' = y^(3/2)/sqrt(x); y(0) = 1", "-n 6", "1 + C1*x + 4/3*x^(3/2) + 2*C1/5*x^(5/2) + O(x^3)"),
            ("u' = v; v' = -u; u(0) = 1", "-n 2", "u = 1 + C1*x + O(x^2)\nv = C1 - x + O(x^2)"),
        ],
        "--general",
    );
}

#[test]
fn plain_series_with_symbols_and_roots() {
    assert_prints(
        &[
            (
                "x*(1-x)*y'' + (c-(a+b+1)*x)*y' = a*b*y; y(0) = 1",
                "-n 3 --symbols a,b,c --format list",
                "1\na*b/c\na*b*(a + 1)*(b + 1)/(2*c*(c + 1))",
            ),
            (
                "y'' + 2*y'/x + y^n = 0; y(0) = 1",
                "-n 7 --symbols n",
                "1 - 1/6*x^2 + n/120*x^4 - n*(8*n - 5)/15120*x^6 + O(x^7)",
            ),
            ("y = exp(q*(exp(x) - 1))", "-n 4 --symbols q --egf --format list", "1\nq\nq^2 + q\nq^3 + 3*q^2 + q"),
            ("(a*y)' = y; y(0) = (a^2 - 1)/(a + 1)", "-n 2 --symbols a", "(a - 1) + (a - 1)/a*x + O(x^2)"),
            ("y' = I*y; y(0) = sqrt(13)", "-n 3 --algebraic --format list", "sqrt(13)\nI*sqrt(13)\n-sqrt(13)/2"),
            ("y' = y^4; y(0) = 30^(1/3)", "-n 2 --algebraic --format list", "30^(1/3)\n30*30^(1/3)"),
            (
                "y = sqrt(2)*sqrt(3) - sqrt(6) + sqrt(3 + 2*sqrt(2)) + (-8)^(1/3)",
                "-n 1 --algebraic --format list",
                "-1 + sqrt(2)",
            ),
        ],
        "",
    );
}

#[test]
fn notes_and_refusals_lead_on() {
    for (equation, options, is_solved, said) in [
        ("x^2*y'' + x*y' + (x^2 - 1/4)*y = 0", "", true, "--general"),
        ("y'' = y", "", false, "--general"),
        ("y' = a*y; y(0) = 1", "", false, "--symbols a"),
        ("y = sqrt(2 + x)", "", false, "--algebraic"),
        ("y = I*x", "", false, "--algebraic"),
        ("y' = y^2; y ~ -1/x", "", false, "--general"),
        ("a*y' = y; y(0) = 1", "--symbols a", true, "not to vanish: a"),
        ("y'' = 6*y^2; y ~ 2/x^2", "--general", false, "this leading term"),
        ("y^2 = 3 + x", "--general --mod 7", false, "needs sqrt(3)"),
        ("x*y'' + y' + x*y = 0", "--general --mod 7", false, "term 7 vanishes modulo 7"),
        ("y^40 = 2 + x", "--general", false, "degree above 32"),
        ("y' = y^2 + 1; y(0) = (a+b+c+d+f+g+1)^9 + a", "--symbols a,b,c,d,f,g", false, "grown past"),
        ("y = 1/log(x)", "--general", false, "begins with a logarithm"),
        ("y' = y; y(0) = 1", "--general --about 1", false, "another is asked for"),
        ("y' = y", "--general --about x", false, "not a point"),
        ("y' = y", "--about 1", false, "--general"),
    ] {
        let (result, errors) = run(equation, options);
        assert!(result.is_some() == is_solved && errors.contains(said), "{equation}: {errors}");
    }
}

fn fraction(random: &mut fastrand::Rng, denominator: i64) -> Rational {
    Rational::from(denominator * random.i64(-3..4) + 1) / Rational::from(denominator)
}

/// The operator that kills `u` and `v` is `((y/u)'/(v/u)')'`.
#[test]
fn an_operator_gives_back_the_solutions_that_it_was_built_from() {
    let mut random = fastrand::Rng::with_seed(14);
    for round in 0..24 {
        let (alpha, beta) = (fraction(&mut random, 2), fraction(&mut random, 3));
        let [b, c, pole] = [random.i64(1..5), random.i64(1..5), random.i64(1..4) * (round % 2)];
        let u = format!("(exp({pole}/x)*x^({alpha})*(1 + {b}*x))");
        let v = if round % 3 == 0 { format!("({u}*log(x))") } else { format!("(x^({beta})*(1 - {c}*x^2))") };
        let equation = Equation::parse(&format!("((y/{u})'/({v}/{u})')' = 0"), &[]).unwrap();
        let general = equation.solve(14).unwrap_or_else(|error| panic!("{u}, {v}: {error}"));
        let has = |pole: i64, exponent: &Rational, power: usize, terms: [i64; 3]| {
            general.solutions().iter().any(|y| {
                let (ring, r) = (y.ring(), y.ramification());
                let term = |k: usize| {
                    ring.integer(if k.is_multiple_of(r) { terms.get(k / r).copied().unwrap_or(0) } else { 0 })
                };
                y.rational_exponent() == Some(exponent)
                    && y.exponential().last().cloned().unwrap_or(ring.zero()) == ring.integer(pole)
                    && y.logs().len() == power + 1
                    && y.logs()[power] == Vec::from_iter((0..14).map(term))
            })
        };
        assert!(has(pole, &alpha, 0, [1, b, 0]), "{u}: {general}");
        assert!(
            if round % 3 == 0 { has(pole, &alpha, 1, [1, b, 0]) } else { has(0, &beta, 0, [1, 0, -c]) },
            "{v}: {general}"
        );
    }
}

#[test]
fn symbols_agree_with_numbers_in_their_place() {
    let mut random = fastrand::Rng::with_seed(41);
    let atoms = ["a", "b", "x", "y", "y", "(a + 1)", "(a - b)", "(a*b + 2)", "y^2", "exp(a*x)", "x*y"];
    for _ in 0..30 {
        let [p, q, r, s] = [0; 4].map(|_| atoms[random.usize(..atoms.len())]);
        let text = format!("y' = ({p}*{q} + a)/({r} + b^2 + 3) - {s}; y(0) = {}", ["a", "1", "1/b"][random.usize(..3)]);
        let (ring, [a, b]) = (Symbolic::new(), [7, 5].map(|denominator| fraction(&mut random, denominator)));
        let symbolic = Ode::parse_with(&text, ["a", "b"].map(|name| (name, ring.symbol(name).into())))
            .unwrap()
            .solve(&ring, 5)
            .unwrap();
        let numeric = |text: &str, terms| {
            Ode::parse_with(text, [("a", Value::from(&a)), ("b", Value::from(&b))])
                .unwrap()
                .solve(&Rationals, terms)
                .unwrap()
        };
        let put_in: Vec<_> =
            symbolic.coefficients().iter().map(|c| numeric(&format!("y = {c}"), 1).coefficients()[0].clone()).collect();
        assert_eq!(put_in, numeric(&text, 5).coefficients(), "{text}");
    }
}

#[test]
fn a_long_branch_modulo_a_prime_is_the_plain_series() {
    let ring = Zp::new(998_244_353).unwrap();
    let branches = Equation::parse("x*y^2 - y + 1 = 0", &[]).unwrap().solve_in(&ring, 3000).unwrap();
    assert_eq!(branches.solutions()[0].logs()[0], ode!("y = 1 + x*y^2").solve(&ring, 3000).unwrap().coefficients());
}

#[test]
fn a_symbol_belongs_to_its_ring() {
    let (ring, other) = (Symbolic::new(), Symbolic::new());
    let growth = ode!("y' = a*y; y(0) = 1", a = ring.symbol("a"));
    assert_eq!(growth.solve(&ring, 3).unwrap().to_string(), "1 + a*x + a^2/2*x^2 + O(x^3)");
    assert_eq!(growth.solve(&other, 3).unwrap_err().kind(), ErrorKind::Parameter);
}
