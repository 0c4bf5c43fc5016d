//! A plan as Rust: the code that `ode!` expands to.

use odeseries_plan::flow::Flow;
use odeseries_plan::{Node, Program};

use crate::newton::{Action, Addend, DY, Newton, Slot, Step, Y};
use crate::{Plan, taylor};

impl Plan {
    /// A block expression whose value is the `Ode`, before its parameters are bound.
    ///
    /// It names the crate `odeseries` only where it imports from it, and relies on no name that its
    /// surroundings could shadow.
    pub fn rust(&self) -> String {
        let mut lines =
            vec!["use odeseries::expansion::*;".to_owned(), "use ::core::option::Option::{None, Some};".to_owned()];
        let program = self.program();
        lines.extend(self.program_item(&program, "PROGRAM: Program = Program {", "};"));
        for (plan, program) in self.rounded.iter().zip(&*program.rounded) {
            lines.extend(plan.program_item(program, "ROUNDED: [Program; 1] = [Program {", "}];"));
        }
        lines.extend(self.newton.iter().flat_map(|newton| self.newton_item(newton)));
        let mut taylor = taylor::plan(&program).map_or(vec!["None".to_owned()], |taylor| taylor.rust());
        let newton = if self.newton.is_some() { "Some(&NEWTON)" } else { "None" };
        taylor[0].insert_str(0, &format!("compiled(&PROGRAM, {newton}, "));
        taylor.last_mut().into_iter().for_each(|last| last.push(')'));
        if let Some(flow) = super::flow::rust(&Flow::of(&program)) {
            taylor[0].insert_str(0, "flowing!(");
            taylor.last_mut().into_iter().for_each(|last| *last += ", {");
            taylor.extend(flow.into_iter().map(|line| format!("    {line}")).chain(["})".into()]));
        }
        lines.extend(taylor);
        format!("{{\n    {}\n}}\n", lines.join("\n    "))
    }

    fn program_item(&self, program: &Program, opening: &str, closing: &str) -> Vec<String> {
        let nodes = program.nodes.iter().enumerate().map(|(id, node)| {
            let code = format!("{node:?}").replace("function: ", "function: Function::");
            format!("Node::{code}, // {} = {}", self.label(id), self.formula(id))
        });
        let sums = program.nodes.iter().filter_map(|node| match *node {
            Node::Sum(first, end) => Some(program.sum(first, end)),
            _ => None,
        });
        let terms = sums.flat_map(|terms| terms.chunks(4)).map(|row| joined(row.iter().map(debug)) + ",");
        let names = |names: &[_]| list(names.iter().map(|name| format!("Borrowed({name:?})")));
        let mut lines = vec![format!("static {opening}")];
        lines.extend(table("nodes", nodes));
        lines.extend(table("terms", terms));
        lines.extend([
            format!("    equations: {},", list(program.equations.iter().map(debug))),
            format!("    conditions: {},", list(program.conditions.iter().map(debug))),
            format!("    point: {:?},", program.point),
            format!("    variable: Borrowed({:?}),", program.variable),
            format!("    unknowns: {},", names(&program.unknowns)),
            format!("    parameters: {},", names(&program.parameters)),
            format!("    rounded: Borrowed(&{}),", if program.rounded.is_empty() { "[]" } else { "ROUNDED" }),
            closing.to_owned(),
        ]);
        lines
    }

    fn newton_item(&self, newton: &Newton) -> Vec<String> {
        let optional = |f: Option<Slot>| f.map_or("None".to_owned(), |f| format!("Some({})", slot(f)));
        let steps = newton.steps.iter().map(|next| format!("{}, // {}", step(next), self.assignment(next)));
        let mut lines =
            vec!["static NEWTON: Newton = Newton {".to_owned(), format!("    stride: {:?},", newton.stride)];
        lines.extend(table("steps", steps));
        lines.extend([
            format!("    residual: {},", slot(newton.residual)),
            format!("    a: {},", optional(newton.a)),
            format!("    b: {},", optional(newton.b)),
            "};".to_owned(),
        ]);
        lines
    }
}

fn step(Step { slot, window, action }: &Step) -> String {
    let action = match action {
        Action::Sum(addends) => format!("Sum({})", list(addends.iter().map(addend))),
        Action::Primitive(primitive) => format!("Primitive({primitive:?})"),
    };
    format!("Step {{ slot: {slot}, window: {window:?}, action: {action} }}")
}

fn addend(addend: &Addend) -> String {
    match *addend {
        Addend::Known(known) => format!("Known({known})"),
        Addend::Fixed(known, f) => format!("Fixed({known}, {})", slot(f)),
        Addend::Product(kind, weight, f, g) => format!("Product({kind:?}, {weight}, {}, {})", slot(f), slot(g)),
    }
}

fn slot(slot: Slot) -> String {
    match slot {
        Y => "Y".to_owned(),
        DY => "DY".to_owned(),
        _ => slot.to_string(),
    }
}

/// The plan's types are plain data, so this is the Rust that makes them.
pub(super) fn debug(value: impl std::fmt::Debug) -> String {
    format!("{value:?}")
}

pub(super) fn joined(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

pub(super) fn list(items: impl Iterator<Item = String>) -> String {
    format!("Borrowed(&[{}])", joined(items))
}

/// A field that is a list, with a line for each row.
pub(super) fn table(field: &str, rows: impl Iterator<Item = String>) -> impl Iterator<Item = String> {
    let rows = rows.map(|row| format!("        {row}"));
    [format!("    {field}: Borrowed(&[")].into_iter().chain(rows).chain(["    ]),".to_owned()])
}
