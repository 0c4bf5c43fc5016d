//! The integers modulo a prime of many words.

mod limbs;
mod primality;
mod radicals;
mod residue;
mod transform;

use std::fmt;
use std::sync::Arc;

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::BitTest;

use limbs::Divisor;
pub use residue::Residue;
use transform::Plans;

use super::zp::extended;
use super::{Backend, Characteristic, Cutoffs, Family, Kind, Literal, Pairs, Ring, Roots, cutoffs, roots, scalars};
use crate::kernels::{Path, Scaled};
use crate::memory::Lock;
use crate::ntt::Transform;
use crate::{Error, ErrorKind, threads};

/// The most bits in a modulus. Testing a prime takes cubic time, a few seconds at this size.
const MOST_BITS: usize = 16_384;

/// The integers modulo a prime of up to 16 384 bits. Elements are [`Residue`]s.
///
/// Products are quasi-linear. Below `2^64`, [`Zp`](crate::Zp) gives the same results much faster.
/// The time of an operation depends on its operands, so the ring is not for secrets.
///
/// Its arithmetic takes its own residues only. Those of another modulus go through [`Series::new`](crate::Series::new)
/// or a [`Value`](crate::Value), which reduce them.
///
/// Clones are cheap and share the tables that the ring builds as it is used.
#[derive(Clone)]
pub struct BigZp(Arc<Shared>);

struct Shared {
    p: UBig,
    /// For sums and products.
    divisor: Divisor,
    /// For inverses and long powers.
    field: ConstDivisor,
    path: &'static Path,
    cutoffs: Cutoffs,
    plans: Plans,
    reciprocals: Lock<Arc<Vec<Residue>>>,
}

/// The digits of a natural number and their radix.
fn digits(text: &str) -> Option<(&str, u32)> {
    let (digits, radix) = text.strip_prefix("0x").or(text.strip_prefix("0X")).map_or((text, 10), |rest| (rest, 16));
    (!digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix))).then_some((digits, radix))
}

fn read_prime(text: &str) -> Result<UBig, Error> {
    let Some((digits, radix)) = digits(text) else {
        let start: String = text.chars().take(40).collect();
        return Err(Error::new(ErrorKind::Syntax, format!("the modulus `{start}` is not a natural number"))
            .with_help("write a prime in decimal, or in hexadecimal after 0x"));
    };
    let p = (digits.trim_start_matches('0').len() <= MOST_BITS).then(|| UBig::from_str_radix(digits, radix).ok());
    let Some(p) = p.flatten().filter(|p| p.bit_len() <= MOST_BITS) else {
        return Err(Error::new(ErrorKind::Limit, format!("the modulus has more than {MOST_BITS} bits"))
            .with_help("use a smaller prime"));
    };
    if primality::is_prime(&p) {
        return Ok(p);
    }
    // Beyond 1024 bits, the search for the next prime would keep the user waiting.
    let candidates = std::iter::successors(Some(p.clone()), |n| Some(n + 1u8));
    let near = candidates.take_while(|_| p.bit_len() <= 1024).find(primality::is_prime);
    let help = near.map_or("check its digits, or use a prime".into(), |near| format!("use a prime, such as {near}"));
    Err(Error::new(ErrorKind::Modulus, format!("the modulus {p} is not prime")).with_help(help))
}

impl BigZp {
    /// The ring modulo `p`, which is written in decimal, or in hexadecimal after `0x`.
    ///
    /// # Errors
    /// If `p` is not such a number, has more than 16 384 bits or fails the Baillie–PSW test of
    /// primality, or if the variable `ODESERIES_SIMD` names a path that the CPU lacks.
    pub fn new(p: &str) -> Result<BigZp, Error> {
        BigZp::with_kernels(p, Path::chosen()?, None)
    }

    /// The ring on a given path and with given cut-offs, for tests and tuning.
    #[doc(hidden)]
    pub fn with_kernels(p: &str, path: &'static Path, cutoffs: Option<Cutoffs>) -> Result<BigZp, Error> {
        let p = read_prime(p.trim())?;
        let tuned = if p.bit_len() <= 512 { cutoffs::BIG_ZP } else { cutoffs::HUGE_ZP };
        Ok(BigZp(Arc::new(Shared {
            divisor: Divisor::new(&p),
            field: ConstDivisor::new(p.clone()),
            p,
            path,
            cutoffs: cutoffs.unwrap_or(tuned),
            plans: Plans::default(),
            reciprocals: Lock::new(Arc::new(vec![Residue::ZERO])),
        })))
    }

    /// The prime, in decimal.
    pub fn modulus(&self) -> String {
        self.0.p.to_string()
    }

