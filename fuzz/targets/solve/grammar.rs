//! Equations from a run of choices. Mutated text would rarely get past the parser.

/// Gives a number below its argument.
type Source<'a> = dyn FnMut(usize) -> usize + 'a;

const NUMBERS: [&str; 10] = ["0", "1", "2", "(-1)", "3", "4", "(1/2)", "(-2/3)", "7", "0.1"];
const EXPONENTS: [&str; 9] = ["2", "3", "4", "(-1)", "(-2)", "(1/2)", "(3/2)", "(-1/3)", "0"];
/// Functions that have a rational value at 0, up to where their argument goes.
const FUNCTIONS: [&str; 14] = [
    "exp(", "log(1+", "sqrt(1+", "sin(", "cos(", "tan(", "sinh(", "cosh(", "tanh(", "asin(", "atan(", "asinh(",
    "atanh(", "sqrt(",
];
const MODULI: [u64; 8] = [998_244_353, 1_000_000_007, 18_446_744_073_709_551_557, 101, 7, 3, 2, 65_537];

#[derive(Clone, Debug)]
pub struct Case {
    pub text: String,
    pub terms: usize,
    /// Absent for the rationals, or for `floats`.
    pub modulus: Option<u64>,
    pub floats: bool,
}

impl Case {
    pub fn draw(below: &mut Source) -> Self {
        let terms = if below(8) == 0 { below(601) } else { below(25) };
        let modulus = if below(2) == 1 { Some(choose(below, &MODULI)) } else { None };
        let point = if below(8) == 0 { "1" } else { "0" };
        let (mut leaves, mut statements, mut tops) = (vec!["x".to_owned()], Vec::new(), Vec::new());
        for name in ["y", "z"].into_iter().take(if below(5) == 0 { 2 } else { 1 }) {
            let derivative = |order: usize| format!("{name}{}", "'".repeat(order));
            let order = choose(below, &[1, 1, 0, 2, 1, 3]);
            leaves.extend((0..=order).map(derivative));
            tops.push(derivative(order));
            for order in 0..choose(below, &[order, order, order + 1, order.saturating_sub(1), order + 2]) {
                statements.push(format!("{}({point}) = {}", derivative(order), choose(below, &NUMBERS)));
            }
        }
        for top in tops {
            let left = match below(4) {
                0 | 1 => top,
                2 => format!("{}*{top}", expression(below, &leaves, 1)),
                _ => expression(below, &leaves, 3),
            };
            let right = expression(below, &leaves, 4);
            // The last operation of an equation is a case of its own for the solver.
            let equation = match below(8) {
                5 => format!("({left} - {right})/{} = 0", expression(below, &leaves, 2)),
                6 => format!("({left} - {right})*{} = 0", expression(below, &leaves, 2)),
                7 => format!("{}{left} - {right}) = 0", choose(below, &FUNCTIONS)),
                _ => format!("{left} = {right}"),
            };
            statements.insert(0, equation);
        }
        Case { text: statements.join("; "), terms, modulus, floats: terms % 3 == 1 }
    }
}

fn choose<T: Clone>(below: &mut Source, options: &[T]) -> T {
    options[below(options.len())].clone()
}

fn expression(below: &mut Source, leaves: &[String], depth: usize) -> String {
    let operand = |below: &mut Source| expression(below, leaves, depth - 1);
    match below(if depth == 0 { 3 } else { 12 }) {
        0 | 1 => choose(below, leaves),
        2 => choose(below, &NUMBERS).to_string(),
        3..=8 => {
            format!("({} {} {})", operand(below), choose(below, &["+", "*", "-", "*", "+", "/"]), operand(below))
        }
        9 => format!("({}^{})", operand(below), choose(below, &EXPONENTS)),
        _ => format!("{}{})", choose(below, &FUNCTIONS), operand(below)),
    }
}
