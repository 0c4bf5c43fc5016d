//! The identities of a commutative ring, each as another way to compute one node.

use super::graph::Graph;
use crate::polynomial::circuit::{Edge, Gate};
use crate::polynomial::integer::gcd;

/// The random bits that decide one move.
pub struct Coins(pub u64);

impl Coins {
    fn flip(&mut self) -> bool {
        self.0 = self.0.rotate_right(1);
        self.0 & 1 == 1
    }

    fn shuffle(&mut self, pair: [Edge; 2]) -> [Edge; 2] {
        let first = usize::from(self.flip());
        [pair[first], pair[1 - first]]
    }
}

/// A gate with the value of `node`, whose operands may be drafts.
pub fn propose(graph: &mut Graph, node: Edge, coins: &mut Coins) -> Option<Gate> {
    if let Some(summands) = graph.summands(node) {
        let [a, b] = coins.shuffle(summands);
        match graph.summands(a) {
            Some(inner) if coins.flip() || coins.flip() => Some(regroup_sum(graph, coins.shuffle(inner), b, coins)),
            _ => factor(graph, a, b, coins).map(|[common, rest]| Gate::Product(common, rest)),
        }
    } else {
        let [a, b] = coins.shuffle(graph.factors(node)?);
        if let Some(inner) = graph.factors(a) {
            let [kept, moved] = coins.shuffle(inner);
            Some(Gate::Product(kept, graph.product(moved, b)))
        } else if let Some([left, right]) = graph.summands(a) {
            Some(Gate::Sum(scale(graph, left, b, coins), scale(graph, right, b, coins)))
        } else {
            split_constant(graph, graph.integer(a)?, b, coins)
        }
    }
}

/// `(kept + moved) + other` as `kept + (moved + other)`, or with a factor taken out of the new bracket.
fn regroup_sum(graph: &mut Graph, [kept, moved]: [Edge; 2], other: Edge, coins: &mut Coins) -> Gate {
    let factored = if coins.flip() { factor(graph, moved, other, coins) } else { None };
    match factored {
        Some([common, rest]) => Gate::Sum(kept, graph.product(common, rest)),
        None => Gate::Sum(kept, graph.sum(moved, other)),
    }
}

/// `edge * by`, where `by` may go into one factor of `edge`.
fn scale(graph: &mut Graph, edge: Edge, by: Edge, coins: &mut Coins) -> Edge {
    match graph.factors(edge) {
        Some(factors) if coins.flip() => {
            let [kept, moved] = coins.shuffle(factors);
            let inner = graph.product(moved, by);
            graph.product(kept, inner)
        }
        _ => graph.product(edge, by),
    }
}

/// A factor of `edge` with its cofactor, where `None` is 1.
fn split(graph: &Graph, edge: Edge, way: usize) -> Option<(Edge, Option<Edge>)> {
    if way == 2 { Some((edge, None)) } else { graph.factors(edge).map(|pair| (pair[way], Some(pair[1 - way]))) }
}

/// Two factors of `a + b`, of which the first divides both.
fn factor(graph: &mut Graph, a: Edge, b: Edge, coins: &mut Coins) -> Option<[Edge; 2]> {
    let ways = if coins.flip() { [0, 1, 2] } else { [1, 0, 2] };
    for i in ways {
        let Some((x, rest_a)) = split(graph, a, i) else { continue };
        for j in ways {
            let Some((y, rest_b)) = split(graph, b, j) else { continue };
            if x.index() == y.index() {
                let [rest_a, rest_b] = [rest_a, rest_b].map(|rest| rest.unwrap_or_else(|| graph.constant(1)));
                return Some([x, graph.sum(rest_a, rest_b.negated_if(x != y))]);
            }
            if let (Some(m), Some(n)) = (graph.integer(x), graph.integer(y))
                && let content @ 2.. = gcd(m, n)
            {
                let [a, b] = [(m, rest_a), (n, rest_b)].map(|(value, rest)| {
                    let reduced = graph.constant(value / content);
                    rest.map_or(reduced, |rest| graph.product(reduced, rest))
                });
                return Some([graph.constant(content), graph.sum(a, b)]);
            }
        }
    }
    None
}

/// `value * edge` by way of a smaller multiple of `edge`, which may be there already.
fn split_constant(graph: &mut Graph, value: i64, edge: Edge, coins: &mut Coins) -> Option<Gate> {
    let part = 1 + i64::from(coins.flip()) + 2 * i64::from(coins.flip());
    let mut multiple = |value: i64| {
        let constant = graph.constant(value);
        graph.product(constant, edge)
    };
    if part > 1 && value % part == 0 && value.abs() > part && coins.flip() {
        let rest = multiple(value / part);
        return Some(Gate::Product(graph.constant(part), rest));
    }
    let part = if coins.flip() { part } else { -part };
    let rest = value.checked_sub(part).filter(|&rest| rest != 0 && rest != i64::MIN)?;
    Some(Gate::Sum(multiple(part), multiple(rest)))
}
