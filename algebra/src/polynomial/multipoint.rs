//! Evaluation at many points and interpolation, on a tree of products (Bostan, Lecerf and Schost).

use odeseries_runtime::internals::{Bulk, Inspect};
use odeseries_runtime::product::{Scaled, window};
use odeseries_runtime::{Error, ErrorKind, Ring, Series};

use super::Polynomial;
use super::cyclic::{Cyclic, Operand, has_transforms};

/// The product of `1 - point z` over some points, and over each half of them.
struct Tree<'a, R: Ring> {
    ring: &'a R,
    points: &'a [R::Element],
    product: Vec<R::Element>,
    halves: Option<Box<[Half<'a, R>; 2]>>,
}

/// A subtree, with its product transformed at the size of the parent.
struct Half<'a, R: Ring> {
    tree: Tree<'a, R>,
    operand: Operand<R::Element>,
}

/// Up to this many points, quadratic work on vectors beats transforms.
fn leaf_size<R: Ring>(ring: &R) -> usize {
    (ring.cutoffs().transform / 2).clamp(32, 64)
}

/// Horner's rule at all points at once, for coefficients from the leading one down.
fn horner<'a, R: Ring>(
    ring: &R,
    out: &mut [R::Element],
    points: &[R::Element],
    coefficients: impl Iterator<Item = &'a R::Element>,
) {
    let ones = vec![ring.one(); out.len()];
    for c in coefficients {
        ring.scale(out, points);
        ring.combine(out, true, &[Scaled::new(c.clone(), 0, &ones)]);
    }
}

impl<'a, R: Ring> Tree<'a, R> {
    fn new(ring: &'a R, points: &'a [R::Element]) -> Self {
        let len = points.len();
        if len <= leaf_size(ring) {
            let (mut product, mut next) = (vec![ring.zero(); len + 1], vec![ring.zero(); len + 1]);
            product[0] = ring.one();
            for (done, point) in points.iter().enumerate() {
                let terms = [Scaled::new(ring.one(), 0, &product), Scaled::new(ring.neg(point), 1, &product)];
                ring.combine(&mut next[..done + 2], false, &terms);
                std::mem::swap(&mut product, &mut next);
            }
            return Tree { ring, points, product, halves: None };
        }
        let (cyclic, (left, right)) = (Cyclic::new(ring, len), points.split_at(len.next_power_of_two() / 2));
        let [left, right] = [left, right].map(|points| {
            let tree = Tree::new(ring, points);
            Half { operand: cyclic.operand(&tree.product), tree }
        });
        let top = ring.mul(&left.tree.product[left.tree.points.len()], &right.tree.product[right.tree.points.len()]);
        let product = cyclic.whole(len + 1, top, &[[&left.operand, &right.operand]]);
        Tree { ring, points, product, halves: Some(Box::new([left, right])) }
    }

    /// Writes over zeros the values of `f`. Each is the coefficient of `z^(n-1)` in `z^(n-1) f(1/z) / (1 - point z)`.
    fn evaluate(&self, out: &mut [R::Element], f: &[R::Element]) -> Result<(), Error> {
        let (ring, len) = (self.ring, f.len().max(out.len()));
        let mut reversed = vec![ring.zero(); len - f.len()];
        reversed.extend(f.iter().rev().cloned());
        let mut product = self.product.clone();
        product.resize(len, ring.zero());
        let quotient = Series::computed(ring, reversed).divide(&Series::computed(ring, product))?;
        self.descend(out, &quotient.coefficients()[len - out.len()..]);
        Ok(())
    }

    /// Goes on from the last terms of the quotient by this node's product, one for each point.
    fn descend(&self, out: &mut [R::Element], terms: &[R::Element]) {
        let ring = self.ring;
        let mut next = vec![ring.zero(); terms.len()];
        let Some([left, right]) = self.halves.as_deref() else {
            window(ring, &mut next, 0, terms, &self.product);
            return horner(ring, out, self.points, next.iter());
        };
        let cyclic = Cyclic::new(ring, terms.len());
        let (operand, (low, high)) = (cyclic.operand(terms), out.split_at_mut(left.tree.points.len()));
        for (out, half, other) in [(low, left, right), (high, right, left)] {
            let next = &mut next[..out.len()];
            cyclic.sum(next, other.tree.points.len(), &[[&operand, &other.operand]]);
            half.tree.descend(out, next);
        }
    }

