//! The calls that a Newton plan is written in.
//!
//! A plan is a straight line of calls that evaluates `G`, `∂G/∂y'` and `∂G/∂y` at a solution known
//! to `m` terms. The driver runs it once or twice for each block of coefficients. The trait is
//! object safe, so an expansion is compiled once and serves every ring.

use crate::program::NodeId;

/// A series in the workspace. Every slot but [`Y`] and [`DY`] is written by one call, before it is read.
pub type Slot = u32;

/// The solution so far, of `m` terms.
pub const Y: Slot = 0;

/// Its derivative, of `m` terms.
pub const DY: Slot = 1;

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

/// Straight-line evaluation on a workspace.
///
/// A sum is written `w.sum(slot, window).quarter(..).fixed(..).end()`. Its products are added before
/// one inverse transform, each times an integer weight of at most [`MAX_WEIGHT`](crate::program::MAX_WEIGHT) in size.
///
/// An operand is *short* if it has about `m` terms: [`Y`], [`DY`] and their sums, with factors of
/// degree up to [`MAX_OVERHANG`](crate::program::MAX_OVERHANG). Any other is *long*. Operands of products and functions are never
/// [`Window::High`], and those of a slot that is not [`Window::Low`] are never [`Window::Low`].
pub trait Steps {
    /// Declares, before any other call, that the solution has only the powers `first` modulo `step`.
    ///
    /// With `k = step` and `first` in `1..=k`, every slot and known node is then a series in `x^k`. [`Y`] holds
    /// `y / x^(first mod k)`, [`DY`] holds `y' / x^(first-1)`, and [`Steps::correct`] takes `G / x^(first-1)`,
    /// `∂G/∂y'` and `(∂G/∂y) / x^(k-1)`. The plan is not used if the initial values break the symmetry.
    fn stride(&mut self, step: u32, first: u32);

    /// Begins the sum that `slot` holds.
    fn sum(&mut self, slot: Slot, window: Window) -> &mut dyn Steps;
    /// Ends the sum.
    fn end(&mut self);

    /// Adds `known`, a node of the program that involves no unknown.
    fn known(&mut self, known: NodeId) -> &mut dyn Steps;
    /// Adds `known × f`. Only if `known` is a literal constant may `f` be [`Window::High`].
    fn fixed(&mut self, known: NodeId, f: Slot) -> &mut dyn Steps;

    /// Adds all of short `f` times short `g`.
    fn plain(&mut self, weight: i32, f: Slot, g: Slot) -> &mut dyn Steps;
    /// Adds all of short `f` squared.
    fn square(&mut self, weight: i32, f: Slot) -> &mut dyn Steps;
    /// Adds `0..2m` of long `f` times long `g`, or `0..m` of any two.
    fn short(&mut self, weight: i32, f: Slot, g: Slot) -> &mut dyn Steps;
    /// Adds `0..2m` of long `f` squared, or `0..m` of any square.
    fn short_square(&mut self, weight: i32, f: Slot) -> &mut dyn Steps;
    /// Adds `0..2m` of short `f` times long `g` (thesis algorithm 21).
    fn long_short(&mut self, weight: i32, f: Slot, g: Slot) -> &mut dyn Steps;
    /// Adds `m..2m` of short `f` times short `g`, which may be `f` (algorithm 22).
    fn reverse_short(&mut self, weight: i32, f: Slot, g: Slot) -> &mut dyn Steps;
    /// Adds `m..2m` of short `f` times long `g` (algorithm 19).
    fn middle(&mut self, weight: i32, f: Slot, g: Slot) -> &mut dyn Steps;
    /// Adds `m..2m` of long `f` times long `g`, which may be `f` (algorithm 20).
    fn quarter(&mut self, weight: i32, f: Slot, g: Slot) -> &mut dyn Steps;

    /// Sets `slot` to `f / g`. The window of a function is never [`Window::High`].
    fn quotient(&mut self, slot: Slot, window: Window, f: Slot, g: Slot);
    /// Sets `slot` to the square root of `f` that starts as node `origin` of the program does.
    fn sqrt(&mut self, slot: Slot, window: Window, f: Slot, origin: NodeId);
    /// Sets `slot` to `exp(f - f(0))` times the constant term of `origin`.
    fn exp(&mut self, slot: Slot, window: Window, f: Slot, origin: NodeId);
    /// Sets two slots to the sine and the cosine of `f`.
    fn sin_cos(&mut self, slots: [Slot; 2], window: Window, f: Slot);
    /// Sets `slot` to the integral of `rate × f'` plus the constant term of `origin`, if any.
    fn integral(&mut self, slot: Slot, window: Window, rate: Slot, f: Slot, origin: Option<NodeId>);

    /// Ends the plan: solves `a h' + b h = -residual` for the next block (algorithms 23 to 25).
    ///
    /// `a` is `∂G/∂y'`, absent if it is 1, and `b` is `∂G/∂y`, absent if it is 0.
    fn correct(&mut self, residual: Slot, a: Option<Slot>, b: Option<Slot>);
}

/// A Newton plan.
pub type Plan<'a> = dyn Fn(&mut dyn Steps) + Sync + 'a;
