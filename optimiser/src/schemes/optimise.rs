//! The best schemes under one cost or two.
//!
//! Sharing breaks the principle of optimality: the best scheme for `x^77` is not made of the best
//! ones for its operands. The principle holds again once the shared expressions are chosen and paid
//! for in advance, so the search runs a dynamic programme for each such choice, smallest first.

use std::rc::Rc;

use super::limit::spend;
use super::space::{Shape, explore};
use super::{Cost, Limit, Rule, Scheme};

/// A scheme that no other beats in one cost without losing in the other.
#[derive(Clone, Debug)]
pub struct TradeOff<E> {
    /// Its costs, in the order in which they were asked for.
    pub costs: [u64; 2],
    /// The first scheme found with those costs.
    pub scheme: Rc<Scheme<E>>,
}

/// A least cost, and a scheme that has it.
pub type Optimum<E> = (u64, Rc<Scheme<E>>);

/// The least `cost` of any scheme for `expression`, and a scheme that has it.
///
/// # Errors
/// The `effort`, a count of decompositions visited, runs out.
pub fn best<R: Rule>(
    rule: &R,
    expression: R::Expression,
    cost: Cost,
    effort: u64,
) -> Result<Optimum<R::Expression>, Limit> {
    let only = trade_offs(rule, expression, [cost; 2], effort)?.swap_remove(0);
    Ok((only.costs[0], only.scheme))
}

/// The whole Pareto front of two `costs` over the schemes for `expression`, by rising first cost.
///
/// # Errors
/// The `effort`, a count of decompositions visited, runs out.
pub fn trade_offs<R: Rule>(
    rule: &R,
    expression: R::Expression,
    costs: [Cost; 2],
    mut effort: u64,
) -> Result<Vec<TradeOff<R::Expression>>, Limit> {
    let shapes = explore(rule, expression, &mut effort)?;
    let root = shapes.len() - 1;
    let mut table = Table { fronts: vec![Vec::new(); shapes.len()], shapes: &shapes, costs };
    let mut front: Vec<TradeOff<_>> = Vec::new();
    let record = |table: &Table, front: &mut Vec<TradeOff<_>>| {
        for point in &table.fronts[root] {
            // The scheme may leave some of the choice unused, so it is measured as it stands.
            let scheme = table.scheme(rule, expression, root, point);
            let found = TradeOff { costs: costs.map(|cost| cost.of(rule, &scheme)), scheme };
            insert(front, found, |other| other.costs);
        }
    };

    // With every shared expression free, the costs bound those of any choice from below.
    table.fill(|_| true, &mut effort)?;
    record(&table, &mut front);
    let ideal = table.fronts[root].clone();
    let mut choices = vec![Vec::new()];
    for size in 0.. {
        let advance = costs.map(|cost| if cost.is_count() { size } else { 0 });
        let settled = |front: &[TradeOff<_>]| {
            let mut bounds = ideal.iter().map(|point| [0, 1].map(|i| point.costs[i] + advance[i]));
            bounds.all(|bound| front.iter().any(|found| dominates(found.costs, bound)))
        };
        if size > 0 && !settled(&front) {
            choices = extend(&shapes, &choices, &mut effort)?;
        }
        if choices.is_empty() || settled(&front) {
            break;
        }
        for choice in &choices {
            table.fill(|shape| choice.contains(&shape), &mut effort)?;
            record(&table, &mut front);
            if settled(&front) {
                break;
            }
        }
    }
    front.sort_by_key(|found| found.costs);
    Ok(front)
}

/// The choices with one more shared shape, made from earlier ones. Each is ascending, so unique.
fn extend(shapes: &[Shape], choices: &[Vec<usize>], effort: &mut u64) -> Result<Vec<Vec<usize>>, Limit> {
    let mut larger = Vec::new();
    for choice in choices {
        let at_hand = |operand: &usize| !shapes[*operand].shared || choice.contains(operand);
        let later = shapes.iter().enumerate().skip(choice.last().map_or(0, |last| last + 1));
        for (index, shape) in later.filter(|(_, shape)| shape.shared) {
            spend(effort, shape.splits.len())?;
            if shape.splits.iter().any(|split| split.operands.iter().all(at_hand)) {
                larger.push([choice, &[index][..]].concat());
            }
        }
    }
    Ok(larger)
}

fn dominates(a: [u64; 2], b: [u64; 2]) -> bool {
    a[0] <= b[0] && a[1] <= b[1]
}

fn insert<T>(front: &mut Vec<T>, new: T, costs: impl Fn(&T) -> [u64; 2]) {
    if !front.iter().any(|old| dominates(costs(old), costs(&new))) {
        front.retain(|old| !dominates(costs(&new), costs(old)));
        front.push(new);
    }
}

/// A trade-off for one shape: a split, and a point in the front of each of its operands.
#[derive(Clone, Default)]
struct Point {
    costs: [u64; 2],
    split: usize,
    operands: [usize; 2],
}

/// The front of each shape, in which shared shapes add nothing to a count.
struct Table<'a> {
    shapes: &'a [Shape],
    costs: [Cost; 2],
    fronts: Vec<Vec<Point>>,
}

impl Table<'_> {
    /// Finds the fronts over the schemes whose shared shapes are all `chosen`.
    fn fill(&mut self, chosen: impl Fn(usize) -> bool, effort: &mut u64) -> Result<(), Limit> {
        for (index, shape) in self.shapes.iter().enumerate() {
            let (earlier, rest) = self.fronts.split_at_mut(index);
            let front = &mut rest[0];
            front.clear();
            if shape.splits.is_empty() {
                front.push(Point::default());
            } else if shape.shared && !chosen(index) {
                continue;
            }
            spend(effort, shape.splits.len())?;
            for (position, split) in shape.splits.iter().enumerate() {
                let combine = |cost: Cost, a, b| {
                    let prepaid = shape.shared && cost.is_count();
                    if prepaid { 0 } else { cost.weight(split.operation, split.scalar) + cost.join(a, b) }
                };
                for (i, a) in earlier[split.operands[0]].iter().enumerate() {
                    for (j, b) in earlier[split.operands[1]].iter().enumerate() {
                        let first = combine(self.costs[0], a.costs[0], b.costs[0]);
                        let second = combine(self.costs[1], a.costs[1], b.costs[1]);
                        let point = Point { costs: [first, second], split: position, operands: [i, j] };
                        insert(front, point, |point| point.costs);
                    }
                }
            }
        }
        Ok(())
    }

    /// The scheme behind a `point` in the front of `shape`, which is that of `expression`.
    fn scheme<R: Rule>(
        &self,
        rule: &R,
        expression: R::Expression,
        shape: usize,
        point: &Point,
    ) -> Rc<Scheme<R::Expression>> {
        let last = self.shapes[shape].splits.get(point.split).map(|split| {
            let (operation, operands) = rule.decompose(expression).nth(point.split).expect("a shape decomposes alike");
            let operand = |side: usize| {
                let shape = split.operands[side];
                self.scheme(rule, operands[side], shape, &self.fronts[shape][point.operands[side]])
            };
            (operation, [operand(0), operand(1)])
        });
        Rc::new(Scheme { expression, last })
    }
}
