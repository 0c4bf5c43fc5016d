//! Random expressions, and their values by composing textbook Taylor series in schoolbook arithmetic.

use fastrand::Rng;

pub const P: u64 = 1_152_921_504_606_846_883;

pub fn mul(a: u64, b: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(P)) as u64
}

pub fn ratio(numerator: i64, denominator: i64) -> u64 {
    let residue = |a: i64| a.rem_euclid(P as i64) as u64;
    mul(residue(numerator), inverse(residue(denominator)))
}

pub fn inverse(a: u64) -> u64 {
    (0..61).rev().fold(1, |power, bit| mul(mul(power, power), if (P - 2) >> bit & 1 == 1 { a } else { 1 }))
}

fn product(f: &[u64], g: &[u64]) -> Vec<u64> {
    (0..f.len()).map(|k| (0..=k).fold(0, |sum, i| (sum + mul(f[i], g[k - i])) % P)).collect()
}

/// `f(g)`, where `g(0) = 0`.
fn compose(f: &[u64], g: &[u64]) -> Vec<u64> {
    f.iter().rev().fold(vec![0; g.len()], |sum, c| {
        let mut sum = product(&sum, g);
        sum[0] = (sum[0] + c) % P;
        sum
    })
}

/// `(1 + sign x^step)^(numerator/denominator)`.
fn binomial(len: usize, sign: i64, step: usize, numerator: i64, denominator: i64) -> Vec<u64> {
    let (mut series, mut c) = (vec![0; len], 1);
    for (k, place) in (0..).zip(series.iter_mut().step_by(step)) {
        *place = c;
        c = mul(c, ratio(sign * (numerator - k * denominator), denominator * (k + 1)));
    }
    series
}

fn integral(f: &[u64]) -> Vec<u64> {
    [0].into_iter().chain(f.iter().zip(1..).map(|(&c, k)| mul(c, ratio(1, k)))).take(f.len()).collect()
}

/// `Σ signs[k mod 4] x^k / k!`.
fn exponential(len: usize, signs: [i64; 4]) -> Vec<u64> {
    let inverse_factorials = (0..len as i64).scan(1, |c, k| Some(std::mem::replace(c, mul(*c, ratio(1, k + 1)))));
    inverse_factorials.zip(signs.into_iter().cycle()).map(|(c, sign)| mul(c, ratio(sign, 1))).collect()
}

/// `f / g`, where `g(0) = 1`.
fn quotient(f: &[u64], mut g: Vec<u64>) -> Vec<u64> {
    g[0] = 0;
    product(f, &compose(&binomial(f.len(), 1, 1, -1, 1), &g))
}

/// Functions of a `U` that vanishes at the point.
const FUNCTIONS: [&str; 16] = [
    "exp(U)",
    "log(1 + U)",
    "sqrt(1 + U)",
    "sin(U)",
    "cos(U)",
    "tan(U)",
    "sinh(U)",
    "cosh(U)",
    "tanh(U)",
    "asin(U)",
    "atan(U)",
    "asinh(U)",
    "atanh(U)",
    "1/(1 + U)",
    "(1 + U)^(-2/3)",
    "(1 + U)^(3/2)",
];

fn taylor(function: &str, len: usize) -> Vec<u64> {
    match function {
        "exp(U)" => exponential(len, [1, 1, 1, 1]),
        "log(1 + U)" => integral(&binomial(len, 1, 1, -1, 1)),
        "sqrt(1 + U)" => binomial(len, 1, 1, 1, 2),
        "sin(U)" => exponential(len, [0, 1, 0, -1]),
        "cos(U)" => exponential(len, [1, 0, -1, 0]),
        "tan(U)" => quotient(&taylor("sin(U)", len), taylor("cos(U)", len)),
        "sinh(U)" => exponential(len, [0, 1, 0, 1]),
        "cosh(U)" => exponential(len, [1, 0, 1, 0]),
        "tanh(U)" => quotient(&taylor("sinh(U)", len), taylor("cosh(U)", len)),
        "asin(U)" => integral(&binomial(len, -1, 2, -1, 2)),
        "atan(U)" => integral(&binomial(len, 1, 2, -1, 1)),
        "asinh(U)" => integral(&binomial(len, 1, 2, -1, 2)),
        "atanh(U)" => integral(&binomial(len, -1, 2, -1, 1)),
        "1/(1 + U)" => binomial(len, 1, 1, -1, 1),
        "(1 + U)^(-2/3)" => binomial(len, 1, 1, -2, 3),
        "(1 + U)^(3/2)" => binomial(len, 1, 1, 3, 2),
        _ => unreachable!("{function} is not in the list"),
    }
}

