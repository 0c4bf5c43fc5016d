//! The terms of a recurrence in each ring, by the runtime's fast loops where it has them.

use std::any::Any;

use odeseries_runtime::internals::multimodular::{self, Quotes, Task};
use odeseries_runtime::internals::{Inspect, Progress, Recurrence, refusals};
use odeseries_runtime::{Error, ErrorKind, Rational, Rationals, Ring, Zp};

use super::Sequence;
use crate::setting::{Problem, Setting};

/// The first `terms` terms.
pub fn solve<R: Ring>(ring: &R, problem: &Problem, terms: usize) -> Result<Vec<R::Element>, Error> {
    let sequence = Sequence::new(Setting::new(ring, problem, Vec::new())?)?;
    if let (Some(progress), 1..) = (problem.progress, sequence.offset) {
        progress
            .remark(format!("the sequence begins with {}, so the earlier terms are 0", sequence.name(sequence.offset)));
    }
    let found: Box<dyn Any> = if (ring as &dyn Any).is::<Rationals>() {
        let silent = Problem { progress: None, ..*problem };
        let sequence = Sequence::new(Setting::new(&Rationals, &silent, Vec::new())?)?;
        Box::new(multimodular::solve(&Exactly { problem, sequence }, terms)?.swap_remove(0))
    } else if let Some(ring) = (ring as &dyn Any).downcast_ref() {
        Box::new(modulo_word(ring, problem, terms)?)
    } else {
        sequence.setting.make_room(terms, terms as f64)?;
        return sequence.unroll(terms);
    };
    Ok(*found.downcast().expect("the ring is the one that was tested for"))
}

fn modulo_word(ring: &Zp, problem: &Problem, terms: usize) -> Result<Vec<u64>, Error> {
    let sequence = Sequence::new(Setting::new(ring, problem, Vec::new())?)?;
    sequence.setting.make_room(terms, terms as f64)?;
    let Some(recurrence) = sequence.relation.homogeneous().filter(|recurrence| recurrence.first < terms) else {
        return sequence.unroll(terms);
    };
    let extended = recurrence.residues(ring, &sequence.unroll(recurrence.first)?, terms, problem.progress);
    extended.map_err(|open| refusals::vanishes(ring, &format!("the factor of {}", sequence.name(open as i64))))
}

struct Exactly<'a> {
    problem: &'a Problem<'a>,
    sequence: Sequence<'a, Rationals>,
}

impl Task for Exactly<'_> {
    fn directly(&self, terms: usize) -> Result<Vec<Vec<Rational>>, Error> {
        Ok(vec![self.sequence.unroll(terms)?])
    }

    fn image(
        &self,
        ring: &Zp,
        _: &impl Fn(&Rational) -> Option<u64>,
        _: Quotes,
        terms: usize,
    ) -> Option<Result<Vec<Vec<u64>>, Error>> {
        // A refusal that quotes the prime is left to the fractions to explain.
        Some(match modulo_word(ring, &Problem { progress: None, ..*self.problem }, terms) {
            Err(error) if error.kind() != ErrorKind::Limit => Err(refusals::vanishes(ring, "a factor")),
            outcome => outcome.map(|terms| vec![terms]),
        })
    }

    fn recurrence(&self, _: usize) -> Option<Recurrence<Rational>> {
        self.sequence.relation.homogeneous()
    }

    fn is_linear_recurrence(&self) -> bool {
        self.sequence.relation.others.is_empty()
    }

    fn is_singular(&self) -> bool {
        false
    }

    fn constant_bits(&self) -> usize {
        let factors = self.sequence.relation.lags.iter().flat_map(|(_, factor)| factor);
        factors.chain(self.sequence.setting.given[0].values()).flat_map(|c| Rationals.bits(c)).fold(0, usize::max)
    }

    fn elements(&self, terms: usize) -> f64 {
        2.0 * terms as f64
    }

    fn progress(&self) -> Option<&Progress> {
        self.problem.progress
    }
}
