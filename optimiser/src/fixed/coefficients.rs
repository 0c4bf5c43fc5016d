//! From a real polynomial to the layouts in which its coefficients are words.

use super::Request;
use super::interval::unit;
use super::layout::{Formats, Layout, Variable};

/// A polynomial in the argument, before any rounding.
#[derive(Clone, Copy)]
pub enum Polynomial<'a> {
    /// In Chebyshev's basis on the interval. Its coefficients may be traded for each other.
    Fitted(&'a [f64]),
    /// In powers of the argument.
    Given(&'a [f64]),
}

/// `f * (offset + slope * u)`.
fn times_linear(f: &[f64], [offset, slope]: [f64; 2]) -> Vec<f64> {
    (0..=f.len())
        .map(|k| f.get(k).map_or(0.0, |c| c * offset) + k.checked_sub(1).map_or(0.0, |k| f[k] * slope))
        .collect()
}

fn add_multiple(sum: &mut [f64], factor: f64, f: &[f64]) {
    sum.iter_mut().zip(f).for_each(|(sum, c)| *sum += factor * c);
}

/// The first `len` polynomials of the basis, in powers of `u`.
fn basis(request: &Request, polynomial: Polynomial, variable: Variable, len: usize) -> Vec<Vec<f64>> {
    let (range, argument) = (variable.range(), unit(request.argument_fraction));
    let mut basis = vec![vec![1.0]];
    for k in 1..len {
        basis.push(match polynomial {
            Polynomial::Given(_) => {
                times_linear(&basis[k - 1], [variable.centre as f64, unit(variable.shift - 32)].map(|c| c * argument))
            }
            Polynomial::Fitted(_) => {
                let scale = if k == 1 { 1.0 } else { 2.0 } / range.radius();
                let mut next = times_linear(&basis[k - 1], [-(range.low + range.high) / 2.0 * scale, scale]);
                add_multiple(&mut next, -1.0, k.checked_sub(2).map_or(&[], |k| &basis[k]));
                next
            }
        });
    }
    basis
}

/// Each layout of the polynomial, with its largest error at the samples.
pub fn layouts(request: &Request, polynomial: Polynomial) -> Vec<(Layout, f64)> {
    let (Polynomial::Fitted(terms) | Polynomial::Given(terms)) = polynomial;
    let mut layouts = Vec::new();
    for variable in Variable::all(request.arguments()) {
        let (basis, mut exact) = (basis(request, polynomial, variable, terms.len()), vec![0.0; terms.len()]);
        terms.iter().zip(&basis).for_each(|(&c, f)| add_multiple(&mut exact, c, f));
        if exact.iter().chain(basis.iter().flatten()).any(|c| c.is_nan() || c.abs() > 1e200) {
            continue;
        }
        for formats in Formats::all(request, variable, &exact) {
            let mut coefficients = exact.clone();
            for k in (0..terms.len()).rev() {
                let rounded = (coefficients[k] / unit(formats.levels[k])).round() * unit(formats.levels[k]);
                // The lower terms make up for the change, all but a multiple of the least polynomial of this degree.
                if let Polynomial::Fitted(_) = polynomial {
                    let change = (rounded - coefficients[k]) / basis[k][k];
                    add_multiple(&mut coefficients, change, &basis[k]);
                }
                coefficients[k] = rounded;
            }
            let value = |argument| coefficients.iter().rfold(0.0, |sum, c| sum * variable.at(argument) + c);
            let error = request.samples.iter().map(|&(argument, y)| (y - value(argument)).abs()).fold(0.0, f64::max);
            let support = coefficients.iter().rfold(0, |support, &c| support << 1 | u64::from(c != 0.0));
            let layout = Layout {
                variable,
                formats,
                coefficients,
                support,
                factor: request.factor,
                arguments: request.arguments(),
                argument_fraction: request.argument_fraction,
                result_fraction: request.result_fraction,
            };
            let centred = (support & 1 == 0).then(|| Layout { support: support | 1, ..layout.clone() });
            layouts.extend((support != 0).then_some(layout).into_iter().chain(centred).map(|layout| (layout, error)));
        }
    }
    // A polynomial that is given keeps its leading term, if any format has room for it.
    let is_whole = |(layout, _): &(Layout, f64)| layout.support >> (terms.len() - 1) == 1;
    if matches!(polynomial, Polynomial::Given(_)) && layouts.iter().any(is_whole) {
        layouts.retain(is_whole);
    }
    layouts
}
