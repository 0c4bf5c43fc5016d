//! Steps in `f64`: the arithmetic that the expansion of `ode!` names, and the interpreter that stands in for that code.

mod interpreter;

pub(crate) use interpreter::{Interpretation, Interpreter};
use odeseries_plan::flow::LANES;
pub use odeseries_runtime::internals::Doubles;
use odeseries_runtime::internals::{Fusion, Work, refusals};
use odeseries_runtime::{Floats, Function, Ring};

/// The highest order of a step.
pub const ORDER: usize = 20;

/// `k` and `1/k`.
pub static INDICES: [[f64; 2]; ORDER + 1] = {
    let (mut table, mut k) = ([[0.0; 2]; ORDER + 1], 1);
    while k <= ORDER {
        table[k] = [k as f64, 1.0 / k as f64];
        k += 1;
    }
    table
};

pub type Vector = [f64; LANES];

/// `a b`, in a form that no lint would have fused.
#[inline(always)]
pub fn mul(a: f64, b: f64) -> f64 {
    a * b
}

/// NaN where there is no value.
#[inline(always)]
pub fn call(function: Function, a: f64) -> f64 {
    match function {
        Function::Sin => a.sin(),
        Function::Cos => a.cos(),
        Function::Exp => a.exp(),
        _ => refusals::function(&Floats, function, &a).unwrap_or(f64::NAN),
    }
}

#[inline(always)]
pub fn power(a: f64, numerator: i64, denominator: u64) -> f64 {
    match (numerator, denominator) {
        (-7..=7, 2) => a.powi(numerator.div_euclid(2) as i32) * a.sqrt(),
        _ if a < 0.0 => Floats.root(&a, denominator).map_or(f64::NAN, |root| root.powf(numerator as f64)),
        _ => a.powf(numerator as f64 / denominator as f64),
    }
}

/// The earlier coefficients of the factors of four inner sums.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Factors([[Vector; 2]; ORDER + 1]);

impl Factors {
    /// Takes the coefficients `k` of the factors, and gives the inner sums for `k + 1`.
    #[inline(always)]
    pub fn push(&mut self, a: impl Doubles, k: usize, f: Vector, g: Vector) -> Vector {
        let (f, g, zero) = (a.vector(f), a.vector(g), a.vector([0.0; LANES]));
        let (earlier, own) = self.0.split_at_mut(k);
        own[0] = [a.lanes(f), a.lanes(g)];
        let [_, [first, other], middle @ ..] = &*earlier else { return a.lanes(a.fmas(f, g, zero)) };
        let (mut even, mut odd, mut middle) = (zero, zero, middle);
        while let [low, rest @ .., high] = middle {
            (even, odd) =
                (a.fmas(a.vector(low[0]), a.vector(high[1]), even), a.fmas(a.vector(high[0]), a.vector(low[1]), odd));
            middle = rest;
        }
        if let [own] = middle {
            even = a.fmas(a.vector(own[0]), a.vector(own[1]), even);
        }
        // The newest coefficients come last, so that the rest need not wait for them.
        a.lanes(a.fmas(a.vector(*first), g, a.fmas(f, a.vector(*other), a.adds(even, odd))))
    }
}

/// What one expansion reads and writes.
pub struct Job<'a> {
    /// The scalars of the flow, of which the fixed ones are known.
    pub constants: &'a [f64],
    pub time: f64,
    pub order: usize,
    /// For each degree, the coefficient of each column. Those of degree 0 are given.
    pub table: &'a mut [f64],
    /// One for each four pairs.
    pub factors: &'a mut [Factors],
}

type Opened<'a, const C: usize, const W: usize, const G: usize> =
    (&'a [f64; C], &'a mut [[f64; W]], &'a mut [Factors; G]);

impl<'a> Job<'a> {
    /// The constants, the table and the factors, in sizes that need no further check.
    #[inline(always)]
    pub fn open<const C: usize, const W: usize, const G: usize>(self) -> Option<Opened<'a, C, W, G>> {
        let table = self.table.as_chunks_mut().0.get_mut(..=self.order.clamp(1, ORDER))?;
        Some((self.constants.first_chunk()?, table, self.factors.first_chunk_mut()?))
    }
}

/// The code of one explicit system.
pub trait Rates {
    fn expand(a: impl Doubles, job: Job<'_>);
}

/// That code, for any CPU.
pub type Compiled = fn(Fusion, Job<'_>);

/// The [`Compiled`] form of `T`.
pub fn flow_of<T: Rates>(fusion: Fusion, job: Job<'_>) {
    struct Expansion<'a, T>(Job<'a>, std::marker::PhantomData<T>);

    impl<T: Rates> Work for Expansion<'_, T> {
        #[inline(always)]
        fn run(self, a: impl Doubles) {
            T::expand(a, self.0);
        }
    }
    fusion.run(Expansion::<T>(job, std::marker::PhantomData));
}
