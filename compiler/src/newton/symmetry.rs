//! Solutions that live on every `k`-th power, and the shorter problem in `t = x^k`.
//!
//! Give `x` the weight 1, `y` the weight `a` and `y'` the weight `a - 1`. If every sum is homogeneous modulo `k`
//! and the initial values agree, a regular solution has only the powers `a + k i`. Each node is then `x^class`
//! times a series in `t`, where its class is its weight modulo `k`.

use super::Stride;
use crate::Fraction;
use crate::dag::{Dag, Map, Node, NodeId, Term, ZERO};
use odeseries_plan::gcd;

/// Bounds the search for `a`. A longer step would leave only a handful of terms to iterate on.
const MAX_STEP: i64 = 1 << 20;

/// `[p, q]` stands for `p a + q`.
type Weight = [i64; 2];

const OF_Y: Weight = [1, 0];
const OF_DY: Weight = [1, -1];

/// The longest stride of `equation = 0`, given the nodes of `y(0)` and `y'(0)` where the text has them.
///
/// A text without `y(0)` has none, since any value may come at run time.
pub(super) fn find(dag: &Dag, equation: NodeId, [value, slope]: [Option<NodeId>; 2]) -> Option<Stride> {
    let mut congruences = Congruences::default();
    if value? != ZERO {
        congruences.require(OF_Y)?;
    }
    if slope.is_some_and(|slope| slope != ZERO) {
        congruences.require(OF_DY)?;
    }
    let mut weights: Map<NodeId, Weight> = Map::default();
    for id in dag.reachable(equation) {
        let weight = match dag[id] {
            Node::One => [0, 0],
            Node::Unknown(_, 0) => OF_Y,
            Node::Unknown(..) => OF_DY,
            Node::Product(f, g) => combined(weights[&f], 1, weights[&g])?,
            Node::Quotient(f, g) if dag.degree(g) == Some(0) => weights[&f],
            Node::Sum(ref terms) => {
                let of = |term: &Term| combined(weights[&term.node], 1, [0, term.shift.into()]);
                let first = of(terms.first()?)?;
                terms.iter().try_for_each(|term| congruences.require(combined(of(term)?, -1, first)?))?;
                first
            }
            _ => return None,
        };
        weights.insert(id, weight);
    }
    // Otherwise ∂G/∂y' would vanish at the point.
    congruences.require(combined(weights[&equation], -1, OF_DY)?)?;
    congruences.solve()
}

/// `f + factor × g`, unless it overflows.
fn combined(f: Weight, factor: i64, g: Weight) -> Option<Weight> {
    let entry = |index: usize| g[index].checked_mul(factor)?.checked_add(f[index]);
    Some([entry(0)?, entry(1)?])
}

/// Weights that must vanish modulo `k`, in echelon form: one that involves `a`, and a constant.
#[derive(Default)]
struct Congruences {
    pivot: Weight,
    constant: i64,
}

impl Congruences {
    fn require(&mut self, mut weight: Weight) -> Option<()> {
        while weight[0] != 0 {
            let quotient = self.pivot[0].checked_div(weight[0])?;
            (self.pivot, weight) = (weight, combined(self.pivot, quotient.checked_neg()?, weight)?);
        }
        self.constant = common_divisor(self.constant, weight[1])?;
        Some(())
    }

    /// With no constant there is no largest `k`, and the solution is a monomial.
    fn solve(&self) -> Option<Stride> {
        let ([p, q], mut step) = (self.pivot, Some(self.constant).filter(|&constant| constant > 0)?);
        // `p a + q` can vanish modulo `k` just when gcd(p, k) divides q.
        loop {
            let shared = common_divisor(p, step)?;
            match shared / common_divisor(shared, q)? {
                1 => break,
                excess => step /= excess,
            }
        }
        if !(2..=MAX_STEP).contains(&step) {
            return None;
        }
        let first = (1..=step).find(|a| (p % step * a + q % step) % step == 0)?;
        Some(Stride { step: step as u32, first: first as u32 })
    }
}

fn common_divisor(a: i64, b: i64) -> Option<i64> {
    gcd(a.unsigned_abs().into(), b.unsigned_abs().into()).try_into().ok()
}

/// `root / x^class` as a node in `t`, whose unknowns are `y` and `y'` divided likewise.
///
/// `root` is an equation that has this stride, or one of its partial derivatives.
pub(super) fn compress(dag: &mut Dag, root: NodeId, Stride { step, first }: Stride) -> NodeId {
    let mut images: Map<NodeId, (NodeId, u32)> = Map::default();
    for id in dag.reachable(root) {
        let image = match dag[id].clone() {
            Node::Unknown(_, order) => (id, (first - order as u32) % step),
            Node::Product(f, g) => {
                let ((f, left), (g, right)) = (images[&f], images[&g]);
                let product = dag.product(f, g);
                (dag.sum(vec![Term::new(Fraction::ONE, (left + right) / step, product)]), (left + right) % step)
            }
            Node::Quotient(f, g) => (dag.quotient(images[&f].0, g), images[&f].1),
            Node::Sum(terms) => {
                let power = |term: &Term| term.shift + images[&term.node].1;
                let image = |term: &Term| Term::new(term.coefficient, power(term) / step, images[&term.node].0);
                (dag.sum(terms.iter().map(image).collect()), terms.first().map_or(0, power) % step)
            }
            _ => (id, 0),
        };
        images.insert(id, image);
    }
    images[&root].0
}
