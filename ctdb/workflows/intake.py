"""The steps of adding codes: prepare each one, write them all, and then compute their quick invariants."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ctdb.codes.methods.common import Code
from ctdb.formats.entry import Entry
from ctdb.store import adding, notices
from ctdb.store.file import DatabaseFile
from ctdb.store.notices import Progress
from ctdb.workflows import computing
from ctdb.workflows.untrusted import EntryConverter


def add(
    file: DatabaseFile, codes: Iterable[Code | Entry], name: str | None, compute: bool, on_progress: Progress
) -> list[str]:
    """Store all of the codes or none, and return their labels in the order of the input."""
    with notices.capped():
        labels = adding.store(file, _prepared(file, codes, on_progress), name).labels
        if compute:
            computing.compute_quick_invariants(file, list(dict.fromkeys(labels)), on_progress)
    return labels


def _prepared(
    file: DatabaseFile, codes: Iterable[Code | Entry], on_progress: Progress
) -> Iterator[adding.IncomingCode]:
    entries = EntryConverter(file)
    for number, code in enumerate(codes, 1):
        if number % 100 == 0:
            on_progress(f"read {number:,} codes")
        yield entries.convert(code) if isinstance(code, Entry) else adding.from_code(file, code)
    entries.log_notes()
