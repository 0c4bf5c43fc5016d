//! Nodes and steps as one-line formulas.

use odeseries_plan::notation::{self, sum};

use crate::newton::{Action, Addend, DY, Kind, Primitive, Slot, Step, Stride, Window, Y};
use crate::{Node, NodeId, Plan, Term};

/// A longer polynomial goes by its node's name.
const MAX_INLINE_TERMS: usize = 8;

impl Plan {
    /// Whether the node is written out wherever it is used.
    pub(super) fn is_inline(&self, id: NodeId) -> bool {
        match &self.nodes[id] {
            Node::One | Node::Parameter(_) | Node::Unknown(..) => true,
            Node::Sum(terms) => terms.len() <= MAX_INLINE_TERMS && terms.iter().all(|t| t.node == 0),
            _ => false,
        }
    }

    pub(super) fn label(&self, id: NodeId) -> String {
        format!("n{}{id}", self.separator)
    }

    pub(super) fn name(&self, id: NodeId) -> String {
        if self.is_inline(id) { self.formula(id) } else { self.label(id) }
    }

    /// The name, in brackets unless it is one word.
    fn operand(&self, id: NodeId) -> String {
        let name = self.name(id);
        if name.contains([' ', '-', '*', '/', '^']) { format!("({name})") } else { name }
    }

    pub(super) fn formula(&self, id: NodeId) -> String {
        match self.nodes[id] {
            Node::One => "1".to_owned(),
            Node::Parameter(index) => self.parameters[index].clone(),
            Node::Unknown(index, order) => self.derivative_name(index, order),
            Node::Sum(ref terms) => sum(terms.iter().map(|term| self.term(term))),
            Node::Product(f, g) if f == g => format!("{}^2", self.operand(f)),
            Node::Product(f, g) => format!("{}*{}", self.operand(f), self.operand(g)),
            Node::Quotient(f, g) => format!("{}/{}", self.operand(f), self.operand(g)),
            Node::Sqrt(f) => format!("sqrt({})", self.name(f)),
            Node::Power(f, exponent) => format!("{}^({exponent})", self.operand(f)),
            Node::Call(name, f) => format!("{name}({})", self.name(f)),
        }
    }

    pub(super) fn derivative_name(&self, index: usize, order: usize) -> String {
        format!("{}{}", self.unknowns[index], "'".repeat(order))
    }

    fn term(&self, term: &Term) -> (String, String) {
        self.stretched_term(term, 1)
    }

    /// A power of the distance from the expansion point.
    pub(super) fn power(&self, exponent: u64) -> String {
        let distance = match self.point {
            Some(point) => format!("({} - {})", self.variable, self.operand(point)),
            None => self.variable.clone(),
        };
        notation::power(&distance, exponent)
    }

    fn stretched_term(&self, term: &Term, step: u32) -> (String, String) {
        let power = (term.shift > 0).then(|| self.power(u64::from(term.shift) * u64::from(step)));
        let factors = power.into_iter().chain((term.node != 0).then(|| self.operand(term.node)));
        (term.coefficient.to_string(), notation::product(factors))
    }

    fn stride(&self) -> Option<Stride> {
        self.newton.as_ref()?.stride
    }

    /// A node as a step reads it: under a stride, at `x^k`.
    fn known_name(&self, id: NodeId) -> String {
        match (self.stride(), &self.nodes[id]) {
            (Some(Stride { step, .. }), Node::Sum(terms)) if self.is_inline(id) => {
                sum(terms.iter().map(|term| self.stretched_term(term, step)))
            }
            (Some(Stride { step, .. }), _) if !self.is_inline(id) => {
                format!("{}({})", self.label(id), self.power(step.into()))
            }
            _ => self.name(id),
        }
    }

    pub(super) fn slot_name(&self, slot: Slot) -> String {
        match slot {
            Y if self.stride().is_none() => self.derivative_name(0, 0),
            DY if self.stride().is_none() => self.derivative_name(0, 1),
            _ => format!("s{}{slot}", self.separator),
        }
    }

    /// The step as an assignment.
    pub(super) fn assignment(&self, step: &Step) -> String {
        let name = |slot| self.slot_name(slot);
        let formula = match step.action {
            Action::Sum(ref addends) => sum(addends.iter().map(|&addend| self.addend(addend))),
            Action::Primitive(primitive) => match primitive {
                Primitive::Quotient(f, g) => format!("{}/{}", name(f), name(g)),
                Primitive::Sqrt(f, _) => format!("sqrt({})", name(f)),
                Primitive::Exp(f, _) => format!("exp({})", name(f)),
                Primitive::SinCos(f) => {
                    format!("sin({0}), {1} = cos({0})", name(f), name(step.slot + 1))
                }
                Primitive::Integral(rate, f, _) => {
                    format!("integral of {} d{}", name(rate), name(f))
                }
            },
        };
        format!("{} = {formula}", name(step.slot))
    }

    /// A number and a factor.
    fn addend(&self, addend: Addend) -> (String, String) {
        let name = |slot| self.slot_name(slot);
        let (known, factor) = match addend {
            Addend::Known(known) => (known, String::new()),
            Addend::Fixed(known, f) => (known, name(f)),
            Addend::Product(_, weight, f, g) if f == g => return (weight.to_string(), notation::power(&name(f), 2)),
            Addend::Product(_, weight, f, g) => return (weight.to_string(), notation::product([f, g].map(name))),
        };
        let (number, own) = match &self.nodes[known] {
            Node::One => ("1".into(), String::new()),
            Node::Sum(terms) if self.is_inline(known) => match &terms[..] {
                [term] => self.stretched_term(term, self.stride().map_or(1, |stride| stride.step)),
                _ => ("1".into(), format!("({})", self.known_name(known))),
            },
            _ => ("1".into(), self.known_name(known)),
        };
        (number, notation::product([own, factor]))
    }

    /// The step's window, then the kinds of its products in the order of its formula.
    pub(super) fn annotation(&self, step: &Step) -> String {
        let window = match step.window {
            Window::Low => "0..m",
            Window::High => "m..2m",
            Window::Full => "0..2m",
        };
        let kinds: Vec<String> = match &step.action {
            Action::Primitive(_) => vec!["updated function".to_owned()],
            Action::Sum(addends) => addends
                .iter()
                .filter_map(|addend| match *addend {
                    Addend::Product(kind, ..) => Some(kind_name(kind).to_owned()),
                    Addend::Fixed(known, _) if !self.is_constant(known) => Some("fixed".to_owned()),
                    _ => None,
                })
                .collect(),
        };
        format!("{window:<5}  {}", kinds.join(", ")).trim_end().to_owned()
    }

    fn is_constant(&self, id: NodeId) -> bool {
        id == 0 || matches!(&self.nodes[id], Node::Sum(terms) if terms.iter().all(|t| (t.node, t.shift) == (0, 0)))
    }
}

fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Plain => "plain",
        Kind::Square => "square",
        Kind::Short => "short",
        Kind::ShortSquare => "short square",
        Kind::LongShort => "long-short",
        Kind::ReverseShort => "reverse short",
        Kind::Middle => "middle",
        Kind::Quarter => "quarter",
    }
}
