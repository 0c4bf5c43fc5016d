//! Long computations give the same series on any number of threads, and leave the program its own.
#![cfg(feature = "threads")]

#[cfg(target_os = "linux")]
mod fork;
#[cfg(target_os = "linux")]
mod process;

use odeseries::{Zp, ode};

#[test]
fn results_do_not_depend_on_the_thread_count() {
    for p in [998_244_353, 1_152_921_504_606_846_883] {
        let results = [1, 2, 3].map(|threads| {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                let ring = Zp::new(p).unwrap();
                let y = ode!("(1 + x*y)*y' = 1 + y^2; y(0) = 1").solve(&ring, 300_000).unwrap();
                let z = ode!("y'' = x + y*y'; y(0) = 1; y'(0) = 1").solve(&ring, 70_000).unwrap();
                let x = ode!("y = x").solve(&ring, y.len()).unwrap();
                assert_eq!((y.pow(0) + x * &y) * y.derivative(), (y.pow(0) + &y * &y).truncated(y.len() - 1));
                [y.log().unwrap(), y, z]
            })
        });
        assert!(results[0] == results[1] && results[0] == results[2]);
    }
}
