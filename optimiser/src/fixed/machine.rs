//! The processor, and when it can start each operation.

use super::program::{Node, Program};

/// How often list scheduling is tried, with its ties broken anew.
const TRIES: usize = 24;

/// A processor that starts several pipelined operations in a cycle. A shift costs as much as a sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Machine {
    /// The most operations that start in one cycle; at least 1.
    pub issue_width: u32,
    /// The most products among those; at least 1.
    pub multipliers: u32,
    /// The cycles until a sum is known.
    pub add: u32,
    /// The cycles until a product is known.
    pub multiply: u32,
}

/// The cycle in which each node starts, and that in which the result is known.
#[derive(Clone, Debug)]
pub struct Schedule {
    pub starts: Vec<u32>,
    pub latency: u32,
}

impl Machine {
    /// The processor of Mouilleron's thesis.
    pub const ST231: Machine = Machine { issue_width: 4, multipliers: 2, add: 1, multiply: 3 };

    /// From the start of a node to its value. An argument starts in cycle 0.
    fn cost(self, node: &Node) -> u32 {
        match *node {
            Node::Argument { delay, .. } => delay,
            Node::Constant { .. } => 0,
            Node::Multiply(..) => self.multiply,
            Node::Add(..) | Node::Shift(_) => self.add,
        }
    }

    /// For each node, its earliest start on unbounded parallelism, and the least time from there to the result.
    fn paths(self, program: &Program) -> Vec<(u32, u32)> {
        let nodes = &program.nodes;
        let mut paths: Vec<(u32, u32)> = Vec::with_capacity(nodes.len());
        for (node, _) in nodes {
            let start = node.operands().map(|operand| paths[operand].0 + self.cost(&nodes[operand].0)).max();
            paths.push((start.unwrap_or(0), self.cost(node)));
        }
        for (place, (node, _)) in nodes.iter().enumerate().rev() {
            for operand in node.operands() {
                paths[operand].1 = paths[operand].1.max(paths[place].1 + self.cost(&nodes[operand].0));
            }
        }
        paths
    }

    /// The early test: no span of cycles holds more operations that must start in it than it has slots.
    ///
    /// The thesis (8.1.2) looks only at spans from cycle 0, and so passes the scheme of its figure 8.2.
    pub(super) fn may_finish(self, program: &Program, deadline: u32) -> bool {
        let mut spans = Vec::with_capacity(program.nodes.len());
        for ((node, _), (first, rest)) in program.nodes.iter().zip(self.paths(program)) {
            if first + rest > deadline {
                return false;
            }
            spans.extend(node.is_operation().then(|| (deadline - rest, first, matches!(node, Node::Multiply(..)))));
        }
        spans.sort_unstable();
        let mut starts: Vec<_> = spans.iter().map(|span| span.1).collect();
        starts.sort_unstable();
        starts.dedup();
        starts.into_iter().all(|from| {
            let (mut all, mut products) = (0, 0);
            spans.iter().filter(|span| span.1 >= from).all(|&(last, _, is_product)| {
                (all, products) = (all + 1, products + u32::from(is_product));
                all <= self.issue_width * (last - from + 1) && products <= self.multipliers * (last - from + 1)
            })
        })
    }

    /// The best of several list schedules, each of which starts first what is furthest from the result.
    pub(super) fn schedule(self, program: &Program) -> Schedule {
        let (paths, mut generator) = (self.paths(program), fastrand::Rng::with_seed(0));
        let least = paths.iter().map(|(first, rest)| first + rest).max().unwrap_or(0);
        let mut attempt = |spread: u32| {
            let mut order = program.operations();
            order.sort_by_cached_key(|&place| std::cmp::Reverse(8 * paths[place].1 + generator.u32(0..=spread)));
            self.in_order(program, order)
        };
        let mut best = attempt(0);
        for spread in (1..TRIES as u32).map(|count| 7 + count) {
            if best.latency == least {
                break;
            }
            best = std::cmp::min_by_key(best, attempt(spread), |schedule| schedule.latency);
        }
        best
    }

    fn in_order(self, program: &Program, mut waiting: Vec<usize>) -> Schedule {
        let nodes = &program.nodes;
        let mut starts: Vec<_> = nodes.iter().map(|(node, _)| (!node.is_operation()).then_some(0)).collect();
        for cycle in 0.. {
            if waiting.is_empty() {
                break;
            }
            let (mut slots, mut multipliers) = (self.issue_width, self.multipliers);
            waiting.retain(|&place| {
                let (node, is_product) = (&nodes[place].0, matches!(nodes[place].0, Node::Multiply(..)));
                let is_known =
                    |operand: usize| starts[operand].is_some_and(|at| at + self.cost(&nodes[operand].0) <= cycle);
                let can_start = slots > 0 && (multipliers > 0 || !is_product) && node.operands().all(is_known);
                if can_start {
                    (starts[place], slots, multipliers) = (Some(cycle), slots - 1, multipliers - u32::from(is_product));
                }
                !can_start
            });
        }
        let starts: Vec<_> = starts.into_iter().flatten().collect();
        Schedule { latency: starts[program.result] + self.cost(&nodes[program.result].0), starts }
    }
}
