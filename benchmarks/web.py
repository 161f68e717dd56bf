"""The time that `ctdb serve` takes to answer, with a million codes in its database.

    python benchmarks/web.py [--codes 1000000] [--database FILE]

The codes are made up and written by plain SQL. They have parameters, a name, a note, an origin, a distance and a
hull, but no matrix, so this takes seconds. The pages that need a matrix are timed on an atlas code.
A --database is kept for the next run.
"""

import argparse
import contextlib
import sqlite3
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

import ctdb

FILL = """
PRAGMA synchronous = OFF;
PRAGMA cache_size = -500000;
BEGIN;
WITH RECURSIVE numbers(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM numbers WHERE i < {count}),
    made(i, n, k, d) AS (SELECT i, 16 + i % 17, 4 + i % 7, 1 + i % 4 FROM numbers)
INSERT INTO codes (label, name, q, n, k, d_lower, d_upper, family, mine, properties, hull, matrix)
    SELECT printf('2.%d.%d.%016x', n, k, i), 'code-' || i, 2, n, k, d, d + i % 3,
        'linear', 1, CASE WHEN i % 5 = 0 THEN '["lcd"]' END, i % 5, zeroblob(n * k / 8)
    FROM made;
INSERT INTO names SELECT name, id FROM codes WHERE name IS NOT NULL;
INSERT INTO origins (code_id, kind, family, source, line, fingerprint)
    SELECT id, 'file', 'linear', printf('batch-%d/%d.txt', id / 500, id / 10), id % 10 + 1, '' FROM codes WHERE mine;
INSERT INTO invariants (code_id, name, status, lower, upper, method, seconds)
    SELECT id, 'distance', 'bounds', d_lower, d_upper, 'made up', 0 FROM codes WHERE mine;
INSERT INTO invariants (code_id, name, status, value, method, seconds)
    SELECT id, 'hull-dimension', 'exact', hull, 'made up', 0 FROM codes WHERE mine;
INSERT INTO notes (code_id, text) SELECT id, 'From table ' || (id / 500) || ' of the paper.' FROM codes WHERE mine;
COMMIT;
"""

ADDRESSES = """
/ /codes /codes?page=500 /codes?q=2&n=24&k=12&d=8.. /codes?k=8 /codes?d=100..&mine=on /codes?d=3..4 /codes?sort=-d
/codes?sort=name /codes?sort=-rate&page=500 /codes?sort=-label /codes?is=lcd /codes?is=optimal /codes?is=mds&sort=-d
/codes?is=best-known&mine=on /codes?is=contradicted /codes?family=linear /codes?locality=..3 /codes?dual-distance=4..
/codes?missing=weight-distribution /records /codes/{label} /best?n=64&k=32 /table?q=2 /table?q=2&n=225..256
/api/query?n=24&limit=1000 /api/best?n=64&k=32 /api/codes/{label}
"""


def fill(path, count):
    ctdb.Database(path).close()
    with contextlib.closing(sqlite3.connect(path)) as connection:
        connection.executescript(FILL.format(count=count))


def seconds_for(address):
    start = time.perf_counter()
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address) as response:
        response.read()
    return time.perf_counter() - start


def time_pages(path):
    with ctdb.Database(path) as db:
        label = db.query(q=2, n=(40, None), limit=1)[0].label
    command = [sys.executable, "-m", "ctdb", "--db", path, "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            root = server.stdout.readline().split()[-1].rstrip("/")
            print(f"{'address':<50}{'first':>8}{'again':>8}")
            for address in ADDRESSES.format(label=label).split():
                print(f"{address:<50}{seconds_for(root + address):>6.2f} s{seconds_for(root + address):>6.2f} s")
        finally:
            server.terminate()


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--codes", type=int, default=1_000_000)
    parser.add_argument("--database", type=Path)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = options.database or Path(folder, "codes.sqlite")
        if not path.exists():
            fill(path, options.codes)
        time_pages(path)


if __name__ == "__main__":
    main()
