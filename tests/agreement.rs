//! The compiled plan, a naive Newton iteration and the residual agree on seeded random problems.
#![cfg(feature = "parse")]

mod support;

use fastrand::Rng;
use odeseries::{Method, Ode, Zp, ode};
use support::{Equation, Field, Monomial};

/// Small and large, with and without roots of unity, and at the edges of the word sizes.
const PRIMES: [u64; 12] = [
    2,
    3,
    101,
    65_537,
    998_244_353,
    2_147_483_647,
    4_294_967_291,
    1_125_899_906_842_597,
    1_152_921_504_606_846_883,
    4_179_340_454_199_820_289,
    18_446_744_069_414_584_321,
    18_446_744_073_709_551_557,
];

fn length(random: &mut Rng, prime: u64) -> usize {
    let length = match random.u64(..3) {
        0 => random.u64(..400),
        _ => (1 << random.u64(..11)) + random.u64(..3) - 1,
    };
    length.min(prime) as usize
}

fn equation(random: &mut Rng) -> Equation {
    let start = [random.i64(-3..=3), random.i64(-3..=3)];
    let mut monomials = vec![(1 + random.u64(..3) as i64, 0, 0, 1)];
    for _ in 0..=random.u64(..6) {
        let size = [2, 20, 1_000_000][random.u64(..3) as usize];
        let shift = [0, 0, 1, 2, 5, 19][random.u64(..6) as usize];
        monomials.push((random.i64(-size..=size), shift, random.u64(..5) as usize, random.u64(..3) as usize));
    }
    balanced(monomials, start)
}

/// The equation, with the constant that makes `start` satisfy it.
fn balanced(mut monomials: Vec<Monomial>, start: [i64; 2]) -> Equation {
    let constant_terms = monomials.iter().filter(|monomial| monomial.1 == 0);
    let excess: i64 = constant_terms.map(|&(c, _, j, k)| c * start[0].pow(j as u32) * start[1].pow(k as u32)).sum();
    monomials.push((-excess, 0, 0, 0));
    Equation { monomials, start }
}

fn assert_agreement(equation: &Equation, odes: &[Ode], prime: u64, terms: usize) {
    let (field, ring) = (Field(prime), Zp::new(prime).unwrap());
    let case = format!("{} modulo {prime} to {terms} terms", equation.text());
    let expected = equation.newton(field, terms);
    assert!(equation.residual(field, &expected).iter().all(|&c| c == 0), "{case}");
    for ode in odes {
        for method in [Method::Auto, Method::Newton] {
            let y = ode.clone().method(method).solve(&ring, terms).expect(&case);
            assert!(y.coefficients() == expected, "{method:?}: {case}");
        }
    }
}

#[test]
fn random_equations_agree() {
    let mut random = Rng::with_seed(2009);
    let mut solved = 0;
    while solved < 150 {
        let equation = equation(&mut random);
        let prime = PRIMES[random.u64(..12) as usize];
        if equation.is_regular(Field(prime)) {
            let ode = Ode::parse(&equation.text()).unwrap();
            assert_agreement(&equation, &[ode], prime, length(&mut random, prime));
            solved += 1;
        }
    }
}

/// An equation whose solution has only the powers `first` modulo `step`, and not fewer as a rule.
fn symmetric_equation(random: &mut Rng, step: usize, first: usize) -> Equation {
    let start = [step, 1].map(|class| if first == class { 1 + random.u64(..3) as i64 } else { 0 });
    let mut monomials = vec![(1 + random.u64(..3) as i64, 0, 0, 1), (1, first - 1, 0, 0), (2, step - 1, 1, 0)];
    monomials.truncate(2 + random.u64(..4) as usize);
    monomials.push((3, first - 1 + step, 0, 0));
    for _ in 0..random.u64(..5) {
        let (j, k) = (random.u64(..5) as usize, random.u64(..3) as usize);
        let least = (first - 1 + (step - 1) * (first * j + (first - 1) * k)) % step;
        let size = [2, 20, 1_000_000][random.u64(..3) as usize];
        monomials.push((random.i64(-size..=size), least + step * [0, 0, 1, 19][random.u64(..4) as usize], j, k));
    }
    balanced(monomials, start)
}

