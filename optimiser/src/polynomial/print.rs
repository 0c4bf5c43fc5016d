//! A program as text, or as a function in Rust or C.

use std::collections::HashSet;
use std::fmt;

use super::program::{Line, Operand, Operator, Program, Source};

/// A language that a program can be printed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// `pub fn polynomial(x: &[f64; N]) -> f64`
    Rust,
    /// `double polynomial(const double *x)`
    C,
}

/// One operation a line, as in `t1 = a * b`. If a variable has such a name, the lines are `t_1` and so on.
impl fmt::Display for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let stems: HashSet<&str> = self
            .variables()
            .iter()
            .filter(|name| name.ends_with(|c: char| c.is_ascii_digit()))
            .map(|name| name.trim_end_matches(|c: char| c.is_ascii_digit()))
            .collect();
        let mut stem = String::from("t");
        while stems.contains(stem.as_str()) {
            stem.push('_');
        }
        let name = |source: &Source| match source {
            Source::Variable(index) => self.variables()[*index].clone(),
            Source::Line(index) => format!("{stem}{}", index + 1),
            Source::Integer(digits) => digits.clone(),
        };
        formatter.write_str(&self.body("#", name, |target, value| format!("{target} = {value}\n")))
    }
}

impl Program {
    /// A function in double precision, or `None` if an integer is beyond its range.
    ///
    /// The variables are the elements of one array and are named only in a comment, so any name will do.
    pub fn function(&self, language: Language) -> Option<String> {
        let sources = || self.lines().iter().flat_map(|line| [&line.left.source, &line.right.source]);
        if sources().any(|s| matches!(s, Source::Integer(digits) if !digits.parse().is_ok_and(f64::is_finite))) {
            return None;
        }
        let name = |source: &Source| match source {
            Source::Variable(index) => format!("x[{index}]"),
            Source::Line(index) => format!("t{}", index + 1),
            Source::Integer(digits) => format!("{digits}.0"),
        };
        let legend: String = self.variables().iter().enumerate().map(|(i, v)| format!("// x[{i}] is {v}\n")).collect();
        let is_constant = !sources().any(|source| matches!(source, Source::Variable(_)));
        let (count, last) = (self.variables().len(), self.lines().len());
        Some(match language {
            Language::Rust => {
                let body = self.body("    //", name, |target, value| format!("    let {target}: f64 = {value};\n"));
                let x = if is_constant { "_x" } else { "x" };
                format!("{legend}pub fn polynomial({x}: &[f64; {count}]) -> f64 {{\n{body}    t{last}\n}}\n")
            }
            Language::C => {
                let body = self.body("    //", name, |target, value| format!("    const double {target} = {value};\n"));
                let unused = if is_constant { "    (void)x;\n" } else { "" };
                format!("{legend}double polynomial(const double *x) {{\n{unused}{body}    return t{last};\n}}\n")
            }
        })
    }

    fn body(&self, comment: &str, name: impl Fn(&Source) -> String, statement: fn(String, String) -> String) -> String {
        let operand =
            |operand: &Operand| format!("{}{}", if operand.negative { "-" } else { "" }, name(&operand.source));
        let line = |index: usize| {
            let Line { left, operator, right } = &self.lines()[index];
            let symbol = match operator {
                Operator::Add => '+',
                Operator::Subtract => '-',
                Operator::Multiply => '*',
            };
            statement(name(&Source::Line(index)), format!("{} {symbol} {}", operand(left), operand(right)))
        };
        let mut text = String::new();
        for (number, lines) in (1..).zip(self.processors()) {
            text += &format!("{comment} processor {number}\n");
            text.extend(lines.clone().map(line));
        }
        let last = self.processors().last();
        text.extend(last.map(|_| format!("{comment} join\n")));
        text.extend((last.map_or(0, |lines| lines.end)..self.lines().len()).map(line));
        text
    }
}
