//! The first terms over the rationals, where the equations are not linear in them.
//!
//! The next coefficient becomes a symbol, and the lowest term of a residual is then a condition on it. Its roots
//! are tried, and so are the values at which the evaluation would go otherwise, as where a divisor vanishes.

use std::cell::{Cell, RefCell};

use odeseries_runtime::internals::{Inspect, Roots};
use odeseries_runtime::{Error, ErrorKind, Rational, Rationals};

use crate::evaluate::{Evaluator, Rests};
use crate::laurent::Context;
use crate::newton::{Known, MARGIN, WIDE_MARGIN, length};
use crate::setting::Setting;
use crate::stop::{Outcome, Stop};
use crate::symbolic::{Ratio, Symbolic};

/// The most symbols that one search introduces, and the last order that may have one.
pub const MOST_SYMBOLS: usize = 300;

/// How many times in a row a branch may rest on a value that is no root of a condition, such as one more
/// vanishing term of a divisor.
const MOST_EXCEPTIONS: usize = 3;

/// The further terms that a branch must have to count as a rival.
const LOOK_AHEAD: usize = 6;

/// The values that one coefficient may have.
struct Candidates {
    unknown: usize,
    /// Each with whether it is a root of the condition.
    values: Vec<(Rational, bool)>,
    /// Whether the condition may have other real roots.
    is_incomplete: bool,
    /// Why no other value will do.
    otherwise: Stop,
}

fn roots(ratio: &Ratio) -> Option<Roots<Rational>> {
    let Ratio::Of(above, _) = ratio else { return None };
    Some(match &above[..] {
        [] | [_] => Roots { found: Vec::new(), incomplete: false },
        [b, a] => Roots { found: vec![-(b / a)], incomplete: false },
        _ => Rationals.roots(above),
    })
}

pub struct Search<'a> {
    setting: &'a Setting<'a, Rationals>,
    context: &'a Context<'a, Rationals>,
    symbols: Cell<usize>,
}

impl<'a> Search<'a> {
    pub fn new(setting: &'a Setting<'a, Rationals>, context: &'a Context<'a, Rationals>) -> Self {
        Search { setting, context, symbols: Cell::new(0) }
    }

    /// Extends `known` to the one solution with at least `terms` terms, after so many `exceptions` in a row.
    pub fn extend(&self, known: &mut Known<Rationals>, terms: usize, mut exceptions: usize) -> Outcome<()> {
        let (setting, context) = (self.setting, self.context);
        while !setting.advance(context, known, terms, MARGIN)? {
            let Some(Candidates { unknown, mut values, is_incomplete, otherwise }) = self.candidates(known)? else {
                let before = known.clone();
                setting.advance(context, known, terms.min(length(known) + 1), WIDE_MARGIN)?;
                if *known == before {
                    return Err(setting.stuck(context, known).into());
                }
                continue;
            };
            values.retain(|&(_, is_root)| is_root || exceptions < MOST_EXCEPTIONS);
            if let ([(value, true)], false) = (&values[..], is_incomplete) {
                known[unknown].push(value.clone());
                exceptions = 0;
                continue;
            }
            let (order, mut refutation, mut alive) = (known[unknown].len(), None, Vec::new());
            for (value, is_root) in values {
                let mut branch = known.clone();
                branch[unknown].push(value.clone());
                match self.extend(&mut branch, terms.max(order + LOOK_AHEAD), if is_root { 0 } else { exceptions + 1 })
                {
                    Err(stop @ Stop::Refuted(_)) => refutation = refutation.or(is_root.then_some(stop)),
                    outcome => alive.push((value, branch, outcome)),
                }
            }
            if alive.len() > 1 || is_incomplete {
                let statements = alive.iter().map(|(value, ..)| setting.statement(unknown, order, value));
                return Err(choice(&setting.name(unknown, order), &Vec::from_iter(statements), is_incomplete));
            }
            let (_, branch, outcome) = alive.pop().ok_or(refutation.unwrap_or(otherwise))?;
            *known = branch;
            return outcome;
        }
        Ok(())
    }

    /// The candidates for the next term of some unknown, if a condition restricts one.
    fn candidates(&self, known: &Known<Rationals>) -> Outcome<Option<Candidates>> {
        let mut unknowns = Vec::from_iter((0..known.len()).filter(|&unknown| known[unknown].len() < MOST_SYMBOLS));
        unknowns.sort_by_key(|&unknown| known[unknown].len());
        let mut found = unknowns.into_iter().map_while(|unknown| {
            self.symbols.set(self.symbols.get() + 1);
            (self.symbols.get() <= MOST_SYMBOLS).then(|| self.candidates_of(known, unknown).transpose())
        });
        found.find_map(|found| found).transpose()
    }

    fn candidates_of(&self, known: &Known<Rationals>, unknown: usize) -> Outcome<Option<Candidates>> {
        let setting = self.setting.within(&Symbolic, Ratio::constant);
        let mut terms: Vec<Vec<_>> = known.iter().map(|terms| terms.iter().map(Ratio::constant).collect()).collect();
        terms[unknown].push(Ratio::symbol());
        let suspects = RefCell::new(Vec::new());
        let watch = |c: &Ratio| (!c.is_constant()).then(|| suspects.borrow_mut().push(c.clone())).is_some();
        let mut context = setting.context();
        context.watch = Some(&watch);
        let width = terms.iter().map(Vec::len).fold(0, usize::max) + MARGIN;
        let mut evaluator = Evaluator::new(&setting, &context, (&terms, Rests::Neglected), width);
        for (equation, &part) in setting.functional.equations.iter().enumerate() {
            let (condition, otherwise) = match evaluator.value(part) {
                Ok(residual) => match residual.value.terms.first().and_then(roots) {
                    Some(roots) => (roots, self.setting.contradiction(equation, residual.value.start)),
                    None => continue,
                },
                Err(Stop::Unsettled) => continue,
                Err(stop @ Stop::Refuted(_)) => (Roots { found: Vec::new(), incomplete: false }, stop),
                Err(stop) => return Err(stop),
            };
            let mut suspects = suspects.take();
            suspects.dedup();
            let exceptions =
                suspects.iter().filter_map(roots).flat_map(|roots| roots.found).map(|value| (value, false));
            let mut values = Vec::from_iter(condition.found.into_iter().map(|value| (value, true)).chain(exceptions));
            values.sort_by(|a, b| a.0.cmp(&b.0));
            values.dedup_by(|later, earlier| later.0 == earlier.0);
            return Ok(Some(Candidates { unknown, values, is_incomplete: condition.incomplete, otherwise }));
        }
        Ok(None)
    }
}

fn choice(name: &str, statements: &[String], is_incomplete: bool) -> Stop {
    let irrational = "an irrational value, with floats (`--float`, `Floats`)";
    let (cause, help) = match (statements.join(" or "), is_incomplete) {
        (_, true) if statements.is_empty() => {
            (format!("no rational value of {name} fits"), format!("add {irrational}"))
        }
        (list, true) => (format!("there may be a choice of {name}"), format!("add {list}, or {irrational}")),
        (list, false) => (format!("there is a choice of {name}"), format!("add {list}")),
    };
    Stop::Refused(Error::new(ErrorKind::InitialValues, cause).with_help(help))
}
