//! Evaluation schemes against the tables of Mouilleron's thesis and against brute force.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap, HashSet};

use odeseries_optimiser::schemes::Polynomials::{AnySplit, LowHigh};
use odeseries_optimiser::schemes::{
    Cost, Limit, Operation, Part, Powers, Rule, Scheme, best, chain, chain_within, count, generate, trade_offs,
};

const EFFORT: u64 = 1_000_000_000;
const COSTS: [Cost; 4] = [
    Cost::Products,
    Cost::NonScalarProducts,
    Cost::Latency { add: 1, multiply: 3 },
    Cost::Latency { add: 5, multiply: 1 },
];

/// Checks that `scheme` is the polynomial of that `degree`, at a point modulo 2^64.
fn assert_evaluates(scheme: &Scheme<Part>, degree: u32) {
    let x = 0x9e37_79b9_7f4a_7c15_u64;
    let coefficient = |i: u32| (2 * u64::from(i) + 3).wrapping_pow(41);
    let input = |part| match part {
        Part::Power(1) => x,
        Part::Terms { support: 1, shift } => coefficient(shift),
        _ => panic!("{part} is no input"),
    };
    let value = scheme.evaluate(&input, &|operation, a: u64, b| match operation {
        Operation::Add => a.wrapping_add(b),
        Operation::Multiply => a.wrapping_mul(b),
    });
    let horner = (0..=degree).rev().fold(0_u64, |sum, i| sum.wrapping_mul(x).wrapping_add(coefficient(i)));
    assert_eq!(value, horner, "{scheme}");
}

/// A text that two schemes share if they are equal up to commutativity.
fn canonical<E: Copy + ToString>(scheme: &Scheme<E>) -> String {
    scheme.evaluate(&|input| input.to_string(), &|operation, a, b| {
        format!("{operation:?}({}, {})", (&a).min(&b), (&a).max(&b))
    })
}

#[test]
fn counts_are_the_published_ones() {
    for (n, expected) in (1..).zip([1, 1, 1, 2, 3, 6, 11, 23, 46]) {
        assert_eq!(count(&Powers, n, EFFORT), Ok(expected));
    }
    let published = [1, 1, 7, 163, 11602, 2334244, 1304066578, 1972869433837, 8012682343669366, 86298937651093314877];
    for (n, expected) in (0..).zip(published) {
        assert_eq!(count(&AnySplit, Part::dense(n), EFFORT), Ok(expected));
    }
}

#[test]
fn generated_schemes_are_distinct_counted_and_correct() {
    for (rule, degree) in [AnySplit, LowHigh].into_iter().flat_map(|rule| (0..=4).map(move |degree| (rule, degree))) {
        let schemes = generate(&rule, Part::dense(degree), EFFORT).unwrap();
        assert_eq!(count(&rule, Part::dense(degree), EFFORT), Ok(schemes.len() as u128));
        assert_eq!(schemes.iter().map(|scheme| canonical(scheme)).collect::<HashSet<_>>().len(), schemes.len());
        schemes.iter().for_each(|scheme| assert_evaluates(scheme, degree));
    }
    for n in 1..=14 {
        let schemes = generate(&Powers, n, EFFORT).unwrap();
        assert_eq!(count(&Powers, n, EFFORT), Ok(schemes.len() as u128));
        assert_eq!(schemes.iter().map(|scheme| canonical(scheme)).collect::<HashSet<_>>().len(), schemes.len());
        assert!(schemes.iter().all(|scheme| scheme.evaluate(&|_| 1, &|_, a, b| a + b) == n));
    }
}

