//! The cost model: what a circuit spends on each block of coefficients.

use super::Window;
use super::circuit::{Circuit, Gate, Part};
use super::windows::Layout;
use crate::dag::Dag;

// Relative times. Only transforms matter much; the rest break ties in favour of less work.
const TRANSFORM: usize = 64;
const PRODUCT: usize = 8;
const SQUARE: usize = 6;
const PASS: usize = 2;

/// Low slots are computed for one block in about this many.
const LOW_DISCOUNT: usize = 8;

pub(super) struct Cost {
    /// Transforms, apart from those of functions and of low slots.
    pub transforms: usize,
    /// The figure to minimise.
    pub time: usize,
}

pub(super) fn cost(dag: &Dag, circuit: &Circuit, layout: &Layout) -> Cost {
    let correction = match (circuit.a, circuit.b) {
        (_, Some(_)) => 4,
        (Some(_), None) => 2,
        (None, None) => 0,
    };
    let mut cost = Cost { transforms: correction, time: 0 };
    let mut charge = |window, transforms: usize, other: usize| {
        let low = window == Window::Low;
        cost.transforms += if low { 0 } else { transforms };
        cost.time += (transforms * TRANSFORM + other) * if low { 1 } else { LOW_DISCOUNT };
    };
    // The widest window in which each slot is multiplied. Readers come first, so it is final when met.
    let mut multiplied = vec![None; circuit.gates.len()];
    for &slot in layout.order.iter().rev() {
        if let Some(window) = multiplied[slot] {
            charge(window, if layout.is_short(slot) || window == Window::Low { 1 } else { 2 }, 0);
        }
        let Gate::Sum(parts) = &circuit.gates[slot] else {
            continue;
        };
        let window = layout.window(slot);
        let (mut inverse, mut other) = (0, PASS);
        for &part in parts {
            other += match part {
                Part::Known(_) => 0,
                Part::Fixed(_, known) => {
                    if dag.degree(known) == Some(0) {
                        PASS
                    } else {
                        2 * PASS
                    }
                }
                Part::Product(f, g, _) => {
                    inverse = if window == Window::Full { 2 } else { 1 };
                    for operand in [f, g] {
                        if multiplied[operand].is_none_or(|old| old == Window::Low) {
                            multiplied[operand] = Some(window);
                        }
                    }
                    if f == g { SQUARE } else { PRODUCT }
                }
            };
        }
        charge(window, inverse, other);
    }
    cost
}
