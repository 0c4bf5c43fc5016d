//! What the code of a Taylor recurrence works on.

/// A series that the code reads or keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Row {
    /// An unknown's index and the order of its derivative. The unknowns themselves are the first rows.
    Derivative(usize, usize),
    /// A node that involves no unknown, so that the code only reads it.
    Given(usize),
    /// Any other node.
    Kept(usize),
    /// `x d/dx` of a node.
    Euler(usize),
}

/// A number that the code needs, and that depends on the ring or on the initial values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant {
    /// The factor of this term of the program.
    Factor(usize),
    /// Its opposite.
    Opposite(usize),
    /// The inverse of the constant term of a node.
    Inverse(usize),
    /// Half of that.
    HalfInverse(usize),
    /// The slope of a node with respect to the highest derivative of an unknown.
    Slope(usize, usize),
    /// The factor of an equation's residual in the highest derivative of an unknown, with the unknown first.
    Solver(usize, usize),
}
