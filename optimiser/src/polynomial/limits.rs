//! The largest polynomial that the reader accepts.

/// Bytes of text.
pub const TEXT: usize = 64 << 20;
/// Levels of brackets inside one another.
pub const NESTING: usize = 200;
/// The exponent of a variable, after expansion.
pub const EXPONENT: u32 = 1_000_000;
/// Words computed in multiplying out, beyond [`EXPANSION_PER_BYTE`] for each byte of the text.
pub const EXPANSION: usize = 100_000_000;
/// Enough that a text which is already expanded does not draw on [`EXPANSION`].
pub const EXPANSION_PER_BYTE: usize = 32;
