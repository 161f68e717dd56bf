"""Automorphism groups beside GUAVA's in the same run, maps between scrambled copies, and covering radii.

    python benchmarks/equivalence.py

Times are wall seconds on one thread, with the kernels loaded. The run fails if a value is wrong.
"""

import shutil
import subprocess
import time

import numpy as np

from ctdb import LinearCode, build
from ctdb.codes.equivalence import equivalent

GROUPS = [  # recipe, order
    ("golay_code(2, extended=True)", 244_823_040),
    ("golay_code(3, extended=True)", 190_080),
    ('linear_code(4, ["100122", "010212", "001221"])', 1_080),
    ("reed_muller_code(2, 5, 2)", 319_979_520),
    ("extend(quadratic_residue_code(2, 47))", 51_888),
]
MAPS = [(2, 90, 45), (3, 30, 12), (2, 2000, 1000), (9, 30, 15), (65_536, 12, 6)]
RADII = [("golay_code(2)", 3), ("reed_muller_code(2, 5, 1)", 12)]
PEER_SECONDS = 60


def timed(work, *arguments, **options):
    start = time.perf_counter()
    answer = work(*arguments, **options)
    return time.perf_counter() - start, answer


def guava(code):
    """GUAVA's seconds and order for a binary code, or None."""
    if code.q != 2 or not shutil.which("gap"):
        return None
    script = f"""LoadPackage("guava");; code := GeneratorMatCode({code._space.basis.tolist()} * Z(2), GF(2));;
        start := NanosecondsSinceEpoch();; order := Size(AutomorphismGroup(code));;
        Print("\\n", NanosecondsSinceEpoch() - start, " ", order, "\\n");"""
    try:
        run = subprocess.run(["gap", "-q"], input=script, capture_output=True, text=True, timeout=PEER_SECONDS)
        nanoseconds, order = map(int, run.stdout.split()[-2:])
    except (subprocess.TimeoutExpired, ValueError):
        return None
    return nanoseconds / 1e9, order


def scrambled(code):
    rng = np.random.default_rng(1)
    columns = code._space.basis[:, rng.permutation(code.length)]
    return LinearCode(code.q, code._space.field.multiply(columns, rng.integers(1, code.q, code.length)))


def main():
    misses = []
    for q in (2, 3, 9):
        warm = build(f"extend(quadratic_residue_code({q}, 23))")
        equivalent(warm, scrambled(warm))
    for recipe, order in GROUPS:
        code = build(recipe)
        seconds, group = timed(code.compute, "automorphisms", threads=1)
        peer = guava(code)
        beside = f"; GUAVA {peer[0]:.3f} s, {peer[0] / seconds:.1f} times as long" if peer else ""
        print(f"group of {code}: {seconds:.3f} s{beside}")
        if group.value != order or (peer and peer[1] != order):
            misses.append(recipe)
    for q, n, k in MAPS:
        code = build(f"random_code({q}, {n}, {k}, seed=1)")
        seconds, answer = timed(equivalent, code, scrambled(code), threads=1)
        print(f"map between random [{n}, {k}] codes over GF({q}): {seconds:.3f} s")
        if not answer.equivalent:
            misses.append(code.recipe)
    for recipe, radius in RADII:
        seconds, value = timed(build(recipe).covering_radius)
        print(f"covering radius of {recipe}: {seconds:.3f} s")
        if value != radius:
            misses.append(recipe)
    if misses:
        raise SystemExit(f"wrong: {'; '.join(misses)}")


if __name__ == "__main__":
    main()
