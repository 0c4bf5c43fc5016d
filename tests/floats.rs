//! Floats near the zeros and the poles of functions, and near equilibria, against higher precision.
#![cfg(all(feature = "parse", feature = "big"))]

use num_complex::Complex64;
use odeseries::{Floats, Function, NumRing, Ode, Rationals, Ring, Series, Value, ode};

/// A function, a point, and its Taylor coefficients of degrees 0, 1 and 8 there, from mpmath at 900 digits.
const EXPANSIONS: &[(&str, &str, [f64; 3])] = &[
    ("cot(x)", "1.57", [0.0007963269632232547, -1.0000006341366323, 0.0001567380759092318]),
    ("cot(x)", "3.14159", [-376847.9975864109, -142014413285.88757, -1.532836762192714e50]),
    ("cot(x)^2", "1.57", [6.341366323563709e-7, -0.001592654936406707, 0.19682817898216973]),
    ("tan(x)", "pi/2 - 2^(-30)", [1073741824.0, 1.152921504606847e18, 1.8971375900641885e81]),
    ("sec(x)", "1.5707963", [37320539.586716555, 1392822675043677.0, 1.4045306729390144e68]),
    ("csc(x)", "pi - 1e-9", [1000000000.0, 1e18, 1e81]),
    ("sin(x)", "pi - 1e-9", [1e-9, -1.0, 2.4801587301587302e-14]),
    ("cos(x)", "1.57079632679", [4.896619231321692e-12, -1.0, 1.2144392934825625e-16]),
    ("tanh(x)", "20", [1.0, 1.6993417021166355e-17, -5.394735562275028e-20]),
    ("tanh(x)", "-300", [-1.0, 1.0601586212017243e-260, 3.3655829244499184e-263]),
    ("coth(x)", "20", [1.0, -1.6993417021166355e-17, 5.394735562275039e-20]),
    ("coth(x)", "1e-10", [10000000000.0, -1e20, 1e90]),
    ("sech(x)", "15", [6.118046410035943e-7, -6.118046410034798e-7, 1.5173726206052377e-11]),
    ("sech(x)", "1e-10", [1.0, -1e-10, 0.034350198412698416]),
    ("csch(x)", "-700", [-1.971935308751954e-304, -1.971935308751954e-304, -4.89071257130941e-309]),
    ("csch(x)", "1e-3", [999.9998333333527, -1000000.1666666083, 1e27]),
    ("sinh(x)", "1e-10", [1e-10, 1.0, 2.48015873015873e-15]),
    ("cosh(x)", "1e-10", [1.0, 1e-10, 2.48015873015873e-5]),
    ("exp(x)", "-600.1", [2.398177973791828e-261, 2.398177973791828e-261, 5.947862038174176e-266]),
    ("log(x)", "0.999999999995", [-5.0000000000125e-12, 1.000000000005, -0.125000000005]),
    ("asin(x)", "1 - 1e-12", [1.5707949125813343, 707106.7811867243, 1.851494196344135e88]),
    ("asin(x)", "1e-10", [1e-10, 1.0, 2.734375e-11]),
    ("acos(x)", "0.99999999", [0.00014142135635516063, -7071.067829543144, -1.851494195988114e58]),
    ("atanh(x)", "-1 + 1e-12", [-14.162084148243997, 500000000000.25, -6.25e94]),
    ("atan(x)", "1e8", [1.5707963167948966, 9.999999999999999e-17, -9.999999999999985e-73]),
    ("asinh(x)", "1e25", [58.257774505411085, 1e-25, -1.25e-201]),
    ("sqrt(x)", "1e-20", [1e-10, 5000000000.0, -1.3092041015625e148]),
    ("x^(1/3)", "1e-12", [0.0001, 33333333.333333332, -1.5834307100882318e90]),
    ("x^1.2345678901234567", "1e-3", [0.0001978319034625757, 0.24423691565689945, 5.493245586179651e17]),
    ("x^(41/2)", "1", [1.0, 20.5, 160692.32675170898]),
    ("x^(-50)", "1", [1.0, -50.0, 1652411475.0]),
    ("x^x", "1e-6", [0.9999861845848758, -12.815333506365887, 1.7857229755371474e40]),
    ("x^pi", "1e-5", [1.9590103569959193e-16, 6.154412545844698e-11, 9.296540604831568e20]),
    ("(x - pi)^9", "3.14159", [-6.523851884720626e-51, 2.2126504673817644e-44, -2.3882308139146163e-5]),
];

