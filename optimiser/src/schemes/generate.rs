//! Listing every scheme.

use std::collections::HashMap;
use std::rc::Rc;

use super::limit::{collect, spend};
use super::{Limit, Rule, Scheme};

type Schemes<E> = Rc<[Rc<Scheme<E>>]>;

/// Every scheme for `expression`, once up to commutativity.
///
/// Costs one step of `effort` for each decomposition and each scheme of each subexpression.
///
/// # Errors
/// The effort runs out.
pub fn generate<R: Rule>(
    rule: &R,
    expression: R::Expression,
    mut effort: u64,
) -> Result<Vec<Rc<Scheme<R::Expression>>>, Limit> {
    Ok(all(rule, expression, &mut HashMap::new(), &mut effort)?.to_vec())
}

fn all<R: Rule>(
    rule: &R,
    expression: R::Expression,
    known: &mut HashMap<R::Expression, Schemes<R::Expression>>,
    effort: &mut u64,
) -> Result<Schemes<R::Expression>, Limit> {
    if let Some(schemes) = known.get(&expression) {
        return Ok(schemes.clone());
    }
    let decompositions = collect(rule.decompose(expression), effort)?;
    let mut schemes = Vec::new();
    if decompositions.is_empty() {
        schemes.push(Rc::new(Scheme { expression, last: None }));
    }
    for (operation, [a, b]) in decompositions {
        let (lefts, rights) = (all(rule, a, known, effort)?, all(rule, b, known, effort)?);
        for (i, left) in lefts.iter().enumerate() {
            let rights = if a == b { &rights[i..] } else { &rights[..] };
            spend(effort, rights.len())?;
            let lasts = rights.iter().map(|right| Some((operation, [left.clone(), right.clone()])));
            schemes.extend(lasts.map(|last| Rc::new(Scheme { expression, last })));
        }
    }
    Ok(known.entry(expression).or_insert(schemes.into()).clone())
}
