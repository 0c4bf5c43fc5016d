//! From a program to its flow.

use std::collections::HashMap;

use super::{Column, Flow, Jet, Row, RowId, Scalar, ScalarId, Source};
use crate::{Node, NodeId, Program, Term};

const ONE: ScalarId = 0;

/// A function's row, which waits for the jet of its derivative. That may read the function itself.
struct Pending {
    row: RowId,
    argument: RowId,
    /// The row of the inner sum over `k`, and the pair of that sum.
    inner: (RowId, usize),
    derivative: NodeId,
}

struct Builder<'a> {
    program: &'a Program,
    orders: Vec<usize>,
    /// For each unknown, the term of an equation that gives its highest derivative. Empty for an implicit system.
    definitions: Vec<(NodeId, Term)>,
    flow: Flow,
    known: HashMap<Scalar, ScalarId>,
    /// For a row, that of its `x d/dx`.
    eulers: HashMap<RowId, RowId>,
    jets: Vec<Option<Jet>>,
    /// `h^(2^k)`.
    squares: Vec<Jet>,
    pending: Vec<Pending>,
}

impl Flow {
    /// The flow of a program, in the form that it has for rings that round.
    pub fn of(program: &Program) -> Flow {
        let program = program.rounded.first().unwrap_or(program);
        let explicit = definitions(program).and_then(|definitions| Builder::new(program, definitions).finish());
        explicit.or_else(|| Builder::new(program, Vec::new()).finish()).expect("the nodes alone have no cycle")
    }
}

/// For each unknown, an equation of its own in which a multiple of its highest derivative is a term.
fn definitions(program: &Program) -> Option<Vec<(NodeId, Term)>> {
    let orders = program.orders();
    let mut found = vec![None; orders.len()];
    for &equation in program.equations.iter() {
        let tops = summands(program, equation).into_iter().filter_map(|term| match program.nodes[term.3 as usize] {
            Node::Unknown(unknown, order) if term.2 == 0 && orders[unknown as usize] == order as usize => {
                Some((unknown as usize, term))
            }
            _ => None,
        });
        let (unknown, term) = tops.filter(|top| found[top.0].is_none()).min_by_key(|top| orders[top.0] == 0)?;
        found[unknown] = Some((equation, term));
    }
    found.into_iter().collect()
}

fn summands(program: &Program, id: NodeId) -> Vec<Term> {
    match program.nodes[id as usize] {
        Node::Sum(first, end) => program.sum(first, end).to_vec(),
        _ => vec![Term(1, 1, 0, id)],
    }
}

impl<'a> Builder<'a> {
    fn new(program: &'a Program, definitions: Vec<(NodeId, Term)>) -> Self {
        let (orders, jets) = (program.orders(), vec![None; program.nodes.len()]);
        let mut builder = Builder {
            program,
            orders,
            definitions,
            flow: Flow::default(),
            known: HashMap::new(),
            eulers: HashMap::new(),
            jets,
            squares: Vec::new(),
            pending: Vec::new(),
        };
        builder.scalar(Scalar::Fraction(1, 1));
        builder
    }

    /// `None` if a highest derivative is defined through itself.
    fn finish(mut self) -> Option<Flow> {
        let (program, is_implicit) = (self.program, self.definitions.is_empty());
        let orders = self.orders.iter().copied().enumerate();
        let shown = orders.clone().flat_map(|(unknown, top)| (0..top.max(1)).map(move |order| (unknown, order)));
        let places: Vec<_> = shown.clone().chain(orders.filter(|&(_, top)| top > 0 && is_implicit)).collect();
        self.flow.shown = shown.count();
        self.flow.columns =
            places.iter().map(|&(unknown, order)| Column { unknown, order, source: Source::Solved }).collect();
        self.flow.rows = (0..places.len()).map(Row::Column).collect();
        let nodes: HashMap<_, _> = program
            .nodes
            .iter()
            .zip(0..)
            .filter_map(|(node, id)| {
                if let Node::Unknown(unknown, order) = *node {
                    Some(((unknown as usize, order as usize), id))
                } else {
                    None
                }
            })
            .collect();
        for (place, (unknown, order)) in places.into_iter().enumerate() {
            let top = self.orders[unknown];
            let mut jet = |order| {
                if order < top || is_implicit {
                    Some(self.column(unknown, order))
                } else {
                    self.jet(*nodes.get(&(unknown, order))?)
                }
            };
            self.flow.columns[place].source = match order < top {
                true => Source::Rate(jet(order + 1)?),
                false if is_implicit => Source::Solved,
                false => Source::Formula(jet(order)?),
            };
        }
        self.flow.residuals = program
            .equations
            .iter()
            .filter(|_| is_implicit)
            .map(|&equation| self.jet(equation))
            .collect::<Option<_>>()?;
        self.flow.point = match program.point {
            Some(point) => self.jet(point)?.origin,
            None => self.scalar(Scalar::Fraction(0, 1)),
        };
        while let Some(Pending { row, argument, inner: (inner, pair), derivative }) = self.pending.pop() {
            let derivative = self.jet(derivative)?;
            self.flow.rows[row] = Row::Linear(
                [(derivative.origin, argument)].into_iter().chain(derivative.row.map(|_| (ONE, inner))).collect(),
            );
            self.flow.pairs[pair][1] = derivative.row.unwrap_or(argument);
        }
        Some(self.flow)
    }

