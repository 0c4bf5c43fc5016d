//! Exact series: against plain fractions, against primes and against published values.
#![cfg(all(feature = "big", feature = "parse"))]

use odeseries::internals::Inspect;
use odeseries::{ErrorKind, Floats, Method, Ode, Rational, Rationals, Ring, Series, Zp, ode};

/// The rationals with nothing but their arithmetic, so that no prime is involved.
#[derive(Clone, Debug, PartialEq)]
struct Plain;

impl Ring for Plain {
    type Element = Rational;

    fn integer(&self, value: i64) -> Rational {
        value.into()
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }

    fn sub(&self, a: &Rational, b: &Rational) -> Rational {
        a - b
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        a * b
    }

    fn inverse(&self, a: &Rational) -> Option<Rational> {
        Rationals.inverse(a)
    }
}

fn q(text: &str) -> Rational {
    text.parse().unwrap()
}

fn exact(text: &str, terms: usize) -> Series<Rationals> {
    Ode::parse(text).unwrap().solve(&Rationals, terms).unwrap()
}

const EQUATIONS: [&str; 11] = [
    "y' = 1 + y^2; y(0) = 0",
    "y' = 1/3 - x*y + y^2/7; y(0) = -2/5",
    "y'' = -sin(y); y(0) = 0; y'(0) = 1",
    "y = 1 + x*y^2",
    "y = x*exp(y); y(0) = 0",
    "y = 1 + x*y^2 + x^2*y*y'",
    "y'' + 2*y'/x = -y^3; y(0) = 1",
    "(1+x)*y' = 1; y(0) = 0",
    "y'' = x*y + y'; y(0) = 1; y'(0) = 1/2",
    "y = (exp(x) + exp(-x))/2 + x/(1-x^2)",
    "s' = c*d; c' = -s*d; d' = -s*c/4; s(0) = 0; c(0) = 1; d(0) = 1",
];

#[test]
fn numbers_read_print_and_compare() {
    assert_eq!(q("14/-6").to_string(), "-7/3");
    assert_eq!((q("-2.5e-3").numerator(), q("-2.5e-3").denominator()), ("-1".into(), "400".into()));
    assert_eq!((q("1/6") + q("1/10") - q("1/15")) * q("10") / q("-4"), q("-1/2"));
    assert_eq!(q("1/6") - q("1/6"), Rational::from(0));
    assert!(q("-1/2") < q("-1/3"));
    assert_eq!(
        [q("-1/3"), q("0"), q("1e300"), q("1e400")].map(|c| c.to_f64()),
        [-1.0 / 3.0, 0.0, 1e300, f64::INFINITY]
    );
    assert_eq!("1/0".parse::<Rational>().unwrap_err().kind(), ErrorKind::Syntax);
    assert_eq!(Rationals.root(&q("-8/27"), 3), Some(q("-2/3")));
    assert_eq!([2, u64::MAX].map(|degree| Rationals.root(&q("2"), degree)), [None, None]);
}

#[test]
fn reconstruction_agrees_with_plain_fractions() {
    for text in EQUATIONS {
        let ode = Ode::parse(text).unwrap();
        for (found, plain) in ode.solve_all(&Rationals, 90).unwrap().iter().zip(ode.solve_all(&Plain, 90).unwrap()) {
            assert_eq!(found.coefficients(), plain.coefficients(), "{text}");
        }
    }
}

#[test]
fn long_series_agree_with_a_prime() {
    let ring = Zp::new(998_244_353).unwrap();
    for text in EQUATIONS {
        let reduced = ode!("y = f", f = exact(text, 400)).solve(&ring, 400).unwrap();
        assert_eq!(reduced, Ode::parse(text).unwrap().solve(&ring, 400).unwrap(), "{text}");
    }
}

#[test]
fn tangent_and_catalan_numbers_are_the_published_ones() {
    let factorial = (1..=19).fold(q("1"), |product, k| product * Rational::from(k));
    assert_eq!(&exact(EQUATIONS[0], 300).coefficients()[19] * factorial, q("29088885112832"));
    let catalan = exact("y = 1 + x*y^2", 300);
    assert_eq!(catalan.coefficients()[100], q("896519947090131496687170070074100632420837521538745909320"));
}

#[test]
fn methods_are_honoured() {
    for method in [Method::Newton, Method::Taylor, Method::Relaxed] {
        for terms in [0, 1, 20, 200] {
            let found = Ode::parse(EQUATIONS[1]).unwrap().method(method).solve(&Rationals, terms).unwrap();
            assert_eq!(found, exact(EQUATIONS[1], terms));
        }
    }
    let refusal = Ode::parse(EQUATIONS[2]).unwrap().method(Method::Newton).solve(&Rationals, 200).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Method);
}

#[test]
fn unlucky_primes_and_huge_parameters_do_no_harm() {
    let primes = (1..1u64 << 30).rev().map(|k| (k << 20) + 1).filter(|&p| Zp::new(p).is_ok());
    let product = primes.filter(|p| p % (1 << 22) == 1).take(40).fold(q("1"), |product, p| product * Rational::from(p));
    for a in [product.clone(), q("1") / &product, &product + q("1"), q("1") - &product, q("7e900") / q("3")] {
        let ode = ode!("(1 - 2*y + a*y)*y' = 1 + x; y(0) = 1", a = a);
        assert_eq!(
            ode.solve(&Rationals, 34).unwrap().coefficients()[..8],
            *ode.solve(&Plain, 8).unwrap().coefficients()
        );
    }
}

