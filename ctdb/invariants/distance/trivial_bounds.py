"""The bounds on the distance that the reduced generator matrix and the given checks give with no search."""

import numpy as np

from ctdb.algebra.sparse_subspaces import SparseSubspace
from ctdb.algebra.subspaces import Subspace
from ctdb.invariants.distance.subcode import Subcode, is_outside
from ctdb.invariants.sparse.bounds import tightened_by_checks
from ctdb.runtime.result import Result


def trivial_distance_bounds(space: Subspace, subcode: Subcode | None = None) -> Result:
    """Bounds from the rows alone. The lightest row outside the subcode gives the upper bound and is its witness.

    A word that is no multiple of a row has at least two non-zero symbols on the pivots, which gives the lower bound.
    """
    if space.k == 0:
        return Result.exact(space.n, "convention for the zero code")
    rows = space.lightest_row[None] if isinstance(space, SparseSubspace) and not subcode else space.basis
    weights = np.add.reduce(rows != 0, axis=1, dtype=np.int32)
    if subcode:
        weights[~is_outside(subcode, rows)] = space.n + 1
    lightest = int(weights.argmin())
    upper = int(weights[lightest])
    lower = 1 if not space.is_linear else upper if space.k == 1 else min(upper, 2)
    return Result(lower, upper, "systematic form", rows[lightest].tolist())


def evident_distance_bounds(space: Subspace) -> Result:
    """The bounds from the rows, and from the checks as given."""
    return tightened_by_checks(trivial_distance_bounds(space), space, space.given_checks)
