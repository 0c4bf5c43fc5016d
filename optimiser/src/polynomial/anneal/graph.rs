//! A circuit that is rewritten in place, and whose nodes are found by their value.

use super::field::Search;
use crate::polynomial::circuit::{Circuit, Edge, Gate};
use crate::polynomial::hash::Map;

/// A rewrite is dropped if this many nodes do not show that it makes no cycle.
const VISITS: usize = 200;

#[derive(Clone, Copy)]
struct Node {
    gate: Gate,
    value: u64,
    /// None, if the slot is vacant.
    uses: u32,
    /// At least the degree of each operand, which confines the search for a cycle.
    degree: u32,
}

pub struct Graph {
    nodes: Vec<Node>,
    by_value: Map<u64, Edge>,
    vacant: Vec<usize>,
    result: Edge,
    operations: usize,
    /// Nodes that the pending rewrite has made. They do not yet count as uses of their operands.
    drafts: Vec<usize>,
    /// The nodes that the pending rewrite has taken a use from.
    released: Vec<usize>,
    stack: Vec<usize>,
}

impl Graph {
    pub fn new(circuit: &Circuit) -> Self {
        // Merging equal values can orphan gates, which the extraction drops.
        Self::merged(&Self::merged(circuit).circuit())
    }

    fn merged(circuit: &Circuit) -> Self {
        let mut graph = Self {
            nodes: Vec::new(),
            by_value: Map::default(),
            vacant: Vec::new(),
            result: Edge::default(),
            operations: 0,
            drafts: Vec::new(),
            released: Vec::new(),
            stack: Vec::new(),
        };
        let mut places = Vec::with_capacity(circuit.gates.len());
        for gate in &circuit.gates {
            places.push(graph.draft(gate.moved(&places)));
            graph.adopt_drafts();
        }
        graph.result = circuit.result.moved(&places);
        graph.nodes[graph.result.index()].uses += 1;
        graph
    }

    pub fn circuit(&self) -> Circuit {
        Circuit::extract(&self.nodes.iter().map(|node| node.gate).collect::<Vec<_>>(), self.result)
    }

    pub fn operations(&self) -> usize {
        self.operations
    }

    pub fn slots(&self) -> usize {
        self.nodes.len()
    }

    pub fn is_live(&self, index: usize) -> bool {
        self.nodes[index].uses > 0
    }

    /// The operands, if `edge` is a sum.
    pub fn summands(&self, edge: Edge) -> Option<[Edge; 2]> {
        let Gate::Sum(a, b) = self.nodes[edge.index()].gate else { return None };
        Some([a, b].map(|operand| operand.negated_if(edge.is_negative())))
    }

    /// The operands, if `edge` is a product.
    pub fn factors(&self, edge: Edge) -> Option<[Edge; 2]> {
        let Gate::Product(a, b) = self.nodes[edge.index()].gate else { return None };
        Some([a.negated_if(edge.is_negative()), b])
    }

    /// The value, if `edge` is a constant.
    pub fn integer(&self, edge: Edge) -> Option<i64> {
        let Gate::Constant(value) = self.nodes[edge.index()].gate else { return None };
        Some(if edge.is_negative() { -value } else { value })
    }

    pub fn constant(&mut self, value: i64) -> Edge {
        self.draft(Gate::Constant(value.abs())).negated_if(value < 0)
    }

    pub fn sum(&mut self, a: Edge, b: Edge) -> Edge {
        self.folded(a, b, i64::checked_add).unwrap_or_else(|| self.draft(Gate::Sum(a, b)))
    }

    pub fn product(&mut self, a: Edge, b: Edge) -> Edge {
        self.folded(a, b, i64::checked_mul).unwrap_or_else(|| self.draft(Gate::Product(a, b)))
    }

    fn folded(&mut self, a: Edge, b: Edge, operation: impl Fn(i64, i64) -> Option<i64>) -> Option<Edge> {
        let value = operation(self.integer(a)?, self.integer(b)?).filter(|&value| value != i64::MIN)?;
        Some(self.constant(value))
    }

