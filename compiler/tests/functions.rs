//! Each function's rule, run through a Newton plan in floating point at one point.

use odeseries_compiler::newton::{Action, Addend, Primitive};
use odeseries_compiler::{Node, Plan, compile};

fn call(name: &str, u: f64) -> f64 {
    match name {
        "exp" => u.exp(),
        "log" => u.ln(),
        "sqrt" => u.sqrt(),
        "sin" => u.sin(),
        "cos" => u.cos(),
        "tan" => u.tan(),
        "sinh" => u.sinh(),
        "cosh" => u.cosh(),
        "tanh" => u.tanh(),
        "asin" => u.asin(),
        "acos" => u.acos(),
        "atan" => u.atan(),
        "asinh" => u.asinh(),
        "atanh" => u.atanh(),
        _ => unreachable!("{name}"),
    }
}

/// The constant terms of `G` and `∂G/∂y` where `y' = 0`.
fn constant_terms(plan: &Plan, y: f64) -> (f64, f64) {
    let mut nodes: Vec<f64> = Vec::new();
    let real = |c: odeseries_plan::Fraction| c.numerator() as f64 / c.denominator() as f64;
    for node in &plan.nodes {
        nodes.push(match *node {
            Node::One => 1.0,
            Node::Unknown(_, 0) => y,
            Node::Unknown(..) | Node::Parameter(_) => 0.0,
            Node::Sum(ref terms) => {
                terms.iter().filter(|t| t.shift == 0).map(|t| real(t.coefficient) * nodes[t.node]).sum()
            }
            Node::Product(f, g) => nodes[f] * nodes[g],
            Node::Quotient(f, g) => nodes[f] / nodes[g],
            Node::Sqrt(f) => nodes[f].sqrt(),
            Node::Power(f, exponent) => nodes[f].powf(real(exponent)),
            Node::Call(name, f) => call(name, nodes[f]),
        });
    }
    let newton = plan.newton.as_ref().unwrap();
    let mut slots = vec![y, 0.0];
    for step in newton.steps.iter() {
        assert_eq!(step.slot, slots.len());
        let values = match step.action {
            Action::Sum(ref addends) => vec![
                addends
                    .iter()
                    .map(|addend| match *addend {
                        Addend::Known(id) => nodes[id],
                        Addend::Fixed(id, f) => nodes[id] * slots[f],
                        Addend::Product(_, weight, f, g) => f64::from(weight) * slots[f] * slots[g],
                    })
                    .sum(),
            ],
            Action::Primitive(Primitive::Quotient(f, g)) => vec![slots[f] / slots[g]],
            Action::Primitive(Primitive::Sqrt(_, origin) | Primitive::Exp(_, origin)) => {
                vec![nodes[origin]]
            }
            Action::Primitive(Primitive::SinCos(f)) => vec![slots[f].sin(), slots[f].cos()],
            Action::Primitive(Primitive::Integral(.., origin)) => {
                vec![origin.map_or(0.0, |id| nodes[id])]
            }
        };
        slots.extend(values);
    }
    (slots[newton.residual], slots[newton.b.unwrap()])
}

fn assert_rule(formula: &str, exact: impl Fn(f64) -> f64) {
    let (y, step) = (0.3, 1e-6);
    let (value, slope) = constant_terms(&compile(&format!("y' + {formula}"), &[]).unwrap(), y);
    assert!((value - exact(y)).abs() < 1e-12, "{formula}");
    assert!((slope - (exact(y + step) - exact(y - step)) / (2.0 * step)).abs() < 1e-7, "{formula}");
}

#[test]
fn every_function_has_its_value_and_its_slope() {
    for name in "exp log sqrt sin cos tan sinh cosh tanh asin acos atan asinh atanh".split(' ') {
        assert_rule(&format!("{name}(y + y^2)"), |y| call(name, y + y * y));
    }
}

#[test]
fn powers_quotients_and_derivatives_have_theirs() {
    assert_rule("y^(-3/2)", |y| y.powf(-1.5));
    assert_rule("(1 + y)^(2/3)", |y| (1.0 + y).powf(2.0 / 3.0));
    assert_rule("y^y", |y| y.powf(y));
    assert_rule("y/(2 + y^2) + 0.25", |y| y / (2.0 + y * y) + 0.25);
    assert_rule("D((x + x^2)*y^2)", |y| y * y);
}
