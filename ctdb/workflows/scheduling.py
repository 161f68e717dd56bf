"""Sharing one code's time among its invariants. This needs no database, so it runs on a cluster's workers too."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ctdb.errors import TooExpensive
from ctdb.invariants import registry
from ctdb.kernels import clock
from ctdb.runtime.job import Job, OutOfTime
from ctdb.runtime.result import Result

if TYPE_CHECKING:
    from ctdb.algebra.subspaces import Subspace

Shortcut = Callable[[str, Job], None]
"""A function that is called before an invariant is computed, and may find its value in a cheaper way."""

_STALE_SECONDS = 0.2
_ESTIMATE_SHARE = 0.05
_LEAST_PROOF_SECONDS = 60.0


@dataclass(frozen=True)
class Resources:
    """The time, threads, memory and cluster that the user allows for each code."""

    time_limit: float | None = None
    threads: int | None = None
    memory: int | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        self.job({})  # refuses a bad option even if there is no work

    def job(self, known: dict[str, Result], spent: float = 0.0) -> Job:
        """Start a job for a code that has had `spent` seconds of its time limit already."""
        job = Job.start(self.time_limit, self.threads, self.memory, self.scheduler)
        return replace(job, deadline=job.deadline - spent, known=known)

    def seconds_to_prove_again(self, stored: Result, job: Job) -> float:
        """The time that `job` has left or, with no limit, ten times that of the first proof and at least a minute."""
        return max(_LEAST_PROOF_SECONDS, 10 * stored.seconds) if self.time_limit is None else job.remaining


def unsettled(names: Iterable[str], known: Mapping[str, Result]) -> list[str]:
    """Return those of the invariants that still need work."""
    return [name for name in names if not registry.is_settled(name, known.get(name))]


def estimate(name: str, space: Subspace, job: Job) -> float:
    """Predict the seconds that an invariant still needs: infinity if it is out of reach, or if no time is left.

    Predicting is work too, so it gets only a small part of the job's time.
    """
    if registry.is_settled(name, job.known.get(name)):
        return 0.0
    try:
        job.check()
        aside = job.aside(job.known, job.remaining * _ESTIMATE_SHARE)
        return float(registry.invariant(name, space.kind).estimate(space, aside))
    except (OutOfTime, TooExpensive, MemoryError, OverflowError):
        return math.inf


def attempt(name: str, space: Subspace, job: Job, seconds: float, shortcut: Shortcut | None = None) -> None:
    """Give an invariant at most `seconds` of the job's time."""
    step = replace(job, deadline=min(job.deadline, clock() + seconds))
    if shortcut and unsettled([name], job.known):
        shortcut(name, step)
    registry.attempt(name, space, step)


def work(
    names: Iterable[str], space: Subspace, job: Job, shortcut: Shortcut | None = None, cheap: float = math.inf
) -> None:
    """Compute invariants, the cheapest first. Those that should take more than `cheap` seconds are left out.

    An invariant that cannot finish in the time left gets an equal share of it, so that each ends with bounds or a
    reason. One result can make another cheaper, so the estimates are renewed after a long step that succeeds.
    """
    pending = unsettled(names, job.known)
    costs = dict[str, float]()
    while pending:
        if not costs:
            needs_costs = len(pending) > 1 or cheap < math.inf
            costs = {name: estimate(name, space, job) if needs_costs else 0.0 for name in pending}
        name = min(pending, key=costs.__getitem__)
        started = clock()
        if costs[name] > cheap:
            return
        seconds = job.remaining if costs[name] < job.remaining else job.remaining / len(pending)
        attempt(name, space, job, min(seconds, 6 * cheap), shortcut)
        pending = unsettled((other for other in pending if other != name), job.known)
        if clock() - started > _STALE_SECONDS and not unsettled([name], job.known):
            costs = {}
