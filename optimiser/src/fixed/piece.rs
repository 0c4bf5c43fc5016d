//! The rule for `α + y·p(x)`, of which `p(x)` alone is a case.

use crate::schemes::{Decomposition, Operation, Part, Polynomials, Rule};

/// A subexpression: a part of `p`, perhaps times `y`, and then perhaps plus `α`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    Alpha,
    Y,
    Plain(Part),
    Scaled(Part),
    Whole(Part),
}

impl Piece {
    /// Whether it is `u^k` or `y·u^k`.
    pub fn is_power(self) -> bool {
        matches!(self, Piece::Plain(Part::Power(_)) | Piece::Scaled(Part::Power(_)))
    }
}

pub const X: Piece = Piece::Plain(Part::Power(1));

/// The decompositions of the polynomials, with `y` and `α` taken to either side.
#[derive(Clone, Copy)]
pub struct Pieces(pub Polynomials);

impl Rule for Pieces {
    type Expression = Piece;

    fn decompose(&self, piece: Piece) -> impl Iterator<Item = Decomposition<Piece>> {
        use Operation::{Add, Multiply};
        use Piece::{Alpha, Plain, Scaled, Whole, Y};

        let (mut all, part) = match piece {
            Alpha | Y => return Vec::new().into_iter(),
            Plain(part) => (vec![], part),
            Scaled(part) => (vec![(Multiply, [Plain(part), Y])], part),
            Whole(part) => (vec![(Add, [Alpha, Scaled(part)])], part),
        };
        for (operation, [a, b]) in self.0.decompose(part) {
            match (piece, operation) {
                (Plain(_), _) => all.push((operation, [Plain(a), Plain(b)])),
                (Scaled(_), Add) => all.push((Add, [Scaled(a), Scaled(b)])),
                (Scaled(_), Multiply) => {
                    all.extend([[Scaled(a), Plain(b)], [Plain(a), Scaled(b)]].map(|pair| (Multiply, pair)))
                }
                (_, Add) => all.extend([[Whole(a), Scaled(b)], [Scaled(a), Whole(b)]].map(|pair| (Add, pair))),
                (_, Multiply) => {}
            }
        }
        all.into_iter()
    }

    fn is_shared(&self, piece: Piece) -> bool {
        piece.is_power()
    }
}
