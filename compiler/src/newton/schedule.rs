//! From a circuit to steps: numbers the slots and names the kind of each product.

use super::circuit::{Circuit, Gate, Part};
use super::windows::Layout;
use super::{Action, Addend, DY, Kind, Newton, Primitive, Slot, Step, Stride, Window};
use crate::dag::Dag;

/// The steps, and their transforms for each block.
pub(super) fn schedule(dag: &Dag, circuit: &Circuit, stride: Option<Stride>) -> Option<(Newton, usize)> {
    let layout = Layout::of(dag, circuit)?;
    let mut slots: Vec<Slot> = (0..circuit.gates.len()).collect();
    let mut next = DY + 1;
    let mut steps = Vec::new();
    for &gate in &layout.order {
        let window = layout.window(gate);
        let action = match circuit.gates[gate] {
            Gate::Input => continue,
            Gate::Cosine(pair) => {
                slots[gate] = slots[pair] + 1;
                continue;
            }
            Gate::Sum(ref parts) => {
                Action::Sum(parts.iter().map(|&part| addend(part, window, &layout, &slots)).collect())
            }
            Gate::Primitive(primitive) => Action::Primitive(match primitive {
                Primitive::Quotient(f, g) => Primitive::Quotient(slots[f], slots[g]),
                Primitive::Sqrt(f, origin) => Primitive::Sqrt(slots[f], origin),
                Primitive::Exp(f, origin) => Primitive::Exp(slots[f], origin),
                Primitive::SinCos(f) => Primitive::SinCos(slots[f]),
                Primitive::Integral(rate, f, origin) => Primitive::Integral(slots[rate], slots[f], origin),
            }),
        };
        slots[gate] = next;
        next += if matches!(action, Action::Primitive(Primitive::SinCos(_))) { 2 } else { 1 };
        steps.push(Step { slot: slots[gate], window, action });
    }
    let transforms = super::cost::cost(dag, circuit, &layout).transforms;
    let newton = Newton {
        stride,
        steps: steps.into(),
        residual: slots[circuit.residual],
        a: circuit.a.map(|a| slots[a]),
        b: circuit.b.map(|b| slots[b]),
    };
    Some((newton, transforms))
}

fn addend(part: Part, window: Window, layout: &Layout, slots: &[Slot]) -> Addend {
    match part {
        Part::Known(known) => Addend::Known(known),
        Part::Fixed(f, known) => Addend::Fixed(known, slots[f]),
        Part::Product(f, g, weight) => {
            let (f, g) = if layout.is_short(f) { (f, g) } else { (g, f) };
            let kind = match (window, layout.is_short(f), layout.is_short(g)) {
                (Window::High, true, true) => Kind::ReverseShort,
                (Window::High, true, false) => Kind::Middle,
                (Window::High, ..) => Kind::Quarter,
                (Window::Full, true, true) if f == g => Kind::Square,
                (Window::Full, true, true) => Kind::Plain,
                (Window::Full, true, false) => Kind::LongShort,
                _ if f == g => Kind::ShortSquare,
                _ => Kind::Short,
            };
            Addend::Product(kind, weight, slots[f], slots[g])
        }
    }
}
