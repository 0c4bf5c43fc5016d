//! Compiled recurrences and linear ones give what the interpreted quadratic sums give.
#![cfg(all(feature = "big", feature = "parse"))]

use odeseries::{Method, Ode, Rational, Rationals, Ring, Value, Zp, ode};

const PRIMES: [u64; 6] = [1009, 998_244_353, (1 << 30) - 35, (1 << 31) - 1, (1 << 60) - 93, (1 << 62) - 57];

fn assert_agrees<R: Ring>(ode: &Ode, ring: &R, terms: usize, plain: Method, name: &str) {
    let [fast, plain] = [Method::Auto, plain].map(|method| ode.clone().method(method).solve_all(ring, terms));
    assert!(fast == plain, "{name}, {terms} terms in {ring:?}: {:?} and {:?}", fast.err(), plain.err());
}

macro_rules! named {
    ($($text:literal $(, $name:ident = $value:expr)*;)*) => { [$(($text, ode!($text $(, $name = $value)*))),*] };
}

#[test]
fn compiled_code_agrees_with_the_interpreter() {
    let series = Value::series((1..2000).map(|k| k * k - 7));
    let equations = named! {
        "y' = 1 + x*y + y^2; y(0) = 1";
        "y' = -1 - y - y^2; y(0) = -1";
        "(1+x+x^2)*y'^2 - (2+x)*y'*y^2 - y^2 + 5*y' + 3 = 0; y(0) = 1; y'(0) = -2";
        "(x^6+x^4+1)*y'^2 = 1+75*y^4+16*y^6; y(0) = 0; y'(0) = 1";
        "y'' = 6*y^2 + x; y(0) = 1; y'(0) = 1";
        "y''' = y*y'' - 2/3*y'^2 + x^20*y; y(0) = 1; y'(0) = 2; y''(0) = 3";
        "y'' = -sin(y); y(0) = 0; y'(0) = 1";
        "y = x*exp(y); y(0) = 0";
        "y + tan(y) + log(1 + y^2) = x; y(0) = 0";
        "y' + sin(y' - 1)*cos(y*y') = 1 + y; y(0) = 0; y'(0) = 1";
        "y'' = sqrt(4 + y)/(1 + y'^2) + (1 + y)^(2/3); y(0) = 0; y'(0) = 3";
        "sqrt(y') + y/y' = 2 + x; y(0) = 1; y'(0) = 1";
        "y'' = exp(x)*y^2 + y/(1 - x - x^11) + (1 + x)^30*y'; y(0) = 1; y'(0) = 1";
        "y'' = a*y^2 + f*y' + g*y; y(1) = 1; y'(1) = 1", a = 5, f = series, g = Value::polynomial(1..20);
        "x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z; x(0) = 1; y(0) = 1; z(0) = 1";
        "s' = c; s^2 + c^2 = 1; s(0) = 0; c(0) = 1";
        "u' + v*v'' = u*v; u'*u - v'' = exp(v); u(0) = 2; v(0) = 0; v'(0) = 1";
    };
    for (text, ode) in equations {
        for ring in PRIMES.map(|p| Zp::new(p).unwrap()) {
            for terms in [0, 1, 2, 3, 8, 16, 17, 25, 41, 100, 290, 450, 777] {
                assert_agrees(&ode, &ring, terms, Method::Taylor, text);
            }
            assert_agrees(&ode, &ring, 2300, Method::Relaxed, text);
        }
        assert_agrees(&ode, &Rationals, 40, Method::Taylor, text);
    }
}

/// Each has a linear recurrence, but for the last few, which only come close.
const HOLONOMIC: [&str; 24] = [
    "y = 1 + x*y^2",
    "y = 1 + x*y + x^2*y^2",
    "y = 1 + x*y^3",
    "y = 1/(1 - x*y/3)",
    "y^2 = x^2 + x^3; y'(0) = 1",
    "y = (1 - sqrt(1 - 4*x))/(2*x)",
    "y = exp(x/(1 - x))",
    "y = exp(x + x^2/2)/(1 - x)^(1/3)",
    "y = atan(x) + log(1 + x)",
    "y = sin(x)*exp(2*x) + x^9",
    "y = 1/(1 - x - x^2)",
    "y = 1 + 7*x^12",
    "y' = y; y(1/2) = 3",
    "y' = x*y + cos(x); y(0) = 1",
    "y'' = x*y; y(0) = 1; y'(0) = 2",
    "y'' + y'/x + y = 0; y(0) = 1",
    "x^2*(x^2 - 34*x + 1)*y''' + 3*x*(2*x^2 - 51*x + 1)*y'' + (7*x^2 - 112*x + 1)*y' + (x - 5)*y = 0; y(0) = 1",
    "y = 1 + x^2*y'",
    "(1 - x)*x*y' = 40*y; diff(y, x, 40)(0) = 1",
    "x*y' = 300*y + x/(1 - x)",
    "(1 - x^2)*y'' - 2*x*y' + 110*y = 0; y(0) = 1; y'(0) = 0",
    "y' = exp(x)*y; y(0) = 1",
    "y = tan(x)",
    "(y - 1 - x*y^2)^2 = 0",
];

#[test]
fn linear_recurrences_agree_with_products() {
    for text in HOLONOMIC {
        let ode = Ode::parse(text).unwrap();
        for (p, terms) in [(4001, 2900), (998_244_353, 2100), ((1 << 60) - 93, 801), (u64::MAX - 58, 800)] {
            assert_agrees(&ode, &Zp::new(p).unwrap(), terms, Method::Relaxed, text);
        }
        for terms in [33, 310] {
            assert_agrees(&ode, &Rationals, terms, Method::Relaxed, text);
        }
    }
}

#[test]
fn drawn_linear_equations_agree_with_products() {
    let mut random = fastrand::Rng::with_seed(12);
    let ring = Zp::new(998_244_353).unwrap();
    for _ in 0..40 {
        let order = random.usize(1..4);
        let mut polynomial = |constant: &str| {
            let terms = (1..random.usize(1..4))
                .map(|degree| format!(" + ({}/{})*x^{degree}", random.i8(-5..6), random.u8(1..4)));
            format!("({constant}{})", terms.collect::<String>())
        };
        let primes = |order| "'".repeat(order);
        let lower: String = (0..order).map(|j| format!("{}*y{} + ", polynomial("1"), primes(j))).collect();
        let values: String = (0..order).map(|j| format!("; y{}(0) = {j} + 1/7", primes(j))).collect();
        let text = format!("{}*y{} = {lower}{}{values}", polynomial("6"), primes(order), polynomial("0"));
        let ode = Ode::parse(&text).unwrap();
        assert_agrees(&ode, &ring, 1100, Method::Taylor, &text);
        assert_agrees(&ode, &Rationals, 70, Method::Taylor, &text);
    }
}

#[test]
fn a_late_catalan_number_is_a_quotient_of_factorials() {
    let n = 3000;
    let found = ode!("y = 1 + x*y^2").solve(&Rationals, n + 1).unwrap();
    let product = |range: std::ops::RangeInclusive<usize>| range.fold(Rational::from(1), |a, k| a * Rational::from(k));
    assert_eq!(&found.coefficients()[n] * product(1..=n), product(n + 2..=2 * n));
}
