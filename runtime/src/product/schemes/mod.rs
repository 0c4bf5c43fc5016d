//! Divide-and-conquer products (Ding, chapters 3 and 4), each generated from a description of its graphs.

mod karatsuba;
mod kernels;
mod level;
mod pieces;
mod toom3;
mod winograd;

pub use kernels::Kernels;
pub(super) use pieces::by_pieces;

use crate::Ring;
use level::Level;

/// The names of the schemes, in the order of their cut-offs.
pub const SCHEMES: [&str; 3] = ["karatsuba", "toom3", "winograd"];

fn all<R: Ring>() -> [Scheme<R>; SCHEMES.len()] {
    [karatsuba::scheme(), toom3::scheme(), winograd::scheme()]
}

type Unary<R, E = <R as Ring>::Element> = fn(Level<R>, &mut [E], &[E]);
type Binary<R, E = <R as Ring>::Element> = fn(Level<R>, &mut [E], &[E], &[E]);

/// What `scheme!` generates: one level of the recursion of each kernel.
struct Scheme<R: Ring> {
    /// The number of blocks in a factor.
    ways: usize,
    /// A multiple of every constant that it divides by.
    denominator: i64,
    /// The most scratch that one level takes, in blocks.
    blocks: usize,
    plain: Binary<R>,
    transposed: Binary<R>,
    short: Binary<R>,
    square: Unary<R>,
    short_square: Unary<R>,
}
