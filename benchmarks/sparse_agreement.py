"""Check the cluster search against Brouwer-Zimmermann, on random sparse codes with no search for light words.

    python -m benchmarks.sparse_agreement [COUNT]

The codes are bicycle codes, hypergraph products and LDPC codes with a planted light word, over six fields, with their
columns shuffled and scaled. A code is left out if its reduced basis shows a word of weight below 5.
Clusters run with the group and without it. It stops at the first disagreement.
"""

import itertools
import sys
from collections import Counter

import numpy as np

from ctdb.invariants.distance.invariant import steps
from ctdb.invariants.distance.strategy import Strategy
from ctdb.invariants.distance.trivial_bounds import trivial_distance_bounds
from ctdb.runtime.job import Job
from tests.invariants.distance.sparse_codes import random_case

ONLY_LEVELS = {"stern_share": 0, "enumeration": False}
STRATEGIES = [
    Strategy(clusters=False, symmetry=False, **ONLY_LEVELS),
    Strategy(clusters=True, symmetry=False, **ONLY_LEVELS),
    Strategy(clusters=True, symmetry=True, unit=1e-4, **ONLY_LEVELS),
]


def main() -> None:
    distances = Counter()
    seeds = itertools.count()
    while distances.total() < (int(sys.argv[1]) if sys.argv[1:] else 3000):
        seed = next(seeds)
        _, space, subcode = random_case(np.random.default_rng(seed), 50 + seed % 50)
        if trivial_distance_bounds(space, subcode).upper < 5:
            continue
        found = [list(steps(space, Job(threads=1), strategy, subcode))[-1].value for strategy in STRATEGIES]
        if len(set(found)) > 1 or None in found:
            sys.exit(f"seed {seed}: the distances are {found}")
        distances[found[0]] += 1
    print(f"{distances.total():,} codes agree. By distance: {dict(sorted(distances.items()))}")


if __name__ == "__main__":
    main()
