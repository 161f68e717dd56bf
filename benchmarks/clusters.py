"""The exact distance on sparse checks, on one thread, from matrices with shuffled columns.

    python benchmarks/clusters.py [--peer FILE.py] [--long] [--limit S] [FILE...]

It builds surface, toric, bicycle and lifted-product codes. The times are wall seconds with the kernels compiled, and
include the eliminations and the finding of the group. `--long` adds the [[1428, 184, 24]] code.

The peer is a Python file with a function `lightest(checks, stabilizers, weight, orbit, timeout)`, which returns the
least weight up to `weight` on one side, and its seconds. It gets the columns in order, with each run of `orbit` of them
in one orbit. Given files of CSS codes instead, the script gives each code `--limit` seconds, and counts those proved.
"""

import argparse
import runpy
import subprocess
import time
from pathlib import Path

import numpy as np

import ctdb

RING = np.eye(25, dtype=int) + np.roll(np.eye(25, dtype=int), 1, axis=1)
# Bicycle codes of Bravyi et al. (2024); lifted products of Xu et al. (2024), and of Panteleev and Kalachev (2022).
CODES = [
    (lambda: ctdb.surface_code(25), None),
    (lambda: ctdb.hypergraph_product_code(RING, RING), None),
    (lambda: ctdb.bivariate_bicycle_code(12, 12, "x^3 + y^2 + y^7", "y^3 + x + x^2"), 144),
    (lambda: ctdb.lifted_product_code([[0, 0, 0, 0, 0], [0, 4, 5, 7, 17], [0, 14, 18, 12, 11]], 21), 21),
    (lambda: ctdb.lifted_product_code([[1, 2, 4, 8, 16], [5, 10, 20, 9, 18], [25, 19, 7, 14, 28]], 31), 31),
    (lambda: ctdb.bivariate_bicycle_code(30, 6, "x^9 + y + y^2", "y^3 + x^25 + x^26"), 180),
    (lambda: ctdb.lifted_product_code([[0, 0, 0, 0, 0], [0, 6, 7, 9, 30], [0, 40, 15, 31, 35]], 42), None),
]


def checks_of(code: ctdb.StabilizerCode) -> list[np.ndarray]:
    """HX and HZ, as they were given."""
    return [half[half.any(axis=1)] for half in np.hsplit(code._space.generators, 2)]


def timed(code: ctdb.StabilizerCode, limit: float | None = None) -> tuple[ctdb.Result, float]:
    order = np.random.default_rng(0).permutation(code.n)
    matrices = [matrix[:, order] for matrix in checks_of(code)]
    start = time.perf_counter()
    z, x = (ctdb.LinearCode.from_parity_check(2, matrix) for matrix in matrices)
    return ctdb.css_distance(x, z, threads=1, time_limit=limit), time.perf_counter() - start


def beside_peer(peer: Path | None, codes: list, timeout: float) -> None:
    lightest = runpy.run_path(str(peer))["lightest"] if peer else None
    for build, orbit in codes:
        code = build()
        result, seconds = timed(code)
        line = f"[[{code.n}, {code.k}, {result.value}]]: {seconds:.3g} s"
        try:
            if lightest and orbit:
                weight, theirs = lightest(*checks_of(code), result.value, orbit, timeout)
                assert weight == result.value
                line += f"; the peer {theirs:.3g} s, {theirs / seconds:.3g} times as long"
        except subprocess.TimeoutExpired:
            line += f"; the peer over {timeout:g} s, over {timeout / seconds:.3g} times as long"
        print(line, flush=True)


def of_files(files: list[Path], limit: float) -> None:
    proved = []
    for entry in ctdb.read_codes(files, quantum=True):
        result, seconds = timed(entry.code, limit)
        proved.append(result.is_exact)
        if seconds > 1 or result.upper != entry.claim:
            print(f"{entry.name or entry.source}: {result.lower}..{result.upper} in {seconds:.2g} s", flush=True)
    print(f"{sum(proved)} of {len(proved)} proved")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--peer", type=Path)
    parser.add_argument("--long", action="store_true")
    parser.add_argument("--limit", type=float, default=10)
    arguments = parser.parse_args()
    for build, _ in CODES[:4]:
        timed(build())
    if arguments.files:
        of_files(arguments.files, arguments.limit)
    else:
        beside_peer(arguments.peer, CODES if arguments.long else CODES[:-1], 3 * arguments.limit)


if __name__ == "__main__":
    main()
