//! Equations from bytes. Mutated text would rarely get past the parser.

use libfuzzer_sys::arbitrary::{Arbitrary, Result, Unstructured};

const NUMBERS: [&str; 10] = ["0", "1", "2", "(-1)", "3", "4", "(1/2)", "(-2/3)", "7", "0.1"];
const EXPONENTS: [&str; 9] = ["2", "3", "4", "(-1)", "(-2)", "(1/2)", "(3/2)", "(-1/3)", "0"];
/// Functions that have a rational value at 0, up to where their argument goes.
const FUNCTIONS: [&str; 14] = [
    "exp(", "log(1+", "sqrt(1+", "sin(", "cos(", "tan(", "sinh(", "cosh(", "tanh(", "asin(", "atan(", "asinh(",
    "atanh(", "sqrt(",
];
const MODULI: [u64; 8] = [998_244_353, 1_000_000_007, 18_446_744_073_709_551_557, 101, 7, 3, 2, 65_537];

#[derive(Debug)]
pub struct Case {
    pub text: String,
    pub terms: usize,
    /// Absent for the rationals, or for `floats`.
    pub modulus: Option<u64>,
    pub floats: bool,
}

impl Arbitrary<'_> for Case {
    fn arbitrary(bytes: &mut Unstructured) -> Result<Self> {
        let terms = if bytes.ratio(1, 8)? { bytes.int_in_range(0..=600)? } else { bytes.int_in_range(0..=24)? };
        let modulus = if bytes.arbitrary()? { Some(*bytes.choose(&MODULI)?) } else { None };
        let point = if bytes.ratio(1, 8)? { "1" } else { "0" };
        let (mut leaves, mut statements, mut tops) = (vec!["x".to_owned()], Vec::new(), Vec::new());
        for name in ["y", "z"].into_iter().take(if bytes.ratio(1, 5)? { 2 } else { 1 }) {
            let derivative = |order: usize| format!("{name}{}", "'".repeat(order));
            let order = *bytes.choose(&[1, 1, 0, 2, 1, 3])?;
            leaves.extend((0..=order).map(derivative));
            tops.push(derivative(order));
            for order in 0..*bytes.choose(&[order, order, order + 1, order.saturating_sub(1), order + 2])? {
                statements.push(format!("{}({point}) = {}", derivative(order), bytes.choose(&NUMBERS)?));
            }
        }
        for top in tops {
            let left = match bytes.int_in_range(0..=3)? {
                0 | 1 => top,
                2 => format!("{}*{top}", expression(bytes, &leaves, 1)?),
                _ => expression(bytes, &leaves, 3)?,
            };
            let right = expression(bytes, &leaves, 4)?;
            // The last operation of an equation is a case of its own for the solver.
            let equation = match bytes.int_in_range(0..=7)? {
                5 => format!("({left} - {right})/{} = 0", expression(bytes, &leaves, 2)?),
                6 => format!("({left} - {right})*{} = 0", expression(bytes, &leaves, 2)?),
                7 => format!("{}{left} - {right}) = 0", bytes.choose(&FUNCTIONS)?),
                _ => format!("{left} = {right}"),
            };
            statements.insert(0, equation);
        }
        Ok(Case { text: statements.join("; "), terms, modulus, floats: terms % 3 == 1 })
    }
}

fn expression(bytes: &mut Unstructured, leaves: &[String], depth: usize) -> Result<String> {
    let operand = |bytes: &mut Unstructured| expression(bytes, leaves, depth - 1);
    Ok(match bytes.int_in_range(0..=if depth == 0 { 2 } else { 11 })? {
        0 | 1 => bytes.choose(leaves)?.clone(),
        2 => bytes.choose(&NUMBERS)?.to_string(),
        3..=8 => {
            format!("({} {} {})", operand(bytes)?, bytes.choose(&["+", "*", "-", "*", "+", "/"])?, operand(bytes)?)
        }
        9 => format!("({}^{})", operand(bytes)?, bytes.choose(&EXPONENTS)?),
        _ => format!("{}{})", bytes.choose(&FUNCTIONS)?, operand(bytes)?),
    })
}
