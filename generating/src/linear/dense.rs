//! Gaussian elimination that takes one equation at a time, and is quadratic on a triangular system.

use odeseries_runtime::Ring;
use odeseries_runtime::internals::scalars::cancelling_sum;

/// A variable, as a constant plus multiples of the variables that are still free.
#[derive(Clone)]
struct Solved<E> {
    constant: E,
    free: Vec<(usize, E)>,
}

pub struct Elimination<'a, R: Ring> {
    ring: &'a R,
    solved: Vec<Option<Solved<R::Element>>>,
}

impl<'a, R: Ring> Elimination<'a, R> {
    pub fn new(ring: &'a R, variables: usize) -> Self {
        Elimination { ring, solved: vec![None; variables] }
    }

    /// Puts each solved variable's expression into `constant + Σ row[i] v[i]`.
    fn reduce(&self, row: &mut [R::Element], constant: &mut R::Element) {
        let ring = self.ring;
        for (variable, solved) in self.solved.iter().enumerate() {
            let Some(solved) = solved.as_ref().filter(|_| !ring.is_zero(&row[variable])) else { continue };
            let factor = std::mem::replace(&mut row[variable], ring.zero());
            *constant = cancelling_sum(ring, constant, &ring.mul(&factor, &solved.constant));
            for (other, c) in &solved.free {
                row[*other] = cancelling_sum(ring, &row[*other], &ring.mul(&factor, c));
            }
        }
    }

    fn sparse(&self, row: Vec<R::Element>, constant: R::Element) -> Solved<R::Element> {
        Solved { constant, free: row.into_iter().enumerate().filter(|(_, c)| !self.ring.is_zero(c)).collect() }
    }

    /// Adds the equation `constant + Σ row[i] v[i] = 0`, and tells whether it agrees with the earlier ones.
    pub fn add(&mut self, mut row: Vec<R::Element>, mut constant: R::Element) -> bool {
        let ring = self.ring;
        self.reduce(&mut row, &mut constant);
        let last =
            (0..row.len()).rev().filter(|&i| !ring.is_zero(&row[i])).find_map(|i| Some((i, ring.inverse(&row[i])?)));
        let Some((pivot, inverse)) = last else { return ring.is_zero(&constant) };
        row.truncate(pivot);
        let (factor, mut solved) = (ring.neg(&inverse), self.sparse(row, constant));
        solved.constant = ring.mul(&solved.constant, &factor);
        solved.free.iter_mut().for_each(|(_, c)| *c = ring.mul(c, &factor));
        self.solved[pivot] = Some(solved);
        for variable in 0..self.solved.len() {
            let has_pivot = |solved: &mut Solved<_>| solved.free.iter().any(|(other, _)| *other == pivot);
            let Some(Solved { mut constant, free }) = self.solved[variable].take_if(has_pivot) else { continue };
            let mut row = vec![ring.zero(); self.solved.len()];
            free.into_iter().for_each(|(other, c)| row[other] = c);
            self.reduce(&mut row, &mut constant);
            self.solved[variable] = Some(self.sparse(row, constant));
        }
        true
    }

    /// A variable's value where the free ones are zero, and whether it has that value in every solution.
    pub fn value(&self, variable: usize) -> (R::Element, bool) {
        let solved = self.solved[variable].as_ref();
        solved.map_or((self.ring.zero(), false), |solved| (solved.constant.clone(), solved.free.is_empty()))
    }
}
