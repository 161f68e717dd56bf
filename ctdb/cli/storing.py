"""The options and the printing that `add` and `build` share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Annotated

from ctdb.cli.options import option
from ctdb.cli.output import count, note
from ctdb.cli.progress import progress
from ctdb.cli.records import print_records
from ctdb.limits import MAX_ENTRIES

if TYPE_CHECKING:
    from ctdb import Database, Entry, LinearCode, Record

Name = Annotated[str | None, option("--name NAME", "A name for the code. Several get NAME-1, NAME-2, ...")]
NoCompute = Annotated[bool, option("--no-compute", "Store only what needs no search.")]


def store_and_print(
    db: Database, codes: Iterable[LinearCode | Entry], name: str | None, compute: bool, as_json: bool
) -> None:
    """Store the codes and print their records. Then say how to go on, if a distance is not exact yet."""
    from ctdb.formats.entry import Entry, css_name_in

    unfinished = set()
    matrices: dict[str, str] = {}

    def noting_names(code: LinearCode | Entry) -> LinearCode | Entry:
        if isinstance(code, Entry) and (matrix := css_name_in(code.user_notes)):
            label = code.code.label
            matrices[label] = matrix if matrices.get(label, matrix) == matrix else "Hx, Hz"
        return code

    def noting_unfinished(records: Iterable[Record]) -> Iterator[Record]:
        for record in records:
            if compute and record.d is None and record.k * record.n <= MAX_ENTRIES:  # a search needs the matrix
                unfinished.add(record.label)
            yield record

    with progress() as db.on_progress:
        records = db.add_stream(map(noting_names, codes), name, compute=compute)
    print_records(
        noting_unfinished(records), as_json, (lambda record: matrices.get(record.label)) if matrices else None
    )
    if len(unfinished) == 1:
        note(f"The distance is not exact yet. To go on: ctdb compute {unfinished.pop()}")
    elif unfinished:
        note(f"The distance of {count(len(unfinished), 'code')} is not exact yet. To go on: ctdb compute")
