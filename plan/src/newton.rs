//! The steps of a Newton iteration, which evaluate `G`, `∂G/∂y'` and `∂G/∂y` at a solution known to `m` terms.
//!
//! An operand is *short* if it has about `m` terms: [`Y`], [`DY`] and their sums, with factors of degree up to
//! [`MAX_OVERHANG`]. Any other is *long*. Operands of products and functions are never [`Window::High`], and
//! those of a slot that is not [`Window::Low`] are never [`Window::Low`].

use std::borrow::Cow;

/// The largest size of a product's weight; the sizes in one sum add up to at most twice this.
pub const MAX_WEIGHT: u32 = 16;

/// The most coefficients that a short operand has past `m`.
pub const MAX_OVERHANG: u32 = 16;

/// An index into the nodes of the program.
type NodeId = usize;

/// A series in the workspace. Every slot but [`Y`] and [`DY`] is written by one step, before it is read.
pub type Slot = usize;

/// The solution so far, of `m` terms.
pub const Y: Slot = 0;

/// Its derivative.
pub const DY: Slot = 1;

/// The evaluation of `G`, `∂G/∂y'` and `∂G/∂y`, which ends in the correction `a h' + b h = -G` (algorithms 23 to 25).
#[derive(Clone, Debug, PartialEq)]
pub struct Newton {
    /// The powers that the solution lives on, unless that may be all of them.
    pub stride: Option<Stride>,
    /// The steps, each after those that it reads.
    pub steps: Cow<'static, [Step]>,
    /// The slot of `G`.
    pub residual: Slot,
    /// The slot of `∂G/∂y'`, absent if that is 1.
    pub a: Option<Slot>,
    /// The slot of `∂G/∂y`, absent if that is 0.
    pub b: Option<Slot>,
}

/// The solution has only the powers of `x` that are `first` modulo `step`.
///
/// Slots and known nodes are then series in `x^step`: each is stored without its lowest possible power of `x`.
/// With `k = step`, [`Y`] holds `y / x^(first mod k)` and [`DY`] holds `y' / x^(first-1)`, and the correction takes
/// `G / x^(first-1)`, `∂G/∂y'` and `(∂G/∂y) / x^(k-1)`. The plan is not used if the initial values break the symmetry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stride {
    /// At least 2.
    pub step: u32,
    /// In `1..=step`.
    pub first: u32,
}

/// The computation of one slot.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    /// Where the result goes.
    pub slot: Slot,
    /// The coefficients that are needed.
    pub window: Window,
    /// What is computed.
    pub action: Action,
}

/// The coefficients of a slot that its readers need (thesis 7.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Window {
    /// `0..m`: only the partial derivatives depend on it.
    Low,
    /// `m..2m`: the residual, or a sum that reaches it through constant factors alone.
    High,
    /// `0..2m`.
    Full,
}

/// The right side of a [`Step`].
#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// A sum, whose products share one inverse transform.
    Sum(Cow<'static, [Addend]>),
    /// A function. Its window is never [`Window::High`].
    Primitive(Primitive),
}

/// A term of a sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Addend {
    /// A node of the program that involves no unknown.
    Known(NodeId),
    /// Such a node times a slot, which may be [`Window::High`] only if the node is a literal constant.
    Fixed(NodeId, Slot),
    /// A small weight times two slots, the short one first.
    Product(Kind, i32, Slot, Slot),
}

/// The kinds of product, as the thesis names them (algorithms 18 to 22).
///
/// A kind follows from the window and the operands' lengths, and says which of their blocks are transformed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// All of short × short.
    Plain,
    /// All of a short square.
    Square,
    /// `0..2m` of long × long, or `0..m` of any two.
    Short,
    /// `0..2m` of a long square, or `0..m` of any.
    ShortSquare,
    /// `0..2m` of short × long.
    LongShort,
    /// `m..2m` of short × short.
    ReverseShort,
    /// `m..2m` of short × long.
    Middle,
    /// `m..2m` of long × long.
    Quarter,
}

/// The functions that the runtime updates. A node gives the constant term of the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    /// A dividend and a divisor.
    Quotient(Slot, Slot),
    /// A square root.
    Sqrt(Slot, NodeId),
    /// `exp(f - f(0))`, scaled to its constant term.
    Exp(Slot, NodeId),
    /// The sine, with the cosine in the next slot.
    SinCos(Slot),
    /// The integral of `rate × f'`, with the fields in that order.
    Integral(Slot, Slot, Option<NodeId>),
}

impl Primitive {
    /// The slots that it reads.
    pub fn operands(self) -> Vec<Slot> {
        match self {
            Self::Quotient(f, g) | Self::Integral(f, g, _) => vec![f, g],
            Self::Sqrt(f, _) | Self::Exp(f, _) | Self::SinCos(f) => vec![f],
        }
    }
}

impl Newton {
    /// Every mention of a node of the program.
    pub fn nodes_mut(&mut self) -> Vec<&mut NodeId> {
        let mut nodes = Vec::new();
        for step in self.steps.to_mut() {
            match &mut step.action {
                Action::Sum(addends) => nodes.extend(addends.to_mut().iter_mut().filter_map(|addend| match addend {
                    Addend::Known(node) | Addend::Fixed(node, _) => Some(node),
                    Addend::Product(..) => None,
                })),
                Action::Primitive(
                    Primitive::Sqrt(_, node) | Primitive::Exp(_, node) | Primitive::Integral(_, _, Some(node)),
                ) => nodes.push(node),
                Action::Primitive(_) => {}
            }
        }
        nodes
    }
}
