"""The time of a first command, which compiles kernels, beside that of the same command later.

    python benchmarks/cold.py

The cache starts empty, and the commands run in this order, each on a database that does not hold its codes yet.
The times are wall seconds of whole processes.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

FIRST = ["golay_code(2)", "bch_code(2, 63, 11)", "random_code(3, 40, 20, seed=1)"]
LATER = [f"random_code({q}, {n}, {k}, seed=1)" for q, n, k in [(4, 50, 25), (5, 40, 20), (7, 12, 4), (9, 30, 15)]]
LATER += ["random_code(25, 16, 8, seed=1)", "random_code(3, 300, 10, seed=1)", "random_code(2, 100, 50, seed=1)"]
LATER += ["quasi_cyclic_ldpc_code([[0, 0, 0, 0], [0, 7, 46, 101], [0, 61, 13, 230]], 299)"]


def seconds(folder: Path, recipes: list[str], start_from: Path | None) -> float:
    database = Path(tempfile.mkdtemp(dir=folder), "codes.sqlite")
    if start_from:
        shutil.copy(start_from, database)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache"), "CTDB_DATABASE": str(database)}
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "ctdb", "build", *recipes], env=environment, check=True, capture_output=True)
    elapsed = time.perf_counter() - start
    if not start_from:
        shutil.copy(database, folder / "first.sqlite")
    return elapsed


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for recipes, start_from in [(FIRST, None), *(([recipe], folder / "first.sqlite") for recipe in LATER)]:
            cold, warm = (seconds(folder, recipes, start_from) for _ in range(2))
            print(f"{' '.join(recipes)[:60]:60} first {cold:5.2f}, later {warm:5.2f}: {cold / warm:.1f}", flush=True)


if __name__ == "__main__":
    main()
