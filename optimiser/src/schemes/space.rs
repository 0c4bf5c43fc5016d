//! The decompositions below an expression, laid out once for the passes that walk them many times.

use std::collections::HashMap;

use super::limit::collect;
use super::{Limit, Operation, Rule};

/// A decomposition, with its operands as indices of shapes.
pub(super) struct Split {
    pub operation: Operation,
    pub operands: [usize; 2],
    /// The operands are one expression, and not merely of one shape.
    pub twice: bool,
    pub scalar: bool,
}

/// The subexpressions that have one [`Rule::shape`].
pub(super) struct Shape {
    pub splits: Vec<Split>,
    /// It is shared and no input, so a scheme pays for it at most once.
    pub shared: bool,
}

/// The shapes below `root`, each after its operands, so that `root` is last.
pub(super) fn explore<R: Rule>(rule: &R, root: R::Expression, effort: &mut u64) -> Result<Vec<Shape>, Limit> {
    let mut shapes = Vec::new();
    let mut indices = HashMap::new();
    let mut open = |expression| {
        collect(rule.decompose(expression), effort).map(|decompositions| (expression, decompositions, Vec::new()))
    };
    // A stack of our own, since `x^n` is `n` deep.
    let mut stack = vec![open(rule.shape(root))?];
    while let Some((expression, decompositions, splits)) = stack.last_mut() {
        let Some(&(operation, [a, b])) = decompositions.get(splits.len()) else {
            indices.insert(*expression, shapes.len());
            shapes.push(Shape {
                shared: !splits.is_empty() && rule.is_shared(*expression),
                splits: std::mem::take(splits),
            });
            stack.pop();
            continue;
        };
        match [a, b].map(|operand| indices.get(&rule.shape(operand))) {
            [Some(&i), Some(&j)] => {
                let scalar = rule.is_scalar(a) || rule.is_scalar(b);
                splits.push(Split { operation, operands: [i, j], twice: a == b, scalar });
            }
            [None, _] => stack.push(open(rule.shape(a))?),
            [_, None] => stack.push(open(rule.shape(b))?),
        }
    }
    Ok(shapes)
}
