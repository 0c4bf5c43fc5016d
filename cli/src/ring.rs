//! The choice of a ring: `--mod P`, `--float`, or neither.

use odeseries::{Rational, Rationals, Ring};
use odeseries_front::{Modulus, Numbers};

use crate::integer;

#[derive(clap::Args)]
#[group(multiple = false)]
pub struct Choice {
    /// Compute modulo this prime, of any size, as in 101, 0x65 or 2^61-1; `solve` takes any modulus [default: exact rationals]
    #[arg(long = "mod", value_name = "P", value_parser = modulus)]
    modulus: Option<Rational>,
    /// Compute in double-precision floats
    #[arg(long)]
    float: bool,
}

fn modulus(text: &str) -> Result<Rational, &'static str> {
    let text = text.trim().to_ascii_lowercase();
    let append = |high, digit: char| Some(high * Rational::from(16) + Rational::from(digit.to_digit(16)?));
    let value = match text.strip_prefix("0x") {
        Some("") => None,
        Some(digits) => digits.chars().try_fold(Rationals.zero(), append),
        None => integer::digits(&text).and_then(|digits| digits.parse().ok()),
    };
    value.ok_or("give a prime, such as 998244353, 0x3b800001 or 2^61-1")
}

impl Choice {
    pub fn numbers(&self) -> Numbers {
        match &self.modulus {
            Some(modulus) => Numbers::Modulo(Modulus::new(modulus.clone())),
            None if self.float => Numbers::Floats,
            None => Numbers::Exact,
        }
    }
}
