//! A functional equation or a recurrence as text, as a drawing and as Rust.

use std::collections::BTreeSet;

use odeseries_plan::functional::{Functional, Part, PartId, Range};

use super::dot::label;
use super::rust::{debug, list, table};

fn method(functional: &Functional) -> &'static str {
    match functional.sequence {
        Some(_) => "a linear recurrence, solved term by term",
        None => "a functional equation, solved by Newton's iteration with each linear step in halves",
    }
}

/// Whether it is built of numbers, indices and the variable by products and powers alone.
fn is_monomial(functional: &Functional, id: PartId) -> bool {
    let is_number = |id| {
        functional.within(id).all(|(_, part)| !matches!(part, Part::Variable | Part::Unknown(..) | Part::Parameter(_)))
    };
    match *functional.part(id) {
        Part::Variable => true,
        Part::Sum(ref terms) if terms.len() == 1 => is_monomial(functional, terms[0].1),
        Part::Product(f, g) => is_monomial(functional, f) && is_monomial(functional, g),
        Part::Quotient(f, g) | Part::Power(f, g) => is_monomial(functional, f) && is_number(g),
        _ => is_number(id),
    }
}

/// How a part is computed, unless it is plain arithmetic.
fn kind(functional: &Functional, part: &Part) -> Option<&'static str> {
    let has_unknown = |id| functional.within(id).any(|(_, part)| matches!(part, Part::Unknown(..)));
    Some(match *part {
        Part::Compose(_, inner) if is_monomial(functional, inner) => "substitution of a monomial: no product",
        Part::Compose(_, inner) if has_unknown(inner) => "composition with an unknown: Kinoshita and Li's method",
        Part::Compose(..) => {
            "composition with a known series: one product for a Möbius map, else Kinoshita and Li's method"
        }
        Part::Reversion(_) => "reversion",
        Part::Integral(_) => "integral from the expansion point",
        Part::Convolution(..) => "convolution: one product",
        Part::Term(_) => "term",
        Part::Call(..) => "function",
        Part::Iterated(iterated) if matches!(iterated.range, Range::Between(..)) => "finite range",
        Part::Iterated(_) => "infinite range: it ends where the orders pass the last term",
        _ => return None,
    })
}

pub fn explain(functional: &Functional) -> String {
    let mut text = format!("{}\n", method(functional));
    for &equation in functional.equations.iter() {
        text += &format!("  0 = {}\n", functional.formula(equation));
    }
    text.push('\n');
    for (part, id) in functional.parts.iter().zip(0..) {
        text.extend(kind(functional, part).map(|kind| format!("  {}\n      {kind}\n", functional.formula(id))));
    }
    text
}

pub fn dot(functional: &Functional) -> String {
    let mut lines = vec![format!("label=\"{}\";", method(functional))];
    for (part, id) in functional.parts.iter().zip(0..) {
        let border = if functional.equations.contains(&id) { ", peripheries=2" } else { "" };
        lines.push(format!("n{id} [label=\"{}\"{border}];", label(&functional.formula(id))));
        lines.extend(BTreeSet::from_iter(part.operands()).iter().map(|operand| format!("n{operand} -> n{id};")));
    }
    format!("digraph plan {{\n  node [shape=box];\n  {}\n}}\n", lines.join("\n  "))
}

pub fn rust(functional: &Functional) -> String {
    let parts = functional.parts.iter().zip(0..).map(|(part, id)| {
        let code = match part {
            Part::Sum(terms) => format!("Sum({})", list(terms.iter().map(debug))),
            Part::Decimal(text) => format!("Decimal(Borrowed({text:?}))"),
            Part::Call(function, argument) => format!("Call(Function::{function:?}, {argument})"),
            _ => debug(part),
        };
        format!("Part::{code}, // {id}: {}", functional.formula(id))
    });
    let names = |names: &[_]| list(names.iter().map(|name| format!("Borrowed({name:?})")));
    let sequence = functional.sequence.as_ref().map_or("None".into(), |sequence| {
        format!("Some(Sequence {{ index: Borrowed({:?}), first: {:?} }})", sequence.index, sequence.first)
    });
    let mut lines = ["use odeseries::expansion::functional::*;", "static EQUATIONS: Functional = Functional {"]
        .map(String::from)
        .to_vec();
    lines.extend(table("parts", parts));
    lines.extend([
        format!("    equations: {},", list(functional.equations.iter().map(debug))),
        format!("    conditions: {},", list(functional.conditions.iter().map(debug))),
        format!("    point: {:?},", functional.point),
        format!("    sequence: {sequence},"),
        format!("    variable: Borrowed({:?}),", functional.variable),
        format!("    unknowns: {},", names(&functional.unknowns)),
        format!("    parameters: {},", names(&functional.parameters)),
        "};".into(),
        "functional!(&EQUATIONS)".into(),
    ]);
    format!("{{\n    {}\n}}\n", lines.join("\n    "))
}
