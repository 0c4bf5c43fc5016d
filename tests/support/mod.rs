//! Polynomial equations in schoolbook arithmetic, sharing no code with the library.

/// The integers modulo a prime.
#[derive(Clone, Copy)]
pub struct Field(pub u64);

impl Field {
    pub fn reduce(self, a: i64) -> u64 {
        i128::from(a).rem_euclid(self.0.into()) as u64
    }

    /// `a × b + c`.
    fn fused(self, a: u64, b: u64, c: u64) -> u64 {
        ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(self.0)) as u64
    }

    fn inverse(self, a: u64) -> u64 {
        (0..64).rev().fold(1, |power, bit| {
            let factor = if (self.0 - 2) >> bit & 1 == 1 { a } else { 1 };
            self.fused(self.fused(power, power, 0), factor, 0)
        })
    }

    /// Coefficient `k` of `f × g`, plus `start`.
    fn convolve(self, f: &[u64], g: &[u64], k: usize, start: u64) -> u64 {
        (0..=k).fold(start, |sum, i| self.fused(f[i], g[k - i], sum))
    }

    fn product(self, f: &[u64], g: &[u64]) -> Vec<u64> {
        (0..f.len()).map(|k| self.convolve(f, g, k, 0)).collect()
    }
}

/// `c × x^i × y^j × y'^k`, as `(c, i, j, k)`.
pub type Monomial = (i64, usize, usize, usize);

/// A sum of monomials that must vanish, with `y(0)` and `y'(0)`.
pub struct Equation {
    pub monomials: Vec<Monomial>,
    pub start: [i64; 2],
}

impl Equation {
    pub fn text(&self) -> String {
        let terms: Vec<_> = self.monomials.iter().map(|(c, i, j, k)| format!("({c})*x^{i}*y^{j}*y'^{k}")).collect();
        let [value, slope] = self.start;
        format!("{} = 0; y(0) = {value}; y'(0) = {slope}", terms.join(" + "))
    }

    /// `∂G/∂y'` and `∂G/∂y`.
    fn partials(&self) -> [Vec<Monomial>; 2] {
        let all = || self.monomials.iter().copied();
        [
            all().filter(|m| m.3 > 0).map(|(c, i, j, k)| (c * k as i64, i, j, k - 1)).collect(),
            all().filter(|m| m.2 > 0).map(|(c, i, j, k)| (c * j as i64, i, j - 1, k)).collect(),
        ]
    }

    /// Whether `∂G/∂y'` is a unit at the initial point.
    pub fn is_regular(&self, field: Field) -> bool {
        evaluate(field, &self.partials()[0], &self.start.map(|c| field.reduce(c))) != [0]
    }

    /// The coefficients of `G` that `y` determines.
    pub fn residual(&self, field: Field, y: &[u64]) -> Vec<u64> {
        evaluate(field, &self.monomials, y)
    }

    /// Newton iteration with everything recomputed, and each linear equation solved term by term.
    pub fn newton(&self, field: Field, terms: usize) -> Vec<u64> {
        let mut y = self.start.map(|c| field.reduce(c)).to_vec();
        while y.len() < terms {
            // An error of order m in y is of order m - 1 in y', and is squared.
            let known = y.len();
            y.resize((2 * known - 1).min(terms), 0);
            let residual = self.residual(field, &y);
            let [a, b] = self.partials().map(|partial| evaluate(field, &partial, &y));
            let scale = field.fused(field.inverse(a[0]), field.0 - 1, 0);
            let (mut h, mut dh) = (vec![0; y.len()], vec![0; y.len()]);
            for k in known - 1..y.len() - 1 {
                let rest = field.convolve(&a, &dh, k, field.convolve(&b, &h, k, residual[k]));
                dh[k] = field.fused(rest, scale, 0);
                h[k + 1] = field.fused(dh[k], field.inverse(k as u64 + 1), 0);
            }
            y[known..].copy_from_slice(&h[known..]);
        }
        y.truncate(terms);
        y
    }
}

/// One term fewer than `y` has.
fn evaluate(field: Field, monomials: &[Monomial], y: &[u64]) -> Vec<u64> {
    let dy: Vec<_> = (1..y.len()).map(|k| field.fused(y[k], k as u64, 0)).collect();
    let one: Vec<_> = (0..dy.len()).map(|k| u64::from(k == 0)).collect();
    let mut powers = vec![one];
    let mut sum = vec![0; dy.len()];
    for &(c, i, j, k) in monomials {
        while powers.len() <= j {
            powers.push(field.product(&powers[powers.len() - 1], y));
        }
        let term = (0..k).fold(powers[j].clone(), |term, _| field.product(&term, &dy));
        for (total, &coefficient) in sum.iter_mut().skip(i).zip(&term) {
            *total = field.fused(field.reduce(c), coefficient, *total);
        }
    }
    sum
}
