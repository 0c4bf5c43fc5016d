"""Threads, forks, Ctrl-C and memory. What might end an interpreter runs in one of its own."""

import math
import multiprocessing
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import odeseries
import pytest

PRIME = 998244353
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it uses Linux's signals and limits")


def last(scale):
    return odeseries.solve("y' = a*y^2; y(0) = 1", 100_000, params={"a": scale}, mod=PRIME)[-1]


def run(script, **variables):
    done = subprocess.run(
        [sys.executable, "-c", script],
        capture_output=True,
        text=True,
        check=False,
        timeout=120,
        env=os.environ | variables,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_threads_solve_at_once():
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(last, range(12))) == [pow(scale, 99_999, PRIME) for scale in range(12)]


def test_python_goes_on_during_a_solve():
    entered, turns = threading.Event(), 0
    ode = odeseries.Ode("y' = x + y^2; y(0) = 1")
    solver = threading.Thread(target=lambda: (entered.set(), ode.solve(2_000_000, mod=PRIME)))
    solver.start()
    entered.wait()
    while solver.is_alive():
        solver.join(0.001)
        turns += 1
    assert turns > 10


@on_linux
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_pool_works_after_the_parent_has_solved():
    assert last(2) == pow(2, 99_999, PRIME)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(last, [3, 4, 5]).get(60) == [pow(scale, 99_999, PRIME) for scale in (3, 4, 5)]
        assert pool.apply_async(odeseries.solve, ("y = exp(x)", 9)).get(60)[8] * math.factorial(8) == 1


# Each takes minutes, in a loop of its own.
ENDLESS = [
    """solve("y' = x + y^2; y(0) = 1", 20_000)""",
    """solve("y' = x + sin(y); y(0) = 0", 300_000, mod=2**4423 - 1)""",
    """solve("y'' = -sin(y); y(0) = 0; y'(0) = 1", 20_000, digits=3000)""",
    """solve("A(x) = 1 + x*A(x*A(x))^2", 1_000_000, mod=2**61 - 1)""",
    """term("a(n) = n*a(n-1) + a(n-2); a(0) = 0; a(1) = 1", 10**12, mod=2**61 - 1)""",
    """integrate("y'' = -sin(y); y(0) = 0; y'(0) = 1", 10**11, steps=10**12)""",
    """integrate("y'' = -sin(y); y(0) = 0; y'(0) = 1", 10**6, digits=500, steps=10**9)""",
    """general("y'' = 6*y^2 + a*x + b", 2000, symbols="a b")""",
]


@on_linux
@pytest.mark.parametrize("call", ENDLESS)
def test_ctrl_c_raises_and_the_work_ends(call):
    script = f"""
import os, signal, threading, time
from odeseries import *
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {call}
except KeyboardInterrupt:
    print("interrupted")
for _ in range(100):
    before = time.process_time()
    time.sleep(0.2)
    if time.process_time() - before < 0.02:
        print("idle")
        break
print(solve("y = 1/(1 - 2*x)", 50_000, mod=101)[10])
"""
    assert run(script) == ["interrupted", "idle", "14"]


HUNGRY = [
    """solve("y' = x + y^2; y(0) = 1", 50_000_000, mod=998244353)""",
    """Series([3] * 100_000) ** 10**12""",
    """integrate("y'' = -y; y(0) = 0; y'(0) = 1", 1, points=10**7)""",
]


@on_linux
@pytest.mark.parametrize("call", HUNGRY)
@pytest.mark.parametrize("is_refused", [True, False], ids=["by the system", "by a budget"])
def test_a_lack_of_memory_is_an_exception(call, is_refused):
    script = f"""
import resource
from odeseries import *
solve("y = x", 3)
if {is_refused}:
    size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (size + (150 << 20),) * 2)
try:
    {call}
except Error as error:
    print(error.kind)
print(solve("y = 1/(1 - 2*x)", 20)[10])
"""
    assert run(script, ODESERIES_MEMORY="1T" if is_refused else "100M") == ["limit", "1024"]
