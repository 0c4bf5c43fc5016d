//! Counting schemes without building them.

use super::space::{Split, explore};
use super::{Limit, Rule};

/// The number of schemes for `expression`, up to commutativity.
///
/// Costs one step of `effort` for each decomposition of each subexpression.
///
/// # Errors
/// The effort runs out, or the number does not fit.
pub fn count<R: Rule>(rule: &R, expression: R::Expression, mut effort: u64) -> Result<u128, Limit> {
    let mut counts: Vec<u128> = Vec::new();
    for shape in explore(rule, expression, &mut effort)? {
        let inputs = u128::from(shape.splits.is_empty());
        let total = shape.splits.iter().try_fold(inputs, |total, split| total.checked_add(pairs(split, &counts)?));
        counts.push(total.ok_or(Limit::Overflow)?);
    }
    Ok(counts[counts.len() - 1])
}

/// The pairs of schemes for the operands, which are unordered if those are the same.
fn pairs(split: &Split, counts: &[u128]) -> Option<u128> {
    let [a, b] = split.operands.map(|operand| counts[operand]);
    // This is `a (a + 1) / 2`, with the even factor halved first.
    if split.twice { a.div_ceil(2).checked_mul(a | 1) } else { a.checked_mul(b) }
}
