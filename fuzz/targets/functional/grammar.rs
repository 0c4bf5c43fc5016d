//! Functional equations `A(x) = 1 + x*F`, and their solutions by plain fixed-point iteration modulo a prime.

/// Gives a number below its argument.
type Source<'a> = dyn FnMut(usize) -> usize + 'a;

pub const P: u64 = 998_244_353;

/// A power series whose term `n` needs those of `A` up to `n` alone. It may read the index `k`.
#[derive(Clone, Debug)]
pub enum Formula {
    Unknown,
    /// `x A'(x)`.
    Euler,
    Variable,
    Number(u64),
    /// `(-1)^k binomial(k + 2, 2)/k!`.
    Weight,
    Sum(Box<[Formula; 2]>),
    Product(Box<[Formula; 2]>),
    /// `1/(1 - x f)`.
    Geometric(Box<Formula>),
    /// `exp(x f)`.
    Exp(Box<Formula>),
    /// `A(x f)`.
    Compose(Box<Formula>),
    /// `A(c x^e)`, where `e` is `k` if it is absent.
    Dilation(u64, Option<usize>),
    Integral(Box<Formula>),
    /// The reversion of `x + x^2 f`.
    Reversion(Box<Formula>),
    /// The sum of `f` for `k` from 1 to 3.
    Finite(Box<Formula>),
    /// The sum of `x^k f` from 1 on.
    Infinite(Box<Formula>),
    /// The product of `1 + x^k f` from 1 on.
    InfiniteProduct(Box<Formula>),
}

use Formula::*;

impl Formula {
    pub fn draw(below: &mut Source, depth: usize, has_index: bool) -> Formula {
        let choice = below(match (depth, has_index) {
            (0, _) => 7,
            (_, true) => 18,
            _ => 22,
        });
        let mut operand = |has_index| Formula::draw(below, depth - 1, has_index);
        match choice {
            0 | 1 => Unknown,
            2 => Euler,
            3 => Variable,
            4 if has_index => Weight,
            5 if has_index => Dilation(1, None),
            4 => Number(1 + below(4) as u64),
            5 | 6 => Dilation([1, 2, P - 1][below(3)], Some(1 + below(3))),
            7 | 8 => Sum([operand(has_index), operand(has_index)].into()),
            9..=11 => Product([operand(has_index), operand(has_index)].into()),
            12 => Geometric(operand(has_index).into()),
            13 => Exp(operand(has_index).into()),
            14 | 15 => Compose(operand(has_index).into()),
            16 => Integral(operand(has_index).into()),
            17 => Reversion(operand(has_index).into()),
            18 => Finite(operand(true).into()),
            19 | 20 => Infinite(operand(true).into()),
            _ => InfiniteProduct(operand(true).into()),
        }
    }

    /// The equation in which it is `F`.
    pub fn equation(&self) -> String {
        format!("A(x) = 1 + x*{}", self.text())
    }

    /// Each round settles one more term.
    pub fn fixed_point(&self, terms: usize) -> Vec<u64> {
        (1..=terms).fold(Vec::new(), |mut known, len| {
            known.resize(len, 0);
            plus(&monomial(1, 0, len), &shifted(&self.value(&known, 0), 1))
        })
    }

    fn text(&self) -> String {
        match self {
            Unknown => "A(x)".into(),
            Euler => "(x*A'(x))".into(),
            Variable => "x".into(),
            Number(value) => value.to_string(),
            Weight => "((-1)^k*binomial(k + 2, 2)/k!)".into(),
            Sum(pair) => format!("({} + {})", pair[0].text(), pair[1].text()),
            Product(pair) => format!("({}*{})", pair[0].text(), pair[1].text()),
            Geometric(f) => format!("(1/(1 - x*{}))", f.text()),
            Exp(f) => format!("exp(x*{})", f.text()),
            Compose(f) => format!("A(x*{})", f.text()),
            Dilation(c, e) => {
                format!("A({}*x^{})", if *c == P - 1 { -1 } else { *c as i64 }, e.map_or("k".into(), |e| e.to_string()))
            }
            Integral(f) => format!("(Integral {} dx)", f.text()),
            Reversion(f) => format!("Series_Reversion(x + x^2*{})", f.text()),
            Finite(f) => format!("sum({}, k=1..3)", f.text()),
            Infinite(f) => format!("(Sum_{{k>=1}} x^k*{})", f.text()),
            InfiniteProduct(f) => format!("Product[1 + x^k*{}, {{k, 1, Infinity}}]", f.text()),
        }
    }