    /// The node that has the value of `gate`, however it computes it, or else a new one.
    #[inline]
    fn draft(&mut self, gate: Gate) -> Edge {
        let value = Search::gate(gate, |index| self.nodes[index].value);
        let magnitude = Search::magnitude(value);
        if let Some(edge) = self.by_value.get(&magnitude) {
            return edge.negated_if(value != magnitude);
        }
        if let Some(&index) = self.drafts.iter().find(|&&i| Search::magnitude(self.nodes[i].value) == magnitude) {
            return Edge::to(index).negated_if(self.nodes[index].value != value);
        }
        let degree = |edge: Edge| self.nodes[edge.index()].degree;
        let degree = match gate {
            Gate::Constant(_) => 0,
            Gate::Atom(_) => 1,
            Gate::Sum(a, b) => degree(a).max(degree(b)),
            Gate::Product(a, b) => degree(a).saturating_add(degree(b)),
        };
        let node = Node { gate, value, uses: 0, degree };
        let index = self.vacant.pop().unwrap_or_else(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        });
        self.nodes[index] = node;
        self.drafts.push(index);
        Edge::to(index)
    }

    fn register(&mut self, index: usize) {
        let Node { gate, value, .. } = self.nodes[index];
        let magnitude = Search::magnitude(value);
        self.by_value.insert(magnitude, Edge::to(index).negated_if(value != magnitude));
        self.operations += usize::from(gate.operands().is_some());
    }

    fn adopt_drafts(&mut self) {
        while let Some(index) = self.drafts.pop() {
            self.count_uses(self.nodes[index].gate, 1);
            self.register(index);
        }
    }

    pub fn discard_drafts(&mut self) {
        self.vacant.append(&mut self.drafts);
    }

    fn count_uses(&mut self, gate: Gate, change: i32) {
        for operand in gate.operands().into_iter().flatten() {
            let uses = &mut self.nodes[operand.index()].uses;
            *uses = uses.wrapping_add_signed(change);
        }
    }

    /// Computes node `index` by `gate`, which has its value, if that adds at most `allowance` operations.
    pub fn rewrite(&mut self, index: usize, gate: Gate, allowance: usize) {
        self.count_uses(gate, 1);
        let mut added = 0;
        // From the last, since a draft is needed only by later ones.
        for k in (0..self.drafts.len()).rev() {
            let draft = self.nodes[self.drafts[k]];
            if draft.uses > 0 {
                self.count_uses(draft.gate, 1);
                added += usize::from(draft.gate.operands().is_some());
            } else {
                self.vacant.push(self.drafts.remove(k));
            }
        }
        let removed = self.release_operands(index);
        if added <= removed + allowance && !self.may_reach(gate, index) {
            self.nodes[index].gate = gate;
            self.commit();
        } else {
            self.released.drain(..).for_each(|index| self.nodes[index].uses += 1);
            self.count_uses(gate, -1);
            for k in 0..self.drafts.len() {
                self.count_uses(self.nodes[self.drafts[k]].gate, -1);
            }
            self.discard_drafts();
        }
    }

    /// Returns how many operations are left with no use.
    fn release_operands(&mut self, index: usize) -> usize {
        let mut removed = 0;
        self.stack.clear();
        self.stack.push(index);
        while let Some(top) = self.stack.pop() {
            for operand in self.nodes[top].gate.operands().into_iter().flatten() {
                let node = &mut self.nodes[operand.index()];
                node.uses -= 1;
                self.released.push(operand.index());
                if node.uses == 0 && node.gate.operands().is_some() {
                    removed += 1;
                    self.stack.push(operand.index());
                }
            }
        }
        removed
    }

    fn may_reach(&mut self, gate: Gate, target: usize) -> bool {
        let degree = self.nodes[target].degree;
        self.stack.clear();
        self.stack.extend(gate.operands().into_iter().flatten().map(Edge::index));
        for _ in 0..VISITS {
            let Some(top) = self.stack.pop() else { return false };
            let node = &self.nodes[top];
            if top == target || node.degree > degree {
                return true;
            }
            if let Some([a, b]) = node.gate.operands().filter(|_| node.degree == degree) {
                self.stack.extend([a.index(), b.index()]);
            }
        }
        true
    }

    fn commit(&mut self) {
        while let Some(index) = self.released.pop() {
            let node = self.nodes[index];
            // A node may have been released twice, but leaves the table once.
            if node.uses == 0 && self.by_value.remove(&Search::magnitude(node.value)).is_some() {
                self.operations -= usize::from(node.gate.operands().is_some());
                self.vacant.push(index);
            }
        }
        while let Some(index) = self.drafts.pop() {
            self.register(index);
        }
    }
}
