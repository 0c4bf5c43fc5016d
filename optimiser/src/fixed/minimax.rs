//! The polynomial of least maximal error on a set of points, by Remez's exchange.

use std::f64::consts::PI;

/// The exchange ends when the largest error is this near to the least that is possible.
const NEAR: f64 = 1.001;
const MOST_EXCHANGES: usize = 40;

/// A sum of Chebyshev's polynomials on `[-1, 1]`, and its largest error.
#[derive(Clone)]
pub struct Fit {
    pub coefficients: Vec<f64>,
    pub error: f64,
}

/// Clenshaw's recurrence.
fn value(coefficients: &[f64], x: f64) -> f64 {
    let (next, after) =
        coefficients[1..].iter().rfold((0.0, 0.0), |(next, after), c| (c + 2.0 * x * next - after, next));
    coefficients[0] + x * next - after
}

fn measured(points: &[(f64, f64)], coefficients: Vec<f64>) -> (Fit, Vec<f64>) {
    let errors: Vec<_> = points.iter().map(|&(x, y)| y - value(&coefficients, x)).collect();
    let error =
        errors.iter().fold(0.0, |most: f64, error| if error.is_nan() { f64::INFINITY } else { most.max(error.abs()) });
    (Fit { coefficients, error }, errors)
}

/// Gauss's elimination, on rows that end with their right side.
fn solve(mut rows: Vec<Vec<f64>>) -> Vec<f64> {
    let n = rows.len();
    for column in 0..n {
        let largest = (column..n).max_by(|&i, &j| rows[i][column].abs().total_cmp(&rows[j][column].abs()));
        rows.swap(column, largest.unwrap_or(column));
        let pivot = rows[column].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(place, _)| *place != column) {
            let factor = row[column] / pivot[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= factor * above);
        }
    }
    rows.iter().enumerate().map(|(place, row)| row[n] / row[place]).collect()
}

/// The coefficients whose errors at the `reference` alternate, and then the first of those errors. With one point
/// fewer, the coefficients that interpolate.
fn levelled(points: &[(f64, f64)], reference: &[usize], degree: usize) -> Vec<f64> {
    let row = |(place, &index): (usize, &usize)| {
        let (x, y) = points[index];
        let sign = (reference.len() > degree + 1).then_some(if place % 2 == 0 { 1.0 } else { -1.0 });
        (0..=degree).map(|k| (k as f64 * x.acos()).cos()).chain(sign).chain([y]).collect()
    };
    solve(reference.iter().enumerate().map(row).collect())
}

/// Moves each point of the reference to the worst of its sign between its neighbours, and takes in the worst of all.
fn exchange(reference: &mut Vec<usize>, errors: &[f64], level: f64) {
    let sign = |place: usize| if place.is_multiple_of(2) == (level >= 0.0) { 1.0 } else { -1.0 };
    for place in 0..reference.len() {
        let from = place.checked_sub(1).map_or(0, |before| reference[before] + 1);
        let between = from..reference.get(place + 1).copied().unwrap_or(errors.len());
        let worst = between.max_by(|&i, &j| (sign(place) * errors[i]).total_cmp(&(sign(place) * errors[j])));
        reference[place] = worst.unwrap_or(reference[place]);
    }
    let worst = (0..errors.len()).max_by(|&i, &j| errors[i].abs().total_cmp(&errors[j].abs())).unwrap_or(0);
    let Err(after) = reference.binary_search(&worst) else { return };
    let is_like = |place: usize| sign(place) * errors[worst] > 0.0;
    let last = reference.len() - 1;
    match after {
        0 if !is_like(0) => {
            reference.pop();
            reference.insert(0, worst);
        }
        _ if after > last && !is_like(last) => {
            reference.remove(0);
            reference.push(worst);
        }
        _ => reference[if after > 0 && is_like(after - 1) { after - 1 } else { after }] = worst,
    }
}

/// The best polynomial of this `degree` for more `points` than that, which ascend from -1 to 1.
///
/// It is odd, even, or odd but for a constant, if that costs next to nothing.
pub fn minimax(points: &[(f64, f64)], degree: usize) -> Fit {
    let count = points.len().min(degree + 2);
    // A symmetric reference would see no error at all in an odd or even function.
    let mut reference: Vec<usize> = Vec::new();
    for place in 0..count {
        let near = points.partition_point(|&(x, _)| x < -(PI * place as f64 / (count as f64 - 0.9)).cos());
        reference.push(near.clamp(reference.last().map_or(0, |last| last + 1), points.len() - count + place));
    }
    let mut best = measured(points, vec![0.0; degree + 1]).0;
    for _ in 0..MOST_EXCHANGES {
        let mut coefficients = levelled(points, &reference, degree);
        let level = coefficients.drain(degree + 1..).next().unwrap_or(f64::INFINITY);
        let (fit, errors) = measured(points, coefficients);
        if fit.error < best.error {
            best = fit;
        }
        // Far below the last bit of a word, the errors are those of doubles.
        if best.error <= NEAR * level.abs()
            || best.error < 1e-14 * best.coefficients.iter().map(|c| c.abs()).sum::<f64>()
        {
            break;
        }
        exchange(&mut reference, &errors, level);
    }
    let parities: [fn(usize) -> bool; 3] = [|k| k % 2 == 1, |k| k % 2 == 0, |k| k % 2 == 1 || k == 0];
    let sparse = parities.into_iter().map(|is_kept| {
        measured(points, best.coefficients.iter().enumerate().map(|(k, &c)| if is_kept(k) { c } else { 0.0 }).collect())
            .0
    });
    sparse.into_iter().find(|fit| fit.error <= 1.01 * best.error).unwrap_or_else(|| best.clone())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn points(f: impl Fn(f64) -> f64) -> Vec<(f64, f64)> {
        (0..=2000).map(|k| -(PI * f64::from(k) / 2000.0).cos()).map(|x| (x, f(x))).collect()
    }

    /// Chebyshev's results for a power, and for a pole at `a`.
    #[test]
    fn the_classical_errors_are_met() {
        for n in 0..12 {
            let power = minimax(&points(|x| x.powi(n + 1)), n as usize).error * 2f64.powi(n);
            let pole = minimax(&points(|x| 1.0 / (x - 2.0)), n as usize).error * 3.0 / (2.0 - 3f64.sqrt()).powi(n);
            assert!((power - 1.0).abs() < 0.011 && (pole - 1.0).abs() < 0.011, "{n}: {power}, {pole}");
        }
    }

    #[test]
    fn an_odd_function_has_no_even_terms_and_few_points_are_met() {
        assert!(minimax(&points(f64::sin), 7).coefficients.iter().step_by(2).all(|&c| c == 0.0));
        assert!(minimax(&[(-1.0, 3.0), (0.5, 1.0), (1.0, 4.0)], 2).error < 1e-14);
    }
}
