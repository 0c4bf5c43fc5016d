//! Sums of simple fractions, which are products with Cauchy and transposed Vandermonde matrices.

use odeseries_runtime::Ring;

use super::columns::{Columns, Vector, negative, pointwise, product, reciprocals};
use super::sums::Factors;
use crate::Polynomial;

/// The values of each polynomial at the points.
pub fn values<R: Ring>(ring: &R, polynomials: Columns<R>, points: &[R::Element]) -> Columns<R> {
    let evaluate = |f| Polynomial::trimmed(ring, f).evaluate_many(points).expect("only floats overflow");
    polynomials.into_iter().map(evaluate).collect()
}

/// The numerators of `Σ_j w[j] / (t - poles[j])` for each `w` of `weights`, and their common denominator.
fn gather<R: Ring>(ring: &R, poles: &[R::Element], weights: &[&[R::Element]]) -> (Columns<R>, Vector<R>) {
    let (n, half) = (poles.len(), poles.len() / 2);
    if n == 1 {
        return (weights.iter().map(|w| w.to_vec()).collect(), vec![ring.neg(&poles[0]), ring.one()]);
    }
    let (first, second): (Vec<_>, Vec<_>) = weights.iter().map(|w| w.split_at(half)).unzip();
    let ((first, below_first), (second, below_second)) =
        (gather(ring, &poles[..half], &first), gather(ring, &poles[half..], &second));
    let denominator = product(ring, 0, n + 1, &below_first, &below_second);
    let crossed = [below_second, below_first];
    let crossed = Factors::new(ring, &crossed, n - half, 0, n);
    (first.into_iter().zip(second).map(|(first, second)| crossed.sum(&[first, second])).collect(), denominator)
}

/// `Σ_j w[j] / (t - poles[j])` at each of the points, none of which is a pole.
pub fn at_points<R: Ring>(ring: &R, poles: &[R::Element], weights: &[Vector<R>], points: &[R::Element]) -> Columns<R> {
    let (mut polynomials, denominator) = gather(ring, poles, &weights.iter().map(Vec::as_slice).collect::<Vec<_>>());
    polynomials.insert(0, denominator);
    let values = values(ring, polynomials, points);
    let scale = reciprocals(ring, &values[0]);
    values[1..].iter().map(|values| pointwise(ring, values, &scale)).collect()
}

/// The first `terms` coefficients of the same sums as series in `t`. No pole is zero.
pub fn as_series<R: Ring>(ring: &R, poles: &[R::Element], weights: &[Vector<R>], terms: usize) -> Columns<R> {
    let (numerators, denominator) = gather(ring, poles, &weights.iter().map(Vec::as_slice).collect::<Vec<_>>());
    let mut inverse = reciprocals(ring, &denominator[..1]);
    while inverse.len() < terms {
        let more = inverse.len().min(terms - inverse.len());
        let residual = product(ring, inverse.len(), more, &denominator, &inverse);
        inverse.extend(negative(ring, &product(ring, 0, more, &residual, &inverse)));
    }
    let inverse = [inverse];
    let inverse = Factors::new(ring, &inverse, poles.len(), 0, terms);
    numerators.iter().flat_map(|numerator| inverse.each(numerator)).collect()
}
