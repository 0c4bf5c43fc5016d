//! The integers modulo a prime below `2^64`.

use std::fmt;
use std::sync::Arc;

use super::{Backend, Bulk, Characteristic, Cutoffs, Family, Kind, Pairs, Partial, Ring, Roots, Small};
use super::{cutoffs, roots, scalars};
use crate::kernels::middle::{self, Middle, RUN};
use crate::kernels::{LinearKernels, Modulus, Path, Recurrence, Scaled, recurrence, sliding};
use crate::memory::Lock;
use crate::ntt::{Plans, Transform};
use crate::program::Fraction;
use crate::{Error, ErrorKind, Function, memory, threads};

/// The integers modulo a prime below `2^64`. Elements are `u64` values in `0..p`; a larger one that is passed in
/// stands for its residue.
///
/// Clones are cheap and share the tables that the ring builds as it is used.
#[derive(Clone)]
pub struct Zp {
    modulus: Modulus,
    shared: Arc<Shared>,
}

struct Shared {
    /// Absent from `2^63` up, where the vector loops have no room for a sign.
    linear: Option<&'static dyn LinearKernels>,
    cutoffs: Cutoffs,
    plans: Plans,
    reciprocals: Lock<Arc<Vec<u64>>>,
}

impl Zp {
    /// The ring modulo `p`.
    ///
    /// # Errors
    /// If `p` is not prime, or the variable `ODESERIES_SIMD` names a path that the CPU lacks.
    pub fn new(p: u64) -> Result<Zp, Error> {
        Zp::with_kernels(p, Path::chosen()?, None)
    }

    /// The ring on a given path and with given cut-offs, for tests and tuning.
    #[doc(hidden)]
    pub fn with_kernels(p: u64, path: &'static Path, cutoffs: Option<Cutoffs>) -> Result<Zp, Error> {
        let is_prime = |&p: &u64| Modulus::new(p).is_prime();
        if p < 2 || !is_prime(&p) {
            let near = (p.max(2)..=u64::MAX).find(is_prime).unwrap_or(u64::MAX - 58);
            return Err(Error::new(ErrorKind::Modulus, format!("the modulus {p} is not prime"))
                .with_help(format!("use a prime, such as {near}")));
        }
        let modulus = Modulus::new(p);
        let shared = Shared {
            linear: (p >> 63 == 0).then_some(path.linear),
            cutoffs: cutoffs.unwrap_or(if p >> 32 == 0 { cutoffs::NARROW_ZP } else { cutoffs::WIDE_ZP }),
            plans: Plans::new(modulus, path),
            reciprocals: Lock::new(Arc::new(vec![0, 1])),
        };
        Ok(Zp { modulus, shared: Arc::new(shared) })
    }

    /// The prime.
    #[inline]
    pub fn modulus(&self) -> u64 {
        self.modulus.value()
    }

    pub(crate) fn arithmetic(&self) -> Modulus {
        self.modulus
    }

    /// Adds the `parts` to `out`.
    #[inline]
    pub(crate) fn add_middles(&self, out: &mut [u64; RUN], parts: &[Middle]) {
        match self.shared.linear {
            Some(linear) if self.modulus() >> 31 == 0 => linear.middle(&self.modulus, out, parts),
            _ => middle::wide(&self.modulus, out, parts),
        }
    }

    /// The residues of a user's words. The solvers' own are residues already, so the branch is never missed.
    #[inline(always)]
    fn reduced<const N: usize>(&self, values: [u64; N]) -> [u64; N] {
        #[cold]
        fn reduce<const N: usize>(modulus: &Modulus, values: [u64; N]) -> [u64; N] {
            values.map(|value| modulus.reduce(value))
        }
        if values.iter().all(|&value| value < self.modulus.value()) { values } else { reduce(&self.modulus, values) }
    }

    /// The fraction with both parts at most `bound` in size that is congruent to `a`.
    fn fraction(&self, a: u64, bound: u64) -> Partial {
        let (mut rests, mut cofactors) = ((i128::from(self.modulus()), i128::from(a)), (0i128, 1i128));
        while rests.1 > bound.into() {
            cofactors = (cofactors.1, cofactors.0 - rests.0 / rests.1 * cofactors.1);
            rests = (rests.1, rests.0 % rests.1);
        }
        let fraction = Fraction::new(rests.1 * cofactors.1.signum(), cofactors.1.unsigned_abs());
        Partial(fraction.filter(|_| cofactors.1.abs() <= bound.into()))
    }

