//! A scheme as operations on words.

use super::interval::unit;
use super::layout::Layout;
use super::piece::{Piece, X};
use crate::schemes::{Operation, Part, Scheme};

/// Operands are the places of earlier nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    /// `x` or `y`, which is known after `delay` cycles and lies between these words.
    Argument {
        name: char,
        delay: u32,
        words: [i64; 2],
    },
    /// A word, and the number that it has the place of in the polynomial.
    Constant {
        word: i64,
        exact: f64,
    },
    Add(usize, usize),
    /// The high word of the product.
    Multiply(usize, usize),
    /// The same number in another format, less any bits that fall off on the right.
    Shift(usize),
}

impl Node {
    pub fn operands(self) -> impl Iterator<Item = usize> {
        let operands = match self {
            Node::Add(a, b) | Node::Multiply(a, b) => [Some(a), Some(b)],
            Node::Shift(a) => [Some(a), None],
            _ => [None, None],
        };
        operands.into_iter().flatten()
    }

    pub fn is_operation(self) -> bool {
        !matches!(self, Node::Argument { .. } | Node::Constant { .. })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Each with its fractional bits. Those of `x` are such that its value is on the scale of `u`.
    pub nodes: Vec<(Node, i32)>,
    pub result: usize,
    /// The constant that is only added on its way to the result, and so can centre the error.
    pub offset: Option<usize>,
    /// The place of each shared subexpression.
    shared: Vec<(Piece, usize)>,
}

impl Program {
    /// The operations of a scheme, with its value in the format of its subexpression.
    pub fn new(layout: &Layout, scheme: &Scheme<Piece>) -> Self {
        let mut program = Program { nodes: Vec::with_capacity(64), ..Program::default() };
        program.result = program.place(layout, scheme);
        program
    }

    /// The same with the result in this format.
    pub fn ending_in(mut self, fraction: i32) -> Self {
        self.result = self.shifted(self.result, fraction);
        self
    }

    /// The places of the nodes that are computed.
    pub fn operations(&self) -> Vec<usize> {
        (0..self.nodes.len()).filter(|&place| self.nodes[place].0.is_operation()).collect()
    }

    pub fn place_of(&self, piece: Piece) -> Option<usize> {
        self.shared.iter().find(|(known, _)| *known == piece).map(|&(_, place)| place)
    }

    fn push(&mut self, node: Node, fraction: i32) -> usize {
        self.nodes.push((node, fraction));
        self.nodes.len() - 1
    }

    fn constant(&mut self, exact: f64, fraction: i32) -> usize {
        self.push(Node::Constant { word: (exact / unit(fraction)).round() as i64, exact }, fraction)
    }

    fn shifted(&mut self, place: usize, fraction: i32) -> usize {
        if self.nodes[place].1 == fraction { place } else { self.push(Node::Shift(place), fraction) }
    }

    fn variable(&mut self, layout: &Layout) -> usize {
        let (centre, fraction) = (layout.variable.centre, 32 - layout.variable.shift);
        let mut x = self.push(Node::Argument { name: 'x', delay: 0, words: layout.arguments }, fraction);
        if centre != 0 {
            let negated = self.constant(-centre as f64 * unit(fraction), fraction);
            x = self.push(Node::Add(x, negated), fraction);
        }
        self.shifted(x, 32)
    }

    fn place(&mut self, layout: &Layout, scheme: &Scheme<Piece>) -> usize {
        let (piece, fraction) = (scheme.expression, layout.format(scheme.expression));
        let is_shared = piece == Piece::Y || piece.is_power();
        if let Some(place) = is_shared.then(|| self.place_of(piece)).flatten() {
            return place;
        }
        let place = match (&scheme.last, piece, layout.factor) {
            (Some((operation, [a, b])), ..) => {
                let (a, b) = (self.place(layout, a), self.place(layout, b));
                let place = match operation {
                    Operation::Add => self.push(Node::Add(a, b), fraction),
                    Operation::Multiply => self.push(Node::Multiply(a, b), self.nodes[a].1 + self.nodes[b].1 - 32),
                };
                self.shifted(place, fraction)
            }
            (_, X, _) => self.variable(layout),
            (_, Piece::Y, Some(y)) => self.push(Node::Argument { name: 'y', delay: y.delay, words: y.words }, fraction),
            (_, Piece::Plain(Part::Terms { shift, .. }), _) => {
                let place = self.constant(layout.coefficients[shift as usize], fraction);
                self.offset = self.offset.or((shift == 0 && layout.factor.is_none()).then_some(place));
                place
            }
            _ => {
                let alpha = self.constant(layout.range(Piece::Alpha).low, fraction);
                *self.offset.insert(alpha)
            }
        };
        self.shared.extend(is_shared.then_some((piece, place)));
        place
    }
}
