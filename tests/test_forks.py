"""Each case has a process of its own, in which to fork."""

import os
import subprocess
import sys

import pytest

from tests.support.studies import STUDIES

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks by default")

START = f"""
import multiprocessing, threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
import numba, numpy as np, tidalunc

STUDY, FORK = {str(STUDIES / "punta_pezzo.toml")!r}, multiprocessing.get_context("fork")

def draws(_=None):
    return tidalunc.run(STUDY, samples=64, sensitivity="none").draws

def in_a_fork(function):
    with FORK.Pool(1) as pool:
        return pool.apply_async(function).get(timeout=60)
"""


def passes(script):
    env = os.environ | {"NUMBA_NUM_THREADS": "2"}
    finished = subprocess.run(
        [sys.executable, "-c", START + script], env=env, capture_output=True, text=True, timeout=300
    )
    assert finished.returncode == 0, finished.stderr


def test_forks_give_the_same_draws_after_evaluate_and_after_run():
    passes("""
def on_threads():
    return list(ThreadPoolExecutor(3).map(draws, range(3)))

tidalunc.evaluate(STUDY)
with ProcessPoolExecutor(1, FORK) as pool:
    first = pool.submit(draws).result()
own = draws()
assert all(own.equals(other) for other in [first, *in_a_fork(on_threads)])
""")


def test_a_fork_survives_a_pool_that_the_users_own_code_started():
    passes("""
def rate():
    from tidalunc.finance.irr import internal_rate_of_return
    return internal_rate_of_return(np.array([[-100.0], [110.0]]))[0]

numba.get_num_threads()
assert abs(in_a_fork(rate) - 0.1) < 1e-9
""")


def test_a_fork_survives_locks_that_other_threads_hold():
    passes(
        """
import time
from numba.core.compiler_lock import global_compiler_lock
from tidalunc.costs.plant import Plant

def hold(lock, held):
    with lock:
        held.set()
        time.sleep(0.2)

own = draws()
of_properties = [each.lock for each in vars(Plant).values() if hasattr(each, "lock")]
for lock in (global_compiler_lock, *of_properties[:1]):
    threading.Thread(target=hold, args=(lock, held := threading.Event())).start()
    held.wait()
    assert own.equals(in_a_fork(draws))
"""
    )
