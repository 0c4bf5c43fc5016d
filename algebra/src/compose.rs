//! Composition and reversion of series, by Kinoshita and Li's method.
//!
//! Both come from `1/Q` with `Q = 1 - y g(x)`. Multiplying by `Q(-x, y)` leaves a denominator in `x²`, with
//! half the terms in `x` and twice those in `y`, so each of the `log n` levels costs a few products of length `n`.

use odeseries_runtime::internals::Bulk;
use odeseries_runtime::product::{self, Prepared, Scaled};
use odeseries_runtime::{Error, ErrorKind, Ring, Series, threads};

/// A polynomial in `x` and `y`: for each power of `x`, a row of `width` coefficients.
struct Table<E> {
    width: usize,
    values: Vec<E>,
}

impl<E: Clone> Table<E> {
    fn rows(&self) -> usize {
        self.values.len() / self.width
    }

    /// The even and the odd rows, each padded to twice the width, so that products of rows do not meet.
    fn split<R: Ring<Element = E>>(&self, ring: &R) -> [Vec<E>; 2] {
        [0, 1].map(|parity| {
            let mut half = vec![ring.zero(); self.rows().div_ceil(2) * 2 * self.width];
            let rows = self.values.chunks(self.width).skip(parity).step_by(2);
            half.chunks_mut(2 * self.width)
                .zip(rows)
                .for_each(|(padded, row)| padded[..row.len()].clone_from_slice(row));
            half
        })
    }
}

fn short<R: Ring>(ring: &R, f: &[R::Element], g: &[R::Element]) -> Vec<R::Element> {
    let mut out = vec![ring.zero(); f.len()];
    product::window(ring, &mut out, 0, f, g);
    out
}

/// The short products of `f` by two others. It is transformed once, unless most of that transform would be padding.
fn both_short<R: Ring>(ring: &R, f: &[R::Element], others: &[Vec<R::Element>; 2]) -> [Vec<R::Element>; 2] {
    let prepared = (4 * f.len() > 3 * f.len().next_power_of_two()).then(|| Prepared::new(ring, f, f.len()));
    others.each_ref().map(|g| {
        let Some(prepared) = &prepared else { return short(ring, f, g) };
        let mut out = vec![ring.zero(); f.len()];
        prepared.window(&mut out, 0, g);
        out
    })
}

/// `factor × linear + y (first - x^row second)`, for padded rows of `width` coefficients.
fn combined<R: Ring>(
    ring: &R,
    width: usize,
    (factor, linear): (i64, &[R::Element]),
    [first, second]: [&[R::Element]; 2],
    row: usize,
) -> Table<R::Element> {
    let mut values = vec![ring.zero(); linear.len()];
    let terms = [(factor, 0, linear), (1, 1, first), (-1, 1 + row * width, second)];
    ring.combine(
        &mut values,
        false,
        &terms.map(|(factor, shift, term)| Scaled::new(ring.integer(factor), shift, term)),
    );
    Table { width, values }
}

/// With `Q = 1 + y (even(x²) + x odd(x²))`, the table of `(Q(x) Q(-x) - 1) / y` in powers of `x²`.
fn graeffe<R: Ring>(ring: &R, width: usize, [even, odd]: &[Vec<R::Element>; 2]) -> Table<R::Element> {
    combined(ring, 2 * width, (2, even), [&short(ring, even, even), &short(ring, odd, odd)], 1)
}

/// The terms in `y^(1 - width)` to `y^0` of `f(1/y) / Q`, where `q` is `(Q - 1)/y`.
fn substitute<R: Ring>(ring: &R, f: &[R::Element], q: &Table<R::Element>) -> Vec<R::Element> {
    let width = q.width;
    if q.rows() == 1 {
        return (0..width).rev().map(|degree| f.get(degree).cloned().unwrap_or_else(|| ring.zero())).collect();
    }
    let halves = q.split(ring);
    let below = substitute(ring, f, &graeffe(ring, width, &halves));
    // A product of rows spills into the next row, but only below the terms that are wanted of it.
    let [even, odd] = both_short(ring, &below, &halves);
    let mut out = Vec::with_capacity(below.len());
    for ((below, even), odd) in below.chunks(2 * width).zip(even.chunks(2 * width)).zip(odd.chunks(2 * width)) {
        out.extend(below[width..].iter().zip(&even[width - 1..]).map(|(a, b)| ring.add(a, b)));
        out.extend(odd[width - 1..][..width].iter().map(|c| ring.neg(c)));
    }
    out.truncate(q.values.len());
    out
}

