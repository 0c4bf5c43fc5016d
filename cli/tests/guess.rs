//! `odeseries guess`, and its output handed to `odeseries solve`.

use std::io::Write;
use std::process::{Command, Stdio};

use odeseries::{Rational, Rationals, Ring};

/// The exit code, standard output and standard error.
fn run(arguments: &str, input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_odeseries"));
    command.args(arguments.split_whitespace()).args(["-f", "-"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A refused option ends the command before it reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn solved(equation: &str, terms: usize, options: &str) -> String {
    let (code, output, errors) = run(&format!("solve -n {terms} --format list {options}"), equation);
    assert_eq!(code, 0, "{equation}: {errors}");
    output
}

fn guessed(terms: &str, options: &str) -> String {
    let (code, output, errors) = run(&format!("guess {options}"), terms);
    assert!(code == 0 && errors.contains("spare terms agreed"), "{terms}: {errors}");
    output.trim().into()
}

fn refusal(terms: &str, options: &str) -> String {
    let (code, output, errors) = run(&format!("guess {options}"), terms);
    assert_eq!((code, &*output), (1, ""), "{errors}");
    errors
}

fn lines<T: ToString>(terms: impl IntoIterator<Item = T>) -> String {
    terms.into_iter().map(|term| term.to_string() + "\n").collect()
}

fn random(seed: u64) -> impl FnMut(i64) -> i64 {
    let mut random = fastrand::Rng::with_seed(seed);
    move |bound| random.i64(0..bound)
}

/// 100 terms of `a(n) = (p a(n-1) + q a(n-2)) / r`, where `rule(n)` is `[p, q, r]`.
fn recurrence(start: [i64; 2], rule: impl Fn(i64) -> [i64; 3]) -> Vec<Rational> {
    let mut a = start.map(Rational::from).to_vec();
    for n in 2..100 {
        let [p, q, r] = rule(n as i64).map(Rational::from);
        a.push((p * &a[n - 1] + q * &a[n - 2]) / r);
    }
    a
}

/// 100 terms of `a(n+1) = Σ C(n, k) summand(a, n, k)`.
fn binomial_sums(start: &[i64], summand: impl Fn(&[Rational], usize, usize) -> Rational) -> Vec<Rational> {
    let mut a: Vec<_> = start.iter().map(|&term| Rational::from(term)).collect();
    for n in a.len() - 1..99 {
        let (mut sum, mut binomial) = (Rationals.zero(), Rationals.one());
        for k in 0..=n {
            sum = &sum + &binomial * summand(&a, n, k);
            binomial = &binomial * Rational::from(n - k) / Rational::from(k + 1);
        }
        a.push(sum);
    }
    a
}

#[test]
fn sixty_terms_of_the_classics_give_the_next_forty() {
    let apery = |n: i64| [34 * n.pow(3) - 51 * n * n + 27 * n - 5, -(n - 1).pow(3), n.pow(3)];
    for (terms, options, start) in [
        (recurrence([0, 1], |_| [1, 1, 1]), "", "y = x/(1 - x - x^2)"),
        (recurrence([1, 1], |n| [4 * n - 2, 0, n + 1]), "", "x*y^2 - y + 1 = 0"),
        (recurrence([1, 1], |n| [2 * n + 1, 3 * n - 3, n + 2]), "", "x^2*y^2 - (1 - x)*y + 1 = 0"),
        (recurrence([1, 5], apery), "", "(x^2 - 34*x^3 + x^4)*y''' + "),
        (recurrence([1, 1], |n| [n, 0, 1]), "", "x^2*y' - (1 - x)*y + 1 = 0"),
        (binomial_sums(&[0, 1], |a, n, k| &a[k] * &a[n - k]), "--egf", "y' - y^2 - 1 = 0; y(0) = 0"),
        (binomial_sums(&[1], |a, _, k| a[k].clone()), "--egf", "y*y'' - y'^2 - y*y' = 0"),
    ] {
        let clock = std::time::Instant::now();
        let equation = guessed(&lines(&terms[..60]), options);
        println!("{:?}: {equation}", clock.elapsed());
        assert!(equation.starts_with(start), "{equation}");
        assert_eq!(solved(&equation, 100, options), lines(&terms));
    }
}

#[test]
fn random_equations_survive_the_round_trip() {
    let mut next = random(1);
    for options in ["", "--egf", "--mod 998244353", "--mod 170141183460469231731687303715884105727"] {
        for _ in 0..2 {
            let [a, b, c, d] = [(); 4].map(|()| 1 + next(9));
            for equation in [
                format!("y = ({a} + x^2/{b})/(1 - {c}*x - {d}*x^3)"),
                format!("y = {a} + {b}*x*y^3 - {c}*x^2*y; y(0) = {a}"),
                format!("(1 + {a}*x)*y'' = {b}*x*y + {c}; y(0) = 1/{d}; y'(0) = 1"),
                format!("y' = {a}*x - {b}*y^2 + {c}*x*y; y(0) = {d}"),
                format!("y'' = {a}*y*y' - {b}*x; y(0) = {c}; y'(0) = {d}"),
            ] {
                let found = guessed(&solved(&equation, 60, options), options);
                assert_eq!(solved(&found, 90, options), solved(&equation, 90, options), "{equation}: {found}");
            }
        }
    }
}

#[test]
fn late_free_values_long_coefficients_and_wide_windows() {
    for (equation, terms, options) in [
        ("x*y' = (10 + x)*y; diff(y, x, 10)(0) = 7", 60, ""),
        ("y' = 123456789012345678901234567890123456789012345678901/97*y; y(0) = 1", 30, ""),
        ("y' = (1 + x^45)*y; y(0) = 1", 150, ""),
        ("y = 1 + x*y^2; y(0) = 1", 100, "--mod 7"),
        ("y' = 1 + y^2; y(0) = 0", 20_000, "--mod 998244353"),
    ] {
        let found = guessed(&solved(equation, terms, options), options);
        assert_eq!(solved(&found, terms + 20, options), solved(equation, terms + 20, options), "{found}");
    }
}

#[test]
fn the_offset_of_a_b_file_counts() {
    assert_eq!(guessed(&lines((3..20).map(|n| format!("{n} 1/{}", 1 << n))), ""), "y = x^3/(8 - 4*x)");
}

#[test]
fn what_has_no_equation_is_refused() {
    let mut next = random(2);
    let one_slip = lines((0..5000).map(|n| n + i32::from(n == 4999)));
    for terms in [
        lines((0..60).map(|_| next(1_000_000))),
        lines((0..5000).map(|_| next(1_000_000))),
        lines((0..60).map(|n| if n % 6 == 0 { next(1000) } else { 0 })),
        lines((0..60).map(|n| if n < 40 { 0 } else { next(1000) })),
        lines((0..60u32).map(|n| u8::from(n.is_power_of_two()))),
        lines([0; 60]),
        lines([1]),
        one_slip,
    ] {
        let clock = std::time::Instant::now();
        assert!(refusal(&terms, "").contains("searched: rational functions"));
        println!("{:?}: refused {} terms", clock.elapsed(), terms.lines().count());
    }
}

#[test]
fn unusable_rings_are_explained() {
    assert!(refusal("1, 2, 3", "--float").contains("leave out --float"));
    assert!(refusal(&lines([1; 20]), "--mod 7 --egf").contains("at most 7 terms"));
    assert!(refusal("999999 1\n1000000 1\n", "--egf").contains("use --mod"));
    assert!(refusal("1, 1/7, 3", "--mod 7").contains("denominator"));
}