fn floats(text: &str, terms: usize) -> Vec<f64> {
    let solution = Ode::parse(text).and_then(|ode| ode.solve(&Floats, terms));
    solution.unwrap_or_else(|error| panic!("{text}: {error}")).into_coefficients()
}

fn assert_close(found: f64, expected: f64, context: &str) {
    assert!((found - expected).abs() <= 1e-11 * expected.abs(), "{context}: {found:e} for {expected:e}");
}

/// Compares each coefficient with that of `exact` over the rationals.
fn assert_rational(found: &[f64], exact: &str) {
    let series = Ode::parse(exact).unwrap().solve(&Rationals, found.len()).unwrap();
    let series = Value::series(series.into_coefficients().into_iter().map(Value::element));
    let expected = Ode::parse_with("y = s", [("s", series)]).unwrap().solve(&Floats, found.len()).unwrap();
    for (degree, (&found, &expected)) in found.iter().zip(expected.coefficients()).enumerate() {
        assert_close(found, expected, &format!("{exact}, degree {degree}"));
    }
}

#[test]
fn functions_keep_their_digits_near_their_zeros_and_poles() {
    for (function, point, expected) in EXPANSIONS {
        let text = format!("y' = {function}; y({point}) = 0");
        let found = floats(&text, 10);
        for (degree, &expected) in [0, 1, 8].into_iter().zip(expected) {
            assert_close(found[degree + 1] * (degree + 1) as f64, expected, &format!("{text}, degree {degree}"));
        }
    }
}

#[test]
fn a_function_does_not_overflow_on_the_way_to_a_small_value() {
    let half_pi = std::f64::consts::FRAC_PI_2;
    for (function, expected) in [
        ("sech(800 + x)", [0.0; 3]),
        ("csch(x - 800)", [0.0; 3]),
        ("tanh(800 + x)", [1.0, 0.0, 0.0]),
        ("coth(x - 800)", [-1.0, 0.0, 0.0]),
        ("atan(1e200 + x)", [half_pi, 0.0, 0.0]),
        ("asinh(1e308*(1 + x))", [2f64.ln() + 308.0 * 10f64.ln(), 1.0, -0.5]),
        ("(1e160 + x)^(-2)*1e-10", [0.0; 3]),
    ] {
        let found = floats(&format!("y = {function}"), 3);
        found.into_iter().zip(expected).for_each(|(found, expected)| assert_close(found, expected, function));
    }
}

#[test]
fn a_zero_or_a_pole_at_the_point_is_exact() {
    assert_rational(&floats("y' = cot(x); y(pi/2) = 0", 12), "y' = -tan(x); y(0) = 0");
    assert_rational(&floats("y' = (x - pi)*cot(x); y(pi) = 0", 12), "y' = x*cos(x)/sin(x); y(0) = 0");
    assert_rational(&floats("y' = 40*sin(y + pi); y(0) = 0", 12), "y = 0");
    for function in ["cot", "csc", "coth", "csch"] {
        let text = format!("y' = y*{function}(y); y(0) = 0; y'(0) = 1");
        assert_rational(&floats(&text, 12), &text);
        let text = format!("y = x*{function}(x)");
        assert_rational(&floats(&text, 60), &text);
    }
    assert!(Ode::parse("y' = tan(x); y(pi/2) = 0").unwrap().solve(&Floats, 4).is_err());
    assert!(Ode::parse("y' = cot(0); y(0) = 0").unwrap_err().to_string().contains("division by zero"));
}

#[test]
fn a_solution_near_an_equilibrium_leaves_it() {
    for equation in [
        "y' = 40*(y - y^2)",
        "y' = 0.3*y*(1 - y)",
        "y' = (y - 1)^8",
        "y' = (y - 1)^3*(y + 2) + 3.7*(y - 1)*y^4",
        "y' = (x + 0.1)*(y - 1)*exp(x)",
        "y' = y - 1 + 1e-18",
    ] {
        for start in ["1 - 2^(-40)", "0.999999999995", "1 + 2^(-52)", "1.0000000000000002", "1 - 1e-19"] {
            let text = format!("{equation}; y(0) = {start}");
            assert_rational(&floats(&text, 3), &text);
        }
        let text = format!("{equation}; y(0) = 1 - 2^(-20)");
        assert_rational(&floats(&text, 7), &text);
    }
}

