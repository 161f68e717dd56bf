"""Quantum codes and codes with large groups, beside a peer in the same run where one can do the job.

    python benchmarks/symmetry.py [--peer-limit S] [--older FOLDER] [--long]

The peers are qLDPC (`pip install qldpc`) for the quantum codes, and GUAVA for the others (see `distance.py`). Each runs
in a process of its own, and is stopped at the limit. Times are wall seconds, from bare matrices, with the kernels
compiled. `--long` adds the [[288,12,18]] code and the quadratic-residue code of length 191.
`--older` adds the ratios to an older checkout of ctdb, such as one that `git worktree add` has made.
"""

import argparse
import importlib.util
import json
import subprocess
import sys
import time
from functools import partial

import numpy as np
from checkouts import checkout, compare
from distance import in_gap, minimum_weight, minimum_weight_program, quadratic_residue_rows

import ctdb

QLDPC = """
import json, sys, time, numpy, qldpc
code = qldpc.codes.CSSCode(*map(numpy.array, json.load(sys.stdin)))
start = time.perf_counter()
print(int(code.get_distance()), time.perf_counter() - start)
"""
B = [(0, 3), (1, 0), (2, 0)]
BICYCLES = {
    "[[72,12,6]]": (6, 6, [(3, 0), (0, 1), (0, 2)], B),
    "[[144,12,12]]": (12, 6, [(3, 0), (0, 1), (0, 2)], B),
    "[[288,12,18]]": (12, 12, [(3, 0), (0, 2), (0, 7)], B),
}
"""The orders of x and y, and the exponents in A and B, from Bravyi et al., Nature 627 (2024)."""


def bicycle_checks(name, shuffled=False):
    """HX = [A | B] and HZ = [B^T | A^T]."""
    rows, columns, *polynomials = BICYCLES[name]
    x, y = (partial(np.roll, np.eye(size, dtype=int), axis=1) for size in (rows, columns))
    a, b = (sum(np.kron(x(i), y(j)) for i, j in exponents) % 2 for exponents in polynomials)
    n = 2 * rows * columns
    order = np.random.default_rng(1).permutation(n) if shuffled else np.arange(n)
    return np.hstack([a, b])[:, order], np.hstack([b.T, a.T])[:, order]


def timed(work):
    start = time.perf_counter()
    answer = work()
    return time.perf_counter() - start, answer


def css(checks, threads):
    z, x = (ctdb.LinearCode.from_parity_check(2, matrix) for matrix in checks)
    return ctdb.css_distance(x, z, threads=threads).value


def in_qldpc(checks, limit):
    matrices = json.dumps([matrix.tolist() for matrix in checks])
    try:
        command = [sys.executable, "-c", QLDPC]
        run = subprocess.run(command, input=matrices, capture_output=True, text=True, timeout=limit, check=True)
    except subprocess.TimeoutExpired:
        return limit, None
    d, seconds = run.stdout.split()
    return float(seconds), int(d)


def report(work, threads, mine, peer="", theirs=None):
    beside = ""
    if theirs:
        if theirs[1] not in (None, mine[1]):
            raise SystemExit(f"{work}: ctdb says {mine[1]}, and {peer} says {theirs[1]}")
        beside = f"no answer in {theirs[0]:.3g}" if theirs[1] is None else f"{theirs[0]:.3g}"
    print(f"| {work} | {threads} | {mine[0]:.2g} | {peer} | {beside} |", flush=True)


def quantum_codes(limit, is_long):
    bch = np.array(ctdb.bch_code(2, 127, 9).parity_check_matrix, int)
    cases = {name: bicycle_checks(name) for name in list(BICYCLES)[:2]}
    cases["[[144,12,12]], shuffled"] = bicycle_checks("[[144,12,12]]", shuffled=True)
    cases["[[127,71,9]]"] = bch, bch
    for name, checks in cases.items():
        css(checks, 1)  # loads the kernels
        mine = timed(partial(css, checks, 1))
        report(f"{name}: d = {mine[1]}", 1, mine, "qLDPC", in_qldpc(checks, limit))
    for shuffled in (False, True) if is_long else ():
        mine = timed(partial(css, bicycle_checks("[[288,12,18]]", shuffled), 2))
        report(f"[[288,12,18]]{', shuffled' * shuffled}: d = {mine[1]}", 2, mine)


def quadratic_residue_codes(limit, is_long):
    program = minimum_weight_program()
    for p, threads in [(103, 1), (127, 1), (167, 1)] + [(191, 2)] * is_long:
        basis = ctdb.LinearCode(2, quadratic_residue_rows(p)).generator_matrix.tolist()
        rows = ["".join(map(str, row)) for row in basis]
        mine = timed(partial(ctdb.LinearCode(2, rows).minimum_distance, threads=threads))
        peer = ("GUAVA", minimum_weight(program, 2, rows, limit)) if p < 150 else ()
        report(f"quadratic-residue, length {p}: d = {mine[1]}", threads, mine, *peer)
    ctdb.random_code(2, 40, 20, seed=1).weight_distribution()  # loads the kernel
    for p in (47, 71):
        code = ctdb.LinearCode(ctdb.extend(ctdb.quadratic_residue_code(2, p)).generator_matrix)
        mine = timed(partial(code.weight_distribution, threads=1))
        work = f"weights of the extended quadratic-residue code [{p + 1},{code.dimension}]"
        report(work, 1, mine, "GUAVA", in_gap("WeightDistribution", code, limit))


def beside_older(folder):
    extended = ctdb.extend(ctdb.quadratic_residue_code(2, 71)).generator_matrix.tolist()
    distance = "quadratic-residue, length 167", 2, quadratic_residue_rows(167), "minimum_distance", 1
    weights = "weights of the extended quadratic-residue code [72,36]", 2, extended, "weight_distribution", 1
    compare(folder, [distance, weights])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--peer-limit", type=float, default=8, metavar="S")
    parser.add_argument("--older", type=checkout, metavar="FOLDER")
    parser.add_argument("--long", action="store_true")
    options = parser.parse_args()
    if importlib.util.find_spec("qldpc") is None:
        raise SystemExit("this needs qLDPC: pip install qldpc")
    print("| work | threads | ctdb's seconds | peer | its seconds |\n|---|---|---|---|---|")
    quantum_codes(options.peer_limit, options.long)
    quadratic_residue_codes(options.peer_limit, options.long)
    if options.older:
        beside_older(options.older)


if __name__ == "__main__":
    main()
