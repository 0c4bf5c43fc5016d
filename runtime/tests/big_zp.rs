//! The ring of large primes on every path, against schoolbook arithmetic on big integers.
#![cfg(feature = "big")]

use dashu_int::UBig;
use odeseries_runtime::internals::{Bulk, Inspect, Path};
use odeseries_runtime::product::{LARGEST_TRANSFORM, SMALLEST_TRANSFORM, Scaled, Summand, window};
use odeseries_runtime::{BigZp, ErrorKind, Residue, Ring, Series, Zp};

fn below_power(exponent: usize, gap: u64) -> UBig {
    (UBig::ONE << exponent) - gap
}

/// Leading limbs that are full, nearly empty and in between, inline and on the heap.
fn primes() -> Vec<UBig> {
    let large = [(64, 59), (127, 1), (128, 159), (255, 19), (256, 189), (521, 1), (1024, 105), (1279, 1)];
    let small = [2, 101, 998_244_353, (1u128 << 64) + 13];
    small.into_iter().map(UBig::from).chain(large.map(|(exponent, gap)| below_power(exponent, gap))).collect()
}

fn ring(p: &UBig) -> BigZp {
    BigZp::new(&p.to_string()).unwrap()
}

/// Random values, or all at `p - 1`, where every bound is tightest.
fn values(random: &mut fastrand::Rng, p: &UBig, len: usize, extreme: bool) -> Vec<UBig> {
    let mut any = || UBig::from_le_bytes(&[(); 168].map(|()| random.u8(..))) % p;
    (0..len).map(|_| if extreme { p - 1u8 } else { any() }).collect()
}

fn residues(ring: &BigZp, values: &[UBig]) -> Vec<Residue> {
    values.iter().map(|value| ring.element(&value.to_string()).unwrap()).collect()
}

fn schoolbook(f: &[UBig], g: &[UBig], size: usize) -> Vec<UBig> {
    let mut product = vec![UBig::ZERO; size];
    for (i, a) in f.iter().enumerate() {
        g.iter().enumerate().for_each(|(j, b)| product[(i + j) % size] += a * b);
    }
    product
}

#[test]
fn scalars_match_big_integers() {
    let mut random = fastrand::Rng::with_seed(1);
    for p in primes() {
        let ring = ring(&p);
        let mut integers = values(&mut random, &p, 12, false);
        integers.extend([UBig::ZERO, UBig::ONE, &p - 1u8, &p >> 1, UBig::from(u64::MAX) % &p]);
        let elements = residues(&ring, &integers);
        for (a, x) in integers.iter().zip(&elements) {
            for (b, y) in integers.iter().zip(&elements) {
                let found = [ring.add(x, y), ring.sub(x, y), ring.mul(x, y)].map(|value| value.to_string());
                assert_eq!(found, [a + b, a + &p - b, a * b].map(|value| (value % &p).to_string()));
            }
            assert_eq!(ring.inverse(x).map(|inverse| ring.mul(&inverse, x)), (!a.is_zero()).then(|| ring.one()));
        }
        assert_eq!(ring.integer(i64::MIN), ring.element("-0x8000000000000000").unwrap());
        assert_eq!(ring.dot(&vec![ring.integer(-1); 999], &vec![ring.integer(-1); 999]), ring.integer(999));
        for len in [40, 150] {
            let table = ring.reciprocals(len);
            assert_eq!(UBig::from(table.len()), p.clone().min(len.into()));
            assert!((1..table.len()).all(|k| ring.mul(&table[k], &ring.integer(k as i64)) == ring.one()));
        }
    }
}

#[test]
fn combinations_match_scalar_arithmetic() {
    let mut random = fastrand::Rng::with_seed(2);
    for (p, keep) in primes().iter().flat_map(|p| [(p, false), (p, true)]) {
        let ring = ring(p);
        let values = residues(&ring, &values(&mut random, p, 9, false));
        let factors = [ring.one(), ring.integer(-1), ring.integer(i64::MIN), ring.zero(), values[0].clone()];
        let terms: Vec<_> = factors
            .into_iter()
            .zip(0..)
            .map(|(factor, start)| Scaled { factor, start, values: &values[2..] })
            .collect();
        let mut expected = if keep { values.clone() } else { vec![ring.zero(); 9] };
        for term in &terms {
            for (out, value) in expected[term.start..].iter_mut().zip(term.values) {
                *out = ring.add(out, &ring.mul(&term.factor, value));
            }
        }
        let mut out = values.clone();
        ring.combine(&mut out, keep, &terms);
        assert_eq!(out, expected, "{p}");
    }
}

#[test]
fn windows_and_negative_sums_match_schoolbook_on_every_path() {
    let mut random = fastrand::Rng::with_seed(3);
    for (p, extreme) in primes().iter().flat_map(|p| [(p, false), (p, true)]) {
        let [f, g] = [128, 171].map(|len| values(&mut random, p, len, extreme));
        let (plain, cyclic) = (schoolbook(&f, &g, 298), schoolbook(&f, &g[..128], 128));
        for path in Path::available() {
            let ring = BigZp::with_kernels(&p.to_string(), path, None).unwrap();
            let [f, g, plain, cyclic] = [&f, &g, &plain, &cyclic].map(|values| residues(&ring, values));
            for range in [0..298, 0..128, 127..171, 201..297] {
                let mut out = vec![ring.one(); range.len()];
                window(&ring, &mut out, range.start, &f, &g);
                assert_eq!(out, plain[range], "{p} on {}", path.name);
            }
            let transform = ring.transform(128, 256).unwrap();
            let (left, right) = (transform.forward(&f), transform.forward(&g[..128]));
            let (term, mut out) = (Summand::product(-1, &left, &right), vec![ring.one(); 128]);
            transform.inverse(&mut out, 0, &[term, Summand::sum(&transform.sum(&[term]))]);
            let expected: Vec<_> = cyclic.iter().map(|value| ring.mul(value, &ring.integer(-2))).collect();
            assert_eq!(out, expected, "{p} on {}", path.name);
        }
    }
}

