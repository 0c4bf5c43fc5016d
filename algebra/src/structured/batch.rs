//! `Σ_k g_k (h_k v div x^cut)` for many `v` at once (Mouilleron's thesis, chapter 3).
//!
//! One at a time, `β` vectors take `αβ` products. But the pairs of exponents below the cut form a triangle,
//! which is a square and two triangles of half the side. On a square nothing is truncated, so the sum over `k`
//! comes first and serves every vector. Each level is then two products of polynomial matrices, in `O(α + β)`
//! transforms of the whole length.

use odeseries_runtime::Ring;
use odeseries_runtime::internals::Bulk;
use odeseries_runtime::product::{LARGEST_TRANSFORM, SMALLEST_TRANSFORM, Spectrum, Summand};

use super::columns::{Columns, Vector, add_to};
use super::sums::Factors;

/// With fewer generators or vectors than this, the levels take more transforms than they spare.
const FEWEST: usize = 16;

/// Whether [`upper_sums`] applies, and takes fewer transforms than one vector at a time.
pub fn pays<R: Ring>(ring: &R, generators: usize, vectors: usize, cut: usize) -> bool {
    generators.min(vectors) >= FEWEST
        && (4 * SMALLEST_TRANSFORM..=LARGEST_TRANSFORM / 2).contains(&cut)
        && ring.transform(SMALLEST_TRANSFORM, 1).is_some()
}

/// For each row of `short`, whose polynomials have at most `side` terms, `Σ_k long[k] row[k]` to `len` terms.
fn matrix_product<R: Ring>(
    ring: &R,
    long: &[Vector<R>],
    short: &[Vec<&[R::Element]>],
    side: usize,
    len: usize,
) -> Columns<R> {
    let transform = ring.transform(2 * side, side * long.len()).expect("the ring has transforms of every length");
    let pieces: Vec<Vec<Spectrum>> =
        long.iter().map(|f| f.chunks(side).map(|piece| transform.forward(piece)).collect()).collect();
    let (count, mut part) = (pieces.iter().map(Vec::len).fold(0, usize::max), vec![ring.zero(); 2 * side]);
    let sum = |row: &Vec<&[R::Element]>| {
        let (factors, mut out): (Vec<_>, _) =
            (row.iter().map(|f| transform.forward(f)).collect(), vec![ring.zero(); len]);
        for (index, start) in (0..len).step_by(side).take(count).enumerate() {
            let terms = pieces
                .iter()
                .zip(&factors)
                .filter_map(|(pieces, factor)| Some(Summand::product(1, pieces.get(index)?, factor)));
            let end = len.min(start + 2 * side);
            transform.inverse(&mut part[..end - start], 0, &terms.collect::<Vec<_>>());
            add_to(ring, &mut out[start..end], &part[..end - start]);
        }
        out
    };
    short.iter().map(sum).collect()
}

/// The first `len` terms of `Σ_k g[k] (h[k] v div x^cut)` for each `v`, as the whole product less its triangle.
pub fn upper_sums<R: Ring>(ring: &R, [g, h, vectors]: [&[Vector<R>]; 3], cut: usize, len: usize) -> Columns<R> {
    // Shifting `h` makes the cut a power of two.
    let (shift, cut) = (cut.next_power_of_two() - cut, cut.next_power_of_two());
    let padded = |f: &Vector<R>, shift: usize| {
        let mut padded = [&vec![ring.zero(); shift][..], f].concat();
        padded.resize(padded.len().max(cut), ring.zero());
        padded
    };
    let (h, vectors): (Columns<R>, Columns<R>) =
        (h.iter().map(|h| padded(h, shift)).collect(), vectors.iter().map(|v| padded(v, 0)).collect());
    let mut triangles = vec![vec![ring.zero(); len]; vectors.len()];
    // Every triangle of one `side` starts at the exponent `cut - side`.
    let mut add = |sums: Columns<R>, side: usize| {
        triangles.iter_mut().zip(sums).for_each(|(total, sum)| add_to(ring, total, &sum[side..]))
    };
    let corners = |side: usize| (0..cut).step_by(side).map(move |a| (a, cut - side - a));
    let mut side = cut;
    while side > SMALLEST_TRANSFORM && cut / side < g.len().min(vectors.len()) / 2 {
        let rows: Vec<Vec<_>> = corners(side).map(|(a, _)| h.iter().map(|h| &h[a..a + side / 2]).collect()).collect();
        let shared = matrix_product(ring, g, &rows, side / 2, side + len);
        let rows: Vec<Vec<_>> =
            vectors.iter().map(|v| corners(side).map(|(_, b)| &v[b..b + side / 2]).collect()).collect();
        add(matrix_product(ring, &shared, &rows, side / 2, side + len), side);
        side /= 2;
    }
    let transform = ring.transform(2 * side, cut).expect("the ring has transforms of every length");
    let left: Vec<Vec<_>> =
        h.iter().map(|h| corners(side).map(|(a, _)| transform.forward(&h[a..a + side])).collect()).collect();
    let truncated = |v: &Vector<R>| -> Columns<R> {
        let right: Vec<_> = corners(side).map(|(_, b)| transform.forward(&v[b..b + side])).collect();
        let sum = |left: &Vec<Spectrum>| {
            let (mut out, terms) =
                (vec![ring.zero(); side], left.iter().zip(&right).map(|(f, g)| Summand::product(1, f, g)));
            transform.inverse(&mut out, 0, &terms.collect::<Vec<_>>());
            out
        };
        left.iter().map(sum).collect()
    };
    let small: Vec<_> = vectors.iter().map(truncated).collect();
    let rows: Vec<Vec<_>> = small.iter().map(|row| row.iter().map(Vec::as_slice).collect()).collect();
    add(matrix_product(ring, g, &rows, side, side + len), side);
    let whole = [Factors::new(ring, g, h.iter().map(Vec::len).fold(0, usize::max), 0, cut + len).sum(&h)];
    let whole = Factors::new(ring, &whole, vectors.iter().map(Vec::len).fold(0, usize::max), cut, len);
    let less = |(v, triangle): (&Vector<R>, Vector<R>)| {
        whole.each(v)[0].iter().zip(triangle).map(|(a, b)| ring.sub(a, &b)).collect()
    };
    vectors.iter().zip(triangles).map(less).collect()
}
