//! Constant coefficients: a term of a rational function in `log n` products (Bostan and Mori).

use odeseries_algebra::Polynomial;
use odeseries_runtime::internals::{Inspect, check_length};
use odeseries_runtime::{Error, Ring};

use crate::recurrence::Relation;

/// Term `n`, unless the leading factor vanishes. The `known` terms go past the start of the relation by as many
/// as its sources have coefficients.
pub fn term<R: Ring>(
    ring: &R,
    relation: &Relation<R::Element>,
    known: &[R::Element],
    n: usize,
) -> Result<Option<R::Element>, Error> {
    let mut characteristic = vec![ring.zero(); relation.order() + 1];
    for (lag, factor) in &relation.lags {
        characteristic[*lag] = factor.first().cloned().unwrap_or_else(|| ring.zero());
    }
    let Some(inverse) = ring.inverse(&characteristic[0]) else { return Ok(None) };
    // A source of degree `d` is annihilated by `(1 - ratio x)^(d + 1)`.
    let annihilators = relation.geometric.iter().flat_map(|(ratio, factor)| factor.iter().map(move |_| ratio));
    let mut below = annihilators.fold(Polynomial::new(ring, characteristic).scaled(&inverse), |below, ratio| {
        below * Polynomial::new(ring, vec![ring.one(), ring.neg(ratio)])
    });
    let mut above = Polynomial::from(&(Polynomial::new(ring, known.to_vec()) * &below).to_series(known.len()));
    let every_other = |f: Polynomial<R>, first| {
        Polynomial::new(ring, f.coefficients().iter().skip(first).step_by(2).cloned().collect())
    };
    let mut index = n;
    while index > 0 && above.degree().is_some() {
        let signed =
            below.coefficients().iter().enumerate().map(|(k, c)| if k % 2 == 1 { ring.neg(c) } else { c.clone() });
        let mirrored = Polynomial::new(ring, signed.collect());
        above = every_other(above * &mirrored, index % 2);
        index /= 2;
        if index > 0 {
            below = every_other(below * &mirrored, 0);
        }
        // Long numbers double with each step that is left.
        let bits = below.coefficients().iter().flat_map(|c| ring.bits(c)).fold(0, usize::max);
        let growth = if bits > 1 << 12 { index as f64 / below.coefficients().len() as f64 } else { 0.0 };
        check_length(bits as f64 * growth, || format!("term {n}"))?;
    }
    Ok(Some(above.evaluate(&ring.zero())))
}
