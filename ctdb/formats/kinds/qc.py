"""Read the base matrix of a quasi-cyclic LDPC code, as AFF3CT stores it.

The first line has the numbers of columns and rows, and the size of a block. The rows of shifts follow, with -1 for
a zero block. A last line may mark with 0 the columns of blocks that are punctured.
"""

import re
from collections.abc import Iterator

from ctdb.errors import argument
from ctdb.formats.csv_table import number_lines
from ctdb.formats.document import Document, LineError
from ctdb.formats.raw_matrix import RawMatrix
from ctdb.formats.registry import Confidence, Format


def _sizes(words: list[str]) -> list[int] | None:
    fits = len(words) == 3 and all(re.fullmatch("[0-9]{1,9}", word) for word in words)
    return list(map(int, words)) if fits else None


def recognize(document: Document) -> Confidence:
    """The layout is also that of a plain matrix under `n k d`, so the suffix, --lift or the entries must decide."""
    flags = document.flags
    lines = (words for _, words in number_lines(document.text[:1_000_000]))
    sizes = _sizes(next(lines, []))
    if sizes is None:
        return Confidence.NO
    if document.suffix == ".qc":
        return Confidence.WORDS
    if flags.q not in (None, 2) or flags.header is not None or flags.exponents or document.has("GF|F_|q ?="):
        return Confidence.NO
    if len(first := next(lines, [])) != sizes[0]:
        return Confidence.NO
    rows = [first, *(row for _, row in zip(range(sizes[1] + 1), lines, strict=False))]
    if len(rows) - sizes[1] not in (0, 1) or any(len(row) != sizes[0] for row in rows):
        return Confidence.NO
    entries = {word for row in rows for word in row}
    are_shifts = "-1" in entries and entries - {"-1", "0", "1"} and all(w == "-1" or w.isdigit() for w in entries)
    has_header = sizes[0] != 3 and flags.lift is not None
    return Confidence.WORDS.given(has_header or (are_shifts and flags.lift is None))


def read(document: Document) -> Iterator[RawMatrix]:
    (first, header), *lines = list(number_lines(document.text)) or [(1, [])]
    if not (sizes := _sizes(header)):
        raise LineError(first, "a qc file begins with its columns, its rows and the size of a block")
    columns, count, size = sizes
    if len(lines) - count not in (0, 1):
        raise LineError(first, f"the file promises {count} rows of shifts, but has {len(lines)}")
    for number, words in lines:
        if len(words) != columns:
            raise LineError(number, f"the file promises {columns} columns, but this row has {len(words)}")
    raw = RawMatrix(first, [words for _, words in lines[:count]], row_lines=[number for number, _ in lines], lift=size)
    for number, pattern in lines[count:]:
        if not set(pattern) <= {"0", "1"}:
            raise LineError(number, f"the file promises {count} rows of shifts, but has {len(lines)}")
        if "0" in pattern and not document.flags.transpose:
            runs = re.finditer("0+", "".join(pattern))
            raw.punctured = ", ".join(f"{run.start() * size}..{run.end() * size - 1}" for run in runs)
            raw.notes.append(
                f"the file punctures positions {raw.punctured}. The code keeps them, and simulate can leave them out."
            )
    if document.suffix != ".qc" and document.flags.lift is None:
        raw.notes.append(
            f"the entries are read as shifts in blocks of size {size}. If they are symbols, pass {argument('q')}."
        )
    yield raw


FORMAT = Format(recognize, read, suffixes=(".qc",))