#[test]
fn symmetric_equations_agree() {
    let mut random = Rng::with_seed(1978);
    for (step, first) in (2..=5).flat_map(|step| (1..=step).map(move |first| (step, first))) {
        let mut solved = 0;
        while solved < 12 {
            let equation = symmetric_equation(&mut random, step, first);
            let prime = PRIMES[random.u64(..12) as usize];
            if equation.is_regular(Field(prime)) {
                let plan = odeseries_compiler::compile(&equation.text(), &[]).unwrap();
                let stride = plan.newton.unwrap().stride.unwrap_or_else(|| panic!("{}", equation.text()));
                assert_eq!([stride.step as usize % step, stride.first as usize % step], [0, first % step]);
                let stored = if solved % 2 == 0 { 4 << random.u64(..7) } else { 1 + random.u64(..200) };
                let terms = (stored * step as u64 + random.u64(..2 * step as u64 + 2) - 2).min(prime);
                assert_agreement(&equation, &[Ode::parse(&equation.text()).unwrap()], prime, terms as usize);
                solved += 1;
            }
        }
    }
}

#[test]
fn long_strides_agree_even_modulo_a_divisor() {
    let equation =
        Equation { monomials: vec![(1, 0, 0, 1), (-1, 0, 0, 0), (-1, 99, 2, 0), (1, 100, 1, 0)], start: [0, 1] };
    let odes = [ode!("y' = 1 + x^99*y^2 - x^100*y; y(0) = 0")];
    assert_agreement(&equation, &odes, 101, 101);
    assert_agreement(&equation, &odes, 998_244_353, 1000);
    let error = odes[0].solve(&Zp::new(101).unwrap(), 20_000).unwrap_err();
    assert_eq!(error.kind(), odeseries::ErrorKind::TooManyTerms);

    let ring = Zp::new(998_244_353).unwrap();
    let [newton, relaxed] = [Method::Newton, Method::Relaxed].map(|m| odes[0].clone().method(m).solve(&ring, 30_000));
    assert!(newton.unwrap().coefficients() == relaxed.unwrap().coefficients());
}

#[test]
fn initial_values_may_break_the_symmetry() {
    let equation = Equation { monomials: vec![(1, 0, 0, 1), (-1, 0, 0, 0), (-1, 0, 2, 0)], start: [2, 5] };
    assert_agreement(&equation, &[ode!("y' = 1 + y^2; y(0) = 0").initial([2])], 998_244_353, 700);
}

#[test]
fn expanded_equations_agree() {
    let cases = [
        (
            ode!("(x^6+x^4+1)*y'^2 = 1+75*y^4+16*y^6; y(0) = 0; y'(0) = 1"),
            vec![(1, 6, 0, 2), (1, 4, 0, 2), (1, 0, 0, 2), (-1, 0, 0, 0), (-75, 0, 4, 0), (-16, 0, 6, 0)],
            [0, 1],
        ),
        (
            ode!("(1+x+x^2)*y'^2 - (2+x)*y'*y^2 - y^2 + 5*y' + 3 = 0; y(0) = 1; y'(0) = -2"),
            vec![
                (1, 0, 0, 2),
                (1, 1, 0, 2),
                (1, 2, 0, 2),
                (-2, 0, 2, 1),
                (-1, 1, 2, 1),
                (-1, 0, 2, 0),
                (5, 0, 0, 1),
                (3, 0, 0, 0),
            ],
            [1, -2],
        ),
        (
            ode!(dy/dx = 1 + x*y + y^2; y(0) = 0),
            vec![(1, 0, 0, 1), (-1, 0, 0, 0), (-1, 1, 1, 0), (-1, 0, 2, 0)],
            [0, 1],
        ),
        (ode!("y*y' = 1").initial([1]), vec![(1, 0, 1, 1), (-1, 0, 0, 0)], [1, 1]),
        (ode!("(1+x)*y' = 1; y(0) = 0"), vec![(1, 0, 0, 1), (1, 1, 0, 1), (-1, 0, 0, 0)], [0, 1]),
        (ode!("y' = x^20; y(0) = 2"), vec![(1, 0, 0, 1), (-1, 20, 0, 0)], [2, 0]),
        (ode!("y' = a*y^3; y(0) = 1", a = -5), vec![(1, 0, 0, 1), (5, 0, 3, 0)], [1, -5]),
    ];
    let mut random = Rng::with_seed(7);
    for (expanded, monomials, start) in cases {
        let equation = Equation { monomials, start };
        let odes = [expanded, Ode::parse(&equation.text()).unwrap()];
        for prime in PRIMES.into_iter().filter(|&prime| equation.is_regular(Field(prime))) {
            assert_agreement(&equation, &odes, prime, length(&mut random, prime));
        }
    }
}
