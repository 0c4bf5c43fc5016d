//! Equations modulo primes of many words.
#![cfg(feature = "big")]

use odeseries::{BigZp, ErrorKind, Method, Ring, Zp, ode};

/// The primes of P-256 and P-521.
fn rings() -> [BigZp; 2] {
    let p256 = "0xffffffff00000001000000000000000000000000ffffffffffffffffffffffff".into();
    [p256, format!("0x1{}", "f".repeat(130))].map(|p| BigZp::new(&p).unwrap())
}

#[test]
fn the_methods_agree() {
    for ring in rings() {
        let a = ring.element("-22/7").unwrap();
        let solve = |method| {
            [
                ode!("y' = 1 + x*y + y^2").initial([&a]).method(method).solve(&ring, 700),
                ode!("y'^2 = 4 + a*y^3 + sin(x*y); y(0) = 0; y'(0) = -2", a = &a).method(method).solve(&ring, 700),
            ]
            .map(|y| y.unwrap().into_coefficients())
        };
        let expected = solve(Method::Taylor);
        assert_eq!(expected[0][0], a);
        assert_eq!(solve(Method::Newton), expected);
        assert_eq!(solve(Method::Relaxed), expected);
    }
}

#[test]
fn the_tree_function_has_its_known_coefficients() {
    let [ring, _] = rings();
    let y = ode!("y = x*exp(y); y(0) = 0").solve(&ring, 1000).unwrap();
    let factorial = (1..=999).fold(ring.one(), |product, k| ring.mul(&product, &ring.integer(k)));
    let power = (0..998).fold(ring.one(), |product, _| ring.mul(&product, &ring.integer(999)));
    assert_eq!(ring.mul(&y.coefficients()[999], &factorial), power);
}

#[test]
fn word_primes_agree_with_zp() {
    for p in [10_007, 998_244_353, u64::MAX - 58] {
        let (word, big) = (Zp::new(p).unwrap(), BigZp::new(&p.to_string()).unwrap());
        for ode in [ode!("y' = 1 + x*y + y^2; y(0) = 1/3"), ode!("y'' = -sin(y)*sqrt(4 + y); y(0) = 0; y'(0) = 1")] {
            assert_eq!(ode.solve(&big, 2000).unwrap().to_string(), ode.solve(&word, 2000).unwrap().to_string());
        }
    }
    let error = ode!("y' = y; y(0) = 1").solve(&BigZp::new("101").unwrap(), 200).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooManyTerms);
}
