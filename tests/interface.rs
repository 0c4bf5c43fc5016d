//! `ode!` and `Ode` as a user meets them, refusals included.

use odeseries::{Error, ErrorKind, Ode, Zp, ode};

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
