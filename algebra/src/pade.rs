//! Padé approximants and their poles.

use odeseries_runtime::internals::Gauge;
use odeseries_runtime::{Error, ErrorKind, Floats, Ring, Series};

use crate::Polynomial;

/// A pivot that lies this share of the precision below its column is rounding error: 1e-13 in `f64`.
const NEGLIGIBLE: f64 = 0.815;
/// The same for what is left of an equation that holds, after the losses of the elimination: 1e-8 in `f64`.
const SATISFIED: f64 = 0.5;

/// The highest degree of a denominator in floats, far past where the system has lost all its digits.
const MOST_FLOAT_DEGREE: usize = 1000;

/// The numerator and the denominator, of at most these degrees, of the fraction that agrees with `series`
/// in its first `numerator + denominator + 1` terms. The denominator's constant term is 1.
///
/// In an exact ring it costs a half-gcd, and the fraction is in lowest terms. In a ring that rounds it costs a
/// dense solve, and the denominator's degree falls where the system is singular to working precision.
///
/// # Errors
/// If the series has too few terms, or no such fraction exists.
pub fn pade<R: Ring>(
    series: &Series<R>,
    numerator: usize,
    denominator: usize,
) -> Result<(Polynomial<R>, Polynomial<R>), Error> {
    let (ring, terms) = (series.ring(), numerator.saturating_add(denominator).saturating_add(1));
    if series.len() < terms {
        let message =
            format!("degrees {numerator} and {denominator} need {terms} terms, and the series has {}", series.len());
        return Err(Error::new(ErrorKind::Parameter, message).with_help("compute more terms, or lower the degrees"));
    }
    let series = series.truncated(terms);
    let bottom = if ring.is_exact() {
        let power = Polynomial::new(ring, (0..=terms).map(|degree| ring.integer((degree == terms).into())).collect());
        let bottom = Polynomial::from(&series).reconstruct(&power, numerator).ok().map(|(_, bottom)| bottom);
        bottom.and_then(|bottom| Some(bottom.scaled(&ring.inverse(bottom.coefficients().first()?)?)))
    } else if denominator > MOST_FLOAT_DEGREE {
        let error = Error::new(ErrorKind::Limit, format!("floats cannot hold a denominator of degree {denominator}"));
        return Err(error.with_help(format!("keep it to {MOST_FLOAT_DEGREE}, or use an exact ring")));
    } else {
        by_elimination(ring, series.coefficients(), numerator, denominator).map(|bottom| Polynomial::new(ring, bottom))
    };
    let bottom = bottom.ok_or_else(|| {
        let message =
            format!("no fraction of degrees {numerator} and {denominator} agrees with the first {terms} terms");
        Error::new(ErrorKind::NoSeries, message).with_help("raise or lower one of the degrees by 1")
    })?;
    Ok((Polynomial::from(&(bottom.to_series(numerator + 1) * series)), bottom))
}

/// The denominator, by Gauss and Jordan's elimination with partial pivoting. A dependent unknown is left at zero.
fn by_elimination<R: Ring>(ring: &R, c: &[R::Element], numerator: usize, degree: usize) -> Option<Vec<R::Element>> {
    let gauge = Gauge::new(ring);
    let size = |a: &R::Element| gauge.log_size(a);
    // Each row is scaled to size 1, since the coefficients may fall or grow very fast. Column 0 is the known side.
    let row = |order: usize| {
        let row: Vec<_> =
            (0..=degree).map(|j| order.checked_sub(j).map_or_else(|| ring.zero(), |k| c[k].clone())).collect();
        let scale = largest(row.iter().map(size)).and_then(|(j, _)| ring.inverse(&row[j]));
        row.iter().map(|entry| ring.mul(entry, scale.as_ref().unwrap_or(&ring.one()))).collect::<Vec<_>>()
    };
    let mut rows: Vec<_> = (numerator + 1..=numerator + degree).map(row).collect();
    let column = |rows: &[Vec<R::Element>], j: usize| largest(rows.iter().map(|row| size(&row[j])));
    let tops: Vec<_> = (0..=degree).map(|j| column(&rows, j).map_or(0.0, |(_, top)| top)).collect();
    let mut solved: Vec<(usize, Vec<R::Element>)> = Vec::new();
    for j in 1..=degree {
        let floor = tops[j] - NEGLIGIBLE * gauge.bits();
        let Some((pivot, _)) = column(&rows, j).filter(|&(_, size)| size > floor) else { continue };
        let (inverse, pivot) = (ring.inverse(&rows[pivot][j])?, rows.swap_remove(pivot));
        let pivot: Vec<_> = pivot.iter().map(|entry| ring.mul(entry, &inverse)).collect();
        for row in rows.iter_mut().chain(solved.iter_mut().map(|(_, row)| row)) {
            let factor = row[j].clone();
            row.iter_mut().zip(&pivot).for_each(|(entry, pivot)| *entry = ring.sub(entry, &ring.mul(&factor, pivot)));
        }
        solved.push((j, pivot));
    }
    let mut denominator = vec![ring.zero(); degree + 1];
    denominator[0] = ring.one();
    solved.iter().for_each(|(j, row)| denominator[*j] = ring.neg(&row[0]));
    // The equations that were left over must hold too.
    rows.iter().all(|row| size(&row[0]) <= tops[0] - SATISFIED * gauge.bits()).then_some(denominator)
}

/// The place and the value of the largest size.
fn largest(sizes: impl Iterator<Item = f64>) -> Option<(usize, f64)> {
    sizes.enumerate().max_by(|a, b| a.1.total_cmp(&b.1))
}

impl Polynomial<Floats> {
    /// The complex roots as real and imaginary parts, with multiplicity, the smallest first (Aberth's method).
    ///
    /// # Errors
    /// If the polynomial is zero, or the iteration does not reach points where it vanishes to working precision.
    pub fn complex_roots(&self) -> Result<Vec<(f64, f64)>, Error> {
        let failure = |what: &str, help: &str| Error::new(ErrorKind::Limit, what).with_help(help);
        let zeros = self
            .coefficients()
            .iter()
            .position(|&c| c != 0.0)
            .ok_or_else(|| failure("every number is a root of zero", "give another polynomial"))?;
        let (f, mut roots) = (&self.coefficients()[zeros..], vec![(0.0, 0.0); zeros]);
        if f.len() > 1 {
            // The solver's tolerance is absolute, so the roots are scaled to a geometric mean of 1.
            let radius = ((f[0].abs().ln() - f[f.len() - 1].abs().ln()) / (f.len() - 1) as f64).exp();
            let scaled: Vec<_> = f.iter().zip(0..).map(|(c, k)| c / f[0] * radius.powi(k)).collect();
            let mut solver = aberth::AberthSolver::new();
            (solver.epsilon, solver.max_iterations) = (1e-15, 200 + 4 * f.len() as u32);
            for z in solver.find_roots(&scaled).iter() {
                let (value, bound) = scaled
                    .iter()
                    .rev()
                    .fold((z * 0.0, 0.0), |(value, bound), c| (value * z + c, bound * z.norm() + c.abs()));
                if !(0.0..=1e-10 * bound).contains(&value.norm()) {
                    return Err(failure("the roots could not be found in floats", "lower the degree"));
                }
                let part = |part: f64| if part.abs() <= 1e-14 * z.norm() { 0.0 } else { part * radius };
                roots.push((part(z.re), part(z.im)));
            }
        }
        roots.sort_by(|a, b| a.0.hypot(a.1).total_cmp(&b.0.hypot(b.1)));
        Ok(roots)
    }
}
