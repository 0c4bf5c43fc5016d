//! Every public item, with its type. A change that breaks this file breaks the promise in `docs/compatibility.md`.
#![cfg(all(feature = "algebra", feature = "parse"))]
#![allow(clippy::type_complexity, reason = "the types are the subject")]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::str::FromStr;

use odeseries::algebra::{self, EquationKind, Guess, NoGuess, Polynomial, StructuredInverse, StructuredMatrix};
use odeseries::{
    BigZp, Error, ErrorKind, Floats, Function, Method, NumRing, Ode, Rational, Rationals, Residue, Ring, Series, Value,
    Zp, ode,
};

type Or<T> = Result<T, Error>;
type S = Series<Zp>;
type P = Polynomial<Zp>;
type Matrix = StructuredMatrix<Zp>;
type Inverse = StructuredInverse<Zp>;
type Columns = [Vec<u64>];

macro_rules! typed {
    ($($($item:expr),+ => $type:ty;)*) => { $($(const _: $type = $item;)+)* };
}

macro_rules! implement {
    ($($($type:ty),+ => [$($bounds:tt)+];)*) => {
        $(const _: () = {
            const fn check<T: Send + Sync + Clone + Debug + $($bounds)+>() {}
            $(check::<$type>();)+
        };)*
    };
}

