//! `ode!` and `Ode` as a user meets them, refusals included.

use odeseries::{Error, ErrorKind, Floats, Function, Ode, Rationals, Ring, Series, Zp, ode};

fn solve(ode: &Ode, prime: u64, terms: usize) -> Result<Vec<u64>, Error> {
    Ok(ode.solve(&Zp::new(prime)?, terms)?.into_coefficients())
}

fn isogeny() -> Ode {
    ode!("(x^6+x^4+1)*y'^2 = 1+75*y^4+16*y^6; y(0) = 0; y'(0) = 1")
}

#[test]
fn every_length_from_zero_is_a_prefix() {
    let expected = [0, 1, 0, 0, 0, 68, 0, 66, 0, 60, 0, 84];
    for terms in 0..=12 {
        assert_eq!(solve(&isogeny(), 101, terms).unwrap(), expected[..terms]);
    }
}

#[test]
fn an_equation_is_shared_between_threads() {
    let ode = isogeny();
    let there = std::thread::scope(|scope| scope.spawn(|| solve(&ode, 101, 12)).join().unwrap());
    assert_eq!(there.unwrap(), solve(&ode, 101, 12).unwrap());
}

#[test]
fn all_forms_give_the_same_series() {
    macro_rules! forwarded {
        ($text:expr) => { ode!($text) };
        ($base:expr, $name:ident = $value:expr) => { ode!(D(y) = $name + $base^2; y(0) = 0, $name = $value) };
    }
    // The expansion has items of these names too.
    let (w, newton) = (3, 2);
    let expected = solve(&ode!("y' = 1 + y^2; y(0) = 0"), 101, 20).unwrap();
    for form in [
        ode!(dy/dx = 1 + y^2; y(0) = 0),
        ode!(diff(y, x) == 1 + y * *2, y(0) = 0,),
        ode!(r"y' = 1 + y^2").initial([0]),
        ode!("y' = a + b*y^2; y(0) = 0", a = w - newton, b = i64::min(1, 2),),
        ode!("y' = a + y^2; y(0) = 0", a = 5).set("a", 1),
        forwarded!("y' = 1 + y^2; y(0) = 0"),
        forwarded!(2 * y - y, a = 1),
    ] {
        assert_eq!(solve(&form, 101, 20).unwrap(), expected, "{form:?}");
    }
}

#[test]
fn unknowns_are_listed_in_order() {
    assert_eq!(ode!("s' = c; c' = -s; s(0) = 0; c(0) = 1").unknowns(), ["s", "c"]);
}

