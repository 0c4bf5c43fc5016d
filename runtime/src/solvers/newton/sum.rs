//! One sum of a plan, in one step.
//!
//! A slot that others multiply is first made with the unknown block of `y` at zero, which is all that
//! the residual needs. The next step, when that block is known, makes it again along with the next one.

use super::known::Known;
use super::workspace::Workspace;
use crate::Ring;
use crate::product::{Product, Scaled};
use crate::program::newton::{Addend, Slot, Window};
use crate::ring::Bulk;
use crate::series::update::Step;

impl<R: Ring> Workspace<'_, R> {
    pub(super) fn evaluate_sum(&mut self, step: &Step<R>, slot: Slot, terms: &[Addend]) {
        let (grid, ring, base) = (&step.grid, step.grid.ring, self.base(slot, step));
        let (first, last, to) = match self.nodes[slot].window {
            // The operator is needed to one block only, so it is finished once the block length is.
            Window::Low if step.k > 1 => return,
            Window::Low => (0, 0, step.from),
            Window::High => (step.k, step.k, step.to),
            Window::Full => (step.k - 1, step.k, step.to),
        };
        self.prepare_operands(step, terms, last);
        let node = &mut self.nodes[slot];
        let (mut track, mut convolution) = (std::mem::take(&mut node.track), std::mem::take(&mut node.convolution));
        let (from, one) = (first * grid.block, [ring.one()]);
        let (mut products, mut linear) = (Vec::new(), Vec::with_capacity(2 * terms.len()));
        let operand = |slot: Slot| self.nodes[slot].track.operand();
        let known = |node: usize| self.known[node].as_ref().expect("the layout lists every known series");
        for &term in terms {
            match term {
                Addend::Product(_, weight, f, g) => products.push(Product(weight, operand(f), operand(g))),
                Addend::Known(node) => match known(node) {
                    Known::Sparse(terms) => {
                        linear.extend(terms.iter().map(|(degree, c)| Scaled::new(c.clone(), *degree, &one)))
                    }
                    Known::Dense(track) => linear.push(Scaled::new(ring.one(), 0, track.coefficients())),
                },
                Addend::Fixed(node, f) => match known(node) {
                    Known::Sparse(terms) => {
                        linear.extend(terms.iter().map(|(degree, c)| {
                            Scaled::new(c.clone(), degree + self.base(f, step), self.coefficients(f))
                        }));
                    }
                    Known::Dense(track) => products.push(Product(1, track.operand(), operand(f))),
                },
            }
        }
        linear.retain(|term| term.start < to && term.start + term.values.len() > from);
        let extent = linear.iter().map(|term| term.start + term.values.len()).fold(from, usize::max).min(to);
        linear.iter_mut().for_each(|term| *term = term.from(from));
        let kept = track.coefficients().len().min(from - base);
        if !products.is_empty() {
            convolution.blocks_plus(
                grid,
                &mut track.write(from - base, to - base)[from - base..],
                first,
                &products,
                linear,
            );
        } else if extent > from || kept == from - base {
            let (gap, new) = track.write(kept, extent - base)[kept..].split_at_mut(from - base - kept);
            gap.fill(ring.zero());
            ring.combine(new, false, &linear);
        }
        let node = &mut self.nodes[slot];
        (node.track, node.convolution) = (track, convolution);
    }

    /// Transforms the blocks up to `last` of every factor of a product, where that has not been done.
    fn prepare_operands(&mut self, step: &Step<R>, terms: &[Addend], last: usize) {
        for &term in terms {
            let slots = match term {
                Addend::Product(_, _, f, g) => [f, g],
                Addend::Fixed(node, f) => {
                    let Some(Known::Dense(track)) = &mut self.known[node] else { continue };
                    track.prepare(&step.grid, last);
                    [f, f]
                }
                Addend::Known(_) => continue,
            };
            for slot in slots {
                self.nodes[slot].track.prepare(&step.grid, last);
            }
        }
    }
}
