"""The least weight outside a subcode, stored for a pair of codes: computing it, verifying it and merging it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import sqlalchemy as sa

from ctdb.algebra.subspaces import Subspace
from ctdb.codes.assembly import assemble
from ctdb.codes.interface import job_on, space_of
from ctdb.codes.linear import LinearCode
from ctdb.codes.nested import check_css, check_nested
from ctdb.errors import ContradictionError, CtdbError
from ctdb.invariants.distance.invariant import faults_outside
from ctdb.invariants.distance.relative import NAME, NestedPair, lesser, prove_css
from ctdb.invariants.distance.subcode import Subcode
from ctdb.invariants.distance.trivial_bounds import trivial_distance_bounds
from ctdb.runtime.job import Job
from ctdb.runtime.result import Result, tighten
from ctdb.store import finding, results
from ctdb.store.file import DatabaseFile
from ctdb.store.finding import Reference
from ctdb.store.loading import Loader
from ctdb.store.notices import Progress
from ctdb.store.records import Problem
from ctdb.store.schema import codes, relative_distances
from ctdb.workflows.foreign_rows import take_in
from ctdb.workflows.scheduling import Resources

_OUTSIDE = "outside"
_OUTSIDE_DUAL = "outside-dual"
_others = codes.alias("others")
_ROWS = (
    sa.select(relative_distances, codes.c.label, _others.c.label.label("other"))
    .join(codes, codes.c.id == relative_distances.c.code_id)
    .join(_others, _others.c.id == relative_distances.c.other_id)
)


@dataclass(frozen=True)
class CssCode:
    """The outcome of `Database.css`: the parameters [[n, k, d]] of a CSS quantum code.

    Attributes:
        q: The order of the field.
        n: The number of qudits.
        k: The number of logical qudits.
        d: The distance, which is the lesser of dx and dz, or None if it is not exact.
        d_lower: The proved lower bound on it.
        d_upper: The proved upper bound.
        dx: The least weight of X outside the dual of Z.
        dz: The least weight of Z outside the dual of X.
        interrupted: Whether Ctrl-C ended the work. What was proved by then is stored.
    """

    q: int
    n: int
    k: int
    d: int | None
    d_lower: int
    d_upper: int
    dx: Result
    dz: Result
    interrupted: bool = False

    def to_json(self) -> dict[str, Any]:
        """Return what `ctdb css --json` prints.

        Examples:
            >>> import ctdb
            >>> with ctdb.Database(":memory:", atlas=False) as db:
            ...     hamming = db.build("hamming_code(2, 3)")
            ...     db.css(hamming, hamming).to_json()["d"]
            3
        """
        parameters = {key: getattr(self, key) for key in ("q", "n", "k", "d", "d_lower", "d_upper")}
        return parameters | {"dx": self.dx.to_json(), "dz": self.dz.to_json()}


class _Key(NamedTuple):
    """The labels of a code and of another, and whether the subcode is that other or its dual."""

    label: str
    other: str
    name: str

    def __str__(self) -> str:
        return f"the least weight outside {'the dual of ' * (self.name == _OUTSIDE_DUAL)}{self.other}"


def _rows(connection: sa.Connection, *conditions: sa.ColumnElement[bool]) -> dict[_Key, Any]:
    rows = connection.execute(_ROWS.where(*conditions)).mappings()
    return {_Key(row["label"], row["other"], row["name"]): row for row in rows}


def _read(connection: sa.Connection, key: _Key) -> Result | None:
    row = _rows(connection, codes.c.label == key.label, _others.c.label == key.other).get(key)
    return None if row is None else results.result_of(row)


def _write(file: DatabaseFile, key: _Key, result: Result) -> None:
    """Tighten the stored result. Nothing happens if either code has been removed meanwhile."""
    with file.writing() as connection:
        code = finding.by_label(connection, key.label)
        other = finding.by_label(connection, key.other)
        if code is not None and other is not None:
            row = results.result_row(key.name, tighten(NAME, _read(connection, key), result))
            row |= {"code_id": code.id, "other_id": other.id}
            connection.execute(relative_distances.insert().prefix_with("OR REPLACE"), row)


def _subspace(other: LinearCode, name: str) -> Subspace:
    return space_of(other).dual if name == _OUTSIDE_DUAL else space_of(other)


def _stored_pair(file: DatabaseFile, code: LinearCode, other: LinearCode, name: str, job: Job) -> NestedPair:
    """The pair with its stored result. It stores what it proves, about itself and about the larger code."""
    key = _Key(code.label, other.label, name)
    with file.reading() as connection:
        earlier = _read(connection, key)
    if earlier is None or not earlier.is_exact:
        file.check_writable()
    job = replace(job_on(code, job), on_result=lambda name, result: results.write(file, key.label, {name: result}))
    return NestedPair(space_of(code), _subspace(other, name), job, earlier, lambda result: _write(file, key, result))


def relative_distance(
    file: DatabaseFile, code: Reference, subcode: Reference, resources: Resources, on_progress: Progress
) -> Result:
    """Compute the least weight of one stored code outside another."""
    larger, smaller = (Loader(file).with_checks(reference) for reference in (code, subcode))
    check_nested(larger, smaller)
    return _stored_pair(file, larger, smaller, _OUTSIDE, replace(resources.job({}), on_progress=on_progress)).work()


def css(file: DatabaseFile, x: Reference, z: Reference, resources: Resources, on_progress: Progress) -> CssCode:
    """Compute both distances of the CSS code of two stored codes."""
    x_code, z_code = (Loader(file).with_checks(reference) for reference in (x, z))
    check_css(x_code, z_code)
    job = resources.job({})

    def side(title: str, code: LinearCode, other: LinearCode) -> NestedPair:
        own_job = replace(job, on_progress=lambda text: on_progress(f"{title}: {text}"))
        return _stored_pair(file, code, other, _OUTSIDE_DUAL, own_job)

    x_side = side("X", x_code, z_code)
    z_side = side("Z", z_code, x_code)
    prove_css(x_side, z_side, both=True)
    d = lesser(x_side.result, z_side.result)
    k = x_code.dimension + z_code.dimension - x_code.length
    interrupted = x_side.job.interrupted or z_side.job.interrupted
    return CssCode(x_code.q, x_code.length, k, d.value, d.lower, d.upper, x_side.result, z_side.result, interrupted)


def _checked(file: DatabaseFile, key: _Key, row: Any) -> tuple[Subspace, Subcode, Result]:
    """A row's code, subcode and result. It raises an error if they are not nested, or if the witness is false."""
    loader = Loader(file, with_results=False)
    code = loader.with_checks(key.label)
    subspace = _subspace(loader.matrix_only(key.other), key.name)
    check_nested(code, assemble(subspace))
    subcode = Subcode.of(space_of(code), subspace)
    result = results.result_of(row)
    try:
        fault = next(faults_outside(space_of(code), subcode, result), None)
    except TypeError:
        fault = "the witness is malformed"
    if fault:
        raise ContradictionError(fault)
    return space_of(code), subcode, result


