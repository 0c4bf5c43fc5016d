//! Structured matrices against dense linear algebra.

use odeseries_algebra::StructuredMatrix;
use odeseries_runtime::internals::Bulk;
use odeseries_runtime::{Error, Rationals, Ring, Zp};

type Matrix<R> = Vec<Vec<<R as Ring>::Element>>;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Toeplitz,
    Hankel,
    Vandermonde,
    Cauchy,
    GeometricCauchy,
    RepeatedCauchy,
    RepeatedVandermonde,
}
use Kind::*;

const KINDS: [Kind; 7] = [Toeplitz, Hankel, Vandermonde, Cauchy, GeometricCauchy, RepeatedCauchy, RepeatedVandermonde];

fn random<R: Ring>(ring: &R, rng: &mut fastrand::Rng, count: usize, len: usize) -> Matrix<R> {
    (0..count).map(|_| (0..len).map(|_| ring.integer(rng.i64(-999..999))).collect()).collect()
}

fn transposed<E: Clone>(a: &[Vec<E>]) -> Vec<Vec<E>> {
    (0..a[0].len()).map(|j| a.iter().map(|row| row[j].clone()).collect()).collect()
}

fn times<R: Ring>(ring: &R, rows: &Matrix<R>, vectors: &[Vec<R::Element>]) -> Matrix<R> {
    vectors.iter().map(|v| rows.iter().map(|row| ring.sum_of_products(row.iter().zip(v))).collect()).collect()
}

/// The matrix, and its rows as the displacement equation gives them entry by entry.
fn build<R: Ring>(ring: &R, kind: Kind, g: &Matrix<R>, h: &Matrix<R>) -> (StructuredMatrix<R>, Matrix<R>) {
    let n = g[0].len();
    let point = |i: usize| match kind {
        GeometricCauchy => (0..i).fold(ring.one(), |power, _| ring.mul(&power, &ring.integer(5))),
        RepeatedCauchy | RepeatedVandermonde => ring.integer((1 + i / n * n + i % n % (n / 2 + 1)) as i64),
        _ => ring.integer(i as i64 + 1),
    };
    let (x, y): (Vec<_>, Vec<_>) = (0..n).map(|i| (point(i), point(n + i))).unzip();
    let displaced = times(ring, &transposed(h), &transposed(g));
    let mut a = displaced.clone();
    for step in 0..n {
        let j = if kind == Toeplitz { n - 1 - step } else { step };
        for (i, row) in displaced.iter().enumerate() {
            let before =
                if step == 0 { ring.zero() } else { a[i][if kind == Toeplitz { j + 1 } else { j - 1 }].clone() };
            let sum = ring.add(&before, &row[j]);
            match kind {
                Toeplitz | Hankel => a[(i + n - 1) % n][j] = sum,
                Vandermonde | RepeatedVandermonde => a[i][j] = ring.div(&sum, &x[i]).unwrap(),
                _ => a[i][j] = ring.div(&row[j], &ring.sub(&x[i], &y[j])).unwrap(),
            }
        }
    }
    let matrix = match kind {
        Toeplitz => StructuredMatrix::toeplitz_like(ring, g, h),
        Hankel => StructuredMatrix::hankel_like(ring, g, h),
        Vandermonde | RepeatedVandermonde => StructuredMatrix::vandermonde_like(ring, &x, g, h),
        _ => StructuredMatrix::cauchy_like(ring, &x, &y, g, h),
    };
    (matrix.unwrap(), a)
}

fn check<R: Ring>(ring: &R, kind: Kind, g: &Matrix<R>, h: &Matrix<R>) {
    let ((matrix, a), n) = (build(ring, kind, g, h), g[0].len());
    let vectors = random(ring, &mut fastrand::Rng::with_seed(1), 2, n);
    let images = times(ring, &a, &vectors);
    assert!(matrix.multiply_block(&vectors).unwrap() == images, "product: {kind:?}, {n}");
    assert!(matrix.multiply(&vectors[0]).unwrap() == images[0], "product: {kind:?}, {n}");
    let inverse = matrix.inverse().unwrap_or_else(|error| panic!("{kind:?}, {n}: {error}"));
    let minus_g: Matrix<R> = g.iter().map(|g| g.iter().map(|a| ring.neg(a)).collect()).collect();
    assert!(times(ring, &a, inverse.y()) == minus_g, "Y: {kind:?}, {n}");
    assert!(times(ring, &transposed(&a), inverse.z()) == *h, "Z: {kind:?}, {n}");
    assert!(inverse.multiply_block(&images).unwrap() == vectors, "solution: {kind:?}, {n}");
}

