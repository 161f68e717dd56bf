"""Asking one code for a property that `query --is` knows."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import TYPE_CHECKING

from ctdb.bounds import standings
from ctdb.bounds.tables import Tables
from ctdb.codes.interface import job_on, known_of, space_of
from ctdb.errors import ComputationError, InputError, brief, unknown
from ctdb.invariants import properties, registry
from ctdb.runtime.job import Job
from ctdb.runtime.result import Result
from ctdb.store import finding, queries, results
from ctdb.store.file import DatabaseFile, locate
from ctdb.store.records import Parameters
from ctdb.store.upgrading import open_file

if TYPE_CHECKING:
    from ctdb.codes.linear import LinearCode


def has_property(code: LinearCode, name: str, *, time_limit: float | None = None) -> bool:
    """Decide whether a code has one of the properties that a query can ask for.

    Each property also has a method of its own, such as `code.is_self_dual()`.

    The properties `mds`, `perfect`, `optimal`, `best-known` and `record` depend on d. If its bounds do not decide
    them, the search for d runs until they do. A code from `db.code` is compared with that database's tables and
    claims, and any other code with the tables that ship with ctdb.

    Args:
        code: A code.
        name: The property's name, such as `self-dual`, `lcd`, `cyclic` or `best-known`.
        time_limit: The most seconds to spend. By default there is no limit.

    Returns:
        Whether the code has the property.

    Raises:
        ComputationError: If the question is still open at the time limit, or d is out of reach.

    Examples:
        >>> import ctdb
        >>> ctdb.has_property(ctdb.bch_code(2, 23, 5), "perfect")
        True
    """
    from ctdb.codes.linear import LinearCode

    if not isinstance(code, LinearCode):
        raise InputError(f"has_property takes a code, not {brief(code)}")
    name = ",".join(queries.listed(str(name)))
    job = job_on(code, Job.start(time_limit))
    if name in properties.NAMES:
        result = _compute("properties", code, job)
        answer = name in result.value if result.is_exact else None
    else:
        with _file_of(code) as file:
            decide = _decider(code, name, file)
            result = code.distance_bounds if decide() is not None else _search(code, decide, job)
            answer = decide()
    if answer is None:
        raise ComputationError(f"it is undecided whether the {code} is {name}: {result.reason}")
    return bool(answer)


def _file_of(code: LinearCode) -> AbstractContextManager[DatabaseFile]:
    """The open database that a code came from. For any other code it is an empty one, with no tables or claims."""
    known = known_of(code)
    if isinstance(known, results.StoredResults) and not known._file.closed:
        return contextlib.nullcontext(known._file)
    return contextlib.closing(open_file(locate(":memory:")))


def _decider(code: LinearCode, name: str, file: DatabaseFile) -> Callable[[], bool | None]:
    """A function that decides the property from the bounds on d as they then stand, or gives None."""
    if name == "contradicted":
        with file.reading() as connection:
            row = finding.by_label(connection, code.label)
            claims = results.claims_of(connection, row.id) if row else []
        return lambda: any(each.verdict({"distance": code.distance_bounds}) == "contradicted" for each in claims)
    predicates = {"mds": queries.is_mds, "perfect": queries.is_perfect, **standings.predicates(Tables(file))}
    if name not in predicates:
        raise unknown("property", name, [*properties.NAMES, *predicates, "contradicted"])
    return lambda: predicates[name](_parameters(code))


def _parameters(code: LinearCode) -> Parameters:
    return Parameters(code.q, code.n, code.k, code.distance_bounds.lower, code.distance_bounds.upper)


def _search(code: LinearCode, decide: Callable[[], bool | None], job: Job) -> Result:
    """Search for d, and end the search as soon as its bounds decide the property."""

    def on_result(invariant: str, result: Result) -> None:
        if decide() is not None:
            watched.deadline = 0.0

    watched = replace(job, on_result=on_result)
    return _compute("distance", code, watched)


def _compute(invariant: str, code: LinearCode, job: Job) -> Result:
    result = registry.compute(invariant, space_of(code), job)
    if job.interrupted:
        raise KeyboardInterrupt
    return result
