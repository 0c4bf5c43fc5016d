//! The results of Ding's thesis at 500 terms, with Karatsuba's kernels throughout and no transforms.
//!
//! `cargo bench --bench thesis` prints them as a Markdown table.

mod support;

use std::error::Error;
use std::hint::black_box;
use std::time::Duration;

use odeseries::{Method, Ring, Zp, ode};
use odeseries_runtime::internals::{Bulk, Cutoffs, Path};
use odeseries_runtime::product;
use support::{Scalar, dense, race};

const N: usize = 500;

/// `G`, `∂G/∂y` and `∂G/∂y'` to `n` terms, from `y` and `y'`.
type Equation<R> = fn(&Naive<R>, &[u64], &[u64], usize) -> [Vec<u64>; 3];

/// Algorithm 17: each step recomputes everything, and each product is a plain one that is then truncated.
struct Naive<'a, R> {
    ring: &'a R,
    reciprocals: &'a [u64],
}

impl<R: Ring<Element = u64>> Naive<'_, R> {
    fn mul(&self, a: &[u64], b: &[u64], n: usize) -> Vec<u64> {
        // The copy keeps a square from being noticed.
        let (a, b) = (&a[..a.len().min(n)], b[..b.len().min(n)].to_vec());
        let mut out = vec![0; (a.len() + b.len()).saturating_sub(1)];
        product::window(self.ring, &mut out, 0, a, &b);
        out.truncate(n);
        out
    }

    /// A sum of series times fixed polynomials, to at most `n` terms.
    fn sum(&self, terms: &[(&[i64], &[u64])], n: usize) -> Vec<u64> {
        let len = terms.iter().map(|(factor, series)| factor.len() + series.len() - 1).fold(0, usize::max);
        let mut out = vec![0; len.min(n)];
        for (factor, series) in terms {
            for (shift, &c) in factor.iter().enumerate().filter(|(_, c)| **c != 0) {
                self.ring.combine(&mut out, true, &[product::Scaled::new(self.ring.integer(c), shift, series)]);
            }
        }
        out
    }

    fn derivative(&self, f: &[u64]) -> Vec<u64> {
        f.iter().zip(0..).skip(1).map(|(c, k)| self.ring.mul(c, &self.ring.integer(k))).collect()
    }

    fn integral(&self, f: &[u64]) -> Vec<u64> {
        [0].into_iter().chain(f.iter().zip(&self.reciprocals[1..]).map(|(c, r)| self.ring.mul(c, r))).collect()
    }

    fn inverse(&self, f: &[u64], n: usize) -> Vec<u64> {
        if n == 1 {
            return vec![self.ring.inverse(&f[0]).expect("the equation is regular")];
        }
        let g = self.inverse(f, n.div_ceil(2));
        self.sum(&[(&[2], &g), (&[-1], &self.mul(f, &self.mul(&g, &g, n), n))], n)
    }

    fn exp(&self, f: &[u64], n: usize) -> Vec<u64> {
        if n == 1 {
            return vec![1];
        }
        let g = self.exp(f, n.div_ceil(2));
        let log = self.integral(&self.mul(&self.derivative(&g), &self.inverse(&g, n - 1), n - 1));
        self.mul(&g, &self.sum(&[(&[1], &[1]), (&[1], f), (&[-1], &log)], n), n)
    }

    fn solve(&self, equation: Equation<R>, initial: [i64; 2], n: usize) -> Vec<u64> {
        if n <= 2 {
            return initial.map(|value| self.ring.integer(value)).to_vec();
        }
        let (y, m) = (self.solve(equation, initial, n / 2 + 1), n - 1);
        let [residual, by_value, by_slope] = equation(self, &y, &self.derivative(&y), m);
        let inverse = self.inverse(&by_slope, m);
        let factor = self.exp(&self.integral(&self.mul(&by_value, &inverse, m)), n);
        let integral = self.integral(&self.mul(&self.mul(&residual, &inverse, m), &factor, m));
        self.sum(&[(&[1], &y), (&[-1], &self.mul(&integral, &self.inverse(&factor, n), n))], n)
    }

    fn isogeny(&self, y: &[u64], slope: &[u64], n: usize) -> [Vec<u64>; 3] {
        let (y2, slope2) = (self.mul(y, y, n), self.mul(slope, slope, n));
        let (y3, y4) = (self.mul(&y2, y, n), self.mul(&y2, &y2, n));
        let (y5, y6) = (self.mul(&y4, y, n), self.mul(&y4, &y2, n));
        [
            self.sum(&[(&[1, 0, 0, 0, 1, 0, 1], &slope2), (&[-1], &[1]), (&[-75], &y4), (&[-16], &y6)], n),
            self.sum(&[(&[-300], &y3), (&[-96], &y5)], n),
            self.sum(&[(&[2, 0, 0, 0, 2, 0, 2], slope)], n),
        ]
    }

    fn implicit(&self, y: &[u64], slope: &[u64], n: usize) -> [Vec<u64>; 3] {
        let (y2, slope2) = (self.mul(y, y, n), self.mul(slope, slope, n));
        let cubic = self.mul(slope, &y2, n);
        [
            self.sum(&[(&[1, 1, 1], &slope2), (&[-2, -1], &cubic), (&[-1], &y2), (&[5], slope), (&[3], &[1])], n),
            self.sum(&[(&[-4, -2], &self.mul(slope, y, n)), (&[-2], y)], n),
            self.sum(&[(&[2, 2, 2], slope), (&[-2, -1], &y2), (&[5], &[1])], n),
        ]
    }
}