#[test]
fn a_nearly_singular_equation_is_solved_as_it_stands() {
    for text in [
        "(y - 1)*y' = 1; y(0) = 1 + 2^(-50)",
        "y' = (y - 1)/(x - 1); y(1.000000000001) = 1.000000000002",
        "y*y' - y' = x; y(0) = 1 - 2^(-40)",
        "y' + z' = 1; y' + (1 + 2^(-40))*z' = y; y(0) = 2; z(0) = 0",
        "x*y' - (2 + 2^(-40))*y = x^2 + 1",
        "exp(y' - 2^(-40)) + (y' - 2^(-40)) = y - 2^(-40); y(0) = 1 + 2^(-40); y'(0) = 2^(-40)",
        "y' = (x - 1000)^6*y; y(1000.001) = 1",
        "y = (1 + x)^(-50) + (1 - x)^(41/2)",
    ] {
        assert_rational(&floats(text, 4), text);
    }
    assert_rational(&floats("y = (1 + x)^(41/2)", 40), "y = (1 + x)^(41/2)");
    assert_rational(&floats("y = (1 + x)^(-50)", 40), "y = (1 + x)^(-50)");
}

#[test]
fn a_value_to_full_precision_may_stand_for_a_singular_one() {
    for root in ["sqrt(2)", "1.4142135623730951"] {
        let found = floats(&format!("x*y' = y^2 - 2 + x; y(0) = {root}"), 3);
        assert_close(found[1], 1.0 / (1.0 - 8f64.sqrt()), root);
        assert!(Ode::parse(&format!("(y^2 - 2)*y' = 1; y(0) = {root}")).unwrap().solve(&Floats, 3).is_err());
    }
}

#[test]
fn the_threshold_decides_only_whether_values_fit() {
    let root = ode!("y'^2 = 2");
    assert_eq!(root.clone().initial([0.0, 2f64.sqrt() - 1e-13]).solve(&Floats, 2).unwrap().coefficients()[0], 0.0);
    assert!(root.initial([0.0, 2f64.sqrt() - 1e-6]).solve(&Floats, 2).is_err());
    assert!(ode!("y' = y - 1").initial([1.0 + 2f64.powi(-40), 0.0]).solve(&Floats, 2).is_err());
}

#[test]
fn the_macro_and_other_rings_that_round_use_the_typed_form() {
    let (start, exact) = (1.0 - 2f64.powi(-40), "y' = 0.3*(y - 1)*(1 + x); y(0) = 1 - 2^(-40)");
    let equation = ode!("y' = 0.3*(y - 1)*(1 + x)");
    assert_rational(equation.clone().initial([start]).solve(&Floats, 8).unwrap().coefficients(), exact);
    let complex = equation.initial([Complex64::from(start)]).solve(&NumRing::<Complex64>::new(), 8).unwrap();
    assert_rational(&Vec::from_iter(complex.coefficients().iter().map(|c| c.re)), exact);
}

#[test]
fn a_ring_is_asked_only_for_the_public_functions() {
    let ring = NumRing::<f64>::new().with_functions(|function, a| match function {
        Function::Tanh => Some(a.tanh()),
        Function::Cosh => None,
        _ => panic!("{function:?}"),
    });
    let found = ode!("y = tanh(1 + x)").solve(&ring, 2).unwrap();
    assert_close(found.coefficients()[1], 1f64.cosh().powi(-2), "tanh");
}

#[test]
fn the_functions_of_a_series_take_its_constant_as_it_is() {
    let pi = std::f64::consts::PI;
    let (sine, _) = Series::new(&Floats, vec![pi, 1.0]).sin_cos().unwrap();
    assert_eq!(sine.coefficients(), [pi.sin(), -1.0]);
    assert_eq!(Floats.function(Function::Tan, &(pi / 2.0)), Some((pi / 2.0).tan()));
}
