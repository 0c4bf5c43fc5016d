//! Into a transform: the outermost level, fused with the change of modulus; and the passes that truncation adds.

use super::butterflies::quarters;
use super::field::{Field, ROOMY};
use super::lanes::{Format, Lanes};
use super::{Constant, Prime};

/// How large the coefficients are beside the transform prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// Already reduced.
    Reduced,
    /// Below `2^32` times a narrow prime. They enter divided by `R`, which is cheaper than to reduce them.
    Divided,
    /// Any word.
    Word,
}

/// A pass of the truncated inverse transform over pairs `(a, b)`.
#[derive(Clone, Copy)]
pub enum Mix {
    /// To `(2a + w b, a + w b)`.
    Unfold,
    /// To `((a + w b)/2, b)`.
    Average,
    /// To `(2a + w b, b)`.
    Restore,
}

impl<L: Lanes, const MODE: u8> Field<L, MODE> {
    /// The residues of the vector of coefficients at `start`: reduced, or if roomy in `0..5p/4`.
    #[cfg_attr(optimised, inline(always))]
    fn residues(self, coefficients: &[u64], start: usize, input: Input, [one, cut]: [[L::Vector; 2]; 2]) -> L::Vector {
        let mut padded;
        let coefficients = match coefficients.get(start..start + L::COUNT) {
            Some(whole) => whole,
            None if start >= coefficients.len() => return self.lanes.splat(0),
            None => {
                padded = [0; 16];
                for at in (0..L::COUNT).step_by(L::WIDTH) {
                    self.lanes.store(&mut padded[at..], self.lanes.load_padded(coefficients, (start + at) as isize));
                }
                &padded
            }
        };
        match input {
            Input::Reduced => self.lanes.pack(coefficients),
            Input::Divided if L::FORMAT == Format::Narrow => self.lanes.divided(coefficients, self.p, self.inverse),
            Input::Divided | Input::Word => {
                // The wide primes exceed 2^48, so the low part is reduced as it stands.
                let [low, high] = self.lanes.split(coefficients);
                if MODE == ROOMY {
                    return self.lanes.mul_low(low, high, cut[0]);
                }
                let low = if L::FORMAT == Format::Narrow { self.mul(low, one) } else { low };
                self.reduce(self.add(low, self.mul(high, cut)))
            }
        }
    }

    /// Vector `index` of the polynomial `low + x^s high` modulo `x^s - 1` and modulo `x^s + 1`.
    #[cfg_attr(optimised, inline(always))]
    fn halves(
        self,
        [low, high]: [&[u64]; 2],
        index: usize,
        input: Input,
        constants: [[L::Vector; 2]; 2],
    ) -> [L::Vector; 2] {
        let a = self.residues(low, index * L::COUNT, input, constants);
        let a = if MODE == ROOMY { self.add(a, self.bound) } else { a };
        if index * L::COUNT >= high.len() {
            return [a; 2];
        }
        let b = self.residues(high, index * L::COUNT, input, constants);
        [self.add(a, b), self.sub(a, b)]
    }

    /// Sets `out` to a polynomial of up to `2s` terms modulo `x^s - 1` (block 0), `x^s + 1` (block 1), or both.
    #[cfg_attr(optimised, inline(always))]
    pub fn load(
        self,
        prime: &Prime,
        out: &mut [L::Vector],
        coefficients: &[u64],
        input: Input,
        [first, blocks]: [usize; 2],
    ) {
        let constants = [self.constant(prime.one), self.constant(prime.cut)];
        let (out, second) = out.split_at_mut(out.len() >> (blocks - 1));
        let parts = coefficients.split_at(coefficients.len().min(out.len() * L::COUNT)).into();
        for (index, out) in out.iter_mut().enumerate() {
            let halves = self.halves(parts, index, input, constants);
            *out = if first == 0 { halves[0] } else { halves[1] };
            if let Some(second) = second.get_mut(index) {
                *second = halves[1];
            }
        }
    }

    /// [`Field::load`] of one block and its first two levels, which spares a pass over a block beyond the cache.
    #[cfg_attr(optimised, inline(always))]
    pub fn load_radix4(self, prime: &Prime, out: &mut [L::Vector], coefficients: &[u64], input: Input, block: usize) {
        let (constants, quarter) = ([self.constant(prime.one), self.constant(prime.cut)], out.len() / 4);
        let parts = coefficients.split_at(coefficients.len().min(out.len() * L::COUNT)).into();
        let w = self.twiddles4(prime.forward.run(block, 1), prime.forward.run(2 * block, 2), 0);
        for (index, (((a, b), c), d)) in quarters(out).enumerate() {
            let mut values = [self.p; 4];
            for (k, value) in values.iter_mut().enumerate() {
                let halves = self.halves(parts, k * quarter + index, input, constants);
                *value = if block == 0 { halves[0] } else { halves[1] };
            }
            [*a, *b, *c, *d] = self.butterfly4::<true>(values, w);
        }
    }

    /// One [`Mix`] of reduced values, given `w` and 1/2.
    #[cfg_attr(optimised, inline(always))]
    pub fn mix(self, low: &mut [L::Vector], high: &mut [L::Vector], mix: Mix, [w, half]: [Constant; 2]) {
        let (w, half) = (self.constant(w), self.constant(half));
        for (a, b) in low.iter_mut().zip(high) {
            let sum = self.add(*a, self.mul(*b, w));
            *a = match mix {
                Mix::Average => self.mul(sum, half),
                Mix::Restore => self.reduce(self.add(*a, self.reduce(sum))),
                Mix::Unfold => {
                    *b = self.reduce(sum);
                    self.reduce(self.add(*a, *b))
                }
            };
        }
    }
}
