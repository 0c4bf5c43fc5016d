//! Long and deep texts, on the 2 MiB stack of a spawned thread.

#![cfg(feature = "parse")]

use odeseries::{ErrorKind, Ode, Zp};

const PRIME: u64 = 998_244_353;

/// Far more than a pass that recursed on each term could survive.
const LENGTH: u64 = 20_000;

fn on_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

/// `y'(0)` and `y''(0)` for `y' = right; y(0) = start`.
fn derivatives(right: &str, start: u64) -> [u64; 2] {
    let ode = Ode::parse(&format!("y' = {right}; y(0) = {start}")).unwrap();
    let y = ode.solve(&Zp::new(PRIME).unwrap(), 3).unwrap().into_coefficients();
    [y[1], 2 * y[2] % PRIME]
}

fn sum(length: u64, separator: &str, term: impl Fn(u64) -> String) -> String {
    (1..=length).map(term).collect::<Vec<_>>().join(separator)
}

fn triangle(n: u64) -> u64 {
    n * (n + 1) / 2 % PRIME
}

#[test]
fn deep_nests_are_refused() {
    on_small_stack(|| {
        for (open, close, cause) in [
            ("(", ")", "nesting"),
            ("y^", "", "nesting"),
            ("e^-", "", "nesting"),
            ("sin ", "", "nesting"),
            ("d/dx ", "", "nesting"),
            (r"\frac{1}{", "}", "nesting"),
            ("", "'", "order of a derivative"),
            ("D(x*y, x, 256) + ", "", "too large to expand"),
        ] {
            let error = Ode::parse(&format!("y' = {}y{}", open.repeat(100_000), close.repeat(100_000))).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Syntax);
            assert!(error.to_string().contains(cause), "{error}");
        }
    });
}

#[test]
fn the_deepest_nests_are_solved() {
    on_small_stack(|| {
        let nest = |open: &str, close: &str| format!("{}y{}", open.repeat(200), close.repeat(200));
        assert_eq!(derivatives(&format!("1 + {}", nest("sin(", ")")), 0), [1, 1]);
        assert_eq!(derivatives(&nest(r"\frac{1}{", "}"), 3), [3, 3]);
        assert_eq!(derivatives(&nest("y^", ""), 1), [1, 1]);
    });
}

#[test]
fn long_chains_are_solved() {
    on_small_stack(|| {
        let links = |link: &str| link.repeat(LENGTH as usize);
        assert_eq!(derivatives(&format!("-{}y", links("-")), 1), [PRIME - 1, 1]);
        assert_eq!(derivatives(&format!("1{}", links("*y")), 1), [1, LENGTH]);
        assert_eq!(derivatives(&format!("1{}", links("/y")), 1), [1, PRIME - LENGTH]);
    });
}

#[test]
fn long_sums_are_solved() {
    on_small_stack(|| {
        let n = LENGTH;
        assert_eq!(derivatives(&sum(n, " + ", |k| k.to_string()), 1), [triangle(n), 0]);
        assert_eq!(derivatives(&sum(n, " +\n", |_| "y".into()), 1), [n, n * n]);
        assert_eq!(derivatives(&sum(n, "\n+ ", |k| format!("{k}*x^{}", n - k)), 1), [n, n - 1]);
        assert_eq!(derivatives(&sum(n, " + ", |k| format!("sin({k}*x)")), 1), [0, triangle(n)]);

        let [slope, _] = derivatives(&sum(n, " + ", |k| format!("1/{}", k * (k + 1))), 1);
        assert_eq!(slope * (n + 1) % PRIME, n);
        // Every x^i*y^j with i < n/100 and j < 100.
        let grid = sum(n, " + ", |k| format!("x^{}*y^{}", (k - 1) / 100, (k - 1) % 100));
        assert_eq!(derivatives(&grid, 1), [100, 100 + 100 * triangle(99)]);
    });
}

#[test]
fn thousands_of_sparse_powers_share_one_chain() {
    on_small_stack(|| {
        let n = 3000;
        assert_eq!(derivatives(&sum(n, " + ", |k| format!("y^{}", 3 * k)), 1), [n, 3 * n * triangle(n) % PRIME]);
    });
}

#[test]
fn a_thousand_equations_are_solved() {
    on_small_stack(|| {
        let n = 1000;
        let text = sum(n, "\n", |k| format!("u{k}' = u{k}*u{}; u{k}(0) = {k}", k % n + 1));
        let all = Ode::parse(&text).unwrap().solve_all(&Zp::new(PRIME).unwrap(), 2).unwrap();
        let found: Vec<_> = all.into_iter().map(|u| u.into_coefficients()).collect();
        assert_eq!(found, Vec::from_iter((1..=n).map(|k| [k, k * (k % n + 1)])));
    });
}