/// The figures of one ring, in the order of the rows.
fn column<R: Ring<Element = u64>>(ring: &R) -> Result<[f64; 9], odeseries::Error> {
    let (values, mut out, reciprocals) = (dense(ring, 3 * N), vec![0; 2 * N - 1], ring.reciprocals(N + 2));
    let (a, b, naive) = (&values[..N], &values[N..3 * N - 1], Naive { ring, reciprocals: &reciprocals });
    let isogeny = ode!("(x^6+x^4+1)*y'^2 = 1+75*y^4+16*y^6; y(0) = 0; y'(0) = 1").method(Method::Newton);
    let implicit = ode!("(1+x+x^2)*y'^2-(2+x)*y'*y^2-y^2+5*y'+3 = 0; y(0) = 1; y'(0) = -2").method(Method::Newton);
    let naive_isogeny = || naive.solve(|naive, y, slope, n| naive.isogeny(y, slope, n), [0, 1], N);
    let naive_implicit = || naive.solve(|naive, y, slope, n| naive.implicit(y, slope, n), [1, -2], N);
    assert_eq!(naive_isogeny(), isogeny.solve(ring, N)?.coefficients());
    assert_eq!(naive_implicit(), implicit.solve(ring, N)?.coefficients());
    let times = race(9, Duration::from_secs(1), |job| match job {
        0 => product::window(ring, black_box(&mut out), 0, a, &b[..N]),
        1 => product::window(ring, black_box(&mut out[..N]), 0, a, &b[..N]),
        2 => product::window(ring, black_box(&mut out[..N]), N - 1, a, b),
        3 => product::window(ring, black_box(&mut out), 0, a, a),
        4 => product::window(ring, black_box(&mut out[..N]), 0, a, a),
        5 => drop(black_box(isogeny.solve(ring, N))),
        6 => drop(black_box(implicit.solve(ring, N))),
        7 => drop(black_box(naive_isogeny())),
        _ => drop(black_box(naive_implicit())),
    });
    Ok(std::array::from_fn(|row| match row {
        0 => times[0] * 1e6,
        1..7 => times[row] / times[0],
        _ => times[row] / times[row - 2],
    }))
}

fn main() -> Result<(), Box<dyn Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let cutoffs = Cutoffs { start: 32, schemes: &[24], ..Cutoffs::QUADRATIC };
    let word = Zp::with_kernels((1 << 60) - 93, &Path::available()[0], Some(cutoffs))?;
    let (scalar, word) = (column(&Scalar(cutoffs))?, column(&word)?);
    println!("| n = {N} | a user's 32-bit field | `Zp`, 60 bits |\n|---|---|---|");
    let rows = [
        "plain product, µs",
        "short product / plain",
        "transposed product / plain",
        "square / plain",
        "short square / plain",
        "`isogeny` / plain",
        "`implicit` / plain",
        "naive Newton / ours, `isogeny`",
        "naive Newton / ours, `implicit`",
    ];
    for (name, (scalar, word)) in rows.into_iter().zip(scalar.into_iter().zip(word)) {
        println!("| {name} | {scalar:.2} | {word:.2} |");
    }
    Ok(())
}
