//! Why the engine gives up.

use std::fmt;

/// A limit that a computation ran into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// It needs more steps than were allowed.
    Effort,
    /// A count does not fit in 128 bits.
    Overflow,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Effort => "the search needs more steps than were allowed",
            Self::Overflow => "the number of schemes does not fit in 128 bits",
        })
    }
}

impl std::error::Error for Limit {}

/// Takes `steps` out of `effort`.
pub(super) fn spend(effort: &mut u64, steps: usize) -> Result<(), Limit> {
    *effort = effort.checked_sub(steps as u64).ok_or(Limit::Effort)?;
    Ok(())
}

/// Collects `items` at one step each.
pub(super) fn collect<T>(items: impl Iterator<Item = T>, effort: &mut u64) -> Result<Vec<T>, Limit> {
    items.map(|item| spend(effort, 1).map(|()| item)).collect()
}