#[test]
fn every_size_has_a_transform_and_a_long_one_counts_its_terms() {
    for path in Path::available() {
        let ring = BigZp::with_kernels(&below_power(256, 189).to_string(), path, None).unwrap();
        for size in (SMALLEST_TRANSFORM.ilog2()..=LARGEST_TRANSFORM.ilog2()).map(|bits| 1 << bits) {
            assert_eq!(ring.transform(size, size).unwrap().size(), size);
        }
        let (f, mut out) = (vec![ring.integer(-1); 140_000], vec![ring.zero(); 140_000]);
        window(&ring, &mut out, 0, &f, &f);
        assert!(out.iter().zip(1..).all(|(value, count)| *value == ring.integer(count)), "{}", path.name);
    }
}

#[test]
fn a_huge_prime_goes_through_hundreds_of_word_primes() {
    let ring = ring(&below_power(11_213, 1));
    let (f, mut out) = (vec![ring.integer(-1); 100], vec![ring.zero(); 100]);
    window(&ring, &mut out, 0, &f, &f);
    assert!(out.iter().zip(1..).all(|(value, count)| *value == ring.integer(count)));
}

#[test]
fn series_identities_hold() {
    let mut random = fastrand::Rng::with_seed(4);
    for p in [below_power(256, 189), below_power(521, 1), below_power(1024, 105)] {
        let ring = ring(&p);
        let mut coefficients = residues(&ring, &values(&mut random, &p, 700, false));
        coefficients[0] = ring.one();
        let f = Series::new(&ring, coefficients);
        assert_eq!(f.log().unwrap().exp().unwrap().coefficients(), f.coefficients());
        assert_eq!(f.sqrt().unwrap().pow(2).coefficients(), f.coefficients());
        assert_eq!(f.pow(2).divide(&f).unwrap().coefficients(), f.coefficients());
    }
}

#[test]
fn roots_follow_the_rule_of_word_primes() {
    for p in [2, 3, 97, 101, 998_244_353, u64::MAX - 58] {
        let (word, big) = (Zp::new(p).unwrap(), ring(&p.into()));
        for (a, degree) in (-30..30).flat_map(|a| [1, 2, 3, 4, 6, 12].map(|degree| (a, degree))) {
            let expected = word.root(&word.integer(a), degree).map(|root| root.to_string());
            assert_eq!(big.root(&big.integer(a), degree).map(|root| root.to_string()), expected, "{a} {degree} {p}");
            assert_eq!(big.describe(&big.integer(a)), word.describe(&word.integer(a)), "{a} {p}");
        }
    }
    let ring = ring(&below_power(255, 19));
    let element = |text| ring.element(text).unwrap();
    assert_eq!(ring.root(&element("-8/27"), 3), Some(element("-2/3")));
    assert_eq!(ring.root(&element("4e60"), 2), Some(element("2e30")));
    assert_eq!(ring.root(&element("2"), 2), None);
    // The constant of RFC 8032, section 5.1.1.
    let root = element("0x2b8324804fc1df0b2b4d00993dfbd7a72f431806ad2fe478c4ee1b274a0ea0b0");
    assert_eq!(ring.root(&element("-1"), 2), Some(root));
}

#[test]
fn bad_moduli_and_elements_are_refused() {
    let kind = |text: &str| BigZp::new(text).unwrap_err().kind();
    for text in ["", "0x", "-7", "+7", "1_3", "2^127-1", "é"] {
        assert_eq!(kind(text), ErrorKind::Syntax, "{text}");
    }
    // Composite Mersenne numbers of prime exponent pass Miller and Rabin's test to base 2.
    for n in [UBig::ZERO, UBig::ONE, below_power(67, 1), below_power(1277, 1), below_power(127, 1).pow(2)] {
        assert_eq!(kind(&n.to_string()), ErrorKind::Modulus, "{n}");
    }
    assert_eq!(kind(&"9".repeat(5000)), ErrorKind::Limit);
    assert_eq!(BigZp::new("100").unwrap_err(), Zp::new(100).unwrap_err());
    assert!(BigZp::new("0x10000000000000000").unwrap_err().to_string().ends_with("18446744073709551629"));
    let small = BigZp::new(" 0x65 ").unwrap();
    assert_eq!(small.modulus(), "101");
    assert_eq!(small.element("twelve").unwrap_err().kind(), ErrorKind::Syntax);
    assert_eq!(small.element("1/101").unwrap_err().kind(), ErrorKind::Modulus);
    let foreign = ring(&below_power(521, 1)).integer(-1);
    assert_eq!(
        Series::new(&small, vec![foreign.clone()]).coefficients(),
        [small.element(&foreign.to_string()).unwrap()]
    );
}
