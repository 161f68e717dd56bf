"""The definition of a format, and the list of formats, which are the modules of `ctdb.formats.kinds`."""

from __future__ import annotations

import functools
import importlib
import pkgutil
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING

from ctdb.errors import unknown
from ctdb.formats import kinds

if TYPE_CHECKING:
    from ctdb.formats.document import Document
    from ctdb.formats.exported_code import ExportedCode
    from ctdb.formats.raw_matrix import RawMatrix


class Confidence(IntEnum):
    """How sure a format is that a file is its own. The format that is surest reads the file."""

    NO = 0
    FALLBACK = 1
    SHAPE = 2
    """The brackets or the layout fit, as they may for another format."""
    SYNTAX = 3
    WORDS = 4
    """It has names that only this format uses."""
    SIGNATURE = 5

    def given(self, evidence: object) -> Confidence:
        """Return this level if `evidence` is true, and else `NO`."""
        return self if evidence else Confidence.NO


@dataclass(frozen=True)
class Format:
    """The functions that handle one format.

    Attributes:
        recognize: Says how sure it is that a file is in this format.
        read: Gives the matrices of a file.
        write: Gives the content of a file, piece by piece. It is None for a format that is only read.
        suffixes: The suffixes of such files, the usual one first.
        is_binary: Whether its files are no text, so that it must be recognized before a file is decoded.
        writes_sparse: Whether it can write checks by their non-zero entries, and so needs no dense matrix.
    """

    recognize: Callable[[Document], Confidence]
    read: Callable[[Document], Iterable[RawMatrix]]
    write: Callable[[Iterable[ExportedCode]], Iterator[str] | Iterator[bytes]] | None = None
    suffixes: tuple[str, ...] = ()
    is_binary: bool = False
    writes_sparse: bool = False


_ONLY_READ = ("c", "codetables", "julia", "mat", "npz", "pauli", "qc", "xlsx")
"""The formats in which a linear code cannot be written."""
QUANTUM_FORMATS = ("json", "magma", "matrix-market", "npz", "pauli")
"""The formats in which a quantum code can be written."""


@functools.cache
def format_names() -> tuple[str, ...]:
    """Return the names of all formats, without importing any."""
    return tuple(sorted(module.name.replace("_", "-") for module in pkgutil.iter_modules(kinds.__path__)))


def writable_names() -> list[str]:
    """Return the names of the formats in which a linear code can be written, without importing any."""
    return [name for name in format_names() if name not in _ONLY_READ]


def get_format(name: str) -> Format:
    """Import and return the format with this canonical name."""
    found: Format = importlib.import_module(f"{kinds.__name__}.{name.replace('-', '_')}").FORMAT
    return found


def canonical_name(name: str) -> str:
    """Return the name of a format that is given by name or by suffix, ignoring case and hyphens."""
    wanted = str(name).lower().replace("-", "").replace("_", "").replace(" ", "")
    for known in format_names():
        if known.replace("-", "") == wanted:
            return known
    for known in format_names():
        if "." + wanted.removeprefix(".") in get_format(known).suffixes:
            return known
    raise unknown("format", name, format_names())


def recognize(document: Document) -> str:
    """Return the name of the format that is surest of a file. A tie goes to the first in the alphabet."""
    binary = [name for name in format_names() if get_format(name).is_binary]
    for name in binary:
        if get_format(name).recognize(document):
            return name
    textual = (name for name in format_names() if name not in binary)
    return max(textual, key=lambda name: get_format(name).recognize(document))
