//! A plan as Rust: the code that `ode!` expands to.

use crate::newton::{Action, Addend, DY, Kind, Newton, Primitive, Slot, Step, Y};
use crate::{Node, Plan};

impl Plan {
    /// A block expression whose value is the `Ode`, before its parameters are bound.
    ///
    /// It names the crate `odeseries` once, in its first line, and relies on no name that its
    /// surroundings could shadow.
    pub fn rust(&self) -> String {
        let (nodes, terms) = self.tables();
        let conditions =
            self.conditions.iter().map(|(index, order, value)| format!("Condition({index}, {order}, {value})"));
        let names = |names: &[String]| list(names.iter().map(|name| format!("Borrowed({name:?})")));
        let mut lines = vec![
            "use odeseries::expansion::*;".to_owned(),
            "use ::core::option::Option::{None, Some};".to_owned(),
            "static PROGRAM: Program = Program {".to_owned(),
        ];
        for (field, rows) in [("nodes", nodes), ("terms", terms)] {
            lines.push(format!("    {field}: Borrowed(&["));
            lines.extend(rows.iter().map(|row| format!("        {row}")));
            lines.push("    ]),".to_owned());
        }
        lines.extend([
            format!("    equations: {},", list(self.equations.iter().map(usize::to_string))),
            format!("    conditions: {},", list(conditions)),
            format!("    point: {:?},", self.point),
            format!("    variable: Borrowed({:?}),", self.variable),
            format!("    unknowns: {},", names(&self.unknowns)),
            format!("    parameters: {},", names(&self.parameters)),
            "};".to_owned(),
        ]);
        match &self.newton {
            Some(newton) => lines.extend(self.iteration(newton)),
            None => lines.extend(["// Solved by recurrence.".to_owned(), "compiled(&PROGRAM, None)".to_owned()]),
        }
        format!("{{\n    {}\n}}\n", lines.join("\n    "))
    }

    /// The rows of the program's nodes and of its terms.
    fn tables(&self) -> (Vec<String>, Vec<String>) {
        let (mut nodes, mut rows, mut count) = (Vec::new(), Vec::new(), 0);
        for (id, node) in self.nodes.iter().enumerate() {
            let code = match *node {
                Node::Sum(ref terms) => {
                    let cells = terms.iter().map(|term| {
                        let c = term.coefficient;
                        format!("Term({}, {}, {}, {}),", c.numerator(), c.denominator(), term.shift, term.node)
                    });
                    rows.extend(cells.collect::<Vec<_>>().chunks(4).map(|row| row.join(" ")));
                    count += terms.len();
                    format!("Sum({}, {count})", count - terms.len())
                }
                Node::Power(base, exponent) => format!(
                    "Power {{ base: {base}, numerator: {}, denominator: {}, derivative: {} }}",
                    exponent.numerator(),
                    exponent.denominator(),
                    self.derivatives[&id]
                ),
                Node::Call(name, argument) => format!(
                    "Call {{ function: Function::{}{}, argument: {argument}, derivative: {} }}",
                    name[..1].to_uppercase(),
                    &name[1..],
                    self.derivatives[&id]
                ),
                Node::One => "One".to_owned(),
                Node::Parameter(index) => format!("Parameter({index})"),
                Node::Unknown(index, order) => format!("Unknown({index}, {order})"),
                Node::Product(f, g) => format!("Product({f}, {g})"),
                Node::Quotient(f, g) => format!("Quotient({f}, {g})"),
                Node::Sqrt(f) => format!("Sqrt({f})"),
            };
            nodes.push(format!("Node::{code}, // {} = {}", self.label(id), self.formula(id)));
        }
        (nodes, rows)
    }

    fn iteration(&self, newton: &Newton) -> Vec<String> {
        let optional = |f: Option<Slot>| f.map_or("None".to_owned(), |f| format!("Some({})", slot(f)));
        let mut body =
            Vec::from_iter(newton.stride.map(|stride| format!("w.stride({}, {});", stride.step, stride.first)));
        for step in &newton.steps {
            let (earlier, last) = calls(step);
            body.extend(earlier);
            body.push(format!("{last}; // {}", self.assignment(step)));
        }
        body.push(format!("w.correct({}, {}, {});", slot(newton.residual), optional(newton.a), optional(newton.b)));
        let mut lines = Vec::new();
        let mut parts = 0..;
        while body.len() > MAX_STATEMENTS {
            let outline = |(statements, index)| {
                lines.push("#[inline(never)]".to_owned());
                lines.extend(function(&format!("part{index}"), statements));
                format!("part{index}(w);")
            };
            body = body.chunks(MAX_STATEMENTS).zip(&mut parts).map(outline).collect();
        }
        lines.extend(function("newton", &body));
        lines.push("compiled(&PROGRAM, Some(newton))".to_owned());
        lines
    }
}

/// rustc takes more than linear time in the length of a function, so a longer one is cut into parts.
const MAX_STATEMENTS: usize = 64;

/// rustc recurses on a chain of calls, so a longer sum is cut into several statements.
const MAX_CHAIN: usize = 32;

fn function(name: &str, statements: &[String]) -> Vec<String> {
    let body = statements.iter().map(|statement| format!("    {statement}"));
    [format!("fn {name}(w: &mut dyn Steps) {{")].into_iter().chain(body).chain(["}".to_owned()]).collect()
}

/// The statements that a step begins with, if it is a long sum, and the call that ends it.
fn calls(step: &Step) -> (Vec<String>, String) {
    let (target, window) = (step.slot, step.window);
    let head = format!("{target}, Window::{window:?}");
    let mut earlier = Vec::new();
    let last = match step.action {
        Action::Sum(ref addends) => {
            let mut chain = format!("w.sum({head})");
            for (index, next) in addends.iter().enumerate() {
                if index > 0 && index % MAX_CHAIN == 0 {
                    earlier.push(std::mem::replace(&mut chain, "w".to_owned()) + ";");
                }
                chain += &addend(next);
            }
            chain + ".end()"
        }
        Action::Primitive(primitive) => match primitive {
            Primitive::Quotient(f, g) => format!("w.quotient({head}, {}, {})", slot(f), slot(g)),
            Primitive::Sqrt(f, origin) => format!("w.sqrt({head}, {}, {origin})", slot(f)),
            Primitive::Exp(f, origin) => format!("w.exp({head}, {}, {origin})", slot(f)),
            Primitive::SinCos(f) => format!("w.sin_cos([{target}, {}], Window::{window:?}, {})", target + 1, slot(f)),
            Primitive::Integral(rate, f, origin) => {
                format!("w.integral({head}, {}, {}, {origin:?})", slot(rate), slot(f))
            }
        },
    };
    (earlier, last)
}

fn addend(addend: &Addend) -> String {
    match *addend {
        Addend::Known(known) => format!(".known({known})"),
        Addend::Fixed(known, f) => format!(".fixed({known}, {})", slot(f)),
        Addend::Product(kind @ (Kind::Square | Kind::ShortSquare), weight, f, _) => {
            format!(".{}({weight}, {})", kind.name(), slot(f))
        }
        Addend::Product(kind, weight, f, g) => {
            format!(".{}({weight}, {}, {})", kind.name(), slot(f), slot(g))
        }
    }
}

fn slot(slot: Slot) -> String {
    match slot {
        Y => "Y".to_owned(),
        DY => "DY".to_owned(),
        _ => slot.to_string(),
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("Borrowed(&[{}])", items.collect::<Vec<_>>().join(", "))
}
