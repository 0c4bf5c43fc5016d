//! The operations that a compiled recurrence is written in. All are inlined into the user's crate.

use crate::kernels::Modulus;
use crate::kernels::middle::RUN;

/// A pair of coefficients with an index below this is multiplied by the recurrence's own code.
pub const EDGE: usize = RUN;

/// Numbers, and sums of their products that are reduced only once.
pub trait Arithmetic: Copy {
    /// A coefficient.
    type Element: Copy;
    /// A sum.
    type Sum: Copy;

    /// 0.
    fn zero(self) -> Self::Element;
    /// The index of a coefficient.
    fn index(self, t: usize) -> Self::Element;
    /// `-a`.
    fn neg(self, a: Self::Element) -> Self::Element;
    /// `a` as a sum.
    fn widen(self, a: Self::Element) -> Self::Sum;
    /// `a b`.
    fn times(self, a: Self::Element, b: Self::Element) -> Self::Sum;
    /// `a + b`, for at most `EDGE` results of [`Arithmetic::times`] or [`Arithmetic::widen`] in all.
    fn gather(self, a: Self::Sum, b: Self::Sum) -> Self::Sum;
    /// `a + b`.
    fn plus(self, a: Self::Sum, b: Self::Sum) -> Self::Sum;
    /// `-a`.
    fn opposite(self, a: Self::Sum) -> Self::Sum;
    /// The value of a sum.
    fn reduce(self, a: Self::Sum) -> Self::Element;

    /// `a b`, reduced.
    #[inline(always)]
    fn mul(self, a: Self::Element, b: Self::Element) -> Self::Element {
        self.reduce(self.times(a, b))
    }

    /// The sum of at least one term.
    #[inline(always)]
    fn total<const N: usize>(self, terms: [Self::Sum; N]) -> Self::Sum {
        terms[1..].iter().fold(terms[0], |sum, &term| self.plus(sum, term))
    }

    /// Coefficient `t` of `x^shift f`.
    #[inline(always)]
    fn earlier(self, f: &[Self::Element], t: usize, shift: usize) -> Self::Element {
        f.get(t.wrapping_sub(shift)).map_or(self.zero(), |&value| value)
    }

    /// Coefficient `t` of `f g`, where `far` has the pairs of which neither index is below `EDGE`.
    #[inline(always)]
    fn product(self, far: [Self::Element; RUN], f: &[Self::Element], g: &[Self::Element], t: usize) -> Self::Sum {
        if t < 2 * EDGE {
            return dot(self, &f[..=t], &g[..=t]);
        }
        let newest = self.gather(self.times(f[0], g[t]), self.times(g[0], f[t]));
        let older = self.gather(edge(self, f, g, t), self.widen(far[t % RUN]));
        self.plus(self.plus(older, edge(self, g, f, t)), newest)
    }

    /// The same for `f²`.
    #[inline(always)]
    fn square(self, far: [Self::Element; RUN], f: &[Self::Element], t: usize) -> Self::Sum {
        if t < 2 * EDGE {
            let half = dot(self, &f[..t.div_ceil(2)], &f[t / 2 + 1..=t]);
            let centre = if t.is_multiple_of(2) { f[t / 2] } else { self.zero() };
            return self.plus(self.plus(half, half), self.times(centre, centre));
        }
        let (half, newest) = (edge(self, f, f, t), self.times(f[0], f[t]));
        self.plus(self.plus(self.gather(half, self.widen(far[t % RUN])), half), self.gather(newest, newest))
    }
}

/// `Σ f[i] g[t - i]` for `0 < i < EDGE`.
#[inline(always)]
fn edge<A: Arithmetic>(a: A, f: &[A::Element], g: &[A::Element], t: usize) -> A::Sum {
    let (f, g) = (&f[1..EDGE], &g[t + 1 - EDGE..t]);
    (1..EDGE - 1).fold(a.times(f[EDGE - 2], g[0]), |sum, i| a.gather(sum, a.times(f[EDGE - 2 - i], g[i])))
}

#[inline(always)]
fn dot<A: Arithmetic>(a: A, f: &[A::Element], g: &[A::Element]) -> A::Sum {
    let mut sums = [a.widen(a.zero()); 2];
    for (index, (&f, &g)) in f.iter().zip(g.iter().rev()).enumerate() {
        sums = [sums[1], if index < 2 { a.times(f, g) } else { a.gather(sums[0], a.times(f, g)) }];
    }
    a.plus(sums[0], sums[1])
}

/// Residues modulo `p < 2^30`. A sum is one word, at most `8p²`.
#[derive(Clone, Copy)]
pub struct Narrow(pub(super) Modulus);

impl Narrow {
    #[inline(always)]
    fn bound(self) -> u64 {
        EDGE as u64 * self.0.value() * self.0.value()
    }
}

impl Arithmetic for Narrow {
    type Element = u64;
    type Sum = u64;

    #[inline(always)]
    fn zero(self) -> u64 {
        0
    }
    #[inline(always)]
    fn index(self, t: usize) -> u64 {
        t as u64
    }
    #[inline(always)]
    fn neg(self, a: u64) -> u64 {
        self.0.neg(a)
    }
    #[inline(always)]
    fn widen(self, a: u64) -> u64 {
        a
    }
    #[inline(always)]
    fn times(self, a: u64, b: u64) -> u64 {
        a * b
    }
    #[inline(always)]
    fn gather(self, a: u64, b: u64) -> u64 {
        a + b
    }
    #[inline(always)]
    fn plus(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.bound()))
    }
    #[inline(always)]
    fn opposite(self, a: u64) -> u64 {
        self.bound() - a
    }
    #[inline(always)]
    fn reduce(self, a: u64) -> u64 {
        self.0.reduce(a)
    }
}

/// Residues modulo `p < 2^62`. A sum is two words, below `2^65 p`, which is above `8p²`.
#[derive(Clone, Copy)]
pub struct Wide(pub(super) Modulus);

/// `a`, less `2^64 multiple` if it is that large.
#[inline(always)]
fn lowered(a: u128, multiple: u64) -> u128 {
    let high = (a >> 64) as u64;
    u128::from(high.min(high.wrapping_sub(multiple))) << 64 | u128::from(a as u64)
}

impl Arithmetic for Wide {
    type Element = u64;
    type Sum = u128;

    #[inline(always)]
    fn zero(self) -> u64 {
        0
    }
    #[inline(always)]
    fn index(self, t: usize) -> u64 {
        t as u64
    }
    #[inline(always)]
    fn neg(self, a: u64) -> u64 {
        self.0.neg(a)
    }
    #[inline(always)]
    fn widen(self, a: u64) -> u128 {
        a.into()
    }
    #[inline(always)]
    fn times(self, a: u64, b: u64) -> u128 {
        u128::from(a) * u128::from(b)
    }
    #[inline(always)]
    fn gather(self, a: u128, b: u128) -> u128 {
        a + b
    }
    #[inline(always)]
    fn plus(self, a: u128, b: u128) -> u128 {
        lowered(a + b, 2 * self.0.value())
    }
    #[inline(always)]
    fn opposite(self, a: u128) -> u128 {
        lowered((u128::from(self.0.value()) << 65) - a, 2 * self.0.value())
    }
    #[inline(always)]
    fn reduce(self, a: u128) -> u64 {
        self.0.divide(lowered(a, self.0.value()))
    }
    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        self.0.reduce_products(self.times(a, b))
    }
}
