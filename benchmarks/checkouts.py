"""Timing one method of a code in this checkout of ctdb, and in an older one. `distance.py` and `symmetry.py` use it.

The older checkout is timed by this same file, which is run as a script with that checkout on its path.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import ctdb

PLANNER_CACHES = ("best_shape", "with_best_table", "choose", "best_parameters")


def empty_planner_caches():
    modules = [module for name, module in sys.modules.items() if name.startswith("ctdb.invariants.distance.")]
    for module in modules:
        for name in PLANNER_CACHES:
            if hasattr(module, name):
                getattr(module, name).cache_clear()


def ours(q, rows, method, threads=1, runs=3):
    """The least wall time of some runs from the bare matrix, and the answer. Smaller codes load the kernels first."""
    ctdb.random_code(q, 20, 8, seed=1).weight_distribution()
    ctdb.random_code(q, 160 // q, 40 // q, seed=1).minimum_distance()
    times = []
    for _ in range(runs):
        empty_planner_caches()
        start = time.perf_counter()
        answer = getattr(ctdb.LinearCode(q, rows), method)(threads=threads)
        times.append(time.perf_counter() - start)
    return min(times), answer


def older(checkout, q, rows, method, runs=3):
    """What `ours` gives on one thread in the other checkout."""
    run = subprocess.run(
        [sys.executable, __file__],
        input=json.dumps([q, rows, method, 1, runs]),
        env={**os.environ, "PYTHONPATH": str(checkout)},
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return json.loads(run.stdout)


def checkout(text):
    """The folder of another checkout, as a command's argument."""
    folder = Path(text).resolve()
    if not (folder / "ctdb" / "__init__.py").is_file():
        raise SystemExit(f"{text} is not a checkout of ctdb: it has no ctdb/__init__.py")
    return folder


def compare(folder, cases):
    """Print a table of the two checkouts' times. A case is the work's name, q, rows, method and runs."""
    print("\n| work | the older checkout's seconds | this one's | times faster |\n|---|---|---|---|")
    for work, q, rows, method, runs in cases:
        seconds, answer = ours(q, rows, method, runs=runs)
        older_seconds, older_answer = older(folder, q, rows, method, runs)
        if answer != older_answer:
            raise SystemExit(f"{work}: this checkout says {answer}, and the older one says {older_answer}")
        print(f"| {work} | {older_seconds:.3g} | {seconds:.3g} | {older_seconds / seconds:.2f} |", flush=True)


if __name__ == "__main__":
    print(json.dumps(ours(*json.load(sys.stdin))))