    /// Sets `out[i]` to `1/(first + i)` with one inversion for each column of a table of running products.
    fn invert_range(&self, out: &mut [u64], first: usize) {
        let width = (out.len().isqrt() / 2).clamp(1, 128);
        let (mut running, mut next) = (vec![1; width], vec![0; width]);
        let mut advance = |running: &mut [u64], index: usize| {
            self.scale_by_index(&mut next[..running.len()], running, first + index * width);
            running.copy_from_slice(&next[..running.len()]);
        };
        for (index, row) in out.chunks_mut(width).enumerate() {
            row.copy_from_slice(&running[..row.len()]);
            advance(&mut running[..row.len()], index);
        }
        running
            .iter_mut()
            .for_each(|product| *product = self.modulus.inverse(*product).expect("each factor is below p"));
        for (index, row) in out.chunks_mut(width).enumerate().rev() {
            self.scale(row, &running);
            advance(&mut running[..row.len()], index);
        }
    }
}

/// A cached table, grown to at least `len` entries by calling `fill` on new pieces with the index of each.
pub(super) fn extended<E: Clone + Send>(
    cache: &Lock<Arc<Vec<E>>>,
    len: usize,
    zero: E,
    fill: impl Fn(&mut [E], usize) + Sync,
) -> Arc<Vec<E>> {
    let known = cache.with(|known| known.clone());
    let first = known.len();
    if first >= len {
        return known;
    }
    let mut table = memory::filled(zero, len);
    table[..first].clone_from_slice(&known);
    threads::for_chunks(&mut table[first..], |out, start| fill(out, first + start));
    let table = Arc::new(table);
    cache.with(|known| *known = table.clone());
    table
}

impl PartialEq for Zp {
    fn eq(&self, other: &Zp) -> bool {
        self.modulus() == other.modulus()
    }
}

impl Eq for Zp {}

impl fmt::Debug for Zp {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Zp({})", self.modulus())
    }
}

impl Ring for Zp {
    type Element = u64;

    #[inline]
    fn integer(&self, value: i64) -> u64 {
        self.modulus.signed(value)
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline(always)]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        let [a, b] = self.reduced([*a, *b]);
        self.modulus.add(a, b)
    }

    #[inline(always)]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let [a, b] = self.reduced([*a, *b]);
        self.modulus.sub(a, b)
    }

    #[inline(always)]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        let [a, b] = self.reduced([*a, *b]);
        self.modulus.mul(a, b)
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        self.modulus.inverse(self.reduced([*a])[0])
    }

    #[inline(always)]
    fn is_zero(&self, a: &u64) -> bool {
        self.reduced([*a]) == [0]
    }

    fn function(&self, function: Function, a: &u64) -> Option<u64> {
        scalars::trivial_value(self, function, &self.reduced([*a])[0])
    }

    /// If `a` is the residue of a small fraction with a rational root, that root; else the least root.
    fn root(&self, a: &u64, degree: u64) -> Option<u64> {
        let [a] = &self.reduced([*a]);
        let rational = Small.root(&self.fraction(*a, (self.modulus() / 2).isqrt()), degree);
        if let Some(root) = rational.and_then(|root| root.image(self)) {
            return Some(root);
        }
        let order = self.modulus() - 1;
        let (mut rests, mut cofactors) = ((i128::from(order), i128::from(degree)), (0, 1));
        while rests.1 != 0 {
            cofactors = (cofactors.1, cofactors.0 - rests.0 / rests.1 * cofactors.1);
            rests = (rests.1, rests.0 % rests.1);
        }
        let power = self.modulus.pow(*a, cofactors.0.rem_euclid(order.into()) as u64);
        roots::least_radical(self, a, degree, rests.0 as u64, power)
    }

    #[inline]
    fn is_exact(&self) -> bool {
        true
    }

    const FAMILY: Family = Family::Zp;

    fn kind() -> impl Kind<Self> {
        Hooks
    }

    #[inline(always)]
    fn backend() -> impl Backend<Self> {
        Hooks
    }
}

struct Hooks;

impl Kind<Zp> for Hooks {
    fn characteristic(&self, ring: &Zp) -> Option<Characteristic> {
        Some(Characteristic::Word(ring.modulus()))
    }

    fn normalise(&self, ring: &Zp, values: &mut [u64]) {
        values
            .iter_mut()
            .filter(|value| **value >= ring.modulus())
            .for_each(|value| *value = ring.modulus.reduce(*value));
    }

