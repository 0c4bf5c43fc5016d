//! Series functions as updates (thesis chapter 6): each extends what it has by one block, and recomputes nothing.
//!
//! The block length doubles, which is Newton's iteration, until it is a fraction of the whole; the
//! remaining blocks then reuse the transforms of all earlier ones.

mod exp;
mod integral;
mod inverse;
mod linear;
mod quotient;
mod schedule;
mod sin_cos;
mod sqrt;

pub(crate) use exp::Exp;
pub(crate) use integral::Integral;
pub(crate) use inverse::Inverse;
pub(crate) use linear::Operator;
pub(crate) use quotient::Quotient;
pub(crate) use schedule::{Costs, Schedule, Step};
pub(crate) use sin_cos::SinCos;
pub(crate) use sqrt::Sqrt;

use crate::Ring;
pub(crate) use crate::product::part;

/// A function of up to two series with up to two results. Inputs count as zero past their end.
pub(crate) trait Update<R: Ring>: Send {
    /// What its steps cost.
    fn costs(&self) -> Costs;

    /// Fills the outputs by a quadratic recurrence.
    fn start(&mut self, ring: &R, outputs: [&mut [R::Element]; 2], inputs: [&[R::Element]; 2]);

    /// Writes the step's block, with which the outputs end.
    ///
    /// A step may be repeated with that block of the inputs changed; earlier blocks stay as they were last seen.
    fn extend(&mut self, step: &Step<R>, outputs: [&mut [R::Element]; 2], inputs: [&[R::Element]; 2]);
}
