//! What the library does to the process as a whole. Each test gets a process of its own.

use std::process::{Command, Output};
use std::sync::Barrier;
use std::{env, fs, thread};

use odeseries::{Ring, Zp, ode};
use odeseries_runtime::internals::Bulk;
use rayon::ThreadPoolBuilder;

/// Enough terms for threads.
pub const LONG: usize = 40_000;
const VARIABLE: &str = "ODESERIES_TEST_ALONE";

/// Repeats the current test in a new process, after each of the shell's `settings` in turn. There it runs `body`.
fn outputs(settings: &[&str], body: impl FnOnce()) -> Vec<Output> {
    if env::var_os(VARIABLE).is_some() {
        body();
        return Vec::new();
    }
    let run = |setting| {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("{setting}; exec \"$@\""), "sh"]).arg(env::current_exe().unwrap());
        shell.args([thread::current().name().unwrap(), "--exact", "--nocapture"]).env_remove("ODESERIES_MEMORY");
        // A machine with many cores allows each thread an arena.
        shell.env(VARIABLE, "1").env("MALLOC_ARENA_MAX", "64").output().unwrap()
    };
    settings.iter().map(run).collect()
}

pub fn alone(settings: &[&str], body: impl FnOnce()) {
    for (setting, output) in settings.iter().zip(outputs(settings, body)) {
        let [report, errors] = [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
        assert!(output.status.success() && report.contains(" 1 passed"), "{setting}: {report}{errors}");
    }
}

/// Solves an equation, and checks its last coefficient by the schoolbook product.
pub fn solve(ring: &Zp, terms: usize) {
    let y = ode!("y' = 1 + x*y + y^2; y(0) = 1").solve(ring, terms).unwrap();
    let (y, k) = (y.coefficients(), terms - 2);
    let right = (0..=k).fold(y[k - 1], |sum, i| ring.add(&sum, &ring.mul(&y[i], &y[k - i])));
    assert_eq!(ring.mul(&ring.integer(k as i64 + 1), &y[k + 1]), right);
}

pub fn ring() -> Zp {
    Zp::new(998_244_353).unwrap()
}

/// The number of threads in the library's own pool.
pub fn workers() -> usize {
    let name = |task: fs::DirEntry| fs::read_to_string(task.path().join("comm")).unwrap_or_default();
    fs::read_dir("/proc/self/task").unwrap().flatten().map(name).filter(|name| name.starts_with("odeseries-")).count()
}

#[test]
fn the_global_pool_is_left_to_the_program() {
    alone(&["export RAYON_NUM_THREADS=3"], || {
        solve(&ring(), 1000);
        assert_eq!(workers(), 0);
        solve(&ring(), LONG);
        assert_eq!(workers(), 3);
        ThreadPoolBuilder::new().num_threads(5).build_global().unwrap();
    });
}

#[test]
fn work_stays_on_the_pool_that_calls_for_it() {
    alone(&["export RAYON_NUM_THREADS=3"], || {
        ThreadPoolBuilder::new().num_threads(1).build_global().unwrap();
        rayon::scope(|_| solve(&ring(), LONG));
        ThreadPoolBuilder::new().num_threads(2).build().unwrap().install(|| solve(&ring(), LONG));
        assert_eq!(workers(), 0);
    });
}

#[test]
fn no_pool_starts_for_one_thread_or_without_room() {
    alone(&["export RAYON_NUM_THREADS=1", "export RAYON_NUM_THREADS=16; ulimit -v 400000"], || {
        solve(&ring(), LONG);
        assert_eq!(workers(), 0);
    });
}

#[test]
fn threads_leave_a_limited_address_space_to_the_work() {
    let settings = ["-v 300000", "-v 1000000", "-v 2000000", "-d 80000"];
    let settings = settings.map(|limit| format!("export RAYON_NUM_THREADS=16; ulimit {limit}"));
    alone(&settings.each_ref().map(String::as_str), || solve(&ring(), 1_000_000));
}

#[cfg(target_pointer_width = "64")]
#[test]
fn a_solver_does_not_silence_another_threads_failure() {
    /// The integers of a word, whose products wait at a barrier once there is a pool.
    #[derive(Clone, Debug, PartialEq)]
    struct Waiting;

    static INSIDE: Barrier = Barrier::new(2);

    impl Ring for Waiting {
        type Element = i64;

        fn integer(&self, value: i64) -> i64 {
            value
        }

        fn add(&self, a: &i64, b: &i64) -> i64 {
            a.wrapping_add(*b)
        }

        fn sub(&self, a: &i64, b: &i64) -> i64 {
            a.wrapping_sub(*b)
        }

        fn mul(&self, a: &i64, b: &i64) -> i64 {
            if rayon::current_thread_index().is_some() {
                INSIDE.wait();
            }
            a.wrapping_mul(*b)
        }

        fn inverse(&self, a: &i64) -> Option<i64> {
            (a.abs() == 1).then_some(*a)
        }
    }

    let outputs = outputs(&["export RAYON_NUM_THREADS=2; ulimit -c 0"], || {
        thread::spawn(|| ode!("y = 1 + x*y^2").solve(&Waiting, LONG));
        INSIDE.wait();
        ring().buffer(1 << 57);
    });
    for output in outputs {
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && errors.contains("memory allocation of"), "{errors}");
    }
}
