"""A code together with what a file says about it."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ctdb.codes.methods.common import Code


@dataclass(frozen=True)
class Entry:
    """One code of a file, together with what the file says about it.

    `read_codes` gives entries, and `export_codes` and `write_codes` take them. Only the matrix has been checked.

    Attributes:
        code: The code.
        source: The name of the file.
        line: The line at which the code begins, counted from 1.
        format: The name of the format in which the file was read.
        name: The name that the file gives the code, if any.
        claim: The minimum distance that the file states, if any. It is not proved.
        modulus: The polynomial in x on which the file's field is built, or None for the Conway polynomial.
        notes: A sentence for each choice that was made in reading. A file gives each note only once.
        origins: Where the code came from, as ctdb's JSON format records it.
        invariants: The invariants that ctdb's JSON format states for the code, by name.
        user_notes: The notes that a user has attached to the code, as ctdb's JSON format records them.
        punctured: The positions that the file marks as not sent, such as "0..95, 480..575". The code has them.

    Examples:
        >>> import ctdb
        >>> entry = ctdb.Entry(ctdb.LinearCode(2, [[1, 1, 1]]), name="repetition")
        >>> 'name="repetition"' in ctdb.export_codes(entry, "plain")
        True
    """

    code: Code
    source: str = ""
    line: int = 1
    format: str = ""
    name: str | None = None
    claim: int | None = None
    modulus: str | None = None
    notes: tuple[str, ...] = ()
    origins: list[dict[str, Any]] = field(default_factory=list)
    invariants: dict[str, dict[str, Any]] = field(default_factory=dict)
    user_notes: tuple[str, ...] = ()
    punctured: str | None = None


def css_note(name: str) -> str:
    """Return the note that a linear code gets if it is read from the matrix "Hx" or "Hz" of a quantum code."""
    return f"Read from the matrix {name}."


def css_name_in(notes: Collection[str]) -> str | None:
    """Return "Hx" or "Hz" if a code's notes say that it was read from that matrix, and not from the other too."""
    names = [name for name in ("Hx", "Hz") if css_note(name) in notes]
    return names[0] if len(names) == 1 else None
