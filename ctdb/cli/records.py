"""Printing records."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from dataclasses import fields
from typing import TYPE_CHECKING

from ctdb.cli.columns import print_table
from ctdb.cli.output import print_json, printable
from ctdb.presentation.values import distance_text

if TYPE_CHECKING:
    from ctdb.store.records import AnyRecord, Record


def print_records(
    records: Iterable[AnyRecord], as_json: bool = False, read_from: Callable[[AnyRecord], str | None] | None = None
) -> None:
    """Print records as they come, in a table or as a JSON list. The table needs no q, since a label starts with it.

    `read_from` gives the file or the matrix that a code was read from, for a last column.
    """
    if as_json:
        print_json(record.to_json() for record in records)
        return
    last = {"from": read_from} if read_from else {}
    rows = (
        (r.label, r.n, r.k, distance_text(r), r.name, r.family, r.standing, *(cell(r) for cell in last.values()))
        for r in records
    )
    print_table(("label", "n", "k", "d", "name", "family", "standing", *last), rows, right=("n", "k", "d"))


def print_csv(records: Iterable[Record]) -> None:
    """Print a column for each attribute of a record."""
    from ctdb import Record
    from ctdb.formats.csv_table import write_csv

    columns = [field.name for field in fields(Record)]
    rows = ([getattr(record, column) for column in columns] for record in records)
    write_csv(sys.stdout, columns, ([printable(x) if isinstance(x, str) else x for x in row] for row in rows))
