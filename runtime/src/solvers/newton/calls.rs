//! The calls of a plan as values, for the dry run and the real one alike.

use super::steps::{Slot, Steps, Window};
use super::stride::Stride;
use crate::program::NodeId;

/// One call of a plan.
#[derive(Clone, Copy)]
pub(super) enum Call {
    Stride(Stride),
    Sum(Slot, Window),
    Term(Term),
    End,
    /// A function, its results, their window, and its inputs.
    Function(Function, [Option<Slot>; 2], Window, [Option<Slot>; 2]),
    Correct(Slot, [Option<Slot>; 2]),
}

#[derive(Clone, Copy)]
pub(super) enum Term {
    Known(NodeId),
    Fixed(NodeId, Slot),
    Product(i32, Slot, Slot),
}

/// Each with the node that gives its constant term, where that is a choice.
#[derive(Clone, Copy)]
pub(super) enum Function {
    Quotient,
    Sqrt(NodeId),
    Exp(NodeId),
    SinCos,
    Integral(Option<NodeId>),
}

/// Whatever takes the calls of a plan.
pub(super) trait Machine {
    fn call(&mut self, call: Call);
}

/// A product's kind follows from its window and its operands' lengths, which the workspace tracks
/// exactly, so the kinds need no separate code: each transforms just the blocks that it has.
macro_rules! products {
    ($($name:ident($f:ident $(, $g:ident)?) by $second:ident;)*) => {
        $(fn $name(&mut self, weight: i32, $f: Slot $(, $g: Slot)?) -> &mut dyn Steps {
            self.call(Call::Term(Term::Product(weight, $f, $second)));
            self
        })*
    };
}

impl<M: Machine> Steps for M {
    fn stride(&mut self, step: u32, first: u32) {
        self.call(Call::Stride(Stride { step: step as usize, first: first as usize }));
    }

    fn sum(&mut self, slot: Slot, window: Window) -> &mut dyn Steps {
        self.call(Call::Sum(slot, window));
        self
    }

    fn end(&mut self) {
        self.call(Call::End);
    }

    fn known(&mut self, known: NodeId) -> &mut dyn Steps {
        self.call(Call::Term(Term::Known(known)));
        self
    }

    fn fixed(&mut self, known: NodeId, f: Slot) -> &mut dyn Steps {
        self.call(Call::Term(Term::Fixed(known, f)));
        self
    }

    products! {
        plain(f, g) by g;
        square(f) by f;
        short(f, g) by g;
        short_square(f) by f;
        long_short(f, g) by g;
        reverse_short(f, g) by g;
        middle(f, g) by g;
        quarter(f, g) by g;
    }

    fn quotient(&mut self, slot: Slot, window: Window, f: Slot, g: Slot) {
        self.call(Call::Function(Function::Quotient, [Some(slot), None], window, [Some(f), Some(g)]));
    }

    fn sqrt(&mut self, slot: Slot, window: Window, f: Slot, origin: NodeId) {
        self.call(Call::Function(Function::Sqrt(origin), [Some(slot), None], window, [Some(f), None]));
    }

    fn exp(&mut self, slot: Slot, window: Window, f: Slot, origin: NodeId) {
        self.call(Call::Function(Function::Exp(origin), [Some(slot), None], window, [Some(f), None]));
    }

    fn sin_cos(&mut self, slots: [Slot; 2], window: Window, f: Slot) {
        self.call(Call::Function(Function::SinCos, slots.map(Some), window, [Some(f), None]));
    }

    fn integral(&mut self, slot: Slot, window: Window, rate: Slot, f: Slot, origin: Option<NodeId>) {
        self.call(Call::Function(Function::Integral(origin), [Some(slot), None], window, [Some(f), Some(rate)]));
    }

    fn correct(&mut self, residual: Slot, a: Option<Slot>, b: Option<Slot>) {
        self.call(Call::Correct(residual, [a, b]));
    }
}
