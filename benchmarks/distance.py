"""The exact minimum distance and the weight distribution, beside GUAVA in the same run.

    python benchmarks/distance.py [--peer-limit S] [--older FOLDER] [--long]

It needs GAP and GUAVA (Debian: gap-core, gap-guava, gap-guava-bin). Times are wall times on one thread. ctdb's
is the best of three, each from the bare matrix with its planner's caches emptied, after the kernels are compiled.
A peer runs once; if it is stopped at the limit, the ratio is "at least". The two answers must agree.
The limit of 10 s keeps the run short, and the largest codes need one of 250 s.
`--older` adds the ratios to an older checkout of ctdb, such as one that `git worktree add` has made.
`--long` adds the larger fields and codes, on one thread and on two.
The files in `codes/` are seeded random matrices, a row of digits on each line.
"""

import argparse
import re
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from checkouts import checkout, compare, ours

import ctdb

CODES = Path(__file__).with_name("codes")
SIZES = [(2, 128, 64), (2, 140, 70), (2, 96, 56), (2, 160, 40), (2, 256, 32), (3, 80, 40), (3, 120, 20)]


def minimum_weight_program():
    folders = (Path("/usr/lib"), Path("/usr/libexec"), Path("/usr/share/gap"), Path("/usr/local/lib"))
    found = (path for folder in folders for path in folder.glob("**/guava*/**/minimum-weight"))
    program = shutil.which("minimum-weight") or next(found, None)
    if not program or not shutil.which("gap"):
        raise SystemExit("this needs GAP and GUAVA: apt-get install gap-core gap-guava gap-guava-bin")
    return program


def minimum_weight(program, q, rows, limit):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "matrix.txt")
        path.write_text(f"{len(rows)} {len(rows[0])} {q}\n" + "".join(" ".join(row) + "\n" for row in rows))
        start = time.perf_counter()
        try:
            output = subprocess.run([program, path], capture_output=True, text=True, timeout=limit, check=True).stdout
        except subprocess.TimeoutExpired:
            return limit, None
    return time.perf_counter() - start, int(re.search(r"Minimum weight: (\d+)", output)[1])


def in_gap(function, code, limit):
    """GAP's own clock leaves out its start and the reading of the matrix."""
    rows = code.generator_matrix.tolist()
    symbols = {2: "[0, 1] * Z(2)^0", 3: "[0, 1, 2] * Z(3)^0", 4: "[0 * Z(2), Z(2)^0, Z(4), Z(4)^2]"}[code.q]
    script = f"""LoadPackage("guava");; SetPrintFormattingStatus("*stdout*", false);; symbols := {symbols};;
        C := GeneratorMatCode(List({rows}, row -> symbols{{row + 1}}), GF({code.q}));;
        start := NanosecondsSinceEpoch();; answer := {function}(C);;
        Print("RESULT ", NanosecondsSinceEpoch() - start, " ", answer, "\\n"); QUIT;"""
    try:
        output = subprocess.run(["gap", "-q", "-b"], input=script, capture_output=True, text=True, timeout=limit).stdout
    except subprocess.TimeoutExpired:
        return limit, None
    nanoseconds, *answer = map(int, re.findall(r"\d+", output.partition("RESULT")[2]))
    return nanoseconds / 1e9, answer if len(answer) > 1 else answer[0]


def report(work, peer, mine, theirs):
    if theirs[1] not in (None, mine[1]):
        raise SystemExit(f"{work}: ctdb says {mine[1]}, and {peer} says {theirs[1]}")
    ratio = f"{'at least ' * (theirs[1] is None)}{theirs[0] / mine[0]:,.0f}"
    print(f"| {work} | `{peer}` | {theirs[0]:.3g} | {mine[0]:.2g} | {ratio} |", flush=True)


def quadratic_residue_rows(p):
    squares = {i * i % p for i in range(1, p)}
    return [[int((j - shift) % p in squares) for j in range(p)] for shift in range(p)]


def beside_guava(files, limit):
    program = minimum_weight_program()
    print("| work | GUAVA's | its seconds | ctdb's | times faster |\n|---|---|---|---|---|")
    for q, n, k in SIZES:
        mine = ours(q, files[q, n, k], "minimum_distance")
        theirs = minimum_weight(program, q, files[q, n, k], limit)
        report(f"[{n},{k},{mine[1]}] over GF({q})", "minimum-weight", mine, theirs)
    for work, function, method, (q, n, k) in (
        ("", "MinimumDistance", "minimum_distance", (4, 28, 14)),
        ("weights of ", "WeightDistribution", "weight_distribution", (2, 64, 30)),
        ("weights of ", "WeightDistribution", "weight_distribution", (3, 48, 17)),
    ):
        code = ctdb.random_code(q, n, k, seed=1)
        mine = ours(q, code.generator_matrix.tolist(), method)
        report(f"{work}[{n},{k}] over GF({q})", function, mine, in_gap(function, code, limit))


def beside_older(files, folder):
    cases = [(2, 160, 40, 20), (2, 256, 32, 20), (2, 128, 64, 5), (2, 96, 56, 5), (3, 120, 20, 5)]
    rows = [(f"[{n},{k}] over GF({q})", q, files[q, n, k], "minimum_distance", runs) for q, n, k, runs in cases]
    compare(folder, rows)


def on_two_threads(files):
    print("\n| code | one thread | two threads | gain |\n|---|---|---|---|")
    alone = {f"[{n},{k}] over GF({q})": (q, rows) for (q, n, k), rows in sorted(files.items()) if q > 3 or n == 140}
    for q, n, k in ((2, 150, 75), (3, 100, 48)):
        alone[f"[{n},{k}] over GF({q})"] = q, ctdb.random_code(q, n, k, seed=1).generator_matrix.tolist()
    alone |= {f"binary quadratic-residue, length {p}": (2, quadratic_residue_rows(p)) for p in (103, 127)}
    for name, (q, rows) in alone.items():
        (one, d), (two, _) = (ours(q, rows, "minimum_distance", threads) for threads in (1, 2))
        print(f"| {name}, d = {d} | {one:.2g} | {two:.2g} | {one / two:.2f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--peer-limit", type=float, default=10, metavar="S")
    parser.add_argument("--older", type=checkout, metavar="FOLDER")
    parser.add_argument("--long", action="store_true")
    options = parser.parse_args()
    files = {tuple(map(int, re.findall(r"\d+", path.name))): path.read_text().split() for path in CODES.glob("*.txt")}
    beside_guava(files, options.peer_limit)
    if options.older:
        beside_older(files, options.older)
    if options.long:
        on_two_threads(files)


if __name__ == "__main__":
    main()