#[test]
fn products_and_inverses_agree_with_dense_ones() {
    let mut rng = fastrand::Rng::with_seed(2);
    for ring in [999_999_937, (1 << 60) - 93].map(|p| Zp::new(p).unwrap()) {
        for kind in KINDS {
            for n in [1, 2, 7, 33, 64, 131, 270] {
                check(&ring, kind, &random(&ring, &mut rng, 3, n), &random(&ring, &mut rng, 3, n));
            }
        }
    }
}

#[test]
fn the_rationals_serve_too() {
    let (ring, mut rng) = (Rationals, fastrand::Rng::with_seed(3));
    for (kind, n) in KINDS.map(|kind| (kind, 6)).into_iter().chain([(Hankel, 33)]) {
        check(&ring, kind, &random(&ring, &mut rng, 2, n), &random(&ring, &mut rng, 2, n));
    }
}

/// Past order 1024 no dense elimination can stand in for the preconditioner.
#[test]
fn a_zero_leading_block_is_no_obstacle() {
    let (ring, mut rng) = (Zp::new(999_999_937).unwrap(), fastrand::Rng::with_seed(4));
    for kind in [Hankel, Vandermonde, GeometricCauchy, RepeatedCauchy] {
        let [mut g, mut h] = [(); 2].map(|()| random(&ring, &mut rng, 4, 1025));
        g[..2].iter_mut().chain(&mut h[2..]).for_each(|column| column[..80].fill(0));
        assert!(build(&ring, kind, &g, &h).1[..33].iter().all(|row| row[..33] == [0; 33]));
        check(&ring, kind, &g, &h);
    }
}

#[test]
fn the_identity_is_inverted_in_the_smallest_field() {
    let (ring, n) = (Zp::new(2).unwrap(), 100);
    let unit = |index| (0..n).map(|i| u64::from(i == index)).collect::<Vec<_>>();
    let identity = StructuredMatrix::toeplitz_like(&ring, &[unit(0)], &[unit(n - 1)]).unwrap();
    assert_eq!(identity.solve(&unit(7)).unwrap(), unit(7));
}

#[test]
fn a_singular_matrix_is_an_error() {
    let (ring, mut rng) = (Zp::new(999_999_937).unwrap(), fastrand::Rng::with_seed(5));
    for kind in KINDS {
        for n in [3, 70] {
            let [g, mut h] = [(); 2].map(|()| random(&ring, &mut rng, 2, n));
            h.iter_mut().for_each(|column| column[if kind == Toeplitz { n - 1 } else { 0 }] = 0);
            let error = build(&ring, kind, &g, &h).0.inverse().unwrap_err();
            assert!(error.to_string().starts_with("the matrix is singular\n"), "{error}");
        }
    }
}

#[test]
fn bad_input_is_refused() {
    fn cause<T: std::fmt::Debug>(result: Result<T, Error>) -> String {
        result.unwrap_err().to_string().lines().next().unwrap().into()
    }
    let (ring, g) = (Zp::new(7).unwrap(), [vec![1, 2]]);
    assert_eq!(cause(StructuredMatrix::cauchy_like(&ring, &[1, 2], &[3, 8], &g, &g)), "the point 1 is in both x and y");
    assert_eq!(cause(StructuredMatrix::vandermonde_like(&ring, &[1, 7], &g, &g)), "x[1] is zero");
    assert_eq!(cause(StructuredMatrix::hankel_like(&ring, &g, &[])), "G has 1 columns and H has 0");
    let matrix = StructuredMatrix::hankel_like(&ring, &g, &g).unwrap();
    assert_eq!(cause(matrix.multiply(&[1, 2, 3])), "a vector has 3 entries, but the matrix has order 2");
}

#[test]
fn a_wide_block_gives_what_its_vectors_give_one_at_a_time() {
    let mut rng = fastrand::Rng::with_seed(9);
    for (p, n, length, count) in
        [(998_244_353, 257, 16, 16), ((1 << 60) - 93, 700, 20, 17), (999_999_937, 1025, 33, 40)]
    {
        let ring = Zp::new(p).unwrap();
        let [g, h, vectors] = [length, length, count].map(|columns| random(&ring, &mut rng, columns, n));
        for matrix in [StructuredMatrix::toeplitz_like(&ring, &g, &h), StructuredMatrix::hankel_like(&ring, &g, &h)] {
            let matrix = matrix.unwrap();
            let singly: Vec<_> = vectors.iter().map(|v| matrix.multiply(v).unwrap()).collect();
            assert!(matrix.multiply_block(&vectors).unwrap() == singly, "{n}");
        }
    }
}
