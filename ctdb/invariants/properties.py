"""The invariant `properties`: the sorted list of the properties that a code has, such as self-dual or cyclic.

Queries read `NAMES`, so this module loads no arithmetic until it is used.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from math import isqrt
from typing import TYPE_CHECKING

from ctdb.invariants import registry
from ctdb.runtime.job import Job
from ctdb.runtime.result import Result

if TYPE_CHECKING:
    from ctdb.algebra.subspaces import Subspace

NAMES = (
    "self-dual",
    "self-orthogonal",
    "hermitian-self-dual",
    "hermitian-self-orthogonal",
    "lcd",
    "cyclic",
    "projective",
    "even",
    "doubly-even",
)
QUANTUM = {"css": "properties", "pure": "purity"}
"""The properties of a quantum code, each with the invariant that decides it."""


def _is_cyclic(space: Subspace) -> bool:
    """Whether the cyclic shift of every codeword is a codeword. No other order of the coordinates is tried."""
    shift = [space.n - 1, *range(space.n - 1)]
    return all(space.contains(rows[:, shift]).all() for rows in (space.basis[-1:], space.basis))


def _holding(space: Subspace, job: Job) -> list[str]:
    """The names of the properties that the code has, sorted."""
    from ctdb.invariants.columns import ColumnPoints
    from ctdb.invariants.divisibility import is_divisible
    from ctdb.invariants.hull import is_self_orthogonal

    hull = registry.need("hull-dimension", space, job.aside(dict(job.known))).value
    root = isqrt(space.q)
    half = 2 * space.k == space.n
    hermitian = root * root == space.q and is_self_orthogonal(space, job, power=root)
    even = is_divisible(space, 2, job)
    holds = {
        "self-dual": hull == space.k and half,
        "self-orthogonal": hull == space.k,
        "hermitian-self-dual": hermitian and half,
        "hermitian-self-orthogonal": hermitian,
        "lcd": hull == 0,
        "cyclic": _is_cyclic(space),
        "projective": len(ColumnPoints.of(space).groups) == space.n,
        "even": even,
        "doubly-even": even and is_divisible(space, 4, job),
    }
    return sorted(name for name in NAMES if holds[name])


def _steps(space: Subspace, job: Job) -> Iterator[Result]:
    yield Result.exact(_holding(space, job), "linear algebra")


def _estimate(space: Subspace, job: Job) -> float:
    return 2 * registry.invariant("hull-dimension").estimate(space, job) + 2e-8 * space.k * space.n


def _faults(space: Subspace, result: Result, known: Mapping[str, Result]) -> Iterator[str]:
    holding = _holding(space, Job())
    if result.value != holding:
        yield f"the code's properties are: {', '.join(holding) or 'none'}"


INVARIANT = registry.Invariant(_steps, _estimate, _faults)
