//! A plan as a Graphviz drawing.

use std::collections::BTreeSet;

use crate::Plan;
use crate::newton::{Action, Addend, DY, Newton, Primitive, Y};

/// A label's line ends at the first space after this many characters, and at twice as many in any case.
const WIDTH: usize = 80;

impl Plan {
    /// The steps of the Newton iteration, or else the graph, in the DOT language.
    pub fn dot(&self) -> String {
        let lines = self.newton.as_ref().map_or_else(|| self.draw_graph(), |newton| self.draw_steps(newton));
        format!("digraph plan {{\n  node [shape=box];\n  {}\n}}\n", lines.join("\n  "))
    }

    fn draw_graph(&self) -> Vec<String> {
        let mut lines = vec!["label=\"solved by recurrence\";".to_owned()];
        for (id, node) in self.nodes.iter().enumerate() {
            let border = if self.equations.contains(&id) { ", peripheries=2" } else { "" };
            lines.push(format!("n{id} [label=\"{} = {}\"{border}];", self.label(id), label(&self.formula(id))));
            lines.extend(BTreeSet::from_iter(node.operands()).iter().map(|f| format!("n{f} -> n{id};")));
        }
        lines
    }

    fn draw_steps(&self, newton: &Newton) -> Vec<String> {
        let mut lines = Vec::from([Y, DY].map(|slot| format!("s{slot} [label=\"{}\"];", label(&self.slot_name(slot)))));
        for step in newton.steps.iter() {
            let slot = step.slot;
            lines.push(format!(
                "s{slot} [label=\"{}\\n{}\"];",
                label(&self.assignment(step)),
                label(&self.annotation(step))
            ));
            let operands: BTreeSet<_> = match &step.action {
                Action::Primitive(primitive) => primitive.operands().into_iter().collect(),
                Action::Sum(addends) => addends
                    .iter()
                    .flat_map(|addend| match *addend {
                        Addend::Known(_) => vec![],
                        Addend::Fixed(_, f) => vec![f],
                        Addend::Product(_, _, f, g) => vec![f, g],
                    })
                    .collect(),
            };
            lines.extend(operands.iter().map(|f| format!("s{f} -> s{slot};")));
            if let Action::Primitive(Primitive::SinCos(_)) = step.action {
                lines.push(format!("s{slot} -> s{};", slot + 1));
            }
        }
        lines.push("correct [label=\"solve a*h' + b*h = -G\", peripheries=2];".to_owned());
        for (slot, role) in [(Some(newton.residual), "G"), (newton.a, "a"), (newton.b, "b")] {
            lines.extend(slot.map(|slot| format!("s{slot} -> correct [label=\"{role}\"];")));
        }
        lines
    }
}

/// The text in lines, since Graphviz rejects a run of 16384 bytes. Nothing needs escaping: a name has only letters,
/// digits and `_`.
pub(super) fn label(text: &str) -> String {
    let (mut label, mut column) = (String::new(), 0);
    for c in text.chars() {
        if column >= if c == ' ' { WIDTH } else { 2 * WIDTH } {
            label += "\\n";
            column = 0;
        }
        label.push(c);
        column += 1;
    }
    label
}
