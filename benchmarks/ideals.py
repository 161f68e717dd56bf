"""Weight hierarchies, and the gmd function beside Macaulay2's CodingTheory package in the same run.

    python benchmarks/ideals.py

Times are CPU seconds, without start-up. The run fails if the two systems disagree.
"""

import shutil
import subprocess
import time

from ctdb import build
from ctdb.ideals.ideal import Ideal

CODES = [(5, 25, 6), (2, 64, 10), (2, 32, 16), (256, 30, 6), (5, 50, 45)]
GENERATORS = ["x^3*y - x*y^3", "x^3*z - x*z^3", "y^3*z - y*z^3"]
MACAULAY2 = f"""
needsPackage "CodingTheory";
S = ZZ/3[x, y, z]; I = ideal({", ".join(GENERATORS)});
result = timing genMinDisIdeal(2, 1, I);
print result#0; print result#1; exit 0
"""


def timed(work):
    start = time.process_time()
    answer = work()
    return time.process_time() - start, answer


def main():
    for q, n, k in CODES:
        seconds, _ = timed(build(f"random_code({q}, {n}, {k}, 1)").weight_hierarchy)
        print(f"hierarchy of [{n}, {k}] over GF({q}): {seconds:.3f} s")
    seconds, value = timed(lambda: Ideal(3, GENERATORS).gmd(2, 1))
    print(f"gmd(2, 1) of the plane over GF(3): {seconds:.3f} s")
    if shutil.which("M2"):
        command = ["M2", "--silent", "--stop", "-e", MACAULAY2]
        theirs, answer = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()[-2:]
        print(f"  Macaulay2: {float(theirs):.3f} s, {float(theirs) / seconds:.0f} times as long")
        if int(answer) != value:
            raise SystemExit(f"Macaulay2 gives {answer}, and ctdb {value}")


if __name__ == "__main__":
    main()
