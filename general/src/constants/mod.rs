//! Any other equation. Each term that it leaves open becomes a constant, until a later condition decides it.

mod substitute;

use odeseries_generating::stop::Stop;
use odeseries_generating::{Open, Problem};
use odeseries_runtime::internals::Inspect;
use odeseries_runtime::{Error, ErrorKind, Ring};
pub use substitute::substituted;

use crate::symbolic::{Exact, Symbolic};

/// The most terms that are tried as constants, over all branches.
const MOST_TRIALS: usize = 200;

/// One family of solutions.
#[derive(Clone)]
pub struct Family {
    pub field: Symbolic,
    /// The first terms of each unknown.
    pub known: Vec<Vec<Exact>>,
    pub constants: usize,
}

/// Why a family ends.
enum End {
    /// It would go on only if this vanished.
    Unless(Exact, Error),
    Refused(Error),
}

impl From<Error> for End {
    fn from(error: Error) -> End {
        End::Refused(error)
    }
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    terms: usize,
    trials: usize,
}

/// Every family that continues the `known` terms, to at least `terms` terms.
pub fn solve(field: &Symbolic, problem: &Problem, known: Vec<Vec<Exact>>, terms: usize) -> Result<Vec<Family>, Error> {
    let mut search = Search { problem, terms, trials: 0 };
    search
        .extend(Family { field: field.clone(), known, constants: 0 })
        .map_err(|(End::Unless(_, error) | End::Refused(error))| error)
}

impl Search<'_> {
    fn extend(&mut self, mut family: Family) -> Result<Vec<Family>, End> {
        let field = family.field.clone();
        let open = Open::new(&field, self.problem)?;
        let outcome = open.advance(&mut family.known, self.terms);
        family.known.iter().find_map(|terms| field.failure(terms)).map_or(Ok(()), Err)?;
        match outcome {
            Ok(true) => return Ok(vec![family]),
            Ok(false) => {}
            Err(Stop::Refuted(error)) => {
                let error = if family.constants == 0 { error } else { undecided() };
                return Err(End::Unless(open.condition(&family.known).unwrap_or_else(|| field.one()), error));
            }
            Err(stop) => return Err(End::Refused(stop.into())),
        }
        self.trials += 1;
        if self.trials > MOST_TRIALS {
            return Err(undecided().into());
        }
        let unknown = (0..family.known.len()).min_by_key(|&unknown| family.known[unknown].len()).unwrap_or(0);
        let with = |field: Symbolic, term, constants| {
            let mut known = family.known.clone();
            known[unknown].push(term);
            Family { field, known, constants }
        };
        let (wider, name) = (field.fork(), (1..).map(|number| format!("C{number}")).find(|name| !field.has_name(name)));
        let constant = wider.symbol(&name.unwrap_or_default());
        let (condition, error) = match self.extend(with(wider, constant.clone(), family.constants + 1)) {
            Err(End::Unless(condition, error)) => (condition, error),
            outcome => return outcome,
        };
        let polynomial = field.coefficients(&condition, &constant).ok_or_else(undecided)?;
        let (mut families, mut end) = (Vec::new(), End::Unless(polynomial[0].clone(), error));
        for root in field.all_roots(&polynomial).map_err(Error::from)? {
            match self.extend(with(root.field, root.value, family.constants)) {
                Ok(found) => families.extend(found),
                Err(refutation @ End::Unless(..)) => end = refutation,
                refusal => return refusal,
            }
        }
        if families.is_empty() { Err(end) } else { Ok(families) }
    }
}

fn undecided() -> Error {
    Error::new(ErrorKind::InitialValues, "the search finds no family of series with free constants")
        .with_help("give more initial values, or a leading term as in y ~ 1/x^2, or expand about another point")
}
