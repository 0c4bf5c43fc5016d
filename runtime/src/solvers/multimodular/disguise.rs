//! A prime field that words its refusals as the rationals would.

use crate::product::{Scaled, Transform};
use crate::ring::{Backend, Bulk, Cutoffs, Inspect, Kind};
use crate::{Ring, Zp};

/// It finds the order at which an equation fails without the long numbers that lead up to it.
#[derive(Clone, Debug, PartialEq)]
pub struct Disguise {
    pub field: Zp,
    /// The residue of the expansion point, and its text.
    pub point: Option<(u64, String)>,
    /// Whether to show other values as the small fractions they seem to be, which a second prime must confirm.
    pub quotes: bool,
}

impl Ring for Disguise {
    type Element = u64;

    fn integer(&self, value: i64) -> u64 {
        self.field.integer(value)
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.field.add(a, b)
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.field.sub(a, b)
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.field.mul(a, b)
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        self.field.inverse(a)
    }

    #[inline]
    fn is_exact(&self) -> bool {
        true
    }

    fn kind() -> impl Kind<Self> {
        Hooks
    }

    #[inline(always)]
    fn backend() -> impl Backend<Self> {
        Hooks
    }
}

struct Hooks;

impl Kind<Disguise> for Hooks {
    fn describe(&self, ring: &Disguise, a: &u64) -> String {
        match &ring.point {
            Some((residue, text)) if residue == a => text.clone(),
            _ if *a == 0 || ring.quotes => ring.field.describe(a),
            _ => "a number other than 0".into(),
        }
    }
}

impl Backend<Disguise> for Hooks {
    fn cutoffs(&self, ring: &Disguise) -> Cutoffs {
        ring.field.cutoffs()
    }

    fn transform<'a>(&self, ring: &'a Disguise, size: usize, summands: usize) -> Option<&'a dyn Transform<u64>> {
        ring.field.transform(size, summands)
    }

    fn combine(&self, ring: &Disguise, out: &mut [u64], keep: bool, terms: &[Scaled<u64>]) {
        ring.field.combine(out, keep, terms);
    }
}
