"""Finding a code's rows from its label or its name."""

from __future__ import annotations

import difflib
from collections.abc import Sequence
from dataclasses import fields
from typing import Any, TypeAlias

import sqlalchemy as sa

from ctdb.codes.labels import LABEL
from ctdb.errors import InputError, brief
from ctdb.store.records import Origin, Record
from ctdb.store.schema import codes, names, origins

Row: TypeAlias = "sa.Row[*tuple[Any, ...]]"

Reference = str | Record
"""What a user may call a code: its label, a unique prefix of that, one of its names, or its record."""

MAX_NAME_LENGTH = 200
_MOST_COMPLETIONS = 200

RECORD_COLUMNS = [codes.c[field.name] for field in fields(Record) if field.name in codes.c]
_BY_LABEL = sa.select(*RECORD_COLUMNS, codes.c.id).where(codes.c.label == sa.bindparam("label"))
_ORIGINS = sa.select(origins).where(origins.c.code_id == sa.bindparam("id")).order_by(origins.c.id)


def storable(text: str) -> str:
    """Return text that SQLite accepts. A file's name or an argument may hold bytes that are not characters."""
    return text.encode(errors="backslashreplace").decode()


def check_name(name: object) -> str:
    """Return a name as it will be stored, or refuse it."""
    if not isinstance(name, str) or not name.strip() or "\0" in name or len(name) > MAX_NAME_LENGTH:
        raise InputError(f"a name must be text of 1 to {MAX_NAME_LENGTH} characters, not {brief(name)}")
    if LABEL.fullmatch(name.lower()):
        raise InputError(f"the name {brief(name)} looks like a label. Choose another.")
    return storable(name)


def by_label(connection: sa.Connection, label: str) -> Row | None:
    """Return the row with this whole label, if there is one. It has the columns of a record, and `id`."""
    return connection.execute(_BY_LABEL, {"label": label}).first()


def find(connection: sa.Connection, reference: Reference) -> Row:
    """Return the row of the code with this label, else with this name, else of the only one whose label starts so."""
    text = getattr(reference, "label", reference)
    if not isinstance(text, str) or not text:
        raise InputError(f"a code is named by a label, a prefix of one, or a name, not {brief(text)}")
    text = storable(text)
    if row := by_label(connection, text):
        return row
    select = sa.select(*RECORD_COLUMNS, codes.c.id)
    if row := connection.execute(select.join(names).where(names.c.name == text)).first():
        return row
    has_prefix = codes.c.label.between(text.lower(), f"{text.lower()}~")
    rows = connection.execute(select.where(has_prefix).order_by(codes.c.label).limit(4)).all()
    if len(rows) == 1:
        return rows[0]
    if rows:
        some = ", ".join(row.label for row in rows[:3]) + (", ..." if len(rows) > 3 else "")
        raise InputError(f"{brief(text)} is ambiguous: it starts {some}. Give more of the label.")
    known = connection.scalars(sa.select(names.c.name).limit(5000)).all()
    close = difflib.get_close_matches(text[:MAX_NAME_LENGTH], known, n=1)
    general = "`ctdb query` lists what is stored. Store a file with `ctdb add`, or a recipe with `ctdb build`."
    advice = f"Did you mean {brief(close[0])}?" if close else general
    raise InputError(f"unknown code {brief(text)}: no label or name matches. {advice}")


def completions(connection: sa.Connection, prefix: str) -> list[str]:
    """Return the names, and then the labels, that start with `prefix`. An empty prefix gives names alone."""
    prefix = storable(prefix)
    found: list[str] = []
    for column in (names.c.name, codes.c.label) if prefix else (names.c.name,):
        has_prefix = column.between(prefix, f"{prefix}\U0010ffff")
        found += connection.scalars(sa.select(column).where(has_prefix).limit(_MOST_COMPLETIONS))
    return found


def origin_rows(connection: sa.Connection, code_id: int) -> Sequence[Row]:
    """Return a code's whole rows of `origins`, with the matrices as given, the earliest first."""
    return connection.execute(_ORIGINS, {"id": code_id}).all()


def origin_in(row: Row) -> Origin:
    return Origin(*(getattr(row, field.name) for field in fields(Origin)))


def matrix_of(connection: sa.Connection, code_id: int) -> bytes | None:
    """Return a code's packed generator matrix, or None for an atlas code that has not been used."""
    packed: bytes | None = connection.scalar(sa.select(codes.c.matrix).where(codes.c.id == code_id))
    return packed
