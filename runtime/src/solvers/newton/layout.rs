//! What a dry run of a plan shows that it needs.

use super::calls::{Call, Function, Machine, Term};
use super::steps::{DY, Slot, Window};
use super::stride::Stride;
use crate::Ring;
use crate::product::{Footprint, Grid};
use crate::program::NodeId;
use crate::series::update::{Costs, Schedule};
use crate::solvers::recurrence::System;

#[derive(Default)]
pub(super) struct Layout {
    pub stride: Stride,
    pub windows: Vec<Window>,
    pub known: Vec<NodeId>,
    /// The total weight of the products and the number of fixed factors: in the current sum, and at most.
    current: [usize; 2],
    most: [usize; 2],
    /// The products outside low windows, in halves: a square is one, and a function four.
    half_products: usize,
    is_low: bool,
    /// A bit for each slot that a product outside low windows multiplies; later slots share them.
    factors: u128,
    /// How many whole series the functions keep to themselves, and how many they keep the transforms of.
    private: [usize; 2],
}

impl Layout {
    fn declare(&mut self, slot: Slot, window: Window) {
        self.windows.resize(self.windows.len().max(slot as usize + 1), Window::Full);
        self.windows[slot as usize] = window;
        self.is_low = window == Window::Low;
    }

    /// The most products in one sum. Fixed factors count if any of them is dense.
    pub fn weight(&self, has_dense: bool) -> usize {
        (self.most[0] + usize::from(has_dense) * self.most[1]).max(2)
    }

    /// What `terms` terms take on this schedule.
    pub fn footprint<R: Ring>(&self, system: &System<R>, schedule: &Schedule<R>, terms: usize) -> Footprint {
        let (len, block) = (schedule.terms, schedule.block);
        let grid = Grid::new(system.ring, block, len * self.weight(true));
        let whole = self.windows.iter().filter(|&&window| window == Window::Full).count();
        let dense = self.known.iter().filter(|&&node| system.extents[node as usize] > block).count();
        let factors = self.factors.count_ones() as usize * self.windows.len().div_ceil(128) + self.private[1] + dense;
        // The operator, the twiddle factors, and what the shorter steps leave in the pool.
        let blocks = 8 + 2 * self.windows.len();
        Footprint::series(whole + self.private[0] + dense, len)
            + Footprint::series(1 + usize::from(self.stride.step > 1), terms)
            + Footprint::series(blocks, block)
            + Footprint::spectra(factors * len.div_ceil(block) + blocks, &grid)
            + system.engine_footprint(self.known.iter().copied(), len, true)
    }

    /// A product comes to three transforms or so, the correction to four, and the operator's update to twelve.
    pub fn costs(&self) -> Costs {
        let block = 4 + 2 * self.half_products;
        Costs { doubling: block + 12, block, half_products: self.half_products }
    }
}

impl Machine for Layout {
    fn call(&mut self, call: Call) {
        match call {
            Call::Stride(stride) => self.stride = stride,
            Call::Sum(slot, window) => self.declare(slot, window),
            Call::Function(function, slots, window, _) => {
                slots.into_iter().flatten().for_each(|slot| self.declare(slot, window));
                if !self.is_low {
                    let [series, spectra] = match function {
                        Function::Sqrt(_) => [0, 1],
                        Function::Quotient => [0, 2],
                        Function::Exp(_) | Function::Integral(_) => [1, 2],
                        Function::SinCos => [1, 3],
                    };
                    self.private = [self.private[0] + series, self.private[1] + spectra];
                    self.half_products += 4;
                }
            }
            Call::Term(Term::Known(node)) => self.known.push(node),
            Call::Term(Term::Fixed(node, _)) => {
                self.known.push(node);
                self.current[1] += 1;
            }
            Call::Term(Term::Product(weight, f, g)) => {
                self.current[0] += weight.unsigned_abs() as usize;
                if !self.is_low {
                    self.half_products += 1 + usize::from(f != g);
                    self.factors |= 1 << (f % 128) | 1 << (g % 128);
                }
            }
            Call::End => self.most = [0, 1].map(|index| self.most[index].max(std::mem::take(&mut self.current[index]))),
            Call::Correct(..) => self.declare(DY, Window::Full),
        }
    }
}