pub const NAMES: [&str; 3] = ["u", "v", "w"];

#[derive(Clone)]
pub enum Expression {
    Number(i64, i64),
    X,
    /// An unknown and the order of its derivative.
    Unknown(usize, usize),
    Sum(Vec<Expression>),
    Product(Vec<Expression>),
    Call(&'static str, Box<Expression>),
    /// A quotient by `x` of something that vanishes at the point.
    OverX(Box<Expression>),
}

use Expression::*;

impl Expression {
    /// An expression in `leaves`, each of which vanishes at the point.
    pub fn draw(random: &mut Rng, leaves: &[Expression], depth: u32) -> Expression {
        let leaf = |random: &mut Rng| leaves[random.usize(..leaves.len())].clone();
        let number = |random: &mut Rng| Number(random.i64(1..4) * if random.bool() { 1 } else { -1 }, random.i64(1..4));
        let next = |random: &mut Rng| Expression::draw(random, leaves, depth - 1);
        match if depth == 0 { 0 } else { random.u32(1..5) } {
            0 => Sum(vec![number(random), leaf(random)]),
            1 => Sum(vec![next(random), Product(vec![number(random), next(random)])]),
            2 => Product(vec![next(random), next(random)]),
            3 => Call(FUNCTIONS[random.usize(..FUNCTIONS.len())], Box::new(leaf(random))),
            _ => Call(FUNCTIONS[random.usize(..FUNCTIONS.len())], Box::new(Product(vec![leaf(random), next(random)]))),
        }
    }

    pub fn text(&self) -> String {
        let join = |parts: &[Expression], sign| {
            format!("({})", parts.iter().map(Expression::text).collect::<Vec<_>>().join(sign))
        };
        match self {
            Number(numerator, denominator) => format!("({numerator}/{denominator})"),
            X => "x".into(),
            Unknown(index, order) => format!("{}{}", NAMES[*index], "'".repeat(*order)),
            Sum(parts) => join(parts, " + "),
            Product(parts) => join(parts, "*"),
            Call(function, argument) => format!("({})", function.replace('U', &argument.text())),
            OverX(dividend) => format!("({}/x)", dividend.text()),
        }
    }

    /// The first `len` coefficients, for `unknowns` that have a few more.
    pub fn value(&self, unknowns: &[Vec<u64>], len: usize) -> Vec<u64> {
        let monomial = |c: u64, degree: usize| (0..len).map(|k| if k == degree { c } else { 0 }).collect::<Vec<_>>();
        match self {
            Number(numerator, denominator) => monomial(ratio(*numerator, *denominator), 0),
            X => monomial(1, 1),
            Unknown(index, order) => (0..len)
                .map(|k| (1..=*order).fold(unknowns[*index][k + order], |c, i| mul(c, (k + i) as u64)))
                .collect(),
            Sum(parts) => parts.iter().fold(monomial(0, 0), |sum, part| {
                sum.iter().zip(part.value(unknowns, len)).map(|(a, b)| (a + b) % P).collect()
            }),
            Product(parts) => {
                parts.iter().fold(monomial(1, 0), |total, part| product(&total, &part.value(unknowns, len)))
            }
            Call(function, argument) => {
                let argument = argument.value(unknowns, len);
                assert_eq!(argument[0], 0, "the initial values were not kept");
                compose(&taylor(function, len), &argument)
            }
            OverX(dividend) => {
                let mut dividend = dividend.value(unknowns, len + 1);
                assert_eq!(dividend.remove(0), 0, "the quotient has a pole");
                dividend
            }
        }
    }
}
