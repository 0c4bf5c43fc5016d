//! The certificate: a script from which Gappa proves the evaluation error, and that no word overflows.

use std::collections::HashMap;
use std::fmt::Write;

use super::code::Code;
use super::interval::{slices, unit, word_limits};
use super::piece::X;
use super::print::comment;
use super::program::Node;

/// `word / 2^fraction`.
fn dyadic(word: i64, fraction: i32) -> String {
    format!("{word}b{}", -fraction)
}

fn exactly(value: f64) -> String {
    if value == 0.0 {
        return "0".into();
    }
    let fraction = 53 - value.abs().log2().floor() as i32;
    let word = (value / unit(fraction)) as i64;
    dyadic(word >> word.trailing_zeros(), fraction - word.trailing_zeros() as i32)
}

/// Named expressions. Gappa objects to two names for one.
#[derive(Default)]
struct Definitions {
    text: String,
    names: HashMap<String, String>,
}

impl Definitions {
    fn name(&mut self, name: &str, expression: String) -> String {
        let define = |expression: &String| {
            _ = writeln!(self.text, "{name} = {expression};");
            name.to_owned()
        };
        self.names.entry(expression).or_insert_with_key(define).clone()
    }
}

impl Code {
    /// The name of what each node computes, and of its exact value.
    fn define(&self, definitions: &mut Definitions) -> Vec<[String; 2]> {
        let (nodes, mut terms) = (&self.program.nodes, Vec::<[String; 2]>::new());
        for (&(node, fraction), name) in nodes.iter().zip(self.names()) {
            let truncated = |value: &str| format!("fixed<{},dn>({value})", -fraction);
            let joined = |a: usize, sign: char, b: usize| {
                [0, 1].map(|side| format!("{} {sign} {}", terms[a][side], terms[b][side]))
            };
            let term = match node {
                Node::Argument { name: 'x', .. } if fraction != self.layout.argument_fraction => {
                    let scaled = format!("x * {}", dyadic(1, fraction - self.layout.argument_fraction));
                    [(); 2].map(|()| definitions.name("scaled", scaled.clone()))
                }
                Node::Argument { .. } => [name.clone(), name],
                Node::Constant { word, exact } => {
                    [word as f64 * unit(fraction), exact].map(|value| format!("({})", exactly(value)))
                }
                Node::Add(a, b) => {
                    let [computed, exact] = joined(a, '+', b);
                    [definitions.name(&name, computed), definitions.name(&name.to_uppercase(), exact)]
                }
                Node::Multiply(a, b) => {
                    let [computed, exact] = joined(a, '*', b);
                    let exact = definitions.name(&name.to_uppercase(), exact);
                    [definitions.name(&name, truncated(&computed)), exact]
                }
                Node::Shift(a) if nodes[a].1 > fraction => {
                    [definitions.name(&name, truncated(&terms[a][0])), terms[a][1].clone()]
                }
                Node::Shift(a) => terms[a].clone(),
            };
            terms.push(term);
        }
        terms
    }

    /// The polynomial by Horner's rule in `u`, whatever the scheme.
    fn polynomial(&self, u: &str) -> String {
        let mut terms =
            self.layout.coefficients[..=self.degree() as usize].iter().rev().map(|&c| format!("({})", exactly(c)));
        let leading = terms.next().unwrap_or_default();
        let horner = terms.fold(leading, |high, c| format!("({c} + {u} * {high})"));
        self.layout.factor.map_or(horner.clone(), |factor| format!("({}) + y * {horner}", exactly(factor.alpha)))
    }

    /// The script. Its first comment begins with the `subject`.
    pub fn certificate(&self, subject: &str) -> String {
        let (layout, program, mut definitions) = (&self.layout, &self.program, Definitions::default());
        let terms = self.define(&mut definitions);
        let [result, exact] = &terms[program.result];
        let range =
            |[low, high]: [i64; 2], fraction| format!("in [{}, {}]", dyadic(low, fraction), dyadic(high, fraction));

        let mut text = comment("#", &self.description(subject));
        text += "\n#@ -Echange-threshold=0\n\n# Each t is the real value of that word in the code, and each T its value with no bits dropped.\n";
        text += &definitions.text;
        let mut hints = String::new();
        let polynomial = match program.place_of(X) {
            Some(u) if self.degree() > 0 => {
                _ = writeln!(text, "polynomial = 1 * ({});", self.polynomial(&terms[u][1]));
                hints = format!(
                    "\n# Gappa checks that the scheme is the polynomial.\n{result} - polynomial -> {result} - {exact};\n"
                );
                "polynomial"
            }
            _ => exact,
        };
        _ = write!(text, "\n{{ x {}", range(layout.arguments, layout.argument_fraction));
        layout.factor.iter().for_each(|y| _ = write!(text, " /\\ y {}", range(y.words, y.fraction)));
        _ = writeln!(text, " ->\n  |{result} - {polynomial}| <= {:e}", self.evaluation_error());
        for place in self.order() {
            let words = word_limits(self.proof.is_signed[place]);
            _ = writeln!(text, "  /\\ {} {}", terms[place][0], range(words, program.nodes[place].1));
        }
        let cuts =
            slices(layout.arguments, self.proof.slices).skip(1).map(|[low, _]| dyadic(low, layout.argument_fraction));
        match cuts.collect::<Vec<_>>().join(", ") {
            cuts if cuts.is_empty() => text + "}\n" + &hints,
            cuts => format!("{text}}}\n{hints}$ x in ({cuts});\n"),
        }
    }
}
