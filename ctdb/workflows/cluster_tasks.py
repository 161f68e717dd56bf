"""Computing on many codes with a Dask cluster, one code to a task.

A worker receives a matrix and returns results. It never sees the database.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ctdb.invariants import registry
from ctdb.kernels import clock
from ctdb.runtime.result import Result
from ctdb.workflows import scheduling
from ctdb.workflows.scheduling import Resources

if TYPE_CHECKING:
    from ctdb.algebra.subspaces import Subspace

_DIVISIBLE_SECONDS = 30.0


@dataclass(frozen=True)
class ClusterTask:
    """A code to work on, with its known results. `number` is its place among the codes, counted from 1."""

    label: str
    number: int
    space: Subspace
    known: dict[str, Result]
    names: list[str]
    """The invariants to compute."""


def divisible(names: list[str]) -> list[str]:
    """Return those of the invariants whose work on one code can be shared among all the workers of a cluster."""
    return [name for name in names if name in registry.DIVISIBLE]


def _run_on_worker(task: ClusterTask, resources: Resources) -> tuple[dict[str, Result], float]:
    """Compute on one code, and return its results and the seconds taken.

    Cheap invariants come first. A divisible one is stopped early, because only the client can store its progress;
    the client then goes on with it, using the whole cluster.
    """
    started = clock()
    names = task.names
    job = replace(resources, threads=resources.threads or 1, scheduler=None).job(dict(task.known))
    scheduling.work(names, task.space, job, cheap=0.5)
    others = [name for name in scheduling.unsettled(names, job.known) if name not in divisible(names)]
    seconds = min(_DIVISIBLE_SECONDS, job.remaining / 2 if others else math.inf)
    scheduling.work(divisible(names), task.space, replace(job, deadline=min(job.deadline, clock() + seconds)))
    scheduling.work(others, task.space, job)
    return job.known, clock() - started


def run_tasks(tasks: Iterator[ClusterTask], resources: Resources) -> Iterator[tuple[ClusterTask, float]]:
    """Submit the tasks, two for each slot at a time, and yield each finished one with the seconds that it took."""
    from ctdb.runtime.pool import Pool

    with Pool[ClusterTask](resources.job({})) as pool:
        while (task := next(tasks, None)) or pool.pending:
            if task:
                pool.submit(_run_on_worker, task, resources)
            while pool.pending and (task is None or len(pool.pending) >= 2 * pool.slots):
                for finished, (known, seconds) in pool.take_finished():
                    yield replace(finished, known=known), seconds
