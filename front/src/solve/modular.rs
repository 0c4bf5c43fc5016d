//! `--mod M` where no field will do: the exact solution, reduced.

use odeseries::{ErrorKind, Rational, Rationals, Series};

use crate::failure::Failure;

/// Lengths that are tried first, since a denominator that spoils the series mostly comes early.
const TRIALS: [usize; 2] = [64, 1024];

/// Whether the rationals may succeed after this failure modulo a number.
pub fn may_help(failure: &Failure) -> bool {
    matches!(failure.kind, Some(ErrorKind::Modulus | ErrorKind::TooManyTerms))
}

/// The lengths to solve for in turn, of which the last is `terms`.
pub fn lengths(terms: usize, modulus: &Rational) -> impl Iterator<Item = usize> {
    let past = modulus.small().map(|modulus| (modulus.numerator() as usize).saturating_add(TRIALS[0]));
    let trials = TRIALS.into_iter().chain(past.filter(|&past| past > TRIALS[1]));
    trials.filter(move |&trial| trial < terms / 2).chain([terms])
}

/// The residue of the term of this index.
pub fn residue(term: &Rational, index: usize, modulus: &Rational) -> Result<Rational, Failure> {
    term.residue(modulus).ok_or_else(|| {
        Failure::new(format!("the denominator of term {index} shares a factor with {modulus}"), "use a larger prime")
    })
}

pub fn reduced(series: &Series<Rationals>, modulus: &Rational) -> Result<Series<Rationals>, Failure> {
    let residues = series.coefficients().iter().enumerate().map(|(index, term)| {
        residue(term, index, modulus).map_err(|failure| {
            failure.reworded(
                &format!("only {index} terms exist modulo {modulus}: "),
                &format!("ask for at most {index} terms, or use a larger prime"),
            )
        })
    });
    Ok(series.with_coefficients(residues.collect::<Result<_, _>>()?))
}

/// What to report when the rationals fail too. A prime's `own` failure stands, unless they know better.
pub fn blame(own: Option<Failure>, exact: Failure) -> Failure {
    match (own, exact.kind) {
        (Some(own), _) => own,
        (None, Some(ErrorKind::Limit)) => exact.reworded(
            "this modulus goes through the rationals, where ",
            "ask for fewer terms, or use a prime above their number",
        ),
        (None, _) => exact,
    }
}