#[test]
fn late_refusals_name_no_prime() {
    for (text, expected) in
        [("x*y' = 700*y + x + y^2; y(0) = 0", "order 700"), ("x*y' = 700*y + x*y^2; y(0) = 0", "is free")]
    {
        let message = Ode::parse(text).unwrap().solve(&Rationals, 1000).unwrap_err().to_string();
        assert!(message.contains(expected) && !message.contains("modulo") && !message.contains("prime"), "{message}");
    }
    let early = Ode::parse("x*y' = 9*y + x^9/3 + x^20*y^2; y(0) = 0").and_then(|ode| ode.solve(&Rationals, 100));
    assert!(early.unwrap_err().to_string().contains("1/3"));
    let short = ode!("y' = f + y^2; y(0) = 0", f = exact(EQUATIONS[0], 100)).solve(&Rationals, 200);
    assert_eq!(short.unwrap_err().kind(), ErrorKind::Parameter);
}

#[test]
fn rational_values_serve_every_ring() {
    let ode = ode!("y' = a*y", a = q("1e400") / q("4e400")).initial([q("-2/3")]);
    assert_eq!(ode.solve(&Floats, 2).unwrap().coefficients(), [-2.0 / 3.0, -1.0 / 6.0]);
    assert_eq!(ode.solve(&Zp::new(7).unwrap(), 2).unwrap().coefficients(), [4, 1]);
    assert_eq!(ode.solve(&Zp::new(3).unwrap(), 2).unwrap_err().kind(), ErrorKind::Modulus);
}

#[test]
fn series_products_and_functions_are_exact() {
    let (sine, cosine) = (exact("y = sin(x)", 300), exact("y = cos(x)", 300));
    let tangent = exact(EQUATIONS[0], 300);
    assert_eq!(&tangent * &cosine, sine);
    assert_eq!(sine.divide(&cosine).unwrap(), tangent);
    assert_eq!(cosine.log().unwrap().exp().unwrap(), cosine);
    assert_eq!((&cosine * &cosine).sqrt().unwrap(), cosine);
}

#[test]
fn roots_are_all_found_and_real_ones_are_noticed() {
    let times = |f: &[Rational], g: &[Rational]| {
        let mut product = vec![q("0"); f.len() + g.len() - 1];
        for (i, a) in f.iter().enumerate() {
            g.iter().zip(&mut product[i..]).for_each(|(b, sum)| *sum += a * b);
        }
        product
    };
    let roots = [q("-1e200") / q("7"), q("-1"), q("0"), q("3e-90"), q("5/3")];
    let split = roots.iter().chain(&roots[3..]).fold(vec![q("-6")], |f, root| times(&f, &[-root, q("1")]));
    let mut high = vec![q("0"); 241];
    (high[0], high[1], high[240]) = (q("3"), q("-1"), q("1"));
    let close = |constant: &str| vec![q("1e80") + q(constant), q("-2e40"), q("1")];
    for (rest, incomplete) in [(vec![q("1")], false), (high, false), (close("2"), false), (close("-2"), true)] {
        let found = Rationals.roots(&times(&split, &rest));
        assert_eq!((&found.found[..], found.incomplete), (&roots[..], incomplete));
    }
}

#[test]
fn numbers_of_hundreds_of_primes_agree_with_a_closed_form() {
    // The solution is 1/(1 - (a - 1) (e^x - 1)), and n! [x^n] (e^x - 1)^k counts the maps of n things onto k.
    let a = q("3e40") / q("77");
    let y = ode!("y' = a*y^2 - y; y(0) = 1", a = a.clone()).solve(&Rationals, 230).unwrap();
    let (mut onto, mut factorial) = (vec![q("1")], q("1"));
    for (n, coefficient) in y.coefficients().iter().enumerate() {
        if n % 37 == 0 {
            let sum = onto.iter().rev().fold(q("0"), |sum, count| sum * (&a - q("1")) + count);
            assert_eq!(*coefficient, sum / &factorial, "{n}");
        }
        onto.push(q("0"));
        for k in (0..=n + 1).rev() {
            onto[k] = (&onto[k] + &onto[k.saturating_sub(1)]) * Rational::from(k);
        }
        factorial *= Rational::from(n + 1);
    }
}

#[test]
fn long_numbers_print_in_order_on_any_number_of_threads() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut number = |len| std::iter::once('7').chain((0..len).map(|_| random.digit(10))).collect::<String>();
    let texts: Vec<_> = (0..300).map(|k| if k % 7 == 3 { "0".into() } else { number(40 * k) }).collect();
    let series = Series::new(&Rationals, texts.iter().map(|text| q(text)).collect::<Vec<_>>());
    let terms = texts.iter().enumerate().skip(2).filter(|(_, text)| *text != "0");
    let rest: String = terms.map(|(k, text)| format!(" + {text}*x^{k}")).collect();
    let expected = format!("7 + {}*x{rest} + O(x^300)", texts[1]);
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert!(pool.install(|| series.to_string()) == expected);
        odeseries::release_memory();
    }
    let fraction = -q("1") / q(&texts[20]);
    assert_eq!(format!("{fraction:>900}"), format!("{:>900}", format!("-1/{}", texts[20])));
}
