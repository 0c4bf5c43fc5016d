//! The remainders of one long number by many short ones.

use super::{LIMB, Matrix};
use crate::kernels::columns::COLUMNS;
use crate::ring::Modulus;

/// Moduli below `2^52`, each with a column of the powers of `2^52`. Longer numbers go through it by Horner's rule.
pub struct Remainders {
    /// Each with the power that follows its column.
    moduli: Vec<(Modulus, u64)>,
    powers: Matrix,
}

impl Remainders {
    /// No moduli yet, and `height` powers of each, which is at least 2.
    pub const fn new(height: usize) -> Remainders {
        Remainders { moduli: Vec::new(), powers: Matrix::new(height) }
    }

    pub fn moduli(&self) -> impl ExactSizeIterator<Item = &Modulus> + DoubleEndedIterator {
        self.moduli.iter().map(|(modulus, _)| modulus)
    }

    /// Keeps at least `height` powers from now on.
    pub fn deepen(&mut self, height: usize) {
        if height > self.powers.height() {
            std::mem::replace(self, Remainders::new(height)).moduli().for_each(|&modulus| self.push(modulus));
        }
    }

    pub fn push(&mut self, modulus: Modulus) {
        let (column, powers) = (self.moduli.len(), &mut self.powers);
        powers.widen(column + 1);
        (*powers.at(0, column), *powers.at(1, column)) = (1, modulus.reduce(1 << LIMB));
        // Unlike a chain of products by the base, these do not wait for each other.
        let power = |powers: &mut Matrix, row: usize| {
            modulus.mul(*powers.at(row / 2, column), *powers.at(row.div_ceil(2), column))
        };
        for row in 2..powers.height() {
            *powers.at(row, column) = power(powers, row);
        }
        self.moduli.push((modulus, power(powers, powers.height())));
    }

    pub fn pop(&mut self) {
        self.moduli.pop();
    }

    /// Appends the remainder by each modulus of the number that has these `limbs`.
    pub fn of(&self, limbs: &[u64], out: &mut Vec<u64>) {
        for (strip, moduli) in self.powers.strips().zip(self.moduli.chunks(COLUMNS)) {
            let mut rests = [0; COLUMNS];
            for block in limbs.chunks(self.powers.height()).rev() {
                let sums = self.powers.times(block, 0, &strip);
                for ((rest, sum), (modulus, power)) in rests.iter_mut().zip(sums).zip(moduli) {
                    *rest = modulus.reduce_wide(sum + u128::from(*rest) * u128::from(*power));
                }
            }
            out.extend(&rests[..moduli.len()]);
        }
    }
}
