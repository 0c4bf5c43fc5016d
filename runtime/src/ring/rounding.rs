//! Whether a ring rounds, found by trial.

use std::any::TypeId;
use std::cell::RefCell;

use super::Ring;

/// In binary or decimal floats of any width, some `k (1/k)` this early is not 1: 41 for `f32`, 49 for `f64`.
pub(super) const TRIALS: usize = 120;

thread_local! {
    static VERDICTS: RefCell<Vec<(TypeId, bool)>> = const { RefCell::new(Vec::new()) };
}

/// Whether the arithmetic of rings of this type rounds.
pub(super) fn rounds<R: Ring>(ring: &R) -> bool {
    let id = TypeId::of::<R>();
    let known = VERDICTS.try_with(|verdicts| verdicts.borrow().iter().find(|verdict| verdict.0 == id).copied());
    if let Ok(Some((_, verdict))) = known {
        return verdict;
    }
    let mut integers = (1..=TRIALS).map(|k| ring.integer(k as i64)).take_while(|k| !ring.is_zero(k));
    let verdict = integers.any(|k| {
        let inverse = ring.inverse(&k).filter(|inverse| !ring.is_zero(inverse));
        inverse.is_some_and(|inverse| !ring.is_zero(&ring.sub(&ring.mul(&inverse, &k), &ring.one())))
    });
    // A thread that is ending has nowhere to keep it.
    let _ = VERDICTS.try_with(|verdicts| verdicts.borrow_mut().push((id, verdict)));
    verdict
}