    /// The residue of an integer in decimal or in hexadecimal after `0x`, or of a fraction such as `-7/3`.
    ///
    /// # Errors
    /// If the text is not a number, or the prime divides its denominator.
    pub fn element(&self, text: &str) -> Result<Residue, Error> {
        let text = text.trim();
        let size = text.strip_prefix('-').unwrap_or(text);
        match digits(size).and_then(|(digits, radix)| UBig::from_str_radix(digits, radix).ok()) {
            Some(integer) => {
                let residue = Residue::from_integer(&(integer % &self.0.p));
                Ok(if size == text { residue } else { self.neg(&residue) })
            }
            None => Literal::parse(text)?.value(self, &|| text.into()),
        }
    }

    #[inline]
    fn p(&self) -> &[u64] {
        self.0.divisor.limbs()
    }

    /// The limbs of `a`, cut so that a residue of a larger ring cannot overrun a buffer.
    #[inline]
    fn limbs<'a>(&self, a: &'a Residue) -> &'a [u64] {
        &a.limbs()[..a.limbs().len().min(self.p().len())]
    }

    /// The residue of what `fill` adds to zero, which must be less than `2^(64 extra) p`.
    #[inline(always)]
    fn reduced(&self, extra: usize, fill: impl FnOnce(&mut [u64])) -> Residue {
        limbs::with_zeros(self.p().len() + extra, |sum| {
            fill(sum);
            self.0.divisor.reduce(sum);
            Residue::from_limbs(&sum[..self.p().len()])
        })
    }

    /// What `fill` makes of zero, plus `p` if it reports a negative result.
    #[inline(always)]
    fn corrected(&self, fill: impl FnOnce(&mut [u64]) -> bool) -> Residue {
        limbs::with_zeros(self.p().len() + 1, |sum| {
            if fill(sum) {
                limbs::add_multiple(sum, self.p(), 1);
            }
            Residue::from_limbs(sum)
        })
    }

    /// Sets `out[i]` to `1/(first + i)` with one inversion.
    fn invert_range(&self, out: &mut [Residue], first: usize) {
        let index = |offset: usize| self.integer((first + offset) as i64);
        let mut running = self.one();
        for (offset, out) in out.iter_mut().enumerate() {
            let next = self.mul(&running, &index(offset));
            *out = std::mem::replace(&mut running, next);
        }
        running = self.inverse(&running).expect("each factor is below p");
        for (offset, out) in out.iter_mut().enumerate().rev() {
            *out = self.mul(out, &running);
            running = self.mul(&running, &index(offset));
        }
    }
}

impl PartialEq for BigZp {
    fn eq(&self, other: &BigZp) -> bool {
        self.p() == other.p()
    }
}

impl Eq for BigZp {}

impl fmt::Debug for BigZp {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "BigZp({})", self.0.p)
    }
}

impl Ring for BigZp {
    type Element = Residue;

    fn integer(&self, value: i64) -> Residue {
        let size = Residue::from_limbs(&[match *self.p() {
            [p] => value.unsigned_abs() % p,
            _ => value.unsigned_abs(),
        }]);
        if value < 0 { self.neg(&size) } else { size }
    }

    #[inline]
    fn zero(&self) -> Residue {
        Residue::ZERO
    }

    #[inline]
    fn is_zero(&self, a: &Residue) -> bool {
        a.limbs().is_empty()
    }

    fn add(&self, a: &Residue, b: &Residue) -> Residue {
        self.corrected(|sum| {
            limbs::add_multiple(sum, self.limbs(a), 1);
            limbs::add_multiple(sum, self.limbs(b), 1);
            limbs::sub_multiple(sum, self.p(), 1)
        })
    }

    fn sub(&self, a: &Residue, b: &Residue) -> Residue {
        self.corrected(|difference| {
            limbs::add_multiple(difference, self.limbs(a), 1);
            limbs::sub_multiple(difference, self.limbs(b), 1)
        })
    }

    fn mul(&self, a: &Residue, b: &Residue) -> Residue {
        let (a, b) = (self.limbs(a), self.limbs(b));
        self.reduced(a.len().min(b.len()), |product| limbs::add_product(product, a, b))
    }

    fn inverse(&self, a: &Residue) -> Option<Residue> {
        if a.limbs() == [1] {
            return Some(a.clone());
        }
        Some(Residue::from_integer(&self.0.field.reduce(a.to_integer()).inv()?.residue()))
    }

    /// If `a` is the residue of a small fraction with a rational root, that root; else the least root.
    fn root(&self, a: &Residue, degree: u64) -> Option<Residue> {
        self.rational_root(a, degree).or_else(|| self.least_root(a, degree))
    }

