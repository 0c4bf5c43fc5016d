//! Every product kind on every path, against a schoolbook product in double words.

use odeseries_runtime::Zp;
use odeseries_runtime::internals::{Bulk, Cutoffs, Path};
use odeseries_runtime::product::{self, Prepared, Recurrence, Scaled, Summand};

/// Each kind of modulus: tiny, direct in each format, strict, and through one to six other primes.
const PRIMES: [u64; 18] = [
    562_949_894_701_057,
    2,
    3,
    101,
    12_289,
    998_244_353,
    1_000_000_007,
    2_013_265_921,
    4_294_967_291,
    1_125_899_906_842_597,
    1_125_899_437_080_577,
    1_152_921_504_606_846_883,
    2_305_843_009_213_693_951,
    4_179_340_454_199_820_289,
    9_223_372_036_854_775_783,
    9_223_372_036_854_775_837,
    18_446_744_069_414_584_321,
    18_446_744_073_709_551_557,
];

fn rings() -> impl Iterator<Item = (Zp, &'static str)> {
    let eager = Cutoffs { transform: 2, ..Zp::new(2).unwrap().cutoffs() };
    let ring = move |path: &'static Path, p| {
        [None, Some(eager)].map(|cutoffs| (Zp::with_kernels(p, path, cutoffs).unwrap(), path.name))
    };
    Path::available().iter().flat_map(move |path| PRIMES.into_iter().flat_map(move |p| ring(path, p)))
}

/// Random values, or all at `p - 1`, where every lazy bound is tightest.
fn values(random: &mut fastrand::Rng, p: u64, len: usize, extreme: bool) -> Vec<u64> {
    (0..len).map(|_| if extreme { p - 1 } else { random.u64(..p) }).collect()
}

fn coefficient(p: u64, index: usize, f: &[u64], g: &[u64]) -> u64 {
    let pairs =
        f.iter().enumerate().filter_map(|(i, &a)| Some(u128::from(a) * u128::from(*g.get(index.checked_sub(i)?)?)));
    pairs.fold(0, |sum, product| (sum + product % u128::from(p)) % u128::from(p)) as u64
}

fn schoolbook(p: u64, from: usize, len: usize, f: &[u64], g: &[u64]) -> Vec<u64> {
    (from..from + len).map(|index| coefficient(p, index, f, g)).collect()
}

#[test]
fn every_kind_matches_schoolbook() {
    let mut random = fastrand::Rng::with_seed(2);
    for (ring, path) in rings() {
        for n in [1, 2, 3, 17, 32, 33, 64, 67, random.usize(65..140)] {
            let (p, extreme) = (ring.modulus(), random.bool());
            let [a, b] = [(); 2].map(|()| values(&mut random, p, 2 * n, extreme));
            let (short_a, short_b) = (&a[..n], &b[..n]);
            let check = |name: &str, from: usize, len: usize, f: &[u64], g: &[u64]| {
                let mut out = vec![u64::MAX; len];
                product::window(&ring, &mut out, from, f, g);
                assert_eq!(out, schoolbook(p, from, len, f, g), "{name}, n = {n}, p = {p}, {path}");
            };
            check("plain", 0, 2 * n - 1, short_a, short_b);
            check("square", 0, 2 * n - 1, short_a, short_a);
            check("short", 0, n, short_a, short_b);
            check("short square", 0, n, short_a, short_a);
            check("transposed", n - 1, n, short_a, &b[..2 * n - 1]);
            check("middle", n, n, short_a, &b);
            check("quarter", n, n, &a, &b);
            check("long-short", 0, 2 * n, short_a, &b);
            check("reverse short", n, n - 1, short_a, short_b);
        }
    }
}

#[test]
fn any_window_matches_schoolbook_prepared_or_not() {
    let mut random = fastrand::Rng::with_seed(3);
    for (ring, path) in rings() {
        for _ in 0..12 {
            let (p, extreme) = (ring.modulus(), random.bool());
            let [f, g] = [70, 700].map(|most| {
                let len = random.usize(..most);
                values(&mut random, p, len, extreme)
            });
            let (from, len) = (random.usize(..g.len() + 9), random.usize(..g.len() + 9));
            let (expected, mut out) = (schoolbook(p, from, len, &f, &g), vec![u64::MAX; len]);
            product::window(&ring, &mut out, from, &f, &g);
            assert_eq!(out, expected, "p = {p}, {path}");
            out.fill(u64::MAX);
            Prepared::new(&ring, &f, random.usize(..300)).window(&mut out, from, &g);
            assert_eq!(out, expected, "prepared, p = {p}, {path}");
        }
    }
}

#[test]
fn long_products_agree_on_every_path_and_with_sampled_sums() {
    let mut random = fastrand::Rng::with_seed(4);
    for p in PRIMES {
        for (n, extreme) in
            [(random.usize(600..3000), false), (random.usize(8200..20_000), false), (16_384, true), (4100, true)]
        {
            let [f, g] = [(); 2].map(|()| values(&mut random, p, n, extreme));
            let mut products = Path::available().iter().map(|path| {
                let mut out = vec![0; 2 * n - 1];
                product::window(&Zp::with_kernels(p, path, None).unwrap(), &mut out, 0, &f, &g);
                out
            });
            let scalar = products.next_back().unwrap();
            assert!(products.all(|product| product == scalar), "n = {n}, p = {p}");
            let mut short = vec![0; n];
            product::window(&Zp::new(p).unwrap(), &mut short, 0, &f, &g);
            assert!(short == scalar[..n], "n = {n}, p = {p}");
            for index in [0, n - 1, 2 * n - 2, random.usize(..2 * n - 1)] {
                assert_eq!(scalar[index], coefficient(p, index, &f, &g), "n = {n}, p = {p}");
            }
        }
    }
}

