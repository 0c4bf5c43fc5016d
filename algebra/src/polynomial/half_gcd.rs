//! Many steps of Euclid's algorithm at once (Knuth and Schönhage, with transforms shared as by van der Hoeven).

use odeseries_runtime::internals::Bulk;
use odeseries_runtime::product::{Scaled, coefficient};
use odeseries_runtime::{Error, Ring};

use super::Polynomial;
use super::cyclic::{Cyclic, Operand, has_transforms};
use super::division::reciprocal;

/// Two rows of cofactors. The last entry has the greatest degree, which is the sum of those of the quotients.
pub(super) type Steps<R> = [[Polynomial<R>; 2]; 2];

type Prepared<E> = [[Operand<E>; 2]; 2];

/// The matrix that takes `(a, b)` to multiples of the successive remainders with `deg r ≥ deg a - drop > deg r'`.
///
/// Both are trimmed, and `a` is longer than `b`.
pub(super) fn half_gcd<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element], drop: usize) -> Result<Steps<R>, Error> {
    // The quotients depend on the top `2 drop + 1` coefficients alone.
    let skip = a.len().saturating_sub(2 * drop + 1);
    let (a, b) = (&a[skip..], &b[skip.min(b.len())..]);
    // Where coefficients grow, the remainders are smaller than the products of cofactors.
    if drop <= ring.cutoffs().transform.clamp(32, 64) || b.len() + drop < a.len() || !has_transforms(ring) {
        return euclid(ring, a, b, drop);
    }
    let half = drop.next_power_of_two() / 2;
    let first = half_gcd(ring, a, b, half)?;
    let (done, cyclic) = (degree(&first), Cyclic::new(ring, drop));
    let prepared = prepare(&cyclic, &first);
    let (left, end) = (drop - done, a.len() - done);
    let [c, d] = apply(&cyclic, &first, &prepared, [a, b], end.saturating_sub(2 * left + 1)..end);
    if d.coefficients.len() + left < c.coefficients.len() {
        return Ok(first);
    }
    let second = if done == half {
        half_gcd(ring, &c.coefficients, &d.coefficients, left)?
    } else {
        // A long quotient straddles the middle.
        let (quotient, rest) = c.div_rem(&d)?;
        let left = left + 1 - quotient.coefficients.len();
        half_gcd(ring, &d.coefficients, &rest.coefficients, left)?.map(|[s, t]| {
            let next = s - &t * &quotient;
            [t, next]
        })
    };
    if done == 0 {
        // The first matrix is the identity, and the second may be too long for the transform.
        return Ok(second);
    }
    let (later, total) = (prepare(&cyclic, &second), done + degree(&second));
    let top = ring.mul(&first[1][1].coefficients[done], &second[1][1].coefficients[total - done]);
    Ok([0, 1].map(|i| {
        [0, 1].map(|j| {
            let products = [[&later[i][0], &prepared[0][j]], [&later[i][1], &prepared[1][j]]];
            Polynomial::trimmed(ring, cyclic.whole(total + i * j, top.clone(), &products))
        })
    }))
}

/// How far the steps lower the degree.
pub(super) fn degree<R: Ring>(steps: &Steps<R>) -> usize {
    steps[1][1].degree().unwrap_or(0)
}

fn prepare<R: Ring>(cyclic: &Cyclic<R>, steps: &Steps<R>) -> Prepared<R::Element> {
    steps.each_ref().map(|row| row.each_ref().map(|entry| cyclic.operand(&entry.coefficients)))
}

/// A range of the coefficients of the two remainders, by middle products that reuse the transforms of the steps.
fn apply<R: Ring>(
    cyclic: &Cyclic<R>,
    steps: &Steps<R>,
    prepared: &Prepared<R::Element>,
    pair: [&[R::Element]; 2],
    range: std::ops::Range<usize>,
) -> [Polynomial<R>; 2] {
    let (ring, reach) = (steps[1][1].ring(), degree(steps));
    let mut rows = [(); 2].map(|()| vec![ring.zero(); range.len()]);
    for from in range.clone().step_by(cyclic.size - reach) {
        let (start, end) = (from.saturating_sub(reach), range.end.min(from + cyclic.size - reach));
        let blocks = (end - from > 2).then(|| pair.map(|f| cyclic.operand(&f[start.min(f.len())..end.min(f.len())])));
        for (i, row) in rows.iter_mut().enumerate() {
            let out = &mut row[from - range.start..end - range.start];
            if let Some([a, b]) = &blocks {
                cyclic.sum(out, from - start, &[[&prepared[i][0], a], [&prepared[i][1], b]]);
            } else {
                for (out, index) in out.iter_mut().zip(from..) {
                    let [s, t] = [0, 1].map(|j| coefficient(ring, index, &steps[i][j].coefficients, pair[j]));
                    *out = ring.add(&s, &t);
                }
            }
        }
    }
    rows.map(|row| Polynomial::trimmed(ring, row))
}

/// [`half_gcd`] one quotient at a time.
fn euclid<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element], drop: usize) -> Result<Steps<R>, Error> {
    // A row holds both cofactors and then the remainder, so that a step is one pass over one vector.
    let (slot, is_modular) = (drop + 1, has_transforms(ring));
    let [mut upper, mut lower] = [(0, a), (slot, b)].map(|(unit, f)| {
        let mut row = vec![ring.zero(); 2 * slot];
        row[unit] = ring.one();
        row.extend_from_slice(f);
        row
    });
    let (least, mut next) = (2 * slot + a.len().saturating_sub(drop).max(1), Vec::new());
    while lower.len() >= least {
        let last = lower.len() - 1;
        if !is_modular {
            // Monic remainders keep fractions small.
            let inverse = reciprocal(ring, &lower[last])?;
            lower.iter_mut().for_each(|c| *c = ring.mul(c, &inverse));
            lower[last] = ring.one();
        }
        while upper.len() > last {
            // Scaling the upper row saves an inversion, which costs more than the whole pass.
            let (gap, lead, top) = (upper.len() - lower.len(), &lower[last], &upper[upper.len() - 1]);
            let is_double = gap > 0 && last > 2 * slot;
            next.resize(upper.len() - 1 - usize::from(is_double), ring.zero());
            if is_double {
                let low = ring.sub(&ring.mul(top, &lower[last - 1]), &ring.mul(lead, &upper[upper.len() - 2]));
                let terms = [
                    Scaled::new(ring.mul(lead, lead), 0, &upper),
                    Scaled::new(ring.neg(&ring.mul(lead, top)), gap, &lower),
                    Scaled::new(low, gap - 1, &lower),
                ];
                ring.combine(&mut next, false, &terms);
            } else {
                let terms = [Scaled::new(lead.clone(), 0, &upper), Scaled::new(ring.neg(top), gap, &lower)];
                ring.combine(&mut next, false, &terms);
            }
            while next.len() > 2 * slot && next.last().is_some_and(|c| ring.is_zero(c)) {
                next.pop();
            }
            std::mem::swap(&mut upper, &mut next);
        }
        std::mem::swap(&mut upper, &mut lower);
    }
    Ok([upper, lower].map(|row| [0, slot].map(|start| Polynomial::trimmed(ring, row[start..start + slot].to_vec()))))
}
