//! Addition chains: the powers of one value, with every product shared.
//!
//! A chain is held as its ascending exponents, from 1. Sharing makes the cost of a power depend on
//! its neighbours, so a search over whole chains beats one over decompositions by far.

use std::cmp::Reverse;
use std::collections::BTreeSet;

/// Sums that [`chain`] may try: enough to settle every single exponent up to 120.
const EFFORT: u64 = 60_000;

/// The longest chain that the search builds. It recurses once for each member.
const MAX_SEARCHED: usize = 256;

/// One addition chain that reaches all the `exponents`, in ascending order.
///
/// A step `(a, b)`, with `a >= b`, makes `x^(a + b)` from `x` or earlier steps. Exponents 0 and 1
/// need none. The chain is shortest, and has the most squarings among the shortest, where a bounded
/// search settles that, as it does for one exponent up to 120. Otherwise it is the best that the
/// search and a window method found.
///
/// ```
/// assert_eq!(odeseries_compiler::chain::chain(&[3, 12]), [(1, 1), (2, 1), (3, 3), (6, 6)]);
/// ```
pub fn chain(exponents: &[u64]) -> Vec<(u64, u64)> {
    chain_within(exponents, EFFORT).0
}

/// Like [`chain`], trying at most `effort` sums. Also says whether the chain is proved best.
pub fn chain_within(exponents: &[u64], effort: u64) -> (Vec<(u64, u64)>, bool) {
    let wanted: BTreeSet<u64> = exponents.iter().copied().filter(|&n| n > 1).chain([1]).collect();
    let best = (1..=5)
        .flat_map(|window| [false, true].map(|halve_first| descend(wanted.clone(), window, halve_first)))
        .min_by_key(|chain| (chain.len(), Reverse(squarings(chain))))
        .expect("there are ten candidates");
    let targets: Vec<u64> = wanted.into_iter().collect();
    let mut search = Search { best_squarings: squarings(&best), best, chain: vec![1], effort };
    let mut length = targets.windows(2).map(|pair| distance(pair[0], pair[1])).sum::<usize>();
    let mut slack = 0;
    let mut proved = true;
    while proved && length < search.best.len() {
        proved = search.extend(&targets[1..], length, slack, 0).is_some();
        length += 1;
        slack += 1;
    }
    (search.best[1..].iter().map(|&n| split(&search.best, n)).collect(), proved)
}

/// Two members of `chain` that add up to `n`, equal if possible.
fn split(chain: &[u64], n: u64) -> (u64, u64) {
    let upper_half = &chain[chain.partition_point(|&a| a < n.div_ceil(2))..];
    let a = upper_half.iter().find(|&&a| chain.binary_search(&(n - a)).is_ok()).expect("each member is a sum");
    (*a, n - a)
}

fn is_squaring(chain: &[u64], n: u64) -> bool {
    n.is_multiple_of(2) && chain.binary_search(&(n / 2)).is_ok()
}

fn squarings(chain: &[u64]) -> usize {
    chain.iter().filter(|&&n| is_squaring(chain, n)).count()
}

/// Completes `members` from the top: differences between close members (Bos and Coster), and
/// digits of `window` bits across wide gaps.
fn descend(mut members: BTreeSet<u64>, window: u32, halve_first: bool) -> Vec<u64> {
    let mut chain = Vec::new();
    while let Some(n) = members.pop_last() {
        chain.push(n);
        let Some(&next) = members.last() else { break };
        if members.range(n.div_ceil(2)..).rev().any(|a| members.contains(&(n - a))) {
            continue;
        }
        if n.is_multiple_of(2) && (halve_first || next < n / 2) {
            members.insert(n / 2);
        } else if next >= n / 2 {
            members.insert(n - next);
        } else {
            let digit = n % (1 << window.min(n.ilog2()));
            members.extend([digit, n - digit]);
        }
    }
    chain.reverse();
    chain
}

/// A lower bound on the steps of an ascending chain between its members `from <= to`.
fn distance(from: u64, to: u64) -> usize {
    let steps = (to - 1).checked_div(from).and_then(u64::checked_ilog2).map_or(0, |bits| bits as usize + 1);
    // An odd member is no double, so it is at most the sum of the two members before it.
    let out_of_reach = steps >= 2 && to % 2 == 1 && (3 * u128::from(from)) << (steps - 2) < u128::from(to);
    steps + usize::from(out_of_reach)
}

/// Branch and bound over the ascending chains of one length.
struct Search {
    chain: Vec<u64>,
    best: Vec<u64>,
    best_squarings: usize,
    effort: u64,
}

impl Search {
    /// Reaches `targets` in `steps` more, which is `slack` above the lower bound, having made
    /// `squared` squarings. Returns `None` once the effort or the depth is spent.
    fn extend(&mut self, targets: &[u64], steps: usize, slack: usize, squared: usize) -> Option<()> {
        let Some(&target) = targets.first() else {
            if (self.chain.len(), Reverse(squared)) < (self.best.len(), Reverse(self.best_squarings)) {
                self.best.clone_from(&self.chain);
                self.best_squarings = squared;
            }
            return Some(());
        };
        let top = self.chain.len();
        let odd = targets.iter().filter(|&&n| n % 2 == 1).count();
        if top + steps == self.best.len() && squared + steps <= self.best_squarings + odd {
            return Some(());
        }
        if top > MAX_SEARCHED {
            return None;
        }
        let last = self.chain[top - 1];
        let allowed = distance(last, target) + slack;
        let mut tried = Vec::new();
        for i in (0..top).rev() {
            if self.chain[i] <= last / 2 {
                break;
            }
            for j in (0..=i).rev() {
                self.effort = self.effort.checked_sub(1)?;
                let Some(n) = self.chain[i].checked_add(self.chain[j]).filter(|&n| n <= target) else { continue };
                // Both tests only fail more as `n` falls.
                if n <= last || distance(n, target) >= allowed {
                    break;
                }
                if tried.contains(&n) {
                    continue;
                }
                tried.push(n);
                let squared = squared + usize::from(is_squaring(&self.chain, n));
                let rest = &targets[usize::from(n == target)..];
                self.chain.push(n);
                self.extend(rest, steps - 1, allowed - 1 - distance(n, target), squared)?;
                self.chain.pop();
            }
        }
        Some(())
    }
}
