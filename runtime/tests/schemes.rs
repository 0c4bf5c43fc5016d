//! Every kernel of every scheme, and every window made of them, against the definition of a product.

use odeseries_runtime::internals::{Cutoffs, Path};
use odeseries_runtime::product::{Kernels, SCHEMES, window};
use odeseries_runtime::{NumRing, Ring, Zp};

const NEVER: usize = usize::MAX;
const PRIMES: [u64; 4] = [2, 3, 5, (1 << 60) - 93];

fn draw(ring: &Zp, random: &mut fastrand::Rng, len: usize) -> Vec<u64> {
    (0..len).map(|_| random.u64(..ring.modulus())).collect()
}

fn expected(ring: &Zp, from: usize, len: usize, f: &[u64], g: &[u64]) -> Vec<u64> {
    let term = |k: usize, i: usize| Some(ring.mul(&f[i], g.get(k.checked_sub(i)?)?));
    (from..from + len).map(|k| (0..f.len()).filter_map(|i| term(k, i)).fold(0, |a, b| ring.add(&a, &b))).collect()
}

fn only(scheme: usize, cutoff: usize) -> impl Iterator<Item = usize> {
    (0..SCHEMES.len()).map(move |index| if index == scheme { cutoff } else { NEVER })
}

/// All five kernels at the lengths `n` and `m`, with dirty outputs and no more scratch than they ask for.
fn check(ring: &Zp, kernels: &Kernels<Zp>, n: usize, m: usize, context: &str) {
    let mut random = fastrand::Rng::with_seed((100 * n + m) as u64);
    let [a, b, c, mut scratch] = [n, m, n + m, kernels.scratch(n.max(m))].map(|len| draw(ring, &mut random, len));
    let reversed: Vec<_> = a.iter().rev().copied().collect();
    let mut compare = |kind: &str, expected: Vec<u64>, kernel: &dyn Fn(&mut [u64], &mut [u64])| {
        let mut out = draw(ring, &mut random, expected.len());
        kernel(&mut out, &mut scratch);
        assert_eq!(out, expected, "{kind}, {n} by {m}, {context}, {ring:?}");
    };
    compare("plain", expected(ring, 0, n + m, &a, &b), &|out, scratch| kernels.plain(out, &a, &b, scratch));
    compare("square", expected(ring, 0, 2 * n, &a, &a), &|out, scratch| kernels.square(out, &a, scratch));
    compare("short", expected(ring, 0, n, &a, &b), &|out, scratch| kernels.short(out, &a, &b, scratch));
    compare("short square", expected(ring, 0, m, &a, &a), &|out, scratch| kernels.short_square(out, &a, scratch));
    let middle = expected(ring, n.saturating_sub(1), m, &reversed, &c);
    compare("transposed", middle, &|out, scratch| kernels.transposed(out, &a, &c, scratch));
}

#[test]
fn every_kernel_agrees_with_the_schoolbook() {
    for ring in PRIMES.map(|p| Zp::new(p).unwrap()) {
        for (scheme, name) in SCHEMES.iter().enumerate() {
            for cutoff in 0..=12 {
                let kernels = Kernels::new(&ring, only(scheme, cutoff));
                let unequal = (0..=13).flat_map(|n| (0..=13).map(move |m| (n, m)));
                for (n, m) in unequal.chain((14..=40).map(|n| (n, n))) {
                    check(&ring, &kernels, n, m, &format!("{name} from {cutoff}"));
                }
            }
        }
    }
}

#[test]
fn schemes_hand_over_to_each_other() {
    for ring in PRIMES.map(|p| Zp::new(p).unwrap()) {
        for cutoffs in [[2, 5, 14], [14, 2, 5], [5, 14, 2], [3, 20, 8]] {
            (0..=90).for_each(|n| check(&ring, &Kernels::new(&ring, cutoffs), n, n, &format!("{cutoffs:?}")));
        }
    }
}

#[test]
fn a_scheme_needs_an_exact_ring_that_divides_by_its_constants() {
    fn used(ring: &impl Ring) -> Vec<&'static str> {
        let is_used = |&scheme: &usize| Kernels::new(ring, only(scheme, 4)).cutoff() == 4;
        (0..SCHEMES.len()).filter(is_used).map(|scheme| SCHEMES[scheme]).collect()
    }
    assert_eq!(used(&Zp::new(1_000_003).unwrap()), SCHEMES);
    for found in [used(&Zp::new(2).unwrap()), used(&Zp::new(3).unwrap()), used(&NumRing::<i64>::new())] {
        assert!(found.contains(&"karatsuba") && found.contains(&"winograd") && !found.contains(&"toom3"));
    }
    assert!(used(&NumRing::<f64>::new()).is_empty());
}

#[test]
fn every_window_is_a_sum_of_pieces() {
    let mut random = fastrand::Rng::with_seed(1);
    for (p, schemes) in [(2, &[2, 5, 9][..]), (3, &[NEVER, 2]), (PRIMES[3], &[2]), (PRIMES[3], &[4, 7])] {
        let cutoffs = Cutoffs { schemes, ..Cutoffs::QUADRATIC };
        let ring = Zp::with_kernels(p, &Path::available()[0], Some(cutoffs)).unwrap();
        let small = (0..10 * 10 * 18 * 18).map(|k| [k % 10, k / 10 % 10, k / 100 % 18, k / 1800]);
        let large: Vec<_> = (0..2000).map(|_| [60, 150, 100, 150].map(|bound| random.usize(..bound))).collect();
        for [n, m, from, len] in small.chain(large) {
            let [f, g, mut out] = [n, m, len].map(|len| draw(&ring, &mut random, len));
            for (f, g) in [(&f, &g), (&g, &g)] {
                window(&ring, &mut out, from, f, g);
                assert_eq!(out, expected(&ring, from, len, f, g), "{} by {m} from {from}, {schemes:?}", f.len());
            }
        }
    }
}
