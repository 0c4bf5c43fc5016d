//! Least squares for `log |a_k| = c - k log R + α log k + β k log k`.

use super::terms::Term;

/// How many of the four summands are fitted.
#[derive(Clone, Copy, PartialEq)]
pub enum Model {
    /// `c` and `R`, as near a simple pole.
    Geometric = 2,
    /// Also `α`, as near any algebraic singularity.
    Algebraic = 3,
    /// Also `β`, as for a power of `k!`.
    Factorial = 4,
}

/// A weight and its standard error.
#[derive(Clone, Copy)]
pub struct Weight {
    pub value: f64,
    pub error: f64,
}

pub struct Fit {
    pub model: Model,
    /// The first and the last degree that it was fitted to.
    pub degrees: [usize; 2],
    weights: [Weight; 4],
}

impl Fit {
    /// The best fit to `terms`, which are in rising degree and outnumber the weights.
    ///
    /// By Gram–Schmidt, since the summands are so alike that the normal equations would lose most digits.
    pub fn new(model: Model, terms: &[Term]) -> Self {
        let (degrees, count) = ([terms[0].degree, terms[terms.len() - 1].degree], model as usize);
        let mut residuals = Vec::from_iter(terms.iter().map(|term| term.log));
        // Each orthonormal column goes with its recipe in terms of the summands.
        let mut basis: Vec<(Vec<f64>, Vec<f64>)> = Vec::new();
        let mut weights = [0.0; 4];
        for place in 0..count {
            let mut column = Vec::from_iter(terms.iter().map(|term| summands(term.degree as f64, degrees[1])[place]));
            let mut recipe = Vec::from_iter((0..4).map(|other| f64::from(other == place)));
            for (earlier, its_recipe) in &basis {
                let overlap = dot(&column, earlier);
                add(&mut column, -overlap, earlier);
                add(&mut recipe, -overlap, its_recipe);
            }
            let norm = dot(&column, &column).sqrt();
            column.iter_mut().chain(&mut recipe).for_each(|entry| *entry /= norm);
            let share = dot(&residuals, &column);
            add(&mut residuals, -share, &column);
            add(&mut weights, share, &recipe);
            basis.push((column, recipe));
        }
        let variance = dot(&residuals, &residuals) / (terms.len() - count) as f64;
        let weights = std::array::from_fn(|place| {
            let gain: f64 = basis.iter().map(|(_, recipe)| recipe[place].powi(2)).sum();
            Weight { value: weights[place], error: (variance * gain).sqrt() }
        });
        Self { model, degrees, weights }
    }

    /// The fitted `log |a_k|`.
    pub fn at(&self, k: f64) -> f64 {
        dot(&self.weights.map(|weight| weight.value), &summands(k, self.degrees[1]))
    }

    /// `log R`, unless the model is factorial.
    pub fn log_radius(&self) -> Weight {
        let Weight { value, error } = self.weights[1];
        Weight { value: -value, error }
    }

    pub fn alpha(&self) -> Weight {
        self.weights[2]
    }

    pub fn beta(&self) -> Weight {
        self.weights[3]
    }
}

/// Stirling's formula is far closer in `k + 1/2` than in `k`, and so admits the constant term.
/// Measuring from the last degree keeps the summands small.
fn summands(k: f64, last: usize) -> [f64; 4] {
    let log = ((k + 0.5) / (last as f64 + 0.5)).log10();
    [1.0, k - last as f64, log, (k + 0.5) * log]
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add(sum: &mut [f64], factor: f64, addend: &[f64]) {
    sum.iter_mut().zip(addend).for_each(|(sum, addend)| *sum += factor * addend);
}
