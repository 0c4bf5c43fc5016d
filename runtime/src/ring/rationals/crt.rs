//! The Chinese remainder theorem, for several numbers at a time.
//!
//! A leaf of primes is a matrix product. The leaves under a node meet in one sum of transforms, and only very many
//! of them make a binary tree above that.

use std::ops::Range;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::limbs::{self, Factor, LIMB, MASK, Matrix, Multiplier, Remainders};
use crate::kernels::word_inverse;
use crate::ring::Modulus;

/// How much a basis prepares.
#[derive(Clone, Copy)]
pub struct Shape {
    /// The most primes in a leaf, a power of two from 16 to 1024. Its sums have no more limbs than that.
    leaf: usize,
    /// The most leaves under a node.
    arity: usize,
}

impl Shape {
    /// The shape for so many numbers. Large tables take longer to make than a few dozen numbers do.
    pub fn serving(numbers: usize) -> Shape {
        if numbers < 200 { Shape { leaf: 16, arity: 1 } } else { Shape { leaf: 256, arity: 32 } }
    }

    /// The most words of tables for each prime: two matrices, and two windows of three transforms for each leaf.
    pub fn words(self) -> usize {
        self.leaf + (self.leaf / 4).max(16) + 6 * self.arity
    }
}

/// Distinct primes below `2^50`, with product `M`.
pub struct Basis {
    shape: Shape,
    leaves: Vec<Leaf>,
    /// Made when the first node has two leaves.
    multiplier: Option<Multiplier>,
    root: Node,
}

struct Leaf {
    primes: Remainders,
    product: UBig,
    /// A row for each prime, with the limbs of the product of the others.
    others: Matrix,
}

struct Node {
    product: UBig,
    parts: Parts,
}

enum Parts {
    /// If there are several, each comes with the product of the others.
    Leaves(Range<usize>, Vec<Factor>),
    Halves(Box<[Node; 2]>),
}

/// The limbs that hold a sum of up to `2^13` numbers below `product`.
fn places(product: &UBig) -> usize {
    (product.bit_len() + 13).div_ceil(LIMB)
}

impl Leaf {
    fn new(primes: &[Modulus]) -> Leaf {
        let product = primes.iter().fold(UBig::ONE, |product, prime| product * prime.value());
        let (mut remainders, mut others) = (Remainders::new((primes.len() / 4).max(16)), Matrix::new(primes.len()));
        primes.iter().for_each(|&prime| remainders.push(prime));
        others.widen(places(&product));
        // Exact divisions from the lowest limb up, side by side: each has its prime, the inverse and a carry.
        let mut divisions: Vec<_> =
            primes.iter().map(|prime| (prime.value(), word_inverse(prime.value()), 0)).collect();
        for (place, limb) in limbs::split(product.as_words()).into_iter().enumerate().take(places(&product)) {
            for (row, (prime, inverse, carry)) in divisions.iter_mut().enumerate() {
                let quotient = limb.wrapping_sub(*carry).wrapping_mul(*inverse) & MASK;
                *carry = ((u128::from(quotient) * u128::from(*prime) + u128::from(*carry)) >> LIMB) as u64;
                *others.at(row, place) = quotient;
            }
        }
        Leaf { primes: remainders, product, others }
    }

    fn len(&self) -> usize {
        self.others.height()
    }

    /// The limbs of each sum, for values from the index `first` on. A strip serves them all while it is in cache.
    fn combine(&self, batch: &[Vec<u64>], first: usize) -> Vec<Vec<u64>> {
        let mut results = vec![vec![0; places(&self.product)]; batch.len()];
        let mut carries = vec![0; batch.len()];
        for strip in self.others.strips() {
            for ((limbs, carry), values) in results.iter_mut().zip(&mut carries).zip(batch) {
                let sums = self.others.times(&values[first..], 0, &strip);
                for (limb, sum) in limbs[strip.clone()].iter_mut().zip(sums) {
                    let total = sum + u128::from(*carry);
                    (*limb, *carry) = (total as u64 & MASK, (total >> LIMB) as u64);
                }
            }
        }
        results
    }
}

impl Basis {
    /// The basis of no primes.
    pub fn new(shape: Shape) -> Basis {
        let root = Node { product: UBig::ONE, parts: Parts::Leaves(0..0, Vec::new()) };
        Basis { shape, leaves: Vec::new(), multiplier: None, root }
    }

    pub fn product(&self) -> &UBig {
        &self.root.product
    }

    /// Goes on with more or fewer primes, at least one, of the same sequence.
    pub fn resize(&mut self, primes: &[Modulus]) {
        let groups = primes.chunks(self.shape.leaf);
        let kept = self.leaves.iter().zip(groups.clone()).take_while(|(leaf, group)| leaf.len() == group.len()).count();
        self.leaves.truncate(kept);
        self.leaves.extend(groups.skip(kept).map(Leaf::new));
        self.root.parts = Parts::Leaves(0..0, Vec::new());
        self.root = self.node(0..self.leaves.len());
    }

