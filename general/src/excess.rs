//! The limits of exact arithmetic.

use odeseries_runtime::{Error, ErrorKind};

/// The most terms of a polynomial.
pub const MOST_TERMS: usize = 20_000;
/// The most products of terms in one sum of products of polynomials.
pub const MOST_PRODUCTS: usize = 2_000_000;
/// The highest degree of a field over that of its symbols.
pub const MOST_DEGREE: usize = 32;
/// The most symbols, roots and values of functions in one field.
pub const MOST_NAMES: usize = crate::polynomial::VARIABLES - 1;

pub type Within<T> = Result<T, Excess>;

/// Why a value was not worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Excess {
    Size,
    Factors,
    Degree,
    Names,
    Radicals,
    /// It has a name that belongs to another ring.
    Foreign,
}

impl From<Excess> for Error {
    fn from(excess: Excess) -> Error {
        let fewer = "ask for fewer terms, or give some symbols numbers as their values";
        let (cause, help) = match excess {
            Excess::Size => (
                format!(
                    "an expression has grown past {MOST_TERMS} terms, or needs more than {MOST_PRODUCTS} products of terms"
                ),
                fewer,
            ),
            Excess::Factors => ("a polynomial is too large to factor".into(), fewer),
            Excess::Degree => (
                format!("the numbers need a field of a degree above {MOST_DEGREE}"),
                "use fewer roots, or roots of a lower degree",
            ),
            Excess::Names => (
                format!("more than {MOST_NAMES} symbols, constants, roots and values of functions are needed"),
                "give some symbols or initial values numbers as their values",
            ),
            Excess::Radicals => (
                "a root of degree 3 or more has no name, since its polynomial is not over the rationals".into(),
                "give the parameters rational values",
            ),
            Excess::Foreign => {
                return Error::new(ErrorKind::Parameter, "a value has a symbol of another ring")
                    .with_help("make all symbols with the ring that solves");
            }
        };
        Error::new(ErrorKind::Limit, cause).with_help(help)
    }
}
