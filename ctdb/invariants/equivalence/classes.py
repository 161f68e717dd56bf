"""The invariant `class`: a hash of the canonical form. The witness is the map from the code to that form."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from ctdb.algebra.subspaces import Subspace
from ctdb.invariants.equivalence import estimate, results
from ctdb.invariants.equivalence.maps import MonomialMap
from ctdb.invariants.registry import Invariant
from ctdb.runtime.result import Result


def _faults(space: Subspace, result: Result, known: Mapping[str, Result]) -> Iterator[str]:
    """Check that the witness maps the code to the form that the value names. This holds under any scheme."""
    image = MonomialMap.from_json(space, result.witness)(space.basis)
    if results.class_name(Subspace.spanned_by(space.field, image)) != result.value:
        yield "the map does not lead to the form that the value names"


INVARIANT = Invariant(results.class_steps, estimate.seconds, _faults, results.scheme)
