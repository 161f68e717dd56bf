"""Deciding whether two stored codes are equivalent."""

from __future__ import annotations

from dataclasses import replace

from ctdb.codes.interface import known_of, space_of
from ctdb.codes.linear import LinearCode, as_linear
from ctdb.invariants.equivalence.comparison import Equivalence, compare
from ctdb.runtime.job import Job
from ctdb.store import results
from ctdb.store.file import DatabaseFile
from ctdb.store.finding import Reference
from ctdb.store.loading import Loader
from ctdb.store.notices import Progress


def compare_stored(
    file: DatabaseFile, a: Reference, b: Reference, time_limit: float | None, threads: int | None, on_progress: Progress
) -> Equivalence:
    """Compare two codes under one time limit, and store each invariant that is computed on the way."""
    first, second = (as_linear(Loader(file).matrix_only(reference), "equivalence") for reference in (a, b))
    shared = Job.start(time_limit, threads)

    def job_of(code: LinearCode) -> Job:
        return replace(shared, known=results.StoredResults(file, code.label, known_of(code)), on_progress=on_progress)

    return compare(space_of(first), job_of(first), space_of(second), job_of(second))
