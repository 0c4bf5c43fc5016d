//! The strides that the compiler finds, and the plans that it makes of them.

use odeseries_compiler::compile;
use odeseries_compiler::newton::{Action, Addend, Window};

const ISOGENY: &str = "(x^6+x^4+1)*y'^2 = 1+75*y^4+16*y^6";

#[test]
fn the_longest_stride_is_found() {
    for (text, expected) in [
        ("y' = 1 + y^2; y(0) = 0", Some((2, 1))),
        ("y' = x^2 + y^2; y(0) = 0", Some((4, 3))),
        ("y' = x*y^2; y(0) = 1", Some((2, 2))),
        ("y' = 1 + y^6; y(0) = 0", Some((6, 1))),
        ("y' = (x - 1)*y; y(1) = 1", Some((2, 2))),
        (&format!("{ISOGENY}; y(0) = 0; y'(0) = 1"), Some((2, 1))),
        ("y' = 1 + y^2; y(0) = 1", None),
        ("y' = 1 + y^2", None),
        ("y' = 1 + c*y^2; y(0) = 0", None),
        ("y' = 1 + x + y^2; y(0) = 0", None),
    ] {
        let parameters: &[&str] = if text.contains('c') { &["c"] } else { &[] };
        let plan = compile(text, parameters).unwrap();
        assert_eq!(plan.explain().contains("Symmetry"), expected.is_some(), "{text}");
        assert_eq!(plan.newton.unwrap().stride.map(|stride| (stride.step, stride.first)), expected, "{text}");
    }
}

#[test]
fn the_derivative_of_a_polynomial_reuses_its_powers() {
    for text in [ISOGENY, &format!("{ISOGENY}; y(0) = 0; y'(0) = 1")] {
        let plan = compile(text, &[]).unwrap();
        let low = plan.newton.iter().flat_map(|newton| newton.steps.iter()).filter(|step| step.window == Window::Low);
        let products = low.map(|step| match &step.action {
            Action::Sum(addends) => addends.iter().filter(|addend| matches!(addend, Addend::Product(..))).count(),
            Action::Primitive(_) => 0,
        });
        assert_eq!(products.sum::<usize>(), 1, "{}", plan.explain());
    }
}
