//! What the operations of one solution share.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use odeseries_runtime::Ring;
use odeseries_runtime::internals::{Bulk, Inspect};

use super::EXACT;

/// A root that was taken of a leading coefficient.
#[derive(Clone)]
pub struct Root<E> {
    pub base: E,
    pub degree: u64,
    pub value: E,
}

/// Records a coefficient whose vanishing would change the outcome, and tells whether it holds a symbol.
pub type Watch<'a, E> = &'a dyn Fn(&E) -> bool;

pub struct Context<'a, R: Ring> {
    pub ring: &'a R,
    /// The characteristic, if it is below [`EXACT`]. No series is divided by its index from there on.
    pub divisible: i64,
    /// Modulo a prime these begin as the images of the real roots, so that the series is the image of the real one.
    pub roots: RefCell<Vec<Root<R::Element>>>,
    pub watch: Option<Watch<'a, R::Element>>,
    /// Whether a series was cut short at the characteristic.
    pub met_characteristic: Cell<bool>,
    /// Whether anything was neglected that is not linear in the unknown terms.
    pub is_curved: Cell<bool>,
    reciprocals: RefCell<Arc<Vec<R::Element>>>,
}

impl<'a, R: Ring> Context<'a, R> {
    pub fn new(ring: &'a R, roots: Vec<Root<R::Element>>) -> Self {
        let prime = ring.characteristic().and_then(|p| p.as_usize()?.try_into().ok());
        Context {
            ring,
            divisible: prime.unwrap_or(EXACT).min(EXACT),
            roots: RefCell::new(roots),
            watch: None,
            met_characteristic: Cell::new(false),
            is_curved: Cell::new(false),
            reciprocals: RefCell::default(),
        }
    }

    /// Whether `c` holds a symbol. If so, the values that make it vanish will be tried.
    pub fn suspects(&self, c: &R::Element) -> bool {
        self.watch.is_some_and(|watch| watch(c))
    }

    /// Has [`Context::reciprocal`] look the first `len` up.
    pub fn tabulate(&self, len: usize) {
        if self.reciprocals.borrow().len() < len.min(self.divisible as usize) {
            self.reciprocals.replace(self.ring.reciprocals(len));
        }
    }

    /// `1/k`, for `0 < k < divisible`.
    pub fn reciprocal(&self, k: i64) -> R::Element {
        let known = self.reciprocals.borrow().get(k as usize).cloned();
        known.or_else(|| self.ring.inverse(&self.ring.integer(k))).unwrap_or_else(|| self.ring.zero())
    }

    /// `count`, or as many as there can be of terms that are divided by their index.
    pub fn dividing(&self, count: i64) -> i64 {
        self.met_characteristic.set(self.met_characteristic.get() || count > self.divisible);
        count.min(self.divisible)
    }
}
