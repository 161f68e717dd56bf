"""The database under load, through the installed command, as whole processes.

    python benchmarks/load.py [--codes 1000000] [--folder DIR] [--made-up FILE]

It times `add --no-compute` on a tenth of the codes and on all of them, queries on the large database, and the
adding of a sparse binary code of length 16,200. A million codes take some minutes and about 700 MB of disk.

With --made-up it times only the queries, in CPU time, on codes that plain SQL writes to FILE if that is not there.
Each has a name, a note and a hull, and they come ten to a file and 500 to a folder.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from web import fill

FILTERS = """
-k 12 -n 24 | --source batch-77 | --source batch-77/* | --source 7777.txt | --source *.alist | --source *.txt --limit 20
| --name code-7777? | --name *77777 | --name code-* --limit 20 | --note table_77 | --note paper --limit 20 | --hull 7
| --hull 1..2 --limit 20 | --source batch-77 --sort standing | --mine --sort standing --limit 20
| --sort standing --limit 20
"""


def ctdb(database, *arguments, repeat=1):
    """The least wall time of a command, and what it printed."""
    times = []
    for _ in range(repeat):
        start = time.perf_counter()
        command = [sys.executable, "-m", "ctdb", "--db", database, *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        times.append(time.perf_counter() - start)
    return min(times), done.stdout


def write_small_codes(path, count):
    """Random binary matrices of 4 to 10 rows and 16 to 32 columns, every other one with a header."""
    rng = random.Random(count)
    with path.open("w") as file:
        for number in range(count):
            n, k = rng.randint(16, 32), rng.randint(4, 10)
            file.write(f"{n},{k},3\n" * (number % 2))
            file.write("".join(f"{rng.getrandbits(n):0{n}b}\n" for _ in range(k)) + "\n")


def write_sparse_code(path, n):
    """Gallager's (3, 6)-regular checks, as an alist."""
    rng, checks = random.Random(n), []
    for _ in range(3):
        order = rng.sample(range(1, n + 1), n)
        checks += [sorted(order[start : start + 6]) for start in range(0, n, 6)]
    columns = [[] for _ in range(n)]
    for number, check in enumerate(checks, 1):
        for column in check:
            columns[column - 1].append(number)
    lines = [[n, len(checks)], [3, 6], [3] * n, [6] * len(checks), *columns, *checks]
    path.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))


def report(what, figure):
    print(f"{what:<62}{figure:>16}", flush=True)


def time_adding(folder, count):
    database, matrices = folder / f"{count}.sqlite", folder / f"{count}.txt"
    write_small_codes(matrices, count)
    ctdb(database, "build", "random_code(2, 600, 300, 1)", "--no-compute")  # compiles, and makes the file
    seconds, printed = ctdb(database, "add", "-q", 2, matrices, "--no-compute")
    assert len(printed.splitlines()) == count + 1
    report(f"add --no-compute, {count:,} codes", f"{count / seconds:,.0f} a second")
    return database, seconds


def time_queries(database):
    _, printed = ctdb(database, "query", "--mine", "-n", 24, "--limit", 1, "--json")
    for arguments in (
        f"show {json.loads(printed)[0]['label']}",
        "query -q 2 -n 24 -k 12 -d 8..",
        "query -q 2 -n 24 -k 8 --limit 20",
        "query -n 30..32 --limit 20",
        "query -k 12 -n 24",
        "query -d 100.. --mine",
        "query --is lcd --limit 20",
        "query --mine --sort -d --limit 20",
    ):
        report(arguments, f"{ctdb(database, *arguments.split(), repeat=3)[0]:.2f} s")
    start = time.perf_counter()
    command = [sys.executable, "-m", "ctdb", "--db", database, "query", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        process.stdout.read(1000)
        report("query --json, until the first records", f"{time.perf_counter() - start:.2f} s")
        process.stdout.close()


def time_filters(database):
    for arguments in FILTERS.split("|"):
        words = [word.replace("_", " ") for word in arguments.split()]
        before = os.times()
        ctdb(database, "query", *words, repeat=2)
        after = os.times()
        seconds = (after.children_user + after.children_system - before.children_user - before.children_system) / 2
        report(f"query {' '.join(words)}", f"{seconds:.2f} s of CPU")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--codes", type=int, default=1_000_000)
    parser.add_argument("--folder", help="where to keep the files meanwhile")
    parser.add_argument("--made-up", type=Path, help="a database of made-up codes, which is kept")
    options = parser.parse_args()
    if options.made_up:
        if not options.made_up.exists():
            fill(options.made_up, options.codes)
        time_filters(options.made_up)
        return
    with tempfile.TemporaryDirectory(dir=options.folder) as name:
        folder = Path(name)
        _, few = time_adding(folder, options.codes // 10)
        database, many = time_adding(folder, options.codes)
        report("ten times the input", f"{many / few:.1f} times")
        time_queries(database)
        write_sparse_code(folder / "sparse.alist", 16_200)
        seconds, _ = ctdb(database, "add", folder / "sparse.alist")
        report("add, a sparse binary code of length 16,200", f"{seconds:.1f} s")


if __name__ == "__main__":
    main()
