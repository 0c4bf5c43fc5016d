//! The code in C and in Rust.
//!
//! Each operation is written in 64 bits, where it cannot overflow whatever the argument, and narrowed to a word that
//! the proof says holds it. A compiler keeps only the 32-bit instruction.

use std::fmt::Write;

use super::code::Code;
use super::interval::Interval;
use super::program::Node;
use crate::polynomial::Language;

impl Code {
    /// What the function does and how well, a line each.
    pub(super) fn description(&self, subject: &str) -> Vec<String> {
        let (layout, machine) = (&self.layout, self.machine);
        let range = Interval::of_words(layout.arguments, layout.argument_fraction);
        let mut lines: Vec<_> =
            subject.lines().map(|line| line.trim().to_owned()).filter(|line| !line.is_empty()).collect();
        lines.push(String::new());
        lines.push(format!(
            "x has {} fractional bits, and is from {} to {}.",
            layout.argument_fraction, range.low, range.high
        ));
        lines.extend(layout.factor.map(|y| {
            let (Interval { low, high }, bits) = (y.range(), y.fraction);
            format!("y has {bits} fractional bits, is from {low} to {high}, and is known {} cycles later.", y.delay)
        }));
        lines.push(format!(
            "The result has {} fractional bits. For any other x it means nothing.",
            layout.result_fraction
        ));
        lines.push(String::new());
        lines.extend(self.report());
        lines.push(format!(
            "machine: issue width {}, multipliers {}, cycles of a sum {} and of a product {}",
            machine.issue_width, machine.multipliers, machine.add, machine.multiply
        ));
        lines
    }

    /// The operations in the order in which they start.
    pub(super) fn order(&self) -> Vec<usize> {
        let mut order = self.program.operations();
        order.sort_by_key(|&place| self.schedule.starts[place]);
        order
    }

    /// Whether a word is taken with its sign. An argument is, if it can be.
    fn kind(&self, place: usize, language: Language) -> &'static str {
        match (language, self.proof.is_signed[place]) {
            (Language::C, true) => "int32_t",
            (Language::C, false) => "uint32_t",
            (Language::Rust, true) => "i32",
            (Language::Rust, false) => "u32",
        }
    }

    fn expression(&self, place: usize, names: &[String], language: Language) -> String {
        let (nodes, is_signed) = (&self.program.nodes, &self.proof.is_signed);
        // Only the product of two unsigned words needs all 64 bits.
        let is_wide = matches!(nodes[place].0, Node::Multiply(a, b) if !is_signed[a] && !is_signed[b]);
        let wide = |operand: usize| match (nodes[operand].0, language) {
            (Node::Constant { word, .. }, Language::C) => format!("{}INT64_C({word})", if is_wide { "U" } else { "" }),
            (Node::Constant { word, .. }, Language::Rust) => format!("{word}_{}64", if is_wide { 'u' } else { 'i' }),
            (_, Language::C) => format!("({}int64_t){}", if is_wide { "u" } else { "" }, names[operand]),
            (_, Language::Rust) => format!("{}64::from({})", if is_wide { 'u' } else { 'i' }, names[operand]),
        };
        let value = match nodes[place].0 {
            Node::Add(a, b) => format!("{} + {}", wide(a), wide(b)),
            Node::Multiply(a, b) => format!("({} * {}) >> 32", wide(a), wide(b)),
            Node::Shift(a) => match nodes[place].1 - nodes[a].1 {
                // C leaves the left shift of a negative number undefined.
                bits @ 0.. => format!("{} * {}", wide(a), 1u64 << bits),
                bits => format!("{} >> {}", wide(a), -bits),
            },
            _ => wide(place),
        };
        match language {
            Language::C => format!("({})({value})", self.kind(place, language)),
            Language::Rust => format!("({value}) as {}", self.kind(place, language)),
        }
    }

    /// The name of each argument and operation, and the value of each constant.
    pub(super) fn names(&self) -> Vec<String> {
        let name = |&(node, _): &(Node, i32)| match node {
            Node::Argument { name, .. } => name.to_string(),
            Node::Constant { word, .. } => word.to_string(),
            _ => String::new(),
        };
        let mut names: Vec<_> = self.program.nodes.iter().map(name).collect();
        self.order().into_iter().enumerate().for_each(|(number, place)| names[place] = format!("t{number}"));
        names
    }

    /// A whole file that defines `approximate`. Its first comment begins with the `subject`.
    pub fn source(&self, language: Language, subject: &str) -> String {
        let (nodes, names) = (&self.program.nodes, self.names());
        let argument =
            |name| nodes.iter().position(|(node, _)| matches!(node, Node::Argument { name: own, .. } if *own == name));
        let arguments = ['x'].into_iter().chain(self.layout.factor.map(|_| 'y')).map(|name| {
            let kind = self.kind(argument(name).unwrap_or(self.program.result), language);
            match language {
                Language::C => format!("{kind} {name}"),
                Language::Rust => format!("{}{name}: {kind}", if argument(name).is_some() { "" } else { "_" }),
            }
        });
        let arguments = arguments.collect::<Vec<_>>().join(", ");
        let mut text = comment("//", &self.description(subject));
        text += &match language {
            Language::C => format!(
                "\n#include <stdint.h>\n\n// It relies on >> to keep the sign, as GCC, Clang and MSVC do.\nint32_t approximate({arguments}) {{\n{}",
                if argument('x').is_some() { "" } else { "    (void)x;\n" }
            ),
            Language::Rust => format!("\npub fn approximate({arguments}) -> i32 {{\n"),
        };
        for place in self.order() {
            let (name, value) = (&names[place], self.expression(place, &names, language));
            _ = match language {
                Language::C => write!(text, "    const {} {name} = {value};", self.kind(place, language)),
                Language::Rust => write!(text, "    let {name} = {value};"),
            };
            _ = writeln!(text, " // cycle {}", self.schedule.starts[place]);
        }
        let result = &names[self.program.result];
        text + &if language == Language::C {
            format!("    return {result};\n}}\n")
        } else {
            format!("    {result}\n}}\n")
        }
    }
}

/// Lines that stay a comment whatever they hold: C would go on with one that ends in a backslash or its trigraph.
pub(super) fn comment(mark: &str, lines: &[String]) -> String {
    let harmless = |line: &String| line.replace(|c: char| c.is_control() || c == '?', " ");
    lines
        .iter()
        .map(|line| format!("{mark} {}", harmless(line)).trim_end_matches([' ', '\\']).to_owned() + "\n")
        .collect()
}