    fn value(&self, a: &[u64], k: usize) -> Vec<u64> {
        let (len, times_x) = (a.len(), |f: &Formula| shifted(&f.value(a, k), 1));
        let (zero, one) = (vec![0; len], monomial(1, 0, len));
        match self {
            Unknown => a.to_vec(),
            Euler => a.iter().zip(0..).map(|(c, n)| c * n % P).collect(),
            Variable => monomial(1, 1, len),
            Number(value) => monomial(*value, 0, len),
            Weight => {
                monomial((1..=k as u64).fold(((k + 2) * (k + 1) / 2) as u64, |c, i| c * (P - inverse(i)) % P), 0, len)
            }
            Sum(pair) => plus(&pair[0].value(a, k), &pair[1].value(a, k)),
            Product(pair) => times(&pair[0].value(a, k), &pair[1].value(a, k)),
            Geometric(f) => composed(&vec![1; len], &times_x(f)),
            Exp(f) => {
                let reciprocals = (0..len as u64).map(|n| inverse((1..=n).fold(1, |product, i| product * i % P)));
                composed(&reciprocals.collect::<Vec<_>>(), &times_x(f))
            }
            Compose(f) => composed(a, &times_x(f)),
            Dilation(c, e) => composed(a, &monomial(*c, e.unwrap_or(k), len)),
            Integral(f) => times_x(f).iter().zip(0..).map(|(c, n)| c * inverse(n) % P).collect(),
            Reversion(f) => {
                let negated = times(&monomial(P - 1, 2, len), &f.value(a, k));
                (0..len).fold(zero, |g, _| plus(&monomial(1, 1, len), &composed(&negated, &g)))
            }
            Finite(f) => (1..=3).fold(zero, |sum, k| plus(&sum, &f.value(a, k))),
            Infinite(f) => (1..len).fold(zero, |sum, k| plus(&sum, &shifted(&f.value(a, k), k))),
            InfiniteProduct(f) => {
                (1..len).fold(one.clone(), |all, k| times(&all, &plus(&one, &shifted(&f.value(a, k), k))))
            }
        }
    }
}

fn inverse(a: u64) -> u64 {
    (0..30).rev().fold(1, |power, bit| power * power % P * if (P - 2) >> bit & 1 == 1 { a } else { 1 } % P)
}

fn monomial(c: u64, degree: usize, len: usize) -> Vec<u64> {
    (0..len).map(|n| if n == degree { c } else { 0 }).collect()
}

fn shifted(f: &[u64], shift: usize) -> Vec<u64> {
    (0..f.len()).map(|n| n.checked_sub(shift).map_or(0, |n| f[n])).collect()
}

fn plus(f: &[u64], g: &[u64]) -> Vec<u64> {
    f.iter().zip(g).map(|(f, g)| (f + g) % P).collect()
}

fn times(f: &[u64], g: &[u64]) -> Vec<u64> {
    (0..f.len()).map(|n| (0..=n).map(|i| f[i] * g[n - i] % P).sum::<u64>() % P).collect()
}

fn composed(f: &[u64], g: &[u64]) -> Vec<u64> {
    f.iter().rev().fold(vec![0; g.len()], |sum, &c| plus(&times(&sum, g), &monomial(c, 0, g.len())))
}
