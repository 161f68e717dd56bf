"""The questions that both the pages and the API ask the database, each within the server's limits."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Iterator
from typing import TYPE_CHECKING

from flask import current_app
from werkzeug.exceptions import NotFound, ServiceUnavailable

from ctdb.errors import InputError
from ctdb.presentation.choices import Range, check_field
from ctdb.web import limits
from ctdb.web.parameters import FILTERS, Arguments

if TYPE_CHECKING:
    from ctdb import Best, Database, Record, TableCells
    from ctdb.store.records import Details

CELL = ("q", "n", "k", "d", "quantum")

_WAIT_SECONDS = 30
_arithmetic = threading.RLock()


def database() -> Database:
    """Return the database that is being served."""
    db: Database = current_app.config["DATABASE"]
    return db


@contextlib.contextmanager
def one_at_a_time() -> Iterator[None]:
    """Take turns at building and drawing codes. This bounds the memory in use, and Matplotlib is not thread-safe."""
    if not _arithmetic.acquire(timeout=_WAIT_SECONDS):
        raise ServiceUnavailable("the server is busy. Try again in a moment.", retry_after=_WAIT_SECONDS)
    try:
        yield
    finally:
        _arithmetic.release()


def stored(code: str) -> Details:
    """Return what is known about a stored code, without its matrix."""
    try:
        return database().get(code, generator=False)
    except InputError as error:
        raise NotFound(str(error)) from None


def with_matrix(code: Details) -> Details:
    """Return what is known about a stored code, with its matrix. An atlas code is built for this."""
    limits.check("n", code.n, limits.MATRIX_LENGTH, "show")
    with one_at_a_time():
        return database().get(code)


def matching() -> list[Record]:
    """Return all of the codes that match the filters in the address."""
    arguments = Arguments(*FILTERS, "sort", "limit", "offset", "json")
    filters = arguments.filters()
    limit = arguments.integer("limit")
    offset = arguments.integer("offset") or 0
    limits.check("offset", offset, limits.RESULTS, "query")
    db = database()
    # A list that was cut short would pass for the whole answer, so one that is too long is refused.
    most = limits.RESULTS + 1 if limit is None else min(limit, limits.RESULTS + 1)
    records = db.query(**filters, sort=arguments.texts("sort"), limit=most, offset=offset)
    if len(records) > limits.RESULTS:
        raise InputError(
            f"more codes match than this server's limit of {limits.RESULTS:,}. Add a filter or a smaller limit."
        )
    if not records:
        check_field(db, filters["q"])
    return records


def table(q: int, lengths: Range, dimensions: Range | None, quantum: bool, only_open: bool) -> TableCells:
    """Return the cells of the table of bounds."""
    limits.check("q", q, limits.ORDER, "table")
    for end in lengths:
        limits.check("n", end, limits.LENGTH, "table")
    limits.check("k", dimensions[0] if dimensions else None, limits.LENGTH, "table")
    with one_at_a_time():
        return database().table(q, lengths, dimensions, quantum=quantum, only_open=only_open)


def best(arguments: Arguments) -> Best:
    """Build the best code for two of n, k and d."""
    q = arguments.order()
    n, k, d = map(arguments.integer, "nkd")
    quantum = arguments.flag("quantum")
    limits.check("q", q, limits.ORDER, "best")
    for name, value in zip("nkd", (n, k, d), strict=True):
        limits.check(name, value, limits.LENGTH, "best")
    if [n, k, d].count(None) != 1:
        raise InputError("give exactly two of n, k and d: the third is the answer")
    with one_at_a_time():
        # Here the length is the answer. It is within the limit only if the longest code allowed reaches d.
        if n is None and k and d and database().table(q, limits.LENGTH, k, quantum=quantum)[0].d_built < d:
            raise InputError(
                f"k = {k} and d = {d} need a length past this server's limit of {limits.LENGTH}. Use `ctdb best`."
            )
        return database().best(q, n, k, d, quantum=quantum)
