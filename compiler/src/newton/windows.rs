//! Gives each gate its window and its length (thesis 7.2).

use super::circuit::{Circuit, Gate, Part};
use super::{MAX_OVERHANG, Slot, Window};
use crate::dag::Dag;

pub(super) struct Layout {
    /// The gates in use, operands first.
    pub order: Vec<Slot>,
    windows: Vec<Option<Window>>,
    /// How far past `m` each short gate reaches.
    overhangs: Vec<Option<u32>>,
}

impl Layout {
    /// `None` if the circuit has a cycle.
    pub fn of(dag: &Dag, circuit: &Circuit) -> Option<Self> {
        let order = circuit.order()?;
        let (windows, overhangs) = (windows(dag, circuit, &order), overhangs(dag, circuit, &order));
        Some(Self { order, windows, overhangs })
    }

    pub fn window(&self, slot: Slot) -> Window {
        self.windows[slot].unwrap_or(Window::Low)
    }

    pub fn is_short(&self, slot: Slot) -> bool {
        self.overhangs[slot].is_some()
    }
}

fn windows(dag: &Dag, circuit: &Circuit, order: &[Slot]) -> Vec<Option<Window>> {
    fn need(known: &mut Option<Window>, window: Window) {
        *known = Some(if known.is_none_or(|old| old == window) { window } else { Window::Full });
    }
    let mut windows = vec![None; circuit.gates.len()];
    for root in circuit.roots() {
        need(&mut windows[root], if root == circuit.residual { Window::High } else { Window::Low });
    }
    for &slot in order.iter().rev() {
        let window = windows[slot].unwrap_or(Window::Low);
        let from_zero = if window == Window::Low { Window::Low } else { Window::Full };
        let Gate::Sum(parts) = &circuit.gates[slot] else {
            windows[slot] = Some(from_zero);
            circuit.gates[slot].operands().into_iter().for_each(|f| need(&mut windows[f], from_zero));
            continue;
        };
        for &part in parts {
            match part {
                Part::Known(_) => {}
                Part::Fixed(f, known) if dag.as_constant(known).is_some() => need(&mut windows[f], window),
                Part::Fixed(f, _) => need(&mut windows[f], from_zero),
                Part::Product(f, g, _) => [f, g].into_iter().for_each(|f| need(&mut windows[f], from_zero)),
            }
        }
    }
    windows
}

fn overhangs(dag: &Dag, circuit: &Circuit, order: &[Slot]) -> Vec<Option<u32>> {
    let mut overhangs: Vec<Option<u32>> = vec![None; circuit.gates.len()];
    for &slot in order {
        overhangs[slot] = match &circuit.gates[slot] {
            Gate::Input => Some(0),
            Gate::Sum(parts) => parts.iter().try_fold(0, |most: u32, part| {
                let overhang = match *part {
                    Part::Known(known) => dag.degree(known)?,
                    Part::Fixed(f, known) => dag.degree(known)?.saturating_add(overhangs[f]?),
                    Part::Product(..) => return None,
                };
                (overhang <= MAX_OVERHANG).then_some(most.max(overhang))
            }),
            Gate::Primitive(_) | Gate::Cosine(_) => None,
        };
    }
    overhangs
}
