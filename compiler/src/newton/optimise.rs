//! Rewrites sums while their cost falls. The search is greedy and deterministic.

use std::collections::BTreeMap;

use super::MAX_WEIGHT;
use super::Slot;
use super::circuit::{Circuit, Gate, Part};
use super::cost::cost;
use super::windows::Layout;
use crate::Fraction;
use crate::dag::{Dag, NodeId, ONE, ZERO};

/// The gates and parts that the search may visit, which keeps a debug build to a fifth of a second.
const EFFORT: usize = 100_000;

/// A rewrite of one sum, whose parts are named by their positions.
enum Move {
    /// `c × (f×g + …)` becomes `c×f×g + …`.
    Inline(usize),
    /// `P×(f×g) + Q×(f×h)` becomes `f × (P×g + Q×h)`, for this `f` and one or more parts.
    Factor(Slot, Vec<usize>),
    /// `P×(f×(g×h))` becomes `P×(g×s)`, for this `g` and a slot `s` that already holds `f×h`.
    Regroup(usize, Slot, Slot),
}

/// Moves each sum that is read once into its reader.
pub(super) fn inline(dag: &mut Dag, circuit: &mut Circuit) {
    Search { dag, circuit, spent: 0 }.inline_single_uses();
}

/// Makes moves while they pay, and returns the cost.
pub(super) fn refine(dag: &mut Dag, circuit: &mut Circuit) -> Option<usize> {
    let mut search = Search { dag, circuit, spent: 0 };
    let mut best = search.measure()?;
    loop {
        let before = best;
        // Readers before operands, and the residual's gates first, since they matter most.
        let mut order = search.circuit.order().unwrap_or_default();
        let residual = search.circuit.residual;
        for gates in order.split_inclusive_mut(|&slot| slot == residual) {
            gates.reverse();
        }
        for slot in order {
            while let Some(time) = search.improve(slot, best) {
                best = time;
            }
        }
        if best == before {
            return Some(best);
        }
    }
}

struct Search<'a> {
    dag: &'a mut Dag,
    circuit: &'a mut Circuit,
    spent: usize,
}

