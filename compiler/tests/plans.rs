//! Runs Newton plans in schoolbook arithmetic, under the runtime's rules for windows and lengths.

use std::collections::HashMap;

use odeseries_compiler::newton::{Action, Addend, DY, Kind, Newton, Window, Y};
use odeseries_compiler::syntax::{self, Expression, Source};
use odeseries_compiler::{Node, Plan, compile};

const P: u64 = 1_000_003;
const M: usize = 18;

/// `2 M` coefficients.
type Series = Vec<u64>;

fn monomial(c: u64, degree: usize) -> Series {
    (0..2 * M).map(|k| if k == degree { c % P } else { 0 }).collect()
}

fn add(f: &[u64], g: &[u64]) -> Series {
    f.iter().zip(g).map(|(a, b)| (a + b) % P).collect()
}

fn mul(f: &[u64], g: &[u64]) -> Series {
    (0..2 * M).map(|k| (0..=k).map(|i| f[i] * g[k - i]).sum::<u64>() % P).collect()
}

fn scale(c: i64, f: &[u64]) -> Series {
    f.iter().map(|a| a * c.rem_euclid(P as i64) as u64 % P).collect()
}

fn inverse(a: u64) -> u64 {
    if a == 1 { 1 } else { (P - P / a) * inverse(P % a) % P }
}

/// The equation as it was typed, with no help from the graph.
fn direct(source: &Source, inputs: [&Series; 2], parameter: &Series) -> Series {
    let mut values: Vec<Series> = Vec::new();
    for (expression, _) in &source.expressions {
        values.push(match *expression {
            Expression::Number { ref digits, exponent } => {
                let mantissa = digits.bytes().fold(0, |v, d| (10 * v + u64::from(d - b'0')) % P);
                monomial((0..exponent).fold(mantissa, |v, _| 10 * v % P), 0)
            }
            Expression::Variable => monomial(1, 1),
            Expression::Parameter(_) => parameter.clone(),
            Expression::Unknown { order, .. } => inputs[order].clone(),
            Expression::Sum(ref terms) => terms
                .iter()
                .fold(monomial(0, 0), |sum, &(minus, f)| add(&sum, &scale(if minus { -1 } else { 1 }, &values[f]))),
            Expression::Product(f, g) => mul(&values[f], &values[g]),
            Expression::Quotient(f, g) => scale(inverse(values[g][0]) as i64, &values[f]),
            Expression::Power(f, e) => (0..values[e][0]).fold(monomial(1, 0), |v, _| mul(&v, &values[f])),
            _ => unreachable!("the equations are polynomial"),
        });
    }
    let equation = &source.equations[0];
    let right = equation.right.map_or(monomial(0, 0), |right| scale(-1, &values[right]));
    add(&values[equation.left], &right)
}

/// The value of each node that involves no unknown.
fn known_nodes(plan: &Plan, parameter: &Series) -> Vec<Option<Series>> {
    let mut values: Vec<Option<Series>> = Vec::new();
    for node in &plan.nodes {
        values.push(match *node {
            Node::One => Some(monomial(1, 0)),
            Node::Parameter(_) => Some(parameter.clone()),
            Node::Sum(ref terms) => terms.iter().try_fold(monomial(0, 0), |sum, term| {
                let c = term.coefficient;
                let factor = monomial(inverse(c.denominator() % P), term.shift as usize);
                Some(add(&sum, &mul(&scale(c.numerator(), &factor), values[term.node].as_ref()?)))
            }),
            Node::Product(f, g) => values[f].as_ref().zip(values[g].as_ref()).map(|(f, g)| mul(f, g)),
            _ => None,
        });
    }
    values
}

/// Every slot, with rubbish outside its window.
fn run(newton: &Newton, known: &[Option<Series>], inputs: [&Series; 2]) -> HashMap<usize, Series> {
    let mut slots = HashMap::from([(Y, inputs[0].clone()), (DY, inputs[1].clone())]);
    let known = |id: usize| known[id].clone().expect("a known node has no unknown");
    for step in newton.steps.iter() {
        let Action::Sum(addends) = &step.action else { panic!("a polynomial needs no function") };
        let (mut sum, mut weights) = (monomial(0, 0), 0);
        for addend in addends.iter() {
            let term = match *addend {
                Addend::Known(id) => known(id),
                Addend::Fixed(id, f) => mul(&known(id), &slots[&f]),
                Addend::Product(kind, weight, f, g) => {
                    let (shorts, window) = match kind {
                        Kind::Plain | Kind::Square => (2, Window::Full),
                        Kind::LongShort => (1, Window::Full),
                        Kind::Short | Kind::ShortSquare if step.window == Window::Low => (0, Window::Low),
                        Kind::Short | Kind::ShortSquare => (0, Window::Full),
                        Kind::ReverseShort => (2, Window::High),
                        Kind::Middle => (1, Window::High),
                        Kind::Quarter => (0, Window::High),
                    };
                    assert_eq!(window, step.window);
                    assert!(f == g || !matches!(kind, Kind::Square | Kind::ShortSquare));
                    for short in &[f, g][..shorts] {
                        assert!(slots[short][M + 16..].iter().all(|&c| c == 0), "{short} is long");
                    }
                    weights += weight.abs();
                    assert!(weight.abs() <= 16 && weights <= 32);
                    scale(weight.into(), &mul(&slots[&f], &slots[&g]))
                }
            };
            sum = add(&sum, &term);
        }
        match step.window {
            Window::Low => sum[M..].fill(12345),
            Window::High => sum[..M].fill(54321),
            Window::Full => {}
        }
        assert!(slots.insert(step.slot, sum).is_none(), "a slot is written once");
    }
    slots
}