    /// The numerator of `Σ weight / (1 - point z)` over this node's product.
    fn numerator(&self, weights: &[R::Element]) -> Vec<R::Element> {
        let (ring, len) = (self.ring, weights.len());
        let mut out = vec![ring.zero(); len];
        if let Some([left, right]) = self.halves.as_deref() {
            let (cyclic, (low, high)) = (Cyclic::new(ring, len), weights.split_at(left.tree.points.len()));
            let [low, high] = [left.tree.numerator(low), right.tree.numerator(high)].map(|f| cyclic.operand(&f));
            cyclic.sum(&mut out, 0, &[[&low, &right.operand], [&high, &left.operand]]);
        } else {
            let (mut powers, mut sums) = (weights.to_vec(), Vec::new());
            for _ in 0..len {
                sums.push(powers.iter().fold(ring.zero(), |sum, power| ring.add(&sum, power)));
                ring.scale(&mut powers, self.points);
            }
            window(ring, &mut out, 0, &sums, &self.product);
        }
        out
    }
}

impl<R: Ring> Polynomial<R> {
    /// The value at each point.
    ///
    /// Costs `O(M(n) log n)` modulo a prime, for `n` points and `n` coefficients.
    ///
    /// # Errors
    /// If a value leaves the range of floats.
    pub fn evaluate_many(&self, points: &[R::Element]) -> Result<Vec<R::Element>, Error> {
        let (ring, f, mut points) = (&self.ring, &self.coefficients, points.to_vec());
        ring.normalise(&mut points);
        let mut values = vec![ring.zero(); points.len()];
        if !has_transforms(ring) || f.len().min(points.len()) <= leaf_size(ring) {
            horner(ring, &mut values, &points, f.iter().rev());
            if !ring.is_exact() && values.iter().any(|value| !ring.is_zero(&ring.sub(value, value))) {
                return Err(Error::new(ErrorKind::Limit, "a value is beyond the range of floats")
                    .with_help("use the rationals"));
            }
        } else {
            let group = f.len().next_power_of_two();
            for (values, points) in values.chunks_mut(group).zip(points.chunks(group)) {
                Tree::new(ring, points).evaluate(values, f)?;
            }
        }
        Ok(values)
    }

    /// The polynomial of least degree that takes these values at these points.
    ///
    /// Costs `O(M(n) log n)` modulo a prime.
    ///
    /// # Errors
    /// If a point is repeated, or there are not as many values as points.
    pub fn interpolate(ring: &R, points: &[R::Element], values: &[R::Element]) -> Result<Self, Error> {
        if points.len() != values.len() {
            let message = format!("there are {} points but {} values", points.len(), values.len());
            return Err(Error::new(ErrorKind::Parameter, message).with_help("give one value for each point"));
        }
        let (mut points, mut weights) = (points.to_vec(), values.to_vec());
        ring.normalise(&mut points);
        ring.normalise(&mut weights);
        if !ring.is_exact() {
            return by_divided_differences(ring, &points, weights);
        }
        let tree = Tree::new(ring, &points);
        let derivative = Polynomial::trimmed(ring, tree.product.iter().rev().cloned().collect()).derivative();
        let mut slopes = vec![ring.zero(); points.len()];
        if has_transforms(ring) && !points.is_empty() {
            tree.evaluate(&mut slopes, &derivative.coefficients)?;
        } else {
            slopes = derivative.evaluate_many(&points)?;
        }
        for ((weight, slope), point) in weights.iter_mut().zip(&slopes).zip(&points) {
            *weight = ring.div(weight, slope).ok_or_else(|| repeated(ring, point))?;
        }
        Ok(Polynomial::trimmed(ring, tree.numerator(&weights).into_iter().rev().collect()))
    }
}

/// Björck and Pereyra's interpolation. Lagrange's weights cancel, and in `f64` lose 13 digits at 20 points.
fn by_divided_differences<R: Ring>(
    ring: &R,
    points: &[R::Element],
    mut f: Vec<R::Element>,
) -> Result<Polynomial<R>, Error> {
    for gap in 1..f.len() {
        for i in (gap..f.len()).rev() {
            let (rise, run) = (ring.sub(&f[i], &f[i - 1]), ring.sub(&points[i], &points[i - gap]));
            f[i] = ring.div(&rise, &run).ok_or_else(|| repeated(ring, &points[i]))?;
        }
    }
    for (k, point) in points.iter().enumerate().rev() {
        for i in k + 1..f.len() {
            f[i - 1] = ring.sub(&f[i - 1], &ring.mul(point, &f[i]));
        }
    }
    Ok(Polynomial::trimmed(ring, f))
}

fn repeated<R: Ring>(ring: &R, point: &R::Element) -> Error {
    Error::new(ErrorKind::Parameter, format!("the point {} is repeated", ring.describe(point)))
        .with_help("give points that are distinct in the ring")
}