impl Search<'_> {
    /// This never raises the cost, so it needs no measuring and also serves the largest equations.
    fn inline_single_uses(&mut self) {
        let order = self.circuit.order().unwrap_or_default();
        let mut uses = vec![0_usize; self.circuit.gates.len()];
        let reads = order.iter().flat_map(|&slot| self.circuit.gates[slot].operands());
        reads.chain(self.circuit.roots()).for_each(|f| uses[f] += 1);
        for slot in order {
            let Gate::Sum(old) = self.circuit.gates[slot].clone() else {
                continue;
            };
            let mut weight = total_weight(&old);
            let mut parts = Vec::new();
            for part in old {
                // Copying long sums up a chain would take quadratic time.
                let small = |f| slot == self.circuit.residual || self.circuit.parts(f).len() <= 64;
                let single = matches!(part, Part::Fixed(f, _) if uses[f] == 1 && small(f));
                match single.then(|| self.inlined(part)).flatten() {
                    Some(inner) if weight + total_weight(&inner) <= 2 * MAX_WEIGHT => {
                        weight += total_weight(&inner);
                        parts.extend(inner);
                    }
                    _ => parts.push(part),
                }
            }
            self.circuit.gates[slot] = Gate::Sum(self.collect_like(parts));
        }
    }

    fn measure(&mut self) -> Option<usize> {
        let layout = Layout::of(self.dag, self.circuit)?;
        let parts: usize = layout.order.iter().map(|&slot| 1 + self.circuit.parts(slot).len()).sum();
        self.spent += parts + self.circuit.gates.len() / 16;
        Some(cost(self.dag, self.circuit, &layout).time)
    }

    /// Makes the first move on `slot` that costs less than `best`, and returns the new cost.
    fn improve(&mut self, slot: Slot, best: usize) -> Option<usize> {
        if self.spent > EFFORT {
            return None;
        }
        let old = self.circuit.parts(slot).to_vec();
        for candidate in self.moves(&old) {
            self.spent += old.len();
            if self.spent > EFFORT {
                break;
            }
            let Some(parts) = self.rewritten(&old, candidate) else {
                continue;
            };
            let kept = std::mem::replace(&mut self.circuit.gates[slot], Gate::Sum(parts));
            match self.measure() {
                Some(time) if time < best => return Some(time),
                _ => self.circuit.gates[slot] = kept,
            }
        }
        None
    }

    /// The likeliest gains come first: the widest merges, then inlining, then changes to one product.
    fn moves(&self, parts: &[Part]) -> Vec<Move> {
        let mut groups: BTreeMap<Slot, Vec<usize>> = BTreeMap::new();
        let (mut inlines, mut singles) = (Vec::new(), Vec::new());
        for (position, &part) in parts.iter().enumerate() {
            let fixed = matches!(part, Part::Fixed(..));
            inlines.extend(fixed.then_some(Move::Inline(position)));
            let Some((f, g, ..)) = self.as_product(part) else {
                continue;
            };
            for (outer, inner) in [(f, g), (g, f)] {
                if let [Part::Product(g, h, 1)] = *self.circuit.parts(inner) {
                    let regroup = |(g, h)| Some(Move::Regroup(position, g, self.circuit.find_product(outer, h)?));
                    singles.extend([(g, h), (h, g)].into_iter().filter_map(regroup));
                }
            }
            for operand in [f].into_iter().chain((f != g).then_some(g)) {
                groups.entry(operand).or_default().push(position);
                singles.extend(fixed.then(|| Move::Factor(operand, vec![position])));
            }
        }
        let mut merges: Vec<_> = groups.into_iter().filter(|(_, group)| group.len() > 1).collect();
        merges.sort_by_key(|(_, group)| std::cmp::Reverse(group.len()));
        merges.into_iter().map(|(f, group)| Move::Factor(f, group)).chain(inlines).chain(singles).collect()
    }

    /// The operands, the weight and the known factor of a part that is one product.
    fn as_product(&self, part: Part) -> Option<(Slot, Slot, i32, NodeId)> {
        match part {
            Part::Product(f, g, weight) => Some((f, g, weight, ONE)),
            Part::Fixed(inner, known) => match *self.circuit.parts(inner) {
                [Part::Product(f, g, weight)] => Some((f, g, weight, known)),
                _ => None,
            },
            Part::Known(_) => None,
        }
    }

    fn rewritten(&mut self, old: &[Part], candidate: Move) -> Option<Vec<Part>> {
        let (removed, mut parts) = match candidate {
            Move::Inline(position) => (vec![position], self.inlined(old[position])?),
            Move::Regroup(position, f, g) => {
                let (.., weight, known) = self.as_product(old[position])?;
                let product = self.circuit.add(Gate::Sum(vec![Part::product(f, g, 1)]));
                (vec![position], vec![Part::Fixed(product, self.dag.scale(Fraction::integer(weight.into()), known))])
            }
            Move::Factor(common, group) => {
                let mut cofactor = Vec::new();
                for &position in &group {
                    let (f, g, weight, known) = self.as_product(old[position])?;
                    let known = self.dag.scale(Fraction::integer(weight.into()), known);
                    cofactor.push(Part::Fixed(if f == common { g } else { f }, known));
                }
                let cofactor = Gate::Sum(self.collect_like(cofactor));
                (group, vec![Part::product(common, self.circuit.add(cofactor), 1)])
            }
        };
        let kept = old.iter().enumerate().filter(|(position, _)| removed.binary_search(position).is_err());
        parts.extend(kept.map(|(_, &part)| part));
        (total_weight(&parts) <= 2 * MAX_WEIGHT).then(|| self.collect_like(parts))
    }

    /// A constant times a sum, multiplied out, if its products keep small integer weights.
    fn inlined(&mut self, part: Part) -> Option<Vec<Part>> {
        let Part::Fixed(inner, known) = part else {
            return None;
        };
        let factor = self.dag.as_constant(known)?;
        let Gate::Sum(parts) = &self.circuit.gates[inner] else {
            return None;
        };
        parts
            .iter()
            .map(|&part| {
                Some(match part {
                    Part::Known(known) => Part::Known(self.dag.scale(factor, known)),
                    Part::Fixed(f, known) => Part::Fixed(f, self.dag.scale(factor, known)),
                    Part::Product(f, g, weight) => {
                        let weight = factor.times(Fraction::integer(weight.into()))?.as_integer()?;
                        Part::Product(f, g, i32::try_from(weight).ok().filter(|&w| is_small(w))?)
                    }
                })
            })
            .collect()
    }

    fn collect_like(&mut self, mut parts: Vec<Part>) -> Vec<Part> {
        parts.sort_unstable();
        parts.dedup_by(|next, kept| {
            *kept = match (*kept, *next) {
                (Part::Known(p), Part::Known(q)) => Part::Known(self.dag.add(p, q)),
                (Part::Fixed(f, p), Part::Fixed(g, q)) if f == g => Part::Fixed(f, self.dag.add(p, q)),
                (Part::Product(f, g, v), Part::Product(h, k, w)) if (f, g) == (h, k) && is_small(v + w) => {
                    Part::Product(f, g, v + w)
                }
                _ => return false,
            };
            true
        });
        parts.retain(|part| !matches!(part, Part::Known(ZERO) | Part::Fixed(_, ZERO) | Part::Product(_, _, 0)));
        parts
    }
}

fn is_small(weight: i32) -> bool {
    weight.unsigned_abs() <= MAX_WEIGHT
}

fn total_weight(parts: &[Part]) -> u32 {
    parts
        .iter()
        .map(|part| match part {
            Part::Product(_, _, weight) => weight.unsigned_abs(),
            _ => 0,
        })
        .sum()
}
