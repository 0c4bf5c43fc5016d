//! What a plan needs.

use super::stride::Stride;
use crate::Ring;
use crate::product::{Footprint, Grid};
use crate::program::NodeId;
use crate::program::newton::{Action, Addend, DY, Newton, Primitive, Window};
use crate::series::update::{Costs, Schedule};
use crate::solvers::recurrence::System;

#[derive(Default)]
pub(super) struct Layout {
    pub stride: Stride,
    pub windows: Vec<Window>,
    pub known: Vec<usize>,
    /// The known nodes that multiply `y'` in high windows. If they are constants, only the unknown block counts there.
    pub derivative_factors: Vec<usize>,
    /// Whether anything else reads `y'`.
    pub reads_derivative: bool,
    /// The greatest total weight of the products in a sum, and the most fixed factors.
    most: [usize; 2],
    /// The products outside low windows, in halves: a square is one, and a function four.
    half_products: usize,
    /// A bit for each slot that a product outside low windows multiplies; later slots share them.
    factors: u128,
    /// How many whole series the functions keep to themselves, and how many they keep the transforms of.
    private: [usize; 2],
}

impl Layout {
    pub fn of(plan: &Newton) -> Self {
        let stride = plan.stride.map(|stride| Stride { step: stride.step as usize, first: stride.first as usize });
        let windows = vec![Window::Full; DY + 1];
        let mut layout = Layout { stride: stride.unwrap_or_default(), windows, ..Layout::default() };
        for step in plan.steps.iter() {
            let results = 1 + usize::from(matches!(step.action, Action::Primitive(Primitive::SinCos(_))));
            layout.windows.resize(step.slot + results, step.window);
            if let Action::Primitive(primitive) = &step.action {
                layout.reads_derivative |= primitive.operands().contains(&DY);
            }
            match &step.action {
                Action::Sum(addends) => layout.add_sum(addends, step.window),
                Action::Primitive(_) if step.window == Window::Low => {}
                Action::Primitive(primitive) => layout.add_function(*primitive),
            }
        }
        layout.reads_derivative |= [Some(plan.residual), plan.a, plan.b].contains(&Some(DY));
        layout
    }

    fn add_sum(&mut self, addends: &[Addend], window: Window) {
        let (mut weights, mut fixed) = (0, 0);
        for &addend in addends {
            match addend {
                Addend::Known(node) => self.known.push(node),
                Addend::Fixed(node, f) => {
                    self.reads_derivative |= f == DY && window != Window::High;
                    self.derivative_factors.extend((f == DY).then_some(node));
                    self.known.push(node);
                    fixed += 1;
                }
                Addend::Product(_, weight, f, g) => {
                    self.reads_derivative |= f == DY || g == DY;
                    weights += weight.unsigned_abs() as usize;
                    if window != Window::Low {
                        self.half_products += 1 + usize::from(f != g);
                        self.factors |= 1 << (f % 128) | 1 << (g % 128);
                    }
                }
            }
        }
        self.most = [self.most[0].max(weights), self.most[1].max(fixed)];
    }

    fn add_function(&mut self, primitive: Primitive) {
        let [series, spectra] = match primitive {
            Primitive::Sqrt(..) => [0, 1],
            Primitive::Quotient(..) => [0, 2],
            Primitive::Exp(..) | Primitive::Integral(..) => [1, 2],
            Primitive::SinCos(_) => [1, 3],
        };
        self.private = [self.private[0] + series, self.private[1] + spectra];
        self.half_products += 4;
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
        let dense = self.known.iter().filter(|&&node| system.extents[node] > block).count();
        let factors = self.factors.count_ones() as usize * self.windows.len().div_ceil(128) + self.private[1] + dense;
        // The operator, the twiddle factors, and what the shorter steps leave in the pool.
        let blocks = 8 + 2 * self.windows.len();
        // Long sums of products are begun several blocks ahead.
        let ahead = self.half_products.div_ceil(2) * len.div_ceil(block).isqrt();
        Footprint::series(whole + self.private[0] + dense, len)
            + Footprint::series(1 + usize::from(self.stride.step > 1), terms)
            + Footprint::series(blocks, block)
            + Footprint::spectra(factors * len.div_ceil(block) + blocks + ahead, &grid)
            + system.engine_footprint(self.known.iter().map(|&node| node as NodeId), len, true)
    }

    /// A product comes to three transforms or so, the correction to four, and the operator's update to twelve.
    pub fn costs(&self) -> Costs {
        let block = 4 + 2 * self.half_products;
        Costs { doubling: block + 12, block, half_products: self.half_products }
    }
}
