"""The invariant `automorphisms`: the order of the group of monomial maps that take the code to itself.

The witness is a list of maps that generate the group.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

from ctdb.algebra.subspaces import Subspace
from ctdb.invariants.equivalence import estimate, results
from ctdb.invariants.equivalence.maps import MonomialMap
from ctdb.invariants.registry import Invariant, compute
from ctdb.runtime.job import Job
from ctdb.runtime.result import Result

_RECOUNT_SECONDS = 1.0


def _faults(space: Subspace, result: Result, known: Mapping[str, Result]) -> Iterator[str]:
    order = result.value
    units = space.q - 1
    for index, generator in enumerate(result.witness or []):
        if not MonomialMap.from_json(space, generator).maps_onto(space, space):
            yield f"generator {index} is no automorphism"
    if order < 1 or order % units or math.factorial(space.n) * units**space.n % order:
        yield "no group between the scalars and all monomial maps has this order"
    elif estimate.seconds(space, Job()) < _RECOUNT_SECONDS:
        again = compute("automorphisms", space, Job.start(2 * _RECOUNT_SECONDS))
        if again.value not in (None, order):
            yield "a new count gives another order"


INVARIANT = Invariant(results.automorphism_steps, estimate.seconds, _faults)