    fn node(&mut self, range: Range<usize>) -> Node {
        if range.len() > self.shape.arity {
            let middle = range.start + range.len() / 2;
            let halves = [self.node(range.start..middle), self.node(middle..range.end)];
            return Node { product: &halves[0].product * &halves[1].product, parts: Parts::Halves(halves.into()) };
        }
        let (leaves, mut factors) = (&self.leaves[range.clone()], Vec::new());
        let product = leaves.iter().fold(UBig::ONE, |product, leaf| product * &leaf.product);
        if leaves.len() > 1 {
            let multiplier = self.multiplier.get_or_insert_with(|| Multiplier::new(self.shape.leaf, self.shape.arity));
            let others = |leaf: &Leaf| limbs::split((&product / &leaf.product).as_words());
            factors.extend(leaves.iter().map(|leaf| multiplier.prepare(&others(leaf))));
        }
        Node { product, parts: Parts::Leaves(range, factors) }
    }

    /// `number` modulo each prime.
    pub fn residues(&self, number: &UBig) -> Vec<u64> {
        let mut residues = Vec::with_capacity(self.leaves.len() * self.shape.leaf);
        self.descend(&self.root, number, &mut residues);
        residues
    }

    fn descend(&self, node: &Node, number: &UBig, out: &mut Vec<u64>) {
        match &node.parts {
            Parts::Leaves(range, _) => {
                let limbs = limbs::split(number.as_words());
                self.leaves[range.clone()].iter().for_each(|leaf| leaf.primes.of(&limbs, out));
            }
            Parts::Halves(halves) => halves.iter().for_each(|half| self.descend(half, &(number % &half.product), out)),
        }
    }

    /// The inverse of `M/p` modulo each prime `p`.
    pub fn inverses(&self) -> Vec<u64> {
        let primes = || self.leaves.iter().flat_map(|leaf| leaf.primes.moduli());
        // Modulo one prime, the sum of all the `M/p` has only one term.
        let residues = self.residues(&self.combine(&[vec![1; primes().count()]])[0]);
        primes().zip(residues).map(|(prime, rest)| prime.inverse(rest).expect("the primes are distinct")).collect()
    }

    /// `Σ value × M/p` for each list in the `batch`, which has one value below each prime `p`.
    pub fn combine(&self, batch: &[Vec<u64>]) -> Vec<UBig> {
        self.ascend(&self.root, batch)
    }

    fn ascend(&self, node: &Node, batch: &[Vec<u64>]) -> Vec<UBig> {
        match &node.parts {
            Parts::Leaves(range, factors) => {
                let by_leaves = range.clone().map(|index| self.leaves[index].combine(batch, index * self.shape.leaf));
                let by_leaves: Vec<_> = by_leaves.collect();
                let Some(multiplier) = self.multiplier.as_ref().filter(|_| range.len() > 1) else {
                    return by_leaves[0].iter().map(|limbs| limbs::join(limbs)).collect();
                };
                let number = |index: usize| {
                    let mut sums = vec![0; places(&node.product)];
                    multiplier.add_products(&mut sums, by_leaves.iter().map(|leaf| &leaf[index][..]).zip(factors));
                    limbs::join(&limbs::carried(&sums))
                };
                (0..batch.len()).map(number).collect()
            }
            Parts::Halves(halves) => {
                let [left, right] = &**halves;
                let pairs = self.ascend(left, batch).into_iter().zip(self.ascend(right, batch));
                pairs.map(|(first, second)| first * &right.product + second * &left.product).collect()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::primes;
    use super::*;

    #[test]
    fn every_shape_agrees_with_the_definition() {
        let (mut random, all) = (fastrand::Rng::with_seed(1), primes::descending().take(530).collect::<Vec<_>>());
        for shape in [Shape::serving(0), Shape::serving(1000), Shape { leaf: 32, arity: 4 }] {
            let mut basis = Basis::new(shape);
            for len in [1, 16, 17, 256, 257, 530, 512, 33] {
                let primes = &all[..len];
                basis.resize(primes);
                let product = primes.iter().fold(UBig::ONE, |product, prime| product * prime.value());
                let largest = primes.iter().map(|prime| prime.value() - 1).collect();
                let batch = [primes.iter().map(|prime| random.u64(..prime.value())).collect(), largest, vec![0; len]];
                for (sum, values) in basis.combine(&batch).into_iter().zip(&batch) {
                    let terms = primes.iter().zip(values).map(|(prime, &value)| &product / prime.value() * value);
                    assert_eq!(sum, terms.sum::<UBig>());
                }
                let number = limbs::random_number(&mut random, 60 * len);
                for ((prime, residue), inverse) in primes.iter().zip(basis.residues(&number)).zip(basis.inverses()) {
                    assert_eq!(residue, &number % prime.value());
                    assert_eq!(prime.mul(&product / prime.value() % prime.value(), inverse), 1);
                }
            }
        }
    }
}