fn assert_fronts_match_enumeration<R: Rule>(rule: &R, expression: R::Expression) {
    let schemes = generate(rule, expression, EFFORT).unwrap();
    let measured: Vec<_> = schemes.iter().map(|scheme| COSTS.map(|cost| cost.of(rule, scheme))).collect();
    for (i, j) in (0..COSTS.len()).flat_map(|i| (0..COSTS.len()).map(move |j| (i, j))) {
        let mut expected: Vec<[u64; 2]> = Vec::new();
        for point in measured.iter().map(|costs| [costs[i], costs[j]]).collect::<BTreeSet<_>>() {
            if expected.last().is_none_or(|last| point[1] < last[1]) {
                expected.push(point);
            }
        }
        let front = trade_offs(rule, expression, [COSTS[i], COSTS[j]], EFFORT).unwrap();
        assert_eq!(front.iter().map(|point| point.costs).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn fronts_match_enumeration() {
    (1..=15).for_each(|n| assert_fronts_match_enumeration(&Powers, n));
    (1..32).for_each(|support| assert_fronts_match_enumeration(&AnySplit, Part::Terms { support, shift: 0 }));
    assert_fronts_match_enumeration(&AnySplit, Part::Terms { support: 0b100_1001, shift: 0 });
}

#[test]
fn non_scalar_products_are_the_published_ones() {
    for (degree, expected) in (0..).zip([0, 0, 1, 2, 2, 3, 3, 4, 4, 4, 5, 5, 5, 6, 6, 6]) {
        for rule in [LowHigh, AnySplit].into_iter().filter(|&rule| rule == LowHigh || degree <= 10) {
            let (cost, scheme) = best(&rule, Part::dense(degree), Cost::NonScalarProducts, EFFORT).unwrap();
            assert_eq!(cost, expected, "degree {degree}");
            assert_evaluates(&scheme, degree);
        }
    }
}

#[test]
fn optimal_schemes_are_as_many_as_published() {
    for (degree, fewest, expected) in [(2, 1, 7), (3, 2, 67), (4, 2, 24)] {
        let schemes = generate(&AnySplit, Part::dense(degree), EFFORT).unwrap();
        let optimal = schemes.iter().filter(|scheme| Cost::NonScalarProducts.of(&AnySplit, scheme) == fewest);
        assert_eq!(optimal.count(), expected);
    }
}

#[test]
fn limits_are_reported() {
    assert_eq!(count(&Powers, 200, EFFORT), Err(Limit::Overflow));
    assert_eq!(count(&AnySplit, Part::dense(63), 100), Err(Limit::Effort));
    assert_eq!(generate(&AnySplit, Part::dense(6), 10_000), Err(Limit::Effort));
    assert_eq!(best(&Powers, 77, Cost::Products, 10_000), Err(Limit::Effort));
    assert!(!chain_within(&[77], 10).1);
}

/// The length and the squarings of the chain for `exponents`, which is checked on the way.
fn checked_chain(exponents: &[u64]) -> (usize, Reverse<usize>) {
    let steps = chain(exponents);
    let mut made = BTreeSet::from([1]);
    for (a, b) in &steps {
        assert!(made.contains(a) && made.contains(b) && made.insert(a + b), "{exponents:?}: {steps:?}");
    }
    assert!(exponents.iter().all(|n| *n == 0 || made.contains(n)), "{exponents:?}: {steps:?}");
    (steps.len(), Reverse(steps.iter().filter(|(a, b)| a == b).count()))
}

/// Visits every ascending chain of at most `steps` more steps that stays within `limit`.
fn every_chain(
    chain: &mut Vec<u64>,
    steps: usize,
    limit: u64,
    visit: &mut impl FnMut(&[u64], (usize, Reverse<usize>)),
) {
    let squarings = chain.iter().filter(|&n| chain.contains(&(2 * n))).count();
    visit(chain, (chain.len() - 1, Reverse(squarings)));
    if steps == 0 {
        return;
    }
    let range = chain[chain.len() - 1] + 1..=limit;
    let sums = chain.iter().flat_map(|a| chain.iter().map(move |b| a + b));
    for n in sums.filter(|n| range.contains(n)).collect::<BTreeSet<_>>() {
        chain.push(n);
        every_chain(chain, steps - 1, limit, visit);
        chain.pop();
    }
}

#[test]
fn chains_match_brute_force() {
    let mut least = HashMap::new();
    let mut note = |exponents: [u64; 2], cost: (usize, Reverse<usize>)| {
        let entry = least.entry(exponents).or_insert(cost);
        *entry = cost.min(*entry);
    };
    every_chain(&mut vec![1], 9, 120, &mut |chain, cost| note([1, chain[chain.len() - 1]], cost));
    every_chain(&mut vec![1], 9, 40, &mut |chain, cost| {
        chain.iter().for_each(|&n| note([n, chain[chain.len() - 1]], cost));
    });
    for exponents in (1..=120).map(|n| [1, n]).chain((2..=40).flat_map(|b| (2..b).map(move |a| [a, b]))) {
        assert_eq!(checked_chain(&exponents), least[&exponents], "{exponents:?}");
    }
}

#[test]
fn the_engine_agrees_with_chains() {
    assert_eq!(chain(&[77]).len(), 8);
    for n in (1..=46).chain([77]) {
        assert_eq!(best(&Powers, n, Cost::Products, EFFORT).unwrap().0, chain(&[n.into()]).len() as u64);
    }
}

#[test]
fn chains_reach_any_exponents() {
    assert_eq!(chain(&[]), []);
    assert_eq!(chain(&[0, 1, 1]), []);
    assert_eq!(checked_chain(&[1 << 63]), (63, Reverse(63)));
    assert_eq!(checked_chain(&(1..=500).collect::<Vec<_>>()), (499, Reverse(250)));
    assert!(checked_chain(&[u64::MAX, u64::MAX - 1]).0 < 100);
    for seed in 1..40_u64 {
        let exponents = [0, 20, 50].map(|shift| (2 * seed + 1).wrapping_pow(77) >> shift >> seed);
        let binary: u32 = exponents.iter().filter(|&&n| n > 0).map(|n| n.ilog2() + n.count_ones() - 1).sum();
        assert!(checked_chain(&exponents).0 <= binary as usize, "{exponents:?}");
    }
}
