"""The cells that each random method fills in equal times, from the standard families alone, up to length 64."""

import sys

import numpy as np

from ctdb.atlas.best_codes import Atlas
from ctdb.runtime.job import Job
from ctdb.search.context import SearchContext
from ctdb.search.found_codes import FoundCodes
from ctdb.search.grow_atlas.program import atlas_cells, table_bounds
from ctdb.search.methods import Schedule

LONGEST = 64
METHODS = "quasi-twisted", "cyclic", "orbits", "monomial", "greedy", "neighbours", "self-orthogonal"


def cells_filled(q: int, method: str, seconds: float) -> int:
    lower, upper = table_bounds(q)
    codes = FoundCodes({}.__getitem__)
    cells = atlas_cells(lower, upper, 1, LONGEST)
    context = SearchContext(Atlas(q), cells, codes.load, codes.keep, Job(threads=1), 0)
    before = np.count_nonzero((context.built < lower)[: LONGEST + 1])
    Schedule(context, [method]).run(seconds)
    return before - np.count_nonzero((context.built < lower)[: LONGEST + 1])


def main() -> None:
    seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 5
    for q in (2, 3, 5, 8):
        print(f"GF({q}):", ", ".join(f"{method} {cells_filled(q, method, seconds)}" for method in METHODS), flush=True)


if __name__ == "__main__":
    main()
