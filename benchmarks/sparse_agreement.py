"""Check the cluster search against Brouwer-Zimmermann, on random sparse codes with no search for light words.

    python -m benchmarks.sparse_agreement [COUNT]

The codes are bicycle codes, hypergraph products and LDPC codes with a planted light word, over six fields, with their
columns shuffled and scaled. A code is left out if its reduced basis shows a word of weight below 5.
Clusters run with the group and without it. It stops at the first disagreement.
"""

import itertools
import sys
from collections import Counter
from contextlib import suppress

import numpy as np

from ctdb.invariants.distance.invariant import steps
from ctdb.invariants.distance.strategy import Strategy
from ctdb.invariants.distance.trivial_bounds import trivial_distance_bounds
from ctdb.runtime.job import Job, OutOfTime
from tests.invariants.distance.sparse_codes import random_case

SECONDS = 0.2
ONLY_LEVELS = {"stern_share": 0, "enumeration": False}
STRATEGIES = [
    Strategy(clusters=False, symmetry=False, **ONLY_LEVELS),
    Strategy(clusters=True, symmetry=False, **ONLY_LEVELS),
    Strategy(clusters=True, symmetry=True, unit=1e-4, **ONLY_LEVELS),
]


def bounds(space, subcode, strategy):
    """What a search has proved when it ends, or after its time limit."""
    results = [trivial_distance_bounds(space, subcode)]
    with suppress(OutOfTime):
        for result in steps(space, Job.start(SECONDS, 1), strategy, subcode):
            results.append(result)
    return results[-1]


def main() -> None:
    distances, unfinished = Counter(), 0
    seeds = itertools.count()
    while distances.total() < (int(sys.argv[1]) if sys.argv[1:] else 3000):
        seed = next(seeds)
        _, space, subcode = random_case(np.random.default_rng(seed), 50 + seed % 50)
        if trivial_distance_bounds(space, subcode).upper < 5:
            continue
        found = [bounds(space, subcode, strategy) for strategy in STRATEGIES]
        if max(result.lower for result in found) > min(result.upper for result in found):
            sys.exit(f"seed {seed}: the bounds are {[(result.lower, result.upper) for result in found]}")
        if all(result.is_exact for result in found):
            distances[found[0].value] += 1
        else:
            unfinished += 1
    print(f"{distances.total():,} codes agree. By distance: {dict(sorted(distances.items()))}")
    print(f"{unfinished:,} more were stopped, with bounds that agree.")


if __name__ == "__main__":
    main()