typed! {
    odeseries::release_memory => fn();
    Error::kind => fn(&Error) -> ErrorKind;
    Function::name => fn(Function) -> &'static str;

    Ode::parse => fn(&str) -> Or<Ode>;
    Ode::parse_with => fn(&str, Vec<(&'static str, Value)>) -> Or<Ode>;
    Ode::initial => fn(Ode, [f64; 2]) -> Ode;
    Ode::set => fn(Ode, &str, i32) -> Ode;
    Ode::method => fn(Ode, Method) -> Ode;
    Ode::unknowns => fn(&Ode) -> Vec<&str>;
    Ode::solve => fn(&Ode, &Zp, usize) -> Or<S>;
    Ode::solve_all => fn(&Ode, &Zp, usize) -> Or<Vec<S>>;
    Value::polynomial, Value::series, Value::element => fn(Vec<u8>) -> Value;

    Zp::new => fn(u64) -> Or<Zp>;
    Zp::modulus => fn(&Zp) -> u64;
    BigZp::new => fn(&str) -> Or<BigZp>;
    BigZp::modulus => fn(&BigZp) -> String;
    BigZp::element => fn(&BigZp, &str) -> Or<Residue>;
    NumRing::new => fn() -> NumRing<f32>;
    NumRing::with_roots => fn(NumRing<f32>, fn(&f32, u64) -> Option<f32>) -> NumRing<f32>;
    NumRing::with_functions => fn(NumRing<f32>, fn(Function, &f32) -> Option<f32>) -> NumRing<f32>;
    Rational::numerator, Rational::denominator => fn(&Rational) -> String;
    Rational::is_integer => fn(&Rational) -> bool;
    Rational::to_f64 => fn(&Rational) -> f64;

    Ring::zero, Ring::one => fn(&Zp) -> u64;
    Ring::neg => fn(&Zp, &u64) -> u64;
    Ring::div => fn(&Zp, &u64, &u64) -> Option<u64>;
    Ring::is_zero => fn(&Zp, &u64) -> bool;
    Ring::is_exact => fn(&Zp) -> bool;
    Ring::root => fn(&Zp, &u64, u64) -> Option<u64>;
    Ring::function => fn(&Zp, Function, &u64) -> Option<u64>;

    S::new => fn(&Zp, Vec<u64>) -> S;
    S::variable => fn(&S) -> &str;
    S::point => fn(&S) -> Option<u64>;
    S::ring => fn(&S) -> &Zp;
    S::coefficients => fn(&S) -> &[u64];
    S::into_coefficients => fn(S) -> Vec<u64>;
    S::len => fn(&S) -> usize;
    S::is_empty => fn(&S) -> bool;
    S::truncated => fn(&S, usize) -> S;
    S::scaled => fn(&S, &u64) -> S;
    S::pow => fn(&S, u64) -> S;
    S::derivative => fn(&S) -> S;
    S::integral, S::inverse, S::sqrt, S::exp, S::log, algebra::revert => fn(&S) -> Or<S>;
    S::divide, algebra::compose => fn(&S, &S) -> Or<S>;
    S::sin_cos => fn(&S) -> Or<(S, S)>;
    algebra::pade => fn(&S, usize, usize) -> Or<(P, P)>;

    P::new => fn(&Zp, Vec<u64>) -> P;
    P::ring => fn(&P) -> &Zp;
    P::coefficients => fn(&P) -> &[u64];
    P::degree => fn(&P) -> Option<usize>;
    P::evaluate => fn(&P, &u64) -> u64;
    P::evaluate_many => fn(&P, &[u64]) -> Or<Vec<u64>>;
    P::interpolate => fn(&Zp, &[u64], &[u64]) -> Or<P>;
    P::derivative => fn(&P) -> P;
    P::scaled, P::taylor_shift => fn(&P, &u64) -> P;
    P::to_series => fn(&P, usize) -> S;
    P::div_rem => fn(&P, &P) -> Or<(P, P)>;
    P::gcd => fn(&P, &P) -> Or<P>;
    P::extended_gcd => fn(&P, &P) -> Or<(P, P, P)>;
    P::reconstruct => fn(&P, &P, usize) -> Or<(P, P)>;
    P::chinese_remainder => fn(&[(P, P)]) -> Or<(P, P)>;
    P::hensel_lift => fn(&[S], &[P]) -> Or<Vec<Vec<S>>>;
    P::roots => fn(&P) -> Or<Vec<u64>>;
    Polynomial::complex_roots => fn(&Polynomial<Floats>) -> Or<Vec<(f64, f64)>>;

    Matrix::toeplitz_like, Matrix::hankel_like => fn(&Zp, &Columns, &Columns) -> Or<Matrix>;
    Matrix::vandermonde_like => fn(&Zp, &[u64], &Columns, &Columns) -> Or<Matrix>;
    Matrix::cauchy_like => fn(&Zp, &[u64], &[u64], &Columns, &Columns) -> Or<Matrix>;
    Matrix::order => fn(&Matrix) -> usize;
    Matrix::multiply, Matrix::solve => fn(&Matrix, &[u64]) -> Or<Vec<u64>>;
    Matrix::multiply_block => fn(&Matrix, &Columns) -> Or<Vec<Vec<u64>>>;
    Matrix::inverse => fn(&Matrix) -> Or<Inverse>;
    Inverse::y, Inverse::z => fn(&Inverse) -> &Columns;
    Inverse::multiply => fn(&Inverse, &[u64]) -> Or<Vec<u64>>;
    Inverse::multiply_block => fn(&Inverse, &Columns) -> Or<Vec<Vec<u64>>>;

    algebra::guess => fn(&'static S, fn(Guess<'static, Zp>) -> Option<u8>) -> Result<u8, NoGuess>;
    Guess::kind => fn(&Guess<'static, Zp>) -> EquationKind;
    Guess::order => fn(&Guess<'static, Zp>) -> usize;
    Guess::spare_terms => fn(&Guess<'static, Zp>, usize) -> Option<usize>;
    Guess::with_initial_values => fn(&Guess<'static, Zp>, usize) -> String;

    Method::Auto, Method::Newton, Method::Taylor, Method::Relaxed => Method;
    ErrorKind::Syntax, ErrorKind::Parameter, ErrorKind::InitialValues, ErrorKind::NoSeries, ErrorKind::Modulus,
    ErrorKind::TooManyTerms, ErrorKind::Constant, ErrorKind::Method, ErrorKind::Limit => ErrorKind;
    Function::Exp, Function::Log, Function::Sin, Function::Cos, Function::Tan, Function::Sinh, Function::Cosh,
    Function::Tanh, Function::Asin, Function::Acos, Function::Atan, Function::Asinh, Function::Atanh => Function;
    EquationKind::Rational, EquationKind::Algebraic, EquationKind::Linear, EquationKind::Nonlinear => EquationKind;
}

implement! {
    Ode, Value, Matrix, Inverse => ['static];
    Zp => [Ring<Element = u64> + Eq];
    BigZp => [Ring<Element = Residue> + Eq];
    Rationals => [Ring<Element = Rational> + Copy + Default + Eq];
    Floats => [Ring<Element = f64> + Copy + Default + Eq];
    NumRing<f32> => [Ring<Element = f32> + Default];
    Error, NoGuess => [std::error::Error + Eq];
    ErrorKind, Function, Method => [Copy + Eq + Hash];
    Method => [Default];
    EquationKind => [Copy + Eq + Display];
    Guess<'static, Zp> => [Display];
    Residue, Rational => [Display + Ord + Hash + Into<Value>];
    Rational => [FromStr<Err = Error> + Default + From<i128> + From<u128> + Div<Output = T> + DivAssign];
    S, P, Rational => [PartialEq + Display + Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Neg<Output = T>];
    S, Rational => [AddAssign + SubAssign + MulAssign];
    P => [for<'a> From<&'a S>];
    Value => [FromStr<Err = Error> + From<u8> + From<f64> + From<S> + for<'a> From<&'a S>];
}

/// A ring with only the required methods.
#[derive(Clone, Debug, PartialEq)]
struct Eleven;

impl Ring for Eleven {
    type Element = i64;

    fn integer(&self, value: i64) -> i64 {
        value.rem_euclid(11)
    }

    fn add(&self, a: &i64, b: &i64) -> i64 {
        self.integer(a + b)
    }

    fn sub(&self, a: &i64, b: &i64) -> i64 {
        self.integer(a - b)
    }

    fn mul(&self, a: &i64, b: &i64) -> i64 {
        self.integer(a * b)
    }

    fn inverse(&self, a: &i64) -> Option<i64> {
        (1..11).find(|b| self.mul(a, b) == 1)
    }
}

#[test]
fn five_methods_make_a_ring() {
    assert_eq!(ode!("y = 1 + x*y^2").solve(&Eleven, 6).unwrap().coefficients(), [1, 1, 2, 5, 14 % 11, 42 % 11]);
}

#[test]
fn no_length_is_a_panic() {
    let pendulum = ode!("y'' = -sin(y); y(0) = 0; y'(0) = 1");
    for terms in [usize::MAX, usize::MAX / 8, 1_000_000_001] {
        assert_eq!(pendulum.solve(&Eleven, terms).unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(pendulum.solve(&Rationals, terms).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn one_term_and_a_guessed_recurrence() {
    let fibonacci = ode!("a(n) = a(n-1) + a(n-2); a(0) = 0; a(1) = 1");
    let term: Result<u64, odeseries::Error> = fibonacci.term(&Zp::new(101).unwrap(), 10usize);
    assert_eq!(term, Ok(55));
    let series = fibonacci.solve(&Rationals, 20).unwrap();
    let guess = odeseries::algebra::guess_recurrence(&series, Some).unwrap();
    assert_eq!(guess.kind(), odeseries::algebra::EquationKind::Recurrence);
}

#[test]
fn general_solutions_and_symbols() {
    use odeseries::general::{Equation, Exact, Expansion, Family, General, Point, Symbolic};

    let equation: Equation = Equation::parse("x*y' = a*y + 1", &["a"]).unwrap().about(Point::Infinity);
    let (ring, general): (&Symbolic, General<Symbolic>) = (equation.ring(), equation.solve(2).unwrap());
    let (y, a): (&Expansion<Symbolic>, Exact) = (&general.solutions()[0], ring.symbol("a"));
    assert_eq!((general.family(), general.constants(), general.particular().len()), (Family::Basis, 1, 1));
    assert_eq!(
        (general.variable(), general.unknowns(), general.assumptions()),
        ("x", &["y".to_owned()][..], &ring.assumptions()[..])
    );
    assert!(matches!(general.point(), Point::Infinity) && general.latex().starts_with("C_{1}"));
    assert_eq!((y.unknown(), y.ramification(), y.exponential().len(), y.logs().len()), (0, 1, 0, 1));
    assert_eq!((y.exponent(), y.rational_exponent()), (&y.ring().neg(&a), None));
    assert_eq!((ring.imaginary_unit().latex(), ring.rational(2.into()).as_rational()), ("i".into(), Some(&2.into())));
    let pole = Equation::parse("(x - 1)*y = 1", &[]).unwrap().about(Point::At(1.into()));
    assert_eq!(pole.solve_in(&Zp::new(7).unwrap(), 2).unwrap().solutions()[0].logs(), [[1, 0]]);
    assert_eq!(ode!("y = a", a = a.clone()).solve(&Symbolic::clone(ring), 1).unwrap().coefficients(), [a]);
}

#[test]
fn values_and_long_floats() {
    use odeseries::{BigFloat, BigFloats, Real, Settled, State, Step, Steps};

    let (growth, ring) = (ode!("y' = y; y(0) = 1"), BigFloats::new(20));
    let end: State<BigFloats> = growth.integrate(&ring, 1).unwrap();
    let e: &BigFloat = &end.values()[0];
    assert_eq!((ring.digits(), end.time(), e.to_f64()), (20, &ring.round(&ring.one()), Real::to_f64(&ring, e)));
    let mut steps: Steps<'_, Floats> = growth.steps(&Floats, 1).tolerance(1e-9).limit(9).until(0);
    let first: Step<Floats> = steps.next().unwrap().unwrap();
    assert_eq!((first.start(), first.polynomials()[0][1], first.at(first.end()).time()), (&0.0, 1.0, first.end()));
    assert!(steps.finish().is_ok() && steps.taken() > 0 && !steps.has_met_zero());
    let settled: Settled = growth.solve_settled(20, 3).unwrap();
    assert_eq!((settled.terms(), settled.series().len()), (3, 1));
}
