//! Bounds on a program's words and on its error, by the interval arithmetic that Gappa repeats.

use super::interval::{Interval, slices, unit};
use super::program::{Node, Program};

/// The numbers of parts of the interval that are tried. More give tighter bounds, and take Gappa longer.
const SLICES: [usize; 3] = [1, 8, 64];

/// What is computed, and by how much it exceeds the exact value.
#[derive(Clone, Copy)]
struct Bounds {
    computed: Interval,
    exact: Interval,
    error: Interval,
}

/// The error of a product, from its operands' errors, the exact values of the first and the computed ones of the second.
pub fn product_error(first: Interval, second: Interval, exact: Interval, computed: Interval) -> Interval {
    first * computed + exact * second
}

#[derive(Clone, Debug)]
pub struct Proof {
    /// For each node, whether its word has a sign. None overflows.
    pub is_signed: Vec<bool>,
    pub error: Interval,
    /// Into how many parts the range of `x` is cut.
    pub slices: usize,
}

fn bounds(program: &Program, x: [i64; 2]) -> Vec<Bounds> {
    let mut all: Vec<Bounds> = Vec::new();
    for &(node, fraction) in &program.nodes {
        let truncated = |Bounds { computed, exact, error }| Bounds {
            computed: computed.truncated(fraction),
            exact,
            error: error + Interval::truncation(fraction),
        };
        all.push(match node {
            Node::Argument { name, words, .. } => {
                let value = Interval::of_words(if name == 'x' { x } else { words }, fraction);
                Bounds { computed: value, exact: value, error: Interval::ZERO }
            }
            Node::Constant { word, exact } => {
                let computed = Interval::of_words([word; 2], fraction);
                Bounds { computed, exact: Interval::point(exact), error: computed + Interval::point(-exact) }
            }
            Node::Add(a, b) => {
                let (a, b) = (all[a], all[b]);
                // A sum of words is exact in a double.
                let computed =
                    Interval { low: a.computed.low + b.computed.low, high: a.computed.high + b.computed.high };
                Bounds { computed, exact: a.exact + b.exact, error: a.error + b.error }
            }
            Node::Multiply(left, right) => {
                let (a, b) = (all[left], all[right]);
                let times = |a: Interval, b| if left == right { a.square() } else { a * b };
                let error = product_error(a.error, b.error, a.exact, b.computed);
                truncated(Bounds { computed: times(a.computed, b.computed), exact: times(a.exact, b.exact), error })
            }
            Node::Shift(a) if program.nodes[a].1 > fraction => truncated(all[a]),
            Node::Shift(a) => all[a],
        });
    }
    all
}

fn prove(program: &Program, arguments: [i64; 2], count: usize) -> Option<Proof> {
    let hull =
        |a: Bounds, b: Bounds| Bounds { computed: a.computed.hull(b.computed), error: a.error.hull(b.error), ..a };
    let each = slices(arguments, count).map(|slice| bounds(program, slice));
    let all = each.reduce(|all, more| all.into_iter().zip(more).map(|(a, b)| hull(a, b)).collect())?;
    let sign = |(place, (&(node, fraction), bounds)): (usize, (&(Node, i32), &Bounds))| {
        if matches!(node, Node::Shift(a) if (program.nodes[a].1 - fraction).abs() > 31) {
            return None;
        }
        let is_signed = bounds.computed.is_within(Interval::word(true, fraction));
        (is_signed || place != program.result && bounds.computed.fits(fraction)).then_some(is_signed)
    };
    let is_signed = program.nodes.iter().zip(&all).enumerate().map(sign).collect::<Option<_>>()?;
    Some(Proof { is_signed, error: all[program.result].error, slices: count })
}

/// The program with its error centred on zero, and the proof of that. The result is a signed word.
///
/// The proof is the simplest that keeps within the `budget`, or else the tightest. There is none if a word may overflow.
pub fn certify(program: &Program, arguments: [i64; 2], budget: f64) -> Option<(Program, Proof)> {
    let mut best = None;
    for count in SLICES {
        let Some(proof) = prove(program, arguments, count) else { continue };
        let mut centred = program.clone();
        if let Some((Node::Constant { word, .. }, fraction)) = program.offset.map(|place| &mut centred.nodes[place]) {
            *word -= ((proof.error.low + proof.error.radius()) / unit(*fraction)).round() as i64;
        }
        let (program, proof) =
            prove(&centred, arguments, count).map_or((program.clone(), proof), |proof| (centred, proof));
        let is_enough = proof.error.size() <= budget;
        best = Some((program, proof));
        if is_enough {
            break;
        }
    }
    best
}
