//! Any `num_traits::Num` type is a ring through `NumRing`.

use num_complex::Complex64;
use num_rational::BigRational;
use odeseries::{Function, NumRing, ode};

fn main() -> Result<(), odeseries::Error> {
    let tangent = ode!("y' = 1 + y^2; y(0) = 0").solve(&NumRing::<BigRational>::new(), 8)?;
    println!("tan x = {tangent}");
    assert_eq!(tangent.to_string(), "x + 1/3*x^3 + 2/15*x^5 + 17/315*x^7 + O(x^8)");

    let complex = NumRing::<Complex64>::new()
        .with_roots(|a, degree| Some(a.powf(1.0 / degree as f64)))
        .with_functions(|function, a| (function == Function::Exp).then(|| a.exp()));
    let circle = ode!("y' = i*y; y(0) = 1", i = Complex64::I).solve(&complex, 4)?;
    println!("exp(i x) = {circle}");
    assert_eq!(circle.coefficients()[2], Complex64::new(-0.5, 0.0));

    let root = ode!("y' = sqrt(y); y(0) = -4").solve(&complex, 3)?;
    println!("(2i + x/2)^2 = {root}");
    assert!((root.coefficients()[1] - 2.0 * Complex64::I).norm() < 1e-12);
    Ok(())
}

#[test]
fn runs() -> Result<(), odeseries::Error> {
    main()
}