    fn describe(&self, ring: &Zp, a: &u64) -> String {
        let fraction = ring.fraction(*a, ring.modulus().isqrt() / 32 + 1);
        if fraction.is_known() && ring.modulus() > 2 { fraction.to_string() } else { a.to_string() }
    }

    fn roots(&self, ring: &Zp, polynomial: &[u64]) -> Roots<u64> {
        let mut found = roots::modulo_prime(ring, polynomial, &[ring.modulus()]);
        found.sort_unstable();
        Roots { found, incomplete: false }
    }
}

impl Backend<Zp> for Hooks {
    #[inline]
    fn cutoffs(&self, ring: &Zp) -> Cutoffs {
        ring.shared.cutoffs
    }

    fn transform<'a>(&self, ring: &'a Zp, size: usize, summands: usize) -> Option<&'a dyn Transform<u64>> {
        Some(ring.shared.plans.get(size, summands))
    }

    #[inline(always)]
    fn sum_of_products<'a>(&self, ring: &Zp, pairs: impl Pairs<'a, u64>) -> u64 {
        ring.modulus.sum_of_products(pairs.map(|(a, b)| (*a, *b)))
    }

    #[inline(always)]
    fn dot(&self, ring: &Zp, a: &[u64], b: &[u64]) -> u64 {
        match ring.shared.linear {
            Some(linear) if a.len() >= 48 && ring.modulus() >> 32 == 0 => ring.modulus.reduce_wide(linear.dot(a, b)),
            _ => ring.modulus.dot(a, b),
        }
    }

    fn combine(&self, ring: &Zp, out: &mut [u64], keep: bool, terms: &[Scaled<u64>]) {
        threads::for_chunks(out, |out, start| {
            let clipped: Vec<_> = terms.iter().filter(|_| start > 0).map(|term| term.from(start)).collect();
            let terms = if start > 0 { &clipped } else { terms };
            match ring.shared.linear {
                Some(linear) => linear.combine(&ring.modulus, out, keep, terms),
                None => scalars::combine(ring, out, keep, terms),
            }
        });
    }

    fn schoolbook(&self, ring: &Zp, out: &mut [u64], from: usize, f: &[u64], g: &[u64]) {
        // A copy of `g` costs little beside the products, if it stays in cache.
        let suits = (4..=sliding::LONGEST).contains(&f.len()) && g.len() <= 1 << 12;
        match ring.shared.linear {
            Some(linear) if suits && linear.slides(&ring.modulus) => {
                sliding::window(linear, &ring.modulus, out, from, f, g)
            }
            // Narrow vectors take several steps for a product of whole words, and the scalar unit takes one.
            _ if f.len() >= 16 && ring.modulus() >> 32 != 0 => {
                out.iter_mut().zip(from..).for_each(|(out, index)| *out = scalars::coefficient(ring, index, f, g))
            }
            _ => scalars::shifted_copies(ring, out, from, f, g),
        }
    }

    fn recur(&self, ring: &Zp, w: &mut [u64], rule: &Recurrence<u64>) {
        if !ring.shared.linear.is_some_and(|linear| recurrence::recur(linear, &ring.modulus, w, rule)) {
            scalars::recur(ring, w, rule);
        }
    }

    fn scale(&self, ring: &Zp, out: &mut [u64], factors: &[u64]) {
        threads::for_chunks(out, |out, start| match ring.shared.linear {
            Some(linear) => linear.scale(&ring.modulus, out, &factors[start..]),
            None => scalars::scale(ring, out, &factors[start..]),
        });
    }

    fn scale_by_index(&self, ring: &Zp, out: &mut [u64], values: &[u64], first: usize) {
        threads::for_chunks(out, |out, start| match ring.shared.linear {
            Some(linear) => linear.scale_by_index(&ring.modulus, out, &values[start..], (first + start) as u64),
            None => scalars::scale_by_index(ring, out, &values[start..], first + start),
        });
    }

    fn reciprocals(&self, ring: &Zp, len: usize) -> Arc<Vec<u64>> {
        let len = usize::try_from(ring.modulus()).map_or(len, |p| len.min(p));
        extended(&ring.shared.reciprocals, len, 0, |out, first| ring.invert_range(out, first))
    }

    fn buffer(&self, _: &Zp, len: usize) -> Vec<u64> {
        crate::kernels::take(len).into_vec()
    }

    fn recycle(&self, buffer: Vec<u64>) {
        memory::recycle(buffer);
    }
}
