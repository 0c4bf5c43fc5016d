//! The largest input that the parser accepts.

/// Bytes of text.
pub const TEXT: usize = 8 << 20;
/// Levels of brackets, powers and function applications inside one another.
pub const NESTING: usize = 200;
/// The order of a derivative.
pub const ORDER: usize = 256;
/// Nodes that derivatives of formulas may visit in all, since each derivative can multiply the size.
pub const DIFFERENTIATED: usize = 500_000;
/// Digits in one number.
pub const DIGITS: usize = 100_000;
/// The size of the exponent in a number such as `1e-9`.
pub const DECIMAL_EXPONENT: i32 = 10_000;
/// The number whose factorial is taken.
pub const FACTORIAL: usize = 1000;
/// Tokens that a script's assigned names may stand for, over all their uses.
pub const COPIED: usize = 1_000_000;
/// Levels of sums, products and integrals with limits inside one another.
pub const INDICES: usize = 8;
/// Sums, products and integrals in one text.
pub const OPERATORS: usize = 1000;
/// Operations inside one another in a functional equation, where each `*` of a long product counts.
pub const DEPTH: usize = 400;
/// Bytes in a run of letters that is read as a product, such as `xy`.
pub const JOINED_NAME: usize = 24;

use super::Span;
use crate::Diagnostic;

pub(super) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(format!("the nesting is deeper than {NESTING} levels"), span)
        .help("multiply out, or name an inner part with an equation of its own")
}

pub(crate) fn derivative_too_large(span: Span) -> Diagnostic {
    Diagnostic::new("this derivative is too large to expand", span)
        .help("name the inner expression as another unknown, with an equation of its own")
}

pub(super) fn order_too_high(span: Span) -> Diagnostic {
    Diagnostic::new(format!("the order of a derivative is above {ORDER}"), span)
        .help("name a lower derivative with an equation of its own")
}
