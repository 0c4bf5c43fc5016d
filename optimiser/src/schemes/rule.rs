//! What the engine needs to know about a family of expressions.

use std::hash::Hash;

/// A commutative operation that is not assumed to be associative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// A sum.
    Add,
    /// A product.
    Multiply,
}

/// The last operation of a scheme, and its operands.
pub type Decomposition<E> = (Operation, [E; 2]);

/// A family of expressions, with the ways to take each apart.
pub trait Rule {
    /// A member of the family.
    type Expression: Copy + Eq + Hash;

    /// Every decomposition of `expression` into smaller ones, once up to the order of the operands.
    /// An input has none. They come lazily, since there may be more than the effort allows.
    fn decompose(&self, expression: Self::Expression) -> impl Iterator<Item = Decomposition<Self::Expression>>;

    /// One representative of the expressions that differ from this one in the names of their
    /// scalars, so that they are studied once. They must all decompose in the same order.
    fn shape(&self, expression: Self::Expression) -> Self::Expression {
        expression
    }

    /// Whether a product by `expression` is a scalar product.
    fn is_scalar(&self, _expression: Self::Expression) -> bool {
        false
    }

    /// Whether `expression` can occur twice in a scheme. If so, each of its decompositions must be
    /// a non-scalar product of such expressions.
    fn is_shared(&self, expression: Self::Expression) -> bool;
}