    #[inline]
    fn is_exact(&self) -> bool {
        true
    }

    const FAMILY: Family = Family::BigZp;

    fn kind() -> impl Kind<Self> {
        Hooks
    }

    #[inline(always)]
    fn backend() -> impl Backend<Self> {
        Hooks
    }
}

struct Hooks;

impl Kind<BigZp> for Hooks {
    fn characteristic(&self, ring: &BigZp) -> Option<Characteristic> {
        Some(u64::try_from(&ring.0.p).map_or_else(|_| Characteristic::Long(ring.0.p.clone()), Characteristic::Word))
    }

    fn normalise(&self, ring: &BigZp, values: &mut [Residue]) {
        let p = Residue::from_limbs(ring.p());
        for value in values.iter_mut().filter(|value| **value >= p) {
            *value = Residue::from_integer(&(value.to_integer() % &ring.0.p));
        }
    }

    fn element_bytes(&self, ring: &BigZp) -> usize {
        Residue::bytes(ring.p().len())
    }

    fn describe(&self, ring: &BigZp, a: &Residue) -> String {
        let bound = (ring.0.p.nth_root(2) >> 5) + 1u8;
        let Some((negative, numerator, denominator)) = ring.fraction(a, &bound) else { return a.to_string() };
        let sign = if negative { "-" } else { "" };
        if denominator.is_one() { format!("{sign}{numerator}") } else { format!("{sign}{numerator}/{denominator}") }
    }

    fn roots(&self, ring: &BigZp, polynomial: &[Residue]) -> Roots<Residue> {
        let mut found = roots::modulo_prime(ring, polynomial, ring.p());
        found.sort_unstable();
        Roots { found, incomplete: false }
    }
}

impl Backend<BigZp> for Hooks {
    #[inline]
    fn cutoffs(&self, ring: &BigZp) -> Cutoffs {
        ring.0.cutoffs
    }

    fn transform<'a>(&self, ring: &'a BigZp, size: usize, summands: usize) -> Option<&'a dyn Transform<Residue>> {
        Some(ring.0.plans.get(&ring.0.p, ring.0.path, size, summands))
    }

    fn sum_of_products<'a>(&self, ring: &BigZp, pairs: impl Pairs<'a, Residue>) -> Residue {
        ring.reduced(ring.p().len() + 1, |sum| {
            pairs.for_each(|(a, b)| limbs::add_product(sum, ring.limbs(a), ring.limbs(b)));
        })
    }

    fn combine(&self, ring: &BigZp, out: &mut [Residue], keep: bool, terms: &[Scaled<Residue>]) {
        // Most factors are small integers, and a negative one is short only once its sign is moved to the value.
        let signed = |term: &Scaled<Residue>| match ring.neg(&term.factor) {
            opposite if opposite.limbs().len() < term.factor.limbs().len() => (true, opposite),
            _ => (false, term.factor.clone()),
        };
        let factors: Vec<_> = terms.iter().map(signed).collect();
        let extra = 1 + factors.iter().map(|(_, factor)| ring.limbs(factor).len()).max().unwrap_or(0);
        threads::for_chunks(out, |out, start| {
            for (out, index) in out.iter_mut().zip(start..) {
                *out = ring.reduced(extra, |sum| {
                    if keep {
                        limbs::add_multiple(sum, ring.limbs(out), 1);
                    }
                    for (term, (negative, factor)) in terms.iter().zip(&factors) {
                        let Some(value) = index.checked_sub(term.start).and_then(|at| term.values.get(at)) else {
                            continue;
                        };
                        let opposite = negative.then(|| ring.neg(value));
                        limbs::add_product(sum, ring.limbs(factor), ring.limbs(opposite.as_ref().unwrap_or(value)));
                    }
                });
            }
        });
    }

    fn scale(&self, ring: &BigZp, out: &mut [Residue], factors: &[Residue]) {
        threads::for_chunks(out, |out, start| scalars::scale(ring, out, &factors[start..]));
    }

    fn scale_by_index(&self, ring: &BigZp, out: &mut [Residue], values: &[Residue], first: usize) {
        threads::for_chunks(out, |out, start| scalars::scale_by_index(ring, out, &values[start..], first + start));
    }

    fn reciprocals(&self, ring: &BigZp, len: usize) -> Arc<Vec<Residue>> {
        let len = usize::try_from(&ring.0.p).map_or(len, |p| len.min(p));
        extended(&ring.0.reciprocals, len, Residue::ZERO, |out, first| ring.invert_range(out, first))
    }
}