/// The last coefficient of each power of `g`, from `g^0` on.
fn project_powers<R: Ring>(ring: &R, g: &[R::Element]) -> Vec<R::Element> {
    let mut q = Table { width: 1, values: g.iter().map(|c| ring.neg(c)).collect() };
    let mut p = Table { width: 1, values: (0..g.len()).map(|degree| ring.integer((degree == 0).into())).collect() };
    while q.rows() > 1 {
        let (halves, [p_even, p_odd]) = (q.split(ring), p.split(ring));
        // Only the terms of `P(x) Q(-x)` with the parity of the last one matter.
        let (same, other, row) = if q.rows() % 2 == 1 { (&p_even, &p_odd, 1) } else { (&p_odd, &p_even, 0) };
        p = combined(
            ring,
            2 * q.width,
            (1, same),
            [&short(ring, same, &halves[0]), &short(ring, other, &halves[1])],
            row,
        );
        q = graeffe(ring, q.width, &halves);
    }
    p.values
}

fn require_no_constant<R: Ring>(g: &Series<R>) -> Result<(), Error> {
    match g.coefficients().first() {
        Some(constant) if !g.ring().is_zero(constant) => Err(Error::new(
            ErrorKind::NoSeries,
            "the inner series has a constant term, so every term of the outer one would count",
        )
        .with_help("subtract the constant, and expand the outer series about it")),
        _ => Ok(()),
    }
}

/// `f(g)`, to as many terms as the shorter has. Costs `O(M(n) log n)`.
///
/// # Errors
/// If `g` has a constant term.
///
/// # Panics
/// If the rings differ.
pub fn compose<R: Ring>(f: &Series<R>, g: &Series<R>) -> Result<Series<R>, Error> {
    assert!(f.ring() == g.ring(), "the series are over different rings: {:?} and {:?}", f.ring(), g.ring());
    require_no_constant(g)?;
    let q = Table { width: 1, values: (-g.truncated(f.len())).into_coefficients() };
    let substituted = || if q.values.is_empty() { Vec::new() } else { substitute(g.ring(), f.coefficients(), &q) };
    Ok(g.with_coefficients(threads::install(q.values.len(), substituted)))
}

/// The series `h` with `g(h) = x`. Costs `O(M(n) log n)`.
///
/// # Errors
/// If `g` has a constant term, or no linear one.
pub fn revert<R: Ring>(g: &Series<R>) -> Result<Series<R>, Error> {
    require_no_constant(g)?;
    let (ring, terms) = (g.ring(), g.len());
    let Some(slope) = g.coefficients().get(1) else { return Ok(g.clone()) };
    let inverse = ring.inverse(slope).ok_or_else(|| {
        Error::new(ErrorKind::NoSeries, "the series has no linear term, so its reversion is no power series")
            .with_help("revert a root of it instead")
    })?;
    let reciprocals = ring.reciprocals(terms);
    if reciprocals.len() < terms || !ring.is_exact() {
        return revert_by_newton(g, inverse);
    }
    // By Lagrange, with `N = n - 1`, coefficient `N - k` of `(x/h)^N` is `N/k` times coefficient `N` of `g^k`.
    let mut powers = threads::install(terms, || project_powers(ring, g.coefficients()));
    powers.truncate(terms);
    ring.scale(&mut powers, &reciprocals);
    let power = g.with_coefficients(powers.drain(1..).rev().collect());
    let unit = ring.inverse(&power.coefficients()[0]).expect("it is a power of the slope, divided by N");
    let quotient = power.scaled(&unit).log()?.scaled(&ring.neg(&reciprocals[terms - 1])).exp()?.scaled(&inverse);
    Ok(g.with_coefficients([&[ring.zero()], quotient.coefficients()].concat()))
}

/// Newton's iteration divides by no integer, so it serves small primes too. As `h' = 1/g'(h)`, one composition a step does.
fn revert_by_newton<R: Ring>(g: &Series<R>, inverse: R::Element) -> Result<Series<R>, Error> {
    let (ring, mut h) = (g.ring(), vec![g.ring().zero(), inverse]);
    while h.len() < g.len() {
        let (known, slope) = (h.len(), g.with_coefficients(h.clone()).derivative());
        h.resize((2 * known - 1).min(g.len()), ring.zero());
        let excess = compose(g, &g.with_coefficients(h.clone()))?.into_coefficients().split_off(known);
        h[known..].clone_from_slice((-(g.with_coefficients(excess) * slope)).coefficients());
    }
    Ok(g.with_coefficients(h))
}
