//! The branches of a curve (Newton and Puiseux). Once a branch is apart from the others, the rest of it is a plain series.

use odeseries_generating::laurent::{Arithmetic, Context, Laurent};
use odeseries_plan::{Condition, Node, Program, Term};
use odeseries_runtime::internals::{self as runtime, Problem};
use odeseries_runtime::{Error, Method, Ring, Value};

use crate::linear::WIDE;
use crate::local::polygon::edges;
use crate::local::{Attempt, Halt, Series, ramified};
use crate::symbolic::{Image, Symbolic};

/// `y = prefix + s^last u`, where `Σ coefficients[i] u^i = 0`.
#[derive(Clone)]
pub struct Branch {
    pub field: Symbolic,
    pub ramification: i64,
    pub prefix: Series,
    last: i64,
    /// Empty if `u` has no term within reach.
    coefficients: Vec<Series>,
}

impl Branch {
    /// All branches at once.
    pub fn new(field: &Symbolic, ramification: i64, coefficients: Vec<Series>) -> Self {
        Branch { field: field.clone(), ramification, prefix: Laurent::ZERO, last: 0, coefficients }
    }

    /// The order of its first term.
    pub fn order(&self) -> i64 {
        if self.prefix.is_zero() { 0 } else { self.prefix.start }
    }

    /// How many terms of `u` give `terms` of the branch.
    fn wanted(&self, terms: usize) -> i64 {
        self.order() + terms as i64 - self.last
    }

    /// Adds the `count` branches that begin in this way.
    pub fn separate(&self, count: usize, terms: usize, branches: &mut Vec<Branch>) -> Attempt<()> {
        let (coefficients, ended) = (&self.coefficients[..=count], Branch { coefficients: Vec::new(), ..self.clone() });
        let lowest = coefficients.iter().position(|c| !c.is_zero()).unwrap_or(0);
        branches.extend((lowest > 0).then(|| ended.clone()));
        let context = Context::new(&self.field, Vec::new());
        for edge in edges(coefficients, lowest) {
            if !self.prefix.is_zero() && -edge.rise / edge.run >= self.wanted(terms) {
                branches.extend((edge.from..edge.to).map(|_| ended.clone()));
                continue;
            }
            let finer: Vec<_> = self.coefficients.iter().map(|c| ramified(c, edge.run)).collect();
            let polynomial = edge.polynomial(&Arithmetic::new(&context, WIDE), &finer)?;
            let (last, order) =
                (self.last * edge.run - edge.rise, finer[edge.from].start - edge.rise * edge.from as i64);
            for root in self.field.all_roots(&polynomial)? {
                let context = Context::new(&root.field, Vec::new());
                let on = Arithmetic::new(&context, WIDE);
                let mut coefficients: Vec<_> =
                    finer.iter().zip(0..).map(|(c, i)| c.clone().shifted(-edge.rise * i - order)).collect();
                for low in 0..coefficients.len() {
                    for i in (low + 1..coefficients.len()).rev() {
                        coefficients[i - 1] =
                            on.add(on.scaled(coefficients[i].clone(), &root.value), &coefficients[i - 1], false);
                    }
                }
                let prefix = on.add(ramified(&self.prefix, edge.run), &on.monomial(root.value, last), false);
                let branch = Branch {
                    field: root.field.clone(),
                    ramification: self.ramification * edge.run,
                    prefix,
                    last,
                    coefficients,
                };
                match root.multiplicity {
                    1 if branch.coefficients.iter().any(|c| c.end < branch.wanted(terms)) => {
                        return Err(Halt::Imprecise);
                    }
                    1 => branches.push(branch),
                    count => branch.separate(count, terms, branches)?,
                }
            }
        }
        Ok(())
    }

    pub fn is_rational(&self) -> bool {
        self.coefficients
            .iter()
            .chain([&self.prefix])
            .flat_map(|series| &series.terms)
            .all(|c| c.as_rational().is_some())
    }

    /// Its first `terms` coefficients.
    pub fn solve<R: Ring>(&self, image: &Image<R>, terms: usize) -> Result<Vec<R::Element>, Error> {
        let (ring, wanted) = (&image.ring, self.wanted(terms));
        let dense = |series: &Series, from: i64, to: i64| -> Result<Vec<_>, Error> {
            let end = series.start.saturating_add(series.step * series.terms.len() as i64 + 1).min(to);
            (from..if series.terms.is_empty() { from } else { end })
                .map(|order| series.at(order).map_or(Ok(ring.zero()), |c| image.of(c)))
                .collect()
        };
        let mut found = dense(&self.prefix, self.order(), self.order() + terms as i64)?;
        found.resize(terms, ring.zero());
        if wanted > 1 && !self.coefficients.is_empty() {
            let values = self
                .coefficients
                .iter()
                .map(|c| Ok(Value::polynomial(dense(c, 0, wanted)?.into_iter().map(Value::element))));
            let parameters = &values.chain([Ok(0.into())]).collect::<Result<Vec<_>, Error>>()?;
            let program = &horner(self.coefficients.len());
            let problem = Problem {
                program,
                newton: None,
                taylor: None,
                parameters,
                initial: &[],
                method: Method::Auto,
                progress: None,
            };
            found.truncate(terms + 1 - wanted as usize);
            found.extend(
                runtime::solve(ring, &problem, wanted as usize)?.swap_remove(0).into_coefficients().into_iter().skip(1),
            );
        }
        Ok(found)
    }
}

/// The equation whose `count` coefficients are parameters. The last parameter is the unknown's value at 0.
fn horner(count: usize) -> Program {
    let (count, mut terms) = (count as u32, Vec::new());
    let mut nodes = vec![Node::One, Node::Unknown(0, 0), Node::Parameter(count), Node::Parameter(count - 1)];
    for index in (0..count - 1).rev() {
        let (next, first) = (nodes.len() as u32, terms.len() as u32);
        nodes.extend([Node::Product(next - 1, 1), Node::Parameter(index), Node::Sum(first, first + 2)]);
        terms.extend([Term(1, 1, 0, next), Term(1, 1, 0, next + 1)]);
    }
    Program {
        equations: vec![nodes.len() as u32 - 1].into(),
        nodes: nodes.into(),
        terms: terms.into(),
        conditions: vec![Condition(0, 0, 2)].into(),
        variable: "s".into(),
        unknowns: vec!["u".into()].into(),
        parameters: (0..=count).map(|index| format!("a{index}").into()).collect(),
        ..Program::default()
    }
}
