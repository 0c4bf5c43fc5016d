//! `resultant M N` prints, up to sign, the expanded resultant of generic polynomials of degrees M and N.
//!
//! These are the inputs on which `odeseries optimize` is measured.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::ExitCode;

/// Coefficients by monomial, which has four bits for each exponent.
type Terms = BTreeMap<u128, i64>;

/// Expands Sylvester's determinant row by row, with one minor for each set of columns.
fn determinant(m: usize, n: usize) -> Terms {
    // A row is its first column, its first variable and its degree.
    let mut rows: Vec<_> = (0..n).map(|shift| (shift, 0, m)).chain((0..m).map(|shift| (shift, m + 1, n))).collect();
    rows.sort_unstable();
    let mut minors = BTreeMap::from([(0u32, Terms::from([(0, 1)]))]);
    for (shift, first, degree) in rows {
        let mut larger: BTreeMap<u32, Terms> = BTreeMap::new();
        // No later row can fill a column to the left of this one.
        for (used, minor) in minors.iter().filter(|(used, _)| used.trailing_ones() as usize >= shift) {
            for i in (0..=degree).filter(|i| used >> (shift + i) & 1 == 0) {
                let sign = if (used >> (shift + i)).count_ones() % 2 == 0 { 1 } else { -1 };
                let sum = larger.entry(used | 1 << (shift + i)).or_default();
                for (monomial, coefficient) in minor.iter().filter(|term| *term.1 != 0) {
                    *sum.entry(monomial + (1 << (4 * (first + i)))).or_default() += sign * coefficient;
                }
            }
        }
        minors = larger;
    }
    minors.into_values().flatten().filter(|term| term.1 != 0).collect()
}

/// The resultant in `a0..=aM` and `b0..=bN`, one term a line.
pub fn resultant(m: usize, n: usize) -> String {
    let names: Vec<_> = (0..=m).map(|i| format!("a{i}")).chain((0..=n).map(|i| format!("b{i}"))).collect();
    let line = |(monomial, coefficient): (u128, i64)| {
        let scale = (coefficient.abs() != 1).then(|| coefficient.abs().to_string());
        let powers = names.iter().enumerate().filter_map(|(i, name)| match monomial >> (4 * i) & 15 {
            0 => None,
            1 => Some(name.clone()),
            exponent => Some(format!("{name}^{exponent}")),
        });
        let factors: Vec<_> = scale.into_iter().chain(powers).collect();
        format!("{} {}\n", if coefficient > 0 { '+' } else { '-' }, factors.join("*"))
    };
    determinant(m, n).into_iter().map(line).collect()
}

fn main() -> ExitCode {
    let degrees: Vec<_> = std::env::args().skip(1).map(|word| word.parse().ok()).collect();
    let [Some(m @ 1..=8), Some(n @ 1..=8)] = degrees[..] else {
        eprintln!("usage: resultant M N, with degrees from 1 to 8");
        return ExitCode::from(2);
    };
    std::io::stdout().write_all(resultant(m, n).as_bytes()).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
