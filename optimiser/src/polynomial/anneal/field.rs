//! Fingerprints: the values of polynomials at one pseudo-random point modulo a prime.

use fastrand::Rng;

use crate::polynomial::circuit::{Circuit, Edge, Gate};

/// Integers modulo a prime `P` below 2^63, in Montgomery's form.
pub struct Field<const P: u64>;

/// Neither prime is near a power of 2 or 10, where coefficients that people write would collide.
pub type Search = Field<6_616_326_155_283_851_693>;
type Check = Field<7_640_891_576_956_012_829>;

impl<const P: u64> Field<P> {
    const RADIX_SQUARED: u64 = ((u128::MAX % P as u128 + 1) % P as u128) as u64;
    /// Modulo 2^64, by Newton's iteration.
    const INVERSE: u64 = {
        let (mut inverse, mut bits) = (P, 3);
        while bits < 64 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(P.wrapping_mul(inverse)));
            bits *= 2;
        }
        inverse
    };

    pub fn signed(value: u64, edge: Edge) -> u64 {
        if edge.is_negative() && value != 0 { P - value } else { value }
    }

    /// The same for a value and its negative.
    pub fn magnitude(value: u64) -> u64 {
        value.min(P - value)
    }

    fn product(a: u64, b: u64) -> u64 {
        let wide = u128::from(a) * u128::from(b);
        let multiple = u128::from((wide as u64).wrapping_mul(Self::INVERSE)) * u128::from(P);
        let difference = ((wide >> 64) as u64).wrapping_sub((multiple >> 64) as u64);
        difference.min(difference.wrapping_add(P))
    }

    /// The value of a gate, given those of the nodes.
    #[inline]
    pub fn gate(gate: Gate, node: impl Fn(usize) -> u64) -> u64 {
        let value = |edge: Edge| Self::signed(node(edge.index()), edge);
        match gate {
            Gate::Atom(atom) => Rng::with_seed(P ^ u64::from(atom)).fork().u64(..) % P,
            Gate::Constant(constant) => Self::product(constant as u64, Self::RADIX_SQUARED),
            Gate::Product(a, b) => Self::product(value(a), value(b)),
            Gate::Sum(a, b) => {
                let sum = value(a) + value(b);
                sum.min(sum.wrapping_sub(P))
            }
        }
    }

    fn circuit(circuit: &Circuit) -> u64 {
        let mut values = Vec::with_capacity(circuit.gates.len());
        for &gate in &circuit.gates {
            values.push(Self::gate(gate, |index| values[index]));
        }
        Self::signed(values[circuit.result.index()], circuit.result)
    }
}

/// Compares two circuits at a point and a prime that the search has not seen.
pub fn agree(a: &Circuit, b: &Circuit) -> bool {
    Check::circuit(a) == Check::circuit(b)
}