#[test]
fn refusals_name_their_cause() {
    let exponential = ode!("y' = y; y(0) = 1");
    assert_eq!(solve(&exponential, 7, 7).unwrap().len(), 7);
    for (refusal, cause) in [
        (solve(&exponential, 91, 5), "prime"),
        (solve(&exponential, 7, 8), "7 terms"),
        (solve(&ode!("y' = y/7; y(0) = 1"), 7, 5), "denominator"),
        (solve(&isogeny(), 2, 2), "∂G/∂y'"),
        (solve(&ode!("y' = y"), 101, 5), "y(0)"),
        (solve(&ode!("y' = y").initial([1, 2]), 101, 5), "satisfy"),
    ] {
        let message = refusal.expect_err(cause).to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn setting_an_undeclared_parameter_is_refused() {
    let error = solve(&ode!("y' = a*y; y(0) = 1", a = 1).set("b", 2), 101, 5).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Parameter);
    assert!(error.to_string().contains("no parameter `b`"));
}

#[cfg(feature = "parse")]
#[test]
fn parsing_refuses_what_the_macro_does() {
    let kind = |text| Ode::parse(text).unwrap_err().kind();
    assert_eq!(kind("y' = (y"), ErrorKind::Syntax);
    assert_eq!(kind("y'^2 = 1; y(0) = 0"), ErrorKind::InitialValues);
    assert_eq!(kind("y' = 8*y; y(0) = 1; y'(0) = 1"), ErrorKind::InitialValues);

    let ode = Ode::parse("y' = 8*y").unwrap().initial([1, 1]);
    assert_eq!(solve(&ode, 7, 3).unwrap(), [1, 1, 4]);
}

fn exponential_about(point: &str) -> Series<Rationals> {
    Ode::parse(&format!("y' = y; y({point}) = 1")).unwrap().solve(&Rationals, 3).unwrap()
}

#[test]
fn series_about_different_points_do_not_mix() {
    let (at_zero, at_one) = (exponential_about("0"), exponential_about("1"));
    assert_eq!((at_zero.point(), at_one.derivative().point()), (Some(0.into()), Some(1.into())));
    assert_ne!(at_zero, at_one);
    assert_eq!(at_one.divide(&at_zero).unwrap_err().kind(), ErrorKind::Parameter);
    assert!(std::panic::catch_unwind(|| &at_zero + &at_one).is_err());
    assert!(std::panic::catch_unwind(|| &at_one * &at_zero).is_err());
    assert_eq!((&at_one + exponential_about("2/2")).to_string(), "2 + 2*(x - 1) + (x - 1)^2 + O((x - 1)^3)");

    let bare = Series::new(&Rationals, at_one.coefficients().to_vec());
    assert_eq!(bare.point(), None);
    assert!(bare == at_zero && bare == at_one);
    assert_eq!([(&at_one - &bare).to_string(), (&bare - &at_one).to_string()], ["O((x - 1)^3)", "O(x^3)"]);
}

#[test]
fn a_series_parameter_must_be_about_the_equations_point() {
    let ode = |f: Series<Rationals>| ode!("y' = f; y(1/2) = 1", f = f);
    let (right, wrong) = (exponential_about("1/2"), exponential_about("0"));
    for f in [Series::new(&Rationals, wrong.coefficients().to_vec()), right] {
        assert_eq!(solve(&ode(f.clone()), 7, 3).unwrap(), [1, 1, 4]);
        assert_eq!(ode(f).solve(&Floats, 3).unwrap().coefficients(), [1.0, 1.0, 0.5]);
    }
    let error = ode(wrong.clone()).solve(&Rationals, 3).unwrap_err();
    assert!(error.to_string().starts_with("`f` is a series about 0, and the equation is solved about 1/2"), "{error}");
    assert_eq!(solve(&ode(wrong), 101, 3).unwrap_err().kind(), ErrorKind::Parameter);
}

#[test]
fn a_long_point_is_kept_whole() {
    let (series, digits) = (exponential_about("10^250"), format!("1{}", "0".repeat(250)));
    assert_eq!(series.point().unwrap().to_string(), digits);
    assert_eq!(series.variable(), format!("(x - {digits})"));
}

#[test]
fn a_word_that_is_not_reduced_stands_for_its_residue() {
    let mut random = fastrand::Rng::with_seed(11);
    for p in [2, 101, 998_244_353, (1 << 61) - 1, u64::MAX - 58] {
        let (ring, wide) = (Zp::new(p).unwrap(), u128::from(p));
        for _ in 0..200 {
            let [a, b] = [(); 2].map(|()| [random.u64(..), u64::MAX, p, p + 1][random.usize(..4)]);
            let [x, y] = [a, b].map(|word| u128::from(word) % wide);
            let found = [ring.add(&a, &b), ring.sub(&a, &b), ring.mul(&a, &b), ring.neg(&a)].map(u128::from);
            assert_eq!(found, [x + y, x + wide - y, x * y, wide - x].map(|value| value % wide));
            assert_eq!(ring.is_zero(&a), x == 0);
            assert_eq!(ring.div(&a, &b).map(|q| u128::from(q) * y % wide), (y != 0).then_some(x));
            assert_eq!(ring.root(&a, 2), ring.root(&(a % p), 2));
            assert_eq!(ring.function(Function::Exp, &a), (x == 0).then_some(1));
        }
    }
}

/// Floats as a user would write them who has not read about `is_exact`.
#[derive(Clone, Debug, PartialEq)]
struct Plain;

impl Ring for Plain {
    type Element = f64;

    fn integer(&self, value: i64) -> f64 {
        value as f64
    }

    fn add(&self, a: &f64, b: &f64) -> f64 {
        a + b
    }

    fn sub(&self, a: &f64, b: &f64) -> f64 {
        a - b
    }

    fn mul(&self, a: &f64, b: &f64) -> f64 {
        a * b
    }

    fn inverse(&self, a: &f64) -> Option<f64> {
        (*a != 0.0).then(|| 1.0 / a)
    }
}

#[test]
fn a_ring_with_five_methods_that_rounds_keeps_its_small_coefficients() {
    assert!(!Plain.is_exact());
    let exponential = ode!("y' = y; y(0) = 1").solve(&Plain, 150).unwrap();
    let mut expected = 1.0;
    for (k, found) in (&exponential * &exponential).coefficients().iter().enumerate() {
        assert!((found / expected - 1.0).abs() < 1e-12, "2^{k}/{k}!");
        expected *= 2.0 / (k + 1) as f64;
    }
}