    fn scalar(&mut self, scalar: Scalar) -> ScalarId {
        let flow = &mut self.flow;
        *self.known.entry(scalar).or_insert_with_key(|scalar| {
            flow.is_fixed.push(match *scalar {
                Scalar::Fraction(..) | Scalar::Parameter(_) => true,
                Scalar::Time | Scalar::Column(_) => false,
                Scalar::Sum(ref terms) => terms.iter().flatten().all(|&id| flow.is_fixed[id]),
                Scalar::Quotient(f, g) => flow.is_fixed[f] && flow.is_fixed[g],
                Scalar::Power(f, ..) | Scalar::Call(_, f) => flow.is_fixed[f],
            });
            flow.scalars.push(scalar.clone());
            flow.scalars.len() - 1
        })
    }

    fn times(&mut self, a: ScalarId, b: ScalarId) -> ScalarId {
        if a.min(b) == ONE { a.max(b) } else { self.scalar(Scalar::Sum(vec![[a, b]])) }
    }

    fn scaled(&mut self, (numerator, denominator): (i64, u64), a: ScalarId) -> ScalarId {
        let factor = self.scalar(Scalar::Fraction(numerator, denominator));
        self.times(factor, a)
    }

    fn row(&mut self, row: Row) -> RowId {
        self.flow.rows.push(row);
        self.flow.rows.len() - 1
    }

    fn linear(&mut self, terms: impl IntoIterator<Item = (ScalarId, Option<RowId>)>) -> Option<RowId> {
        let terms: Vec<_> = terms.into_iter().filter_map(|(factor, row)| Some((factor, row?))).collect();
        match terms[..] {
            [] => None,
            [(ONE, row)] => Some(row),
            _ => Some(self.row(Row::Linear(terms))),
        }
    }

    /// The row of an inner sum, and its pair, in which a row that does not exist yet can be put later.
    fn inner(&mut self, pair: [RowId; 2]) -> (RowId, usize) {
        self.flow.pairs.push(pair);
        (self.row(Row::Inner(self.flow.pairs.len() - 1)), self.flow.pairs.len() - 1)
    }

    /// The inner sum of `x d/dx` of `f` and another row, over `k`.
    fn weighted_inner(&mut self, f: RowId) -> (RowId, usize) {
        let euler = self.eulers.get(&f).copied().unwrap_or_else(|| self.row(Row::Euler(f)));
        self.eulers.insert(f, euler);
        let (inner, pair) = self.inner([euler, f]);
        (self.row(Row::Over(inner)), pair)
    }

    fn column(&mut self, unknown: usize, order: usize) -> Jet {
        let place = self.flow.columns.iter().position(|column| (column.unknown, column.order) == (unknown, order));
        Jet { origin: self.scalar(Scalar::Column(place.unwrap_or(0))), row: place }
    }

    /// The definition of the node, if it is a highest derivative that has one, and the other terms of that.
    fn definition(&self, id: NodeId) -> Option<(Term, Vec<Term>)> {
        let Node::Unknown(unknown, _) = self.program.nodes[id as usize] else { return None };
        let &(equation, own) = self.definitions.get(unknown as usize).filter(|definition| definition.1.3 == id)?;
        let mut others = summands(self.program, equation);
        others.remove(others.iter().position(|&term| term == own)?);
        Some((own, others))
    }

    /// Builds what the node reads first, with no recursion, since a graph may be deep.
    fn jet(&mut self, root: NodeId) -> Option<Jet> {
        let (mut stack, mut is_open) = (vec![(root, false)], std::collections::HashSet::new());
        while let Some((id, is_ready)) = stack.pop() {
            if is_ready {
                self.jets[id as usize] = Some(self.build(id));
            } else if self.jets[id as usize].is_none() {
                is_open.insert(id).then_some(())?;
                stack.push((id, true));
                match self.definition(id) {
                    Some((_, others)) => stack.extend(others.iter().map(|term| (term.3, false))),
                    None => stack.extend(self.program.operands(id as usize).map(|operand| (operand as NodeId, false))),
                }
            }
        }
        self.jets[root as usize]
    }

    fn built(&self, id: NodeId) -> Jet {
        self.jets[id as usize].expect("operands are built first")
    }

