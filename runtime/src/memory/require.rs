//! The refusal of work that needs more memory than there is.

use super::exhaustion::trying;
use super::{Bytes, available, pool};
use crate::error::{Error, ErrorKind};

/// Less than this is granted unseen: asking the system would take longer than the computation.
pub const SMALL: Bytes = Bytes(16.0 * 1024.0 * 1024.0);

/// Refuses `terms` terms if they need more memory than there is. `cure` says what else would help.
pub fn require(needed: Bytes, terms: usize, cure: &str) -> Result<(), Error> {
    if needed < SMALL {
        return Ok(());
    }
    let fits = |available: Bytes| needed.0 <= available.0 + pool::idle().0;
    let limit = match available()? {
        Some(available) if !fits(available) => format!("only {available} is available"),
        // Untouched pages cost nothing, so this only asks whether the allocator would give that many.
        None if trying(|| Vec::<u8>::new().try_reserve_exact(needed.0 as usize)).is_err() => {
            "the system refuses that".into()
        }
        _ => return Ok(()),
    };
    Err(Error::new(ErrorKind::Limit, format!("{terms} terms need about {needed} of memory, and {limit}"))
        .with_help(format!("ask for fewer terms{cure}; if there is more memory, set ODESERIES_MEMORY to its size")))
}
