//! Requests past a limit are refused before the work starts, and those within it are met.

use std::process::{Command, Output};

const PENDULUM: &str = "y'' = -sin(y); y(0) = 0; y'(0) = 1";
const TANGENT: &str = "y' = 1 + y^2; y(0) = 0";

fn solve(equation: &str, options: &str, memory: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_odeseries"));
    command.args(["solve", equation]).args(options.split_whitespace()).env("ODESERIES_MEMORY", memory);
    command.output().unwrap()
}

#[track_caller]
fn assert_refused(output: &Output, cause: &str) {
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(errors.starts_with("error: ") && errors.contains(cause) && errors.contains("help: "), "{cause}: {errors}");
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0), "{errors}");
}

#[test]
fn each_limit_names_itself() {
    for (equation, options, cause) in [
        (TANGENT, "-n 99999999999", "limit is 1000000000"),
        (TANGENT, "-n 1000000000 --mod 101", "only 101 terms exist"),
        (TANGENT, "-n 100000000 --float", "quadratic"),
        (TANGENT, "-n 100000000 --mod 998244353 --method taylor", "quadratic"),
        ("y' = y^(10^12); y(0) = 1", "", "exponent is too large"),
        ("y = 9^9^9^9", "", "exponent is too large"),
        ("y = (2^1000000)^1000000", "", "limit is 1262611"),
        ("y = ((8^1000 + x)^(1/3) + x)^1000000", "", "limit is 1262611"),
        ("y = (8^1000 + x)^(1000000/3)", "", "limit is 1262611"),
        ("y' = y^100000; y(0) = 2/3", "", "in both its parts"),
        ("y' = y^30000; y(0) = 2", "-n 1000", "the last of 1000 terms"),
        ("y' = y; y(0) = 1", "-n 1000000", "the last of 1000000 terms"),
        ("y = 1/(1 - x)", "-n 300000 --egf", "with --egf"),
        ("y' = 1 + y^2; y(0) = 1", "-n 5000000 --float", "at most 2905 terms"),
        ("y = 10^400", "--float", "smaller constants"),
    ] {
        assert_refused(&solve(equation, options, "1T"), cause);
    }
}

#[test]
fn memory_is_estimated_for_every_solver_and_ring() {
    for (equation, options) in [
        (TANGENT, "-n 10000000 --mod 998244353"),
        (PENDULUM, "-n 1000000 --mod 998244353"),
        ("y = 1 + x*y^2 + x^2*y*y'", "-n 1000000 --mod 998244353"),
        (PENDULUM, "-n 300000 --mod 170141183460469231731687303715884105727"),
        ("y' = y; y(0) = 1", "-n 100000000 --float"),
        (TANGENT, "-n 20000"),
        ("y*(1 - x - x^2) = x", "-n 100000"),
        ("y = 1/(1 - x)", "-n 20000 --egf"),
    ] {
        assert_refused(&solve(equation, options, "64M"), "of memory, and only 64 MiB is available");
    }
    assert_refused(&solve(TANGENT, "", "plenty"), "not a size");
}

#[test]
fn long_series_of_short_fractions_are_not_refused() {
    for (equation, last) in
        [("y' = y^2; y(0) = 1", "1"), ("(1 + x)*y' = 1; y(0) = 0", "1/49999"), ("y = (1 + x)^300", "0")]
    {
        let output = solve(equation, "-n 50000 --format list", "128M");
        assert_eq!(String::from_utf8(output.stdout).unwrap().lines().last(), Some(last), "{equation}");
    }
}

/// The estimate covers the solver alone, so it is the check that runs out.
#[test]
fn running_out_later_is_an_error_too() {
    let options = "-n 400000 --mod 998244353 --format list";
    assert!(solve(TANGENT, options, "20M").status.success());
    assert_refused(&solve(TANGENT, &format!("{options} --check"), "20M"), "out of memory");
}

/// The forecast sees only zeros, and each number that follows is a block of under 4 KiB.
#[test]
fn short_blocks_count_against_the_limit() {
    assert_refused(&solve("y = 2^20000*x^5000/(1 - x)", "-n 20000 --format list", "32M"), "out of memory");
}

#[cfg(target_os = "linux")]
fn limited(limit: &str, equation: &str, options: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("ulimit {limit}; exec \"$@\""), "sh", env!("CARGO_BIN_EXE_odeseries")]);
    shell.args(["solve", equation]).args(options.split(' ')).env_remove("ODESERIES_MEMORY");
    shell
}

/// A machine with many cores allows each thread an arena, as `MALLOC_ARENA_MAX` does here.
#[cfg(target_os = "linux")]
#[test]
fn threads_leave_a_limited_address_space_to_the_work() {
    let (equation, options) = ("y' = 1 + x*y + y^2; y(0) = 1", "-n 1000000 --mod 998244353 --format list");
    let expected = solve(equation, options, "").stdout;
    for limit in ["-v 150000", "-v 300000", "-v 600000", "-v 1000000", "-d 80000"] {
        let threads = [("RAYON_NUM_THREADS", "16"), ("MALLOC_ARENA_MAX", "64")];
        let output = limited(limit, equation, options).envs(threads).output().unwrap();
        assert!(output.status.success(), "{limit}: {}", String::from_utf8_lossy(&output.stderr));
        assert!(output.stdout == expected, "{limit}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_limit_of_the_system_is_found_and_survived() {
    for (memory, cause) in [("", "is available"), ("1T", "out of memory")] {
        let mut shell = limited("-v 500000", PENDULUM, "--mod 998244353 -n 50000000");
        assert_refused(&shell.env("ODESERIES_MEMORY", memory).output().unwrap(), cause);
    }
}

#[test]
fn the_work_goes_on_if_no_thread_can_start() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_odeseries"));
    let options = "-n 40000 --mod 998244353";
    command.args(["solve", TANGENT]).args(options.split(' ')).env("RUST_MIN_STACK", (1u64 << 60).to_string());
    let output = command.output().unwrap();
    assert!(output.status.success() && output.stdout == solve(TANGENT, options, "").stdout);
}