    fn build(&mut self, id: NodeId) -> Jet {
        if let Some((Term(numerator, denominator, ..), others)) = self.definition(id) {
            let minus_one = self.scalar(Scalar::Fraction(-1, 1));
            let own = self.scalar(Scalar::Fraction(numerator, denominator));
            return match (numerator, denominator) {
                (1 | -1, 1) => self.sum(
                    &Vec::from_iter(others.iter().map(|term| Term(-numerator * term.0, term.1, term.2, term.3))),
                    ONE,
                ),
                _ => {
                    let factor = self.scalar(Scalar::Quotient(minus_one, own));
                    self.sum(&others, factor)
                }
            };
        }
        match self.program.nodes[id as usize] {
            Node::One => Jet { origin: ONE, row: None },
            Node::Parameter(index) => Jet { origin: self.scalar(Scalar::Parameter(index as usize)), row: None },
            Node::Unknown(unknown, order) => self.column(unknown as usize, order as usize),
            Node::Sum(first, end) => self.sum(self.program.sum(first, end), ONE),
            Node::Product(f, g) => self.product(self.built(f), self.built(g)),
            Node::Quotient(f, g) => self.quotient(self.built(f), self.built(g)),
            Node::Sqrt(f) => self.power(self.built(f), 1, 2),
            Node::Power { base, numerator, denominator, .. } => self.power(self.built(base), numerator, denominator),
            Node::Call { function, argument, derivative } => {
                let u = self.built(argument);
                let origin = self.scalar(Scalar::Call(function, u.origin));
                let row = u.row.map(|argument| {
                    let (inner, row) = (self.weighted_inner(argument), self.row(Row::Linear(Vec::new())));
                    self.pending.push(Pending { row, argument, inner, derivative });
                    row
                });
                Jet { origin, row }
            }
        }
    }

    fn sum(&mut self, terms: &[Term], factor: ScalarId) -> Jet {
        let terms = terms.iter().map(|&Term(numerator, denominator, shift, node)| {
            (self.scaled((numerator, denominator), factor), self.shifted(self.built(node), shift))
        });
        let terms: Vec<_> = terms.collect();
        let origin = match terms[..] {
            [(factor, jet)] => self.times(factor, jet.origin),
            _ => self.scalar(Scalar::Sum(terms.iter().map(|(factor, jet)| [*factor, jet.origin]).collect())),
        };
        Jet { origin, row: self.linear(terms.iter().map(|(factor, jet)| (*factor, jet.row))) }
    }

    /// `f h^shift`.
    fn shifted(&mut self, f: Jet, shift: u32) -> Jet {
        (0..(u32::BITS - shift.leading_zeros()) as usize).fold(f, |f, bit| {
            if bit == self.squares.len() {
                let next = match self.squares.last() {
                    Some(&last) => self.product(last, last),
                    None => Jet { origin: self.scalar(Scalar::Time), row: Some(self.row(Row::Time)) },
                };
                self.squares.push(next);
            }
            if shift >> bit & 1 == 1 { self.product(f, self.squares[bit]) } else { f }
        })
    }

    fn product(&mut self, f: Jet, g: Jet) -> Jet {
        let (origin, inner) = (self.times(f.origin, g.origin), f.row.zip(g.row).map(|(f, g)| self.inner([f, g]).0));
        let ends = if f == g {
            vec![(self.scaled((2, 1), f.origin), f.row)]
        } else {
            vec![(g.origin, f.row), (f.origin, g.row)]
        };
        Jet { origin, row: self.linear([(ONE, inner)].into_iter().chain(ends)) }
    }

    fn quotient(&mut self, f: Jet, g: Jet) -> Jet {
        let (origin, inverse) =
            (self.scalar(Scalar::Quotient(f.origin, g.origin)), self.scalar(Scalar::Quotient(ONE, g.origin)));
        let Some(divisor) = g.row else { return Jet { origin, row: self.linear([(inverse, f.row)]) } };
        let (opposite, (inner, pair)) = (self.scaled((-1, 1), inverse), self.inner([divisor; 2]));
        let slope = self.times(opposite, origin);
        let row = self.linear([(opposite, Some(inner)), (slope, g.row), (inverse, f.row)]);
        self.flow.pairs[pair][1] = row.unwrap_or(divisor);
        Jet { origin, row }
    }

    /// From `u w' = α u' w`, or for a square root from `w² = u`.
    fn power(&mut self, u: Jet, numerator: i64, denominator: u64) -> Jet {
        let origin = self.scalar(Scalar::Power(u.origin, numerator, denominator));
        let Some(base) = u.row else { return Jet { origin, row: None } };
        let is_root = (numerator, denominator) == (1, 2);
        let inverse = self.scalar(Scalar::Quotient(ONE, if is_root { origin } else { u.origin }));
        let ((inner, pair), rate) = (self.inner([base; 2]), self.scaled((numerator, denominator), inverse));
        if is_root {
            let terms = vec![(self.scaled((-1, 1), rate), inner), (rate, base)];
            let row = self.row(Row::Linear(terms));
            self.flow.pairs[pair] = [row; 2];
            return Jet { origin, row: Some(row) };
        }
        let ((weighted, other), higher) =
            (self.weighted_inner(base), self.scalar(Scalar::Sum(vec![[ONE, rate], [ONE, inverse]])));
        let terms = vec![(self.scaled((-1, 1), inverse), inner), (higher, weighted), (self.times(rate, origin), base)];
        let row = self.row(Row::Linear(terms));
        [pair, other].into_iter().for_each(|pair| self.flow.pairs[pair][1] = row);
        Jet { origin, row: Some(row) }
    }
}
