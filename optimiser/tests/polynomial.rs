//! Optimised programs, read back from their text and evaluated modulo a prime.

#[expect(dead_code, reason = "the example's `main`")]
#[path = "../examples/resultant.rs"]
mod resultant;

use std::collections::HashMap;

use fastrand::Rng;
use odeseries_optimiser::polynomial::{Effort, Polynomial, Program};

const PRIME: u128 = (1 << 61) - 1;
const NAMES: [&str; 5] = ["x", "t1", "t_2", "α", "fn"];

struct Draw(Rng);

impl Draw {
    /// A text and its value at `point`.
    fn expression(&mut self, depth: u32, point: &HashMap<String, u128>) -> (String, u128) {
        if depth == 0 {
            let text = match self.0.u64(..12) {
                0 => (0..=self.0.u64(..40)).map(|_| self.0.u64(..10).to_string()).collect(),
                1..4 => self.0.u64(..7).to_string(),
                _ => NAMES[self.0.u64(..5) as usize].to_owned(),
            };
            return (text.clone(), operand(&text, point));
        }
        let ((a, u), (b, v)) = (self.expression(depth - 1, point), self.expression(depth - 1, point));
        match self.0.u64(..8) {
            0..3 => (format!("{a} + {b}"), (u + v) % PRIME),
            3..5 => (format!("{a} - ({b})"), (u + PRIME - v) % PRIME),
            5 if depth < 4 => (format!("-({a})^2"), (PRIME - u) * u % PRIME),
            _ => (format!("({a})({b})"), u * v % PRIME),
        }
    }
}

fn operand(text: &str, values: &HashMap<String, u128>) -> u128 {
    if let Some(rest) = text.strip_prefix('-') {
        (PRIME - operand(rest, values)) % PRIME
    } else if text.starts_with(|c: char| c.is_ascii_digit()) {
        text.bytes().fold(0, |value, digit| (value * 10 + u128::from(digit - b'0')) % PRIME)
    } else {
        values[text]
    }
}

/// Panics if a line reuses a name, or if a processor reads a line of another.
fn evaluate(program: &Program, point: &HashMap<String, u128>) -> u128 {
    let point: HashMap<_, _> = program.variables().iter().map(|name| (name.clone(), point[name])).collect();
    let (mut visible, mut all, mut last) = (point.clone(), point.clone(), None);
    for line in program.to_string().lines() {
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["#", "processor", _] => visible = point.clone(),
            ["#", "join"] => visible = all.clone(),
            [name, "=", a, operator, b] => {
                let (a, b) = (operand(a, &visible), operand(b, &visible));
                let value = [a + b, a + PRIME - b, a * b]["+-*".find(operator).unwrap()] % PRIME;
                assert!(all.insert(name.to_owned(), value).is_none(), "{line}");
                visible.insert(name.to_owned(), value);
                last = Some(value);
            }
            _ => panic!("{line}"),
        }
    }
    last.unwrap()
}

#[test]
fn programs_and_schedules_equal_their_input() {
    let mut draw = Draw(Rng::with_seed(1));
    for case in 0..400 {
        let point = NAMES.map(|name| (name.to_owned(), draw.0.u64(..1 << 40).into())).into();
        let (text, value) = draw.expression(case % 6, &point);
        let polynomial = Polynomial::read(&text).unwrap();
        let effort = Effort { steps: 30_000 };
        assert_eq!(evaluate(&polynomial.optimise(effort), &point), value, "{text}");
        let processors = (1 + draw.0.u64(..5) as usize).try_into().unwrap();
        assert_eq!(evaluate(&polynomial.schedule(processors, effort), &point), value, "{text}");
    }
}

#[test]
fn a_resultant_is_short_correct_and_repeatable() {
    let text = resultant::resultant(4, 4);
    let mut draw = Draw(Rng::with_seed(2));
    let names = (0..5).flat_map(|i| [format!("a{i}"), format!("b{i}")]);
    let point = names.map(|name| (name, draw.0.u64(..1 << 40).into())).collect();
    let term = |line: &str| {
        line[2..].split('*').fold(if line.starts_with('-') { PRIME - 1 } else { 1 }, |value, factor| {
            let (base, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
            (0..exponent.parse().unwrap()).fold(value, |value, _: u32| value * operand(base, &point) % PRIME)
        })
    };
    let polynomial = Polynomial::read(&text).unwrap();
    let program = polynomial.optimise(Effort { steps: 3_000_000 });
    assert_eq!(polynomial.terms(), 219);
    assert!(program.lines().len() <= 300, "{}", program.lines().len());
    assert_eq!(evaluate(&program, &point), text.lines().map(term).sum::<u128>() % PRIME);
    assert_eq!(program, polynomial.optimise(Effort { steps: 3_000_000 }));
}

#[test]
fn finds_products_and_keeps_a_good_written_form() {
    for (text, most) in [("3a b^2 c + 5a b c^2 + 2a e + 6b^2 c d + 10b c^2 d + 4d e + r", 11), ("(a+b+c)^16", 6)] {
        assert!(Polynomial::read(text).unwrap().optimise(Effort::default()).lines().len() <= most, "{text}");
    }
}

#[test]
fn very_many_variables_fit_the_stack() {
    for operator in ["+", "*"] {
        let text = (0..20_000).map(|i| format!("v{i}")).collect::<Vec<_>>().join(operator);
        assert_eq!(Polynomial::read(&text).unwrap().optimise(Effort { steps: 100_000 }).lines().len(), 19_999);
    }
}

#[test]
fn bad_text_is_refused_with_its_cause() {
    for (text, cause) in [
        (" ", "no polynomial"),
        ("x +", "expected a name"),
        ("x/2", "division"),
        ("1.5x", "integers"),
        ("2e5", "number or a product"),
        ("sin(x)", "functions"),
        ("x\ny", "operator is missing"),
        ("(x", "never closed"),
        ("x)", "never opened"),
        ("x^-1", "whole number"),
        ("x^2^3", "ambiguous"),
        ("(x^1000000)^2", "exponent is above"),
        ("(9^9999)^999999", "too large"),
        (&"(".repeat(100_000), "nesting"),
    ] {
        let error = Polynomial::read(text).unwrap_err();
        assert!(error.message.contains(cause) && error.help.is_some(), "{}", error.render(text));
    }
}
