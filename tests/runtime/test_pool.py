import os
import signal
import subprocess
import sys
import time

import pytest

import ctdb
from ctdb.runtime.job import Job, OutOfTime
from ctdb.runtime.pool import Pool

BUSY_POOL = """
import os, time
from ctdb.runtime.job import Job
from ctdb.runtime.pool import Pool

def work(seconds):
    print(os.getpid(), flush=True)
    time.sleep(seconds)

with Pool(Job(threads=1), processes=True) as pool:
    pool.submit(work, 600)
    pool.take_oldest()
"""
BUSY_BLISS = """
import pickle
from ctdb.invariants.equivalence import bliss
from ctdb.runtime.job import Job
from tests.invariants.equivalence.test_bliss import cycles
import subprocess, time

# The child shares this process's stderr, so that the test sees when both have closed it.
subprocess.DEVNULL = None
bliss.label(cycles(1, 3), 3, Job())
process = bliss._take()
pickle.load = lambda pipe: print(process.child.pid, flush=True) or time.sleep(600)
bliss._take = lambda: process
bliss.label(cycles(20_000, 3), 3, Job())
"""


@pytest.mark.skipif(sys.platform == "win32", reason="there is no SIGKILL")
@pytest.mark.parametrize("script", [BUSY_POOL, BUSY_BLISS], ids=["pool", "bliss"])
def test_a_busy_worker_ends_when_its_parent_is_killed(script):
    """The worker inherits its parent's stderr, so that pipe closes only when both have ended."""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as parent:
        worker = int(parent.stdout.readline())
        parent.kill()
        try:
            parent.communicate(timeout=30)
        except subprocess.TimeoutExpired:
            os.kill(worker, signal.SIGKILL)
            pytest.fail("the worker has outlived its parent")


def test_a_process_that_dies_is_reported():
    with pytest.raises(ctdb.ComputationError, match="has died"), Pool(Job(threads=1), processes=True) as pool:  # noqa: PT012
        pool.submit(os._exit, 1)
        pool.take_oldest()


def test_the_time_limit_stops_a_running_thread_and_cancels_the_other_tasks():
    def work(task, stop):
        started.append(task)
        while not (stop[0] and last.cancelled()):
            time.sleep(0.001)

    started = []
    with Pool(Job.start(0.05, threads=1)) as pool:
        for task in ("first", "second"):
            pool.submit(work, task, pool.stop)
        *_, last = pool.pending
        with pytest.raises(OutOfTime):
            pool.take_oldest()
    assert "second" not in started


def test_a_pool_without_tasks_does_not_connect():
    with Pool(Job(scheduler="not an address")) as pool:
        assert not pool.stop[0]
