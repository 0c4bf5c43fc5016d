//! Steps in `f64`: the arithmetic that the expansion of `ode!` names, and the interpreter that stands in for that code.

mod interpreter;

pub(crate) use interpreter::{Interpretation, Interpreter};
use odeseries_plan::flow::LANES;
use odeseries_runtime::internals::{Fusion, Work};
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

/// Operations that are fused where that is one instruction.
#[derive(Clone, Copy)]
pub struct Doubles<const FUSED: bool>;

impl<const FUSED: bool> Doubles<FUSED> {
    #[inline(always)]
    pub fn mul(self, a: f64, b: f64) -> f64 {
        a * b
    }

    /// `a b + c`.
    #[inline(always)]
    pub fn fma(self, a: f64, b: f64, c: f64) -> f64 {
        if FUSED { a.mul_add(b, c) } else { a * b + c }
    }

    #[inline(always)]
    pub fn fmas(self, a: Vector, b: Vector, c: Vector) -> Vector {
        [self.fma(a[0], b[0], c[0]), self.fma(a[1], b[1], c[1]), self.fma(a[2], b[2], c[2]), self.fma(a[3], b[3], c[3])]
    }

    /// NaN where there is no value.
    #[inline(always)]
    pub fn call(self, function: Function, a: f64) -> f64 {
        match function {
            Function::Sin => a.sin(),
            Function::Cos => a.cos(),
            Function::Exp => a.exp(),
            _ => odeseries_runtime::internals::refusals::function(&Floats, function, &a).unwrap_or(f64::NAN),
        }
    }

    #[inline(always)]
    pub fn power(self, a: f64, numerator: i64, denominator: u64) -> f64 {
        match (numerator, denominator) {
            (-7..=7, 2) => a.powi(numerator.div_euclid(2) as i32) * a.sqrt(),
            _ if a < 0.0 => Floats.root(&a, denominator).map_or(f64::NAN, |root| root.powf(numerator as f64)),
            _ => a.powf(numerator as f64 / denominator as f64),
        }
    }
}

/// The earlier coefficients of the factors of four inner sums.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Factors([[Vector; 2]; ORDER + 1]);

impl Factors {
    /// Takes the coefficients `k` of the factors, and gives the inner sums for `k + 1`.
    #[inline(always)]
    pub fn push<const FUSED: bool>(&mut self, a: Doubles<FUSED>, k: usize, f: Vector, g: Vector) -> Vector {
        self.0[k] = [f, g];
        let (mut even, mut odd) = ([0.0; LANES], [0.0; LANES]);
        let [first, other] = self.0[1];
        if k == 1 {
            return a.fmas(f, g, even);
        }
        // The newest coefficients come last, so that the rest need not wait for them.
        let (mut low, mut high) = (2, k - 1);
        while low < high {
            (even, odd) = (a.fmas(self.0[low][0], self.0[high][1], even), a.fmas(self.0[high][0], self.0[low][1], odd));
            (low, high) = (low + 1, high - 1);
        }
        if low == high {
            even = a.fmas(self.0[low][0], self.0[low][1], even);
        }
        let older = [even[0] + odd[0], even[1] + odd[1], even[2] + odd[2], even[3] + odd[3]];
        a.fmas(first, g, a.fmas(f, other, older))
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

/// The code of one explicit system.
pub trait Rates {
    fn expand<const FUSED: bool>(a: Doubles<FUSED>, job: Job<'_>);
}

/// That code, for any CPU.
pub type Compiled = fn(Fusion, Job<'_>);

/// The [`Compiled`] form of `T`.
pub fn flow_of<T: Rates>(fusion: Fusion, job: Job<'_>) {
    struct Expansion<'a, T>(Job<'a>, std::marker::PhantomData<T>);

    impl<T: Rates> Work for Expansion<'_, T> {
        type Output = ();

        #[inline(always)]
        fn run<const FUSED: bool>(self) {
            T::expand(Doubles::<FUSED>, self.0);
        }
    }
    fusion.run(Expansion::<T>(job, std::marker::PhantomData));
}