#[test]
fn every_truncation_gives_the_whole_product() {
    let mut random = fastrand::Rng::with_seed(6);
    for p in [998_244_353, 2_013_265_921, 1_152_921_504_606_846_883] {
        let ring = Zp::new(p).unwrap();
        for (size, sixteenths) in [9, 10, 11, 12, 15].into_iter().flat_map(|log| (9..16).map(move |k| (1 << log, k))) {
            let (len, transform) = (size / 16 * sixteenths, ring.transform(size, size).unwrap());
            let [f, g] = [len / 4, len - len / 4 + 1].map(|len| values(&mut random, p, len, false));
            let (mut expected, mut found) = (vec![0; len], vec![1; len]);
            transform.convolve(&mut expected, 0, Some(&f), &transform.forward(&g), false);
            transform.multiply(&mut found, 0, &f, &g);
            assert!(found == expected, "{len} of {size}, p = {p}");
        }
    }
}

#[test]
fn weighted_sums_of_products_match_schoolbook() {
    let mut random = fastrand::Rng::with_seed(7);
    for (ring, path) in rings() {
        let (p, transform) = (ring.modulus(), ring.transform(64, 1 << 14).unwrap());
        // A constant has itself for every value of its transform, which makes the sums as large as they get.
        let [f, g] = [(); 2].map(|()| if random.bool() { vec![p - 1] } else { values(&mut random, p, 32, false) });
        let (left, right, mut out) = (transform.forward(&f), transform.forward(&g), [0; 64]);
        let weights = [1, 2, -1, -2, 5].map(|weight| vec![weight; random.usize(..30)]).concat();
        let summands: Vec<_> = weights.iter().map(|&weight| Summand::product(weight, &left, &right)).collect();
        transform.inverse(&mut out, 0, &summands);
        let total = i128::from(weights.iter().sum::<i32>()).rem_euclid(p.into()) as u64;
        assert_eq!(out[..], schoolbook(p, 0, 64, &[total], &schoolbook(p, 0, 64, &f, &g)), "p = {p}, {path}");
    }
}

#[test]
fn recurrences_satisfy_their_rule() {
    let mut random = fastrand::Rng::with_seed(8);
    for (ring, path) in rings() {
        for len in [8, 16, 17, random.usize(18..100), 256] {
            let (p, extreme) = (ring.modulus(), random.bool());
            let [source, factor, scales] = [0, 0, 1].map(|least| {
                let len = if random.bool() { len } else { random.usize(least..len) };
                values(&mut random, p, len, extreme)
            });
            let (factor, mut w) = (random.bool().then_some(&factor[..]), values(&mut random, p, len, extreme));
            let first = w[0];
            ring.recur(&mut w, &Recurrence { source: &source, factor, scales: &scales });
            assert_eq!(w[0], first);
            for t in 1..len {
                let sum = coefficient(p, t, factor.unwrap_or(&w[..t]), &w[..t]);
                let rest = coefficient(p, 1, &[source.get(t).copied().unwrap_or(0), sum], &[p - 1, 1]);
                let expected = coefficient(p, 0, &[rest], &[scales[t.min(scales.len() - 1)]]);
                assert_eq!(w[t], expected, "term {t} of {len}, p = {p}, {path}");
            }
        }
    }
}

#[test]
fn linear_passes_match_double_word_arithmetic() {
    let mut random = fastrand::Rng::with_seed(5);
    for (ring, path) in rings() {
        let (p, len, extreme) = (ring.modulus(), random.usize(1..200), random.bool());
        let times = |a: u64, b: u64| coefficient(p, 0, &[a], &[b]);
        let [a, b] = [(); 2].map(|()| values(&mut random, p, len, extreme));
        let mut out = a.clone();
        ring.scale(&mut out, &b);
        assert!(out.iter().zip(a.iter().zip(&b)).all(|(&out, (&a, &b))| out == times(a, b)), "p = {p}, {path}");
        ring.scale_by_index(&mut out, &a, 1 << 30);
        assert!(
            out.iter().zip(a.iter().zip(1 << 30..)).all(|(&out, (&a, index))| out == times(a, index)),
            "p = {p}, {path}"
        );
        assert_eq!(ring.dot(&a, &b), coefficient(p, len - 1, &a, &b), "p = {p}, {path}");
        // Factors near p/2 are the largest once they are centred.
        let factors = [vec![p / 2; 40], vec![p.div_ceil(2) % p; 9]].concat();
        let terms: Vec<_> = factors.iter().enumerate().map(|(shift, &factor)| Scaled::new(factor, shift, &a)).collect();
        ring.combine(&mut out, false, &terms);
        assert_eq!(out, schoolbook(p, 0, len, &factors, &a), "p = {p}, {path}");
        let mut sum = b.clone();
        ring.combine(&mut sum, true, &[Scaled::new(1, 3, &a[..len / 2])]);
        let added = |k: usize| k.checked_sub(3).filter(|&k| k < len / 2).map_or(0, |k| a[k]);
        assert!((0..len).all(|k| sum[k] == coefficient(p, 1, &[b[k], added(k)], &[1, 1])), "p = {p}, {path}");
        let table = ring.reciprocals(3000);
        assert_eq!(table.len() as u64, p.min(3000));
        assert!(table.iter().zip(0..).skip(1).all(|(&inverse, k)| times(inverse, k) == 1), "p = {p}, {path}");
    }
}
