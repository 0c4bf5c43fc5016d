//! Lazy arithmetic modulo a transform prime, on whole vectors.
//!
//! How lazy depends on the room that the lanes leave above `p`:
//!
//! | mode | room | reduced | lazy | between forward passes | stored in a spectrum |
//! |---|---|---|---|---|---|
//! | [`LAZY`] (Harvey) | `4p` | `0..2p` | `0..4p` | lazy | `0..p` |
//! | [`STRICT`] | `2p` | `0..p` | `0..2p` | lazy | `0..p` |
//! | [`ROOMY`] | `8p` | `-p..p` | `-4p..4p` | `p..7p` | `0..p + 2^35` |
//!
//! A roomy prime lies just below `2^49`, and its values are taken modulo `2^52` with the bits above left
//! as they fall, since IFMA ignores them. Products come out in `-p..p`, so a forward butterfly is three
//! multiplications and two additions, and moves its first input by at most `p`. That input is *tidied* to
//! `3p..4p + 2^35` every second or third level, by a multiple of `p` that its top three bits look up.

use super::lanes::{Format, Lanes, read};
use super::{Constant, Prime};

pub const LAZY: u8 = 0;
pub const STRICT: u8 = 1;
pub const ROOMY: u8 = 2;

/// A prime in vector registers.
#[derive(Clone, Copy)]
pub struct Field<L: Lanes, const MODE: u8> {
    pub lanes: L,
    pub p: L::Vector,
    /// `1/p mod R`.
    pub inverse: L::Vector,
    /// The multiple of `p` that makes a difference positive.
    pub bound: L::Vector,
    /// The roomy tables that lead to tidy, stored and reduced values.
    folds: [L::Vector; 3],
}

impl<L: Lanes, const MODE: u8> Field<L, MODE> {
    #[cfg_attr(optimised, inline(always))]
    pub fn new(lanes: L, prime: &Prime) -> Self {
        let (p, bound) = (lanes.splat(prime.value()), lanes.splat(prime.value() * [2, 1, 4][MODE as usize]));
        let folds = if MODE == ROOMY && L::FORMAT == Format::Ifma {
            [read(&prime.folds[0]), read(&prime.folds[1]), read(&prime.folds[2])]
        } else {
            [p; 3]
        };
        Field { lanes, p, inverse: lanes.splat(prime.inverse), bound, folds }
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn constant(self, constant: Constant) -> [L::Vector; 2] {
        [self.lanes.splat(constant.value), self.lanes.splat(constant.quotient)]
    }

    /// From lazy to reduced.
    #[cfg_attr(optimised, inline(always))]
    pub fn reduce(self, a: L::Vector) -> L::Vector {
        if MODE == ROOMY { self.lanes.fold(a, self.folds[2]) } else { self.lanes.reduce(a, self.bound) }
    }

    /// From reduced to `0..p`.
    #[cfg_attr(optimised, inline(always))]
    pub fn canonical(self, a: L::Vector) -> L::Vector {
        match MODE {
            STRICT => a,
            LAZY => self.lanes.reduce(a, self.p),
            _ => self.lanes.reduce(self.lanes.trim(self.add(a, self.p)), self.p),
        }
    }

    /// From the end of a forward transform to stored.
    #[cfg_attr(optimised, inline(always))]
    pub fn stored(self, a: L::Vector) -> L::Vector {
        if MODE == ROOMY { self.lanes.fold(a, self.folds[1]) } else { self.canonical(self.reduce(a)) }
    }

    /// The reduced product of a constant by any `a` in `0..R`.
    #[cfg_attr(optimised, inline(always))]
    pub fn mul_unsigned(self, a: L::Vector, w: [L::Vector; 2]) -> L::Vector {
        let lanes = self.lanes;
        match MODE {
            STRICT => self.reduce(lanes.mul(a, w, self.p)),
            LAZY => lanes.mul(a, w, self.p),
            _ => {
                let (zero, minus_p) = (lanes.splat(0), lanes.sub(lanes.splat(0), self.p));
                let [_, quotient] = lanes.mul_add([zero; 2], a, w[1]);
                lanes.mul_low(lanes.mul_low(minus_p, a, w[0]), quotient, minus_p)
            }
        }
    }

    /// The reduced product of a constant by a lazy or stored value.
    #[cfg_attr(optimised, inline(always))]
    pub fn mul(self, a: L::Vector, w: [L::Vector; 2]) -> L::Vector {
        self.mul_unsigned(if MODE == ROOMY { self.add(a, self.bound) } else { a }, w)
    }

    /// The reduced product, divided by `R`, of a value at the end of a forward transform and a stored one.
    ///
    /// The high half of the product is below `p`, and so is what Montgomery's reduction takes from it.
    #[cfg_attr(optimised, inline(always))]
    pub fn pointwise(self, a: L::Vector, b: L::Vector) -> L::Vector {
        let product = self.lanes.montgomery(self.lanes.mul_add([self.lanes.splat(0); 2], a, b), self.p, self.inverse);
        match MODE {
            STRICT => self.reduce(product),
            LAZY => product,
            _ => self.lanes.sub(product, self.p),
        }
    }

    /// The lazy sum of reduced values.
    #[cfg_attr(optimised, inline(always))]
    pub fn add(self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.lanes.add(a, b)
    }

    /// The lazy difference of reduced values.
    #[cfg_attr(optimised, inline(always))]
    pub fn sub(self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.lanes.sub(if MODE == ROOMY { a } else { self.lanes.add(a, self.bound) }, b)
    }

    /// `a ± w b`. A roomy `a` must be in `p..7p` unless it is to be tidied.
    #[cfg_attr(optimised, inline(always))]
    pub fn forward(self, [a, b]: [L::Vector; 2], w: [L::Vector; 2], tidy: bool) -> [L::Vector; 2] {
        let a = match MODE {
            ROOMY if tidy => self.lanes.fold(a, self.folds[0]),
            ROOMY => a,
            _ => self.reduce(a),
        };
        let b = self.mul_unsigned(b, w);
        [self.add(a, b), self.sub(a, b)]
    }

    /// `a + b` and `(a - b) w`, reduced to reduced. A roomy sum may skip being reduced on every other level.
    #[cfg_attr(optimised, inline(always))]
    pub fn inverse(self, [a, b]: [L::Vector; 2], w: [L::Vector; 2], reduce: bool) -> [L::Vector; 2] {
        let sum = self.add(a, b);
        [if reduce || MODE != ROOMY { self.reduce(sum) } else { sum }, self.mul(self.sub(a, b), w)]
    }
}