def problems(file: DatabaseFile, label: str, deep: Resources | None) -> tuple[list[Problem], list[Problem]]:
    """Verify the pairs in which this is the larger code. Return what is wrong, and what a deep check left open."""
    with file.reading() as connection:
        rows = _rows(connection, codes.c.label == label)
    wrong: list[Problem] = []
    unconfirmed: list[Problem] = []
    for key, row in rows.items():
        try:
            space, subcode, stored = _checked(file, key, row)
        except CtdbError as error:
            wrong.append(Problem(label, f"{key}: {error}"))
            continue
        if row["checkpoint"] is not None and stored.checkpoint is None:
            wrong.append(Problem(label, f"{key}: its checkpoint has been changed, and will not be used"))
        if deep is not None and (again := _prove_again(space, subcode, stored, deep)).lower < stored.lower:
            text = f"{results.bounds_text(stored)} is stored, but proving it again gives {results.bounds_text(again)}"
            (wrong if again.upper < stored.lower else unconfirmed).append(Problem(label, f"{key}: {text}"))
    return wrong, unconfirmed


def _by_witness(space: Subspace, subcode: Subcode, stored: Result) -> Result:
    """What the matrices and the stored witness prove without the stored lower bound."""
    return tighten(NAME, trivial_distance_bounds(space, subcode), Result(None, stored.upper, "none", stored.witness))


def _prove_again(space: Subspace, subcode: Subcode, stored: Result, deep: Resources) -> Result:
    """Search from the matrices alone, until the stored lower bound is confirmed or refuted."""
    pair = NestedPair(space, subcode.space, deep.job({}), _by_witness(space, subcode, stored), lambda result: None)
    seconds = deep.seconds_to_prove_again(stored, pair.job)
    again = pair.work(seconds, enough=stored.lower)
    if pair.job.interrupted:
        raise KeyboardInterrupt
    return again


def merge(file: DatabaseFile, other: DatabaseFile, trusted_from: str | None) -> Iterator[Problem]:
    """Take over another database's pairs, once its codes are here, and yield what fails its check.

    Unless that database is trusted, only the witnesses are taken.
    """
    with other.reading() as connection:
        rows = _rows(connection)
    for key, row in rows.items():
        keep = partial(_write, file, key)
        try:
            space, subcode, theirs = _checked(file, key, row)
            faults = take_in(theirs, [], trusted_from, keep, partial(keep, _by_witness(space, subcode, theirs)))
        except CtdbError as error:
            faults = [str(error)]
        yield from (Problem(key.label, f"{key}: {fault}") for fault in faults)
