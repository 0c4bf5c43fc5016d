//! A child of `fork` has none of its parent's threads, but all their locks.

use std::panic::{self, AssertUnwindSafe};
use std::thread;
use std::time::Instant;

use odeseries::Zp;

use crate::process::{LONG, alone, ring, solve, workers};

/// Whether `work` ends in a child, and without a panic.
fn succeeds_in_child(work: impl FnOnce()) -> bool {
    let mut status = -1;
    // SAFETY: the child leaves by `_exit`, and only the child that was made here is waited for.
    unsafe {
        let child = libc::fork();
        assert!(child >= 0);
        if child == 0 {
            libc::alarm(60);
            libc::_exit(panic::catch_unwind(AssertUnwindSafe(work)).is_err().into());
        }
        libc::waitpid(child, &mut status, 0);
    }
    status == 0
}

#[test]
fn each_generation_starts_its_own_pool() {
    alone(&["export RAYON_NUM_THREADS=2"], || {
        let ring = ring();
        solve(&ring, LONG);
        assert!(succeeds_in_child(|| {
            solve(&ring, LONG);
            assert_eq!(workers(), 2);
            assert!(succeeds_in_child(|| solve(&ring, LONG)));
        }));
        solve(&ring, LONG);
    });
}

#[test]
fn a_child_of_a_worker_works_alone() {
    alone(&["export RAYON_NUM_THREADS=2"], || {
        let is_alone = || assert_eq!(odeseries_runtime::threads::count(), 1);
        assert!(rayon::scope(|_| succeeds_in_child(is_alone) && succeeds_in_child(|| solve(&ring(), LONG))));
    });
}

/// The fork comes at any moment of another thread's first use of a ring, much of which goes on building tables.
#[test]
fn no_lock_is_inherited() {
    alone(&["export RAYON_NUM_THREADS=2"], || {
        let fresh = || {
            odeseries::release_memory();
            Zp::new(1_152_921_504_606_846_883).unwrap()
        };
        let (mut random, start) = (fastrand::Rng::with_seed(5), Instant::now());
        solve(&fresh(), 600);
        let time = start.elapsed();
        for _ in 0..100 {
            let ring = fresh();
            thread::scope(|scope| {
                scope.spawn(|| solve(&ring, 600));
                thread::sleep(time.mul_f64(random.f64()));
                assert!(succeeds_in_child(|| solve(&ring, 600)));
            });
        }
    });
}
