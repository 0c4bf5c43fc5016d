//! The choice of a ring: `--mod P`, `--float`, or neither.

use std::any::Any;

use odeseries::{BigZp, Floats, Rational, Rationals, Ring, Zp};

use crate::failure::Failure;
use crate::integer;

#[derive(clap::Args)]
#[group(multiple = false)]
pub struct Choice {
    /// Compute modulo this prime, of any size, as in 101, 0x65 or 2^61-1; `solve` takes any modulus [default: exact rationals]
    #[arg(long = "mod", value_name = "P", value_parser = modulus)]
    modulus: Option<Modulus>,
    /// Compute in double-precision floats
    #[arg(long)]
    float: bool,
}

#[derive(Clone)]
enum Modulus {
    Word(u64),
    Big(String),
}

/// Work that can be done in any ring.
pub trait Task {
    fn run<R: Ring>(&self, ring: &R) -> Result<(), Failure>;
}

pub fn is_rational(ring: &impl Ring) -> bool {
    (ring as &dyn Any).is::<Rationals>()
}

fn modulus(text: &str) -> Result<Modulus, &'static str> {
    let text = text.trim().to_ascii_lowercase();
    let (prefix, radix, digits) = match text.strip_prefix("0x") {
        Some(digits) => ("0x", 16, Some(digits.to_owned())),
        None => ("", 10, integer::digits(&text)),
    };
    let digits = digits.filter(|digits| !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix)));
    let digits = digits.ok_or("give a prime, such as 998244353, 0x3b800001 or 2^61-1")?;
    Ok(u64::from_str_radix(&digits, radix).map_or_else(|_| Modulus::Big(format!("{prefix}{digits}")), Modulus::Word))
}

impl Choice {
    pub fn is_default(&self) -> bool {
        self.modulus.is_none() && !self.float
    }

    /// The modulus, if there is one above 1.
    pub fn modulus(&self) -> Option<Rational> {
        let modulus = match self.modulus.as_ref()? {
            Modulus::Word(word) => Rational::from(*word),
            Modulus::Big(text) => match text.strip_prefix("0x") {
                Some(digits) => (digits.chars().filter_map(|digit| digit.to_digit(16)))
                    .fold(Rationals.zero(), |high, digit| high * Rational::from(16) + Rational::from(digit)),
                None => text.parse().ok()?,
            },
        };
        (modulus > Rationals.one()).then_some(modulus)
    }

    pub fn run(&self, task: &impl Task) -> Result<(), Failure> {
        match &self.modulus {
            Some(Modulus::Word(prime)) => task.run(&Zp::new(*prime)?),
            Some(Modulus::Big(prime)) => task.run(&BigZp::new(prime)?),
            None if self.float => task.run(&Floats),
            None => task.run(&Rationals),
        }
    }
}