fn verify(text: &str, random: &mut fastrand::Rng) {
    let mut series = |terms| -> Series { (0..2 * M).map(|k| if k < terms { random.u64(..P) } else { 0 }).collect() };
    let (y, dy, parameter) = (series(M), series(M), series(2 * M));
    let source = syntax::parse(text, &["f"]).unwrap();
    let plan = compile(text, &["f"]).unwrap();
    let newton = plan.newton.as_ref().expect(text);
    let slots = run(newton, &known_nodes(&plan, &parameter), [&y, &dy]);

    // G(y + x^M) = G(y) + x^M ∂G/∂y modulo x^2M.
    let at = |y: &Series, dy: &Series| direct(&source, [y, dy], &parameter);
    let (residual, nudge) = (at(&y, &dy), monomial(1, M));
    let slope = |moved: Series| add(&moved, &scale(-1, &residual))[M..].to_vec();
    let (a, b) = (slope(at(&y, &add(&dy, &nudge))), slope(at(&add(&y, &nudge), &dy)));
    let unit = if newton.a.is_some() { 1 } else { a[0] as i64 };
    let planned =
        |slot: Option<usize>, absent| scale(unit, &slot.map_or(monomial(absent, 0), |slot| slots[&slot].clone()));
    assert_eq!(planned(Some(newton.residual), 0)[M..], residual[M..], "{text}");
    assert_eq!(planned(newton.a, 1)[..M], a, "{text}");
    assert_eq!(planned(newton.b, 0)[..M], b, "{text}");
}

fn expression(random: &mut fastrand::Rng, depth: u32) -> String {
    const LEAVES: [&str; 12] =
        ["y", "y", "y", "y'", "y'", "x", "f", "3", "75", "(2/7)", "(1+x^9)", "123456789012345678901234567"];
    if depth == 0 {
        return LEAVES[random.u64(..12) as usize].to_owned();
    }
    let shallower = random.u64(..u64::from(depth)) as u32;
    let (f, g) = (expression(random, depth - 1), expression(random, shallower));
    match random.u64(..6) {
        0 => format!("({f} + {g})"),
        1 => format!("({f} - {g})"),
        2 => format!("({f})^{}", 2 + random.u64(..4)),
        _ => format!("{f}*{g}"),
    }
}

#[test]
fn random_plans_evaluate_the_equation_and_its_derivatives() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..400 {
        let terms: Vec<_> = (0..=round % 5).map(|_| expression(&mut random, 1 + round % 4)).collect();
        verify(&format!("101*y' = {}", terms.join(" + ")), &mut random);
    }
}

#[test]
fn plans_take_few_transforms() {
    for (text, transforms) in [
        ("(1+x+x^2)*y'^2-(2+x)*y'*y^2-y^2+5*y'+3", 11),
        ("y' = 1+x*y+y^2", 6),
        ("(x^6+x^4+1)*y'^2 = 1+75*y^4+16*y^6", 16),
        ("y' = y", 4),
        ("(1+x)*y' = 1", 2),
        ("y' = x", 0),
    ] {
        verify(text, &mut fastrand::Rng::with_seed(7));
        assert_eq!(compile(text, &[]).unwrap().transforms[1], transforms, "{text}");
    }
}

#[test]
fn a_dense_equation_keeps_its_weights_in_bounds() {
    let terms: Vec<_> = (0..144).map(|k| format!("{}*y^{}*y'^{}", k % 19, k / 12, k % 12)).collect();
    verify(&terms.join(" + "), &mut fastrand::Rng::with_seed(3));
}

#[test]
fn a_flat_sum_of_100_000_terms_is_one_fixed_product() {
    let terms: Vec<_> = (0..100_000).map(|k| format!("x^{k}*y")).collect();
    let plan = compile(&format!("y' = {}; y(0) = 1", terms.join("+")), &[]).unwrap();
    assert_eq!(plan.newton.unwrap().steps.len(), 2);
}

#[test]
fn other_equations_are_left_to_recurrences() {
    for text in ["y'' = -sin(y)", "y = x*exp(y)", "s' = c; c' = -s", "x*y' = y", "y' = y/x"] {
        let plan = compile(text, &[]).unwrap();
        assert!(plan.explain().contains("solved by recurrence"), "{text}");
        assert!(plan.dot().contains("solved by recurrence"), "{text}");
    }
}
