"""The tables of codetables.de that ship in `data/`. A look-up splits one line of one file, and needs no numpy."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from ctdb.kinds import LINEAR, QUBITS, STABILIZER, CodeTable
from ctdb.resources import DATA

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

SOURCE = "Grassl's table"
DATE = "2026-10-12"
DATES = {LINEAR: DATE, STABILIZER: "2026-11-04"}
LENGTHS = {2: 256, 3: 243, 4: 256, 5: 130, 7: 100, 8: 130, 9: 130}
"""The table of linear codes has every cell up to this length, by field."""
LENGTHS_BY_KIND = {LINEAR: LENGTHS, STABILIZER: {2: 256}}
_NO_CONSTRUCTION = "*"


def longest(table: CodeTable) -> int:
    """The length up to which a table ships, or 0."""
    return LENGTHS_BY_KIND[table.kind].get(table.q, 0)


def cell_count(table: CodeTable) -> int:
    return sum(n + 1 - table.least_k for n in range(1, longest(table) + 1))


@cache
def _lines(table: CodeTable) -> list[str]:
    return (DATA / "codetables" / f"{table.stem}.tsv").read_text("ascii").splitlines()


@cache
def _row(q: int, n: int, kind: str) -> list[tuple[int, int]]:
    """The lower and upper bounds of length n, indexed by k. They are 0 where there is no cell."""
    table = CodeTable(q, kind)
    cells = (cell.partition("-") for cell in _lines(table)[n].replace(_NO_CONSTRUCTION, "").split("\t")[1:])
    return [(0, 0)] * table.least_k + [(int(lower), int(upper or lower)) for lower, _, upper in cells]


def look_up(q: int, n: int, k: int, kind: str = LINEAR) -> tuple[int, int] | None:
    """The lower and upper bound on the best distance of an [n, k] code over GF(q), if the table has them.

    >>> look_up(2, 64, 32), look_up(11, 10, 5), look_up(2, 6, 0, STABILIZER)
    ((12, 16), None, (4, 4))
    """
    pair = _row(q, n, kind)[k] if 0 <= k <= n and 1 <= n <= LENGTHS_BY_KIND[kind].get(q, 0) else (0, 0)
    return pair if pair[0] else None


def arrays(q: int, kind: str = LINEAR) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The lower and the upper bounds as two arrays indexed by [n, k], with 0 where there is no cell."""
    import numpy as np

    size = longest(CodeTable(q, kind)) + 1
    table = np.zeros((size, size, 2), np.int64)
    for n in range(1, size):
        table[n, : n + 1] = _row(q, n, kind)
    return table[..., 0], table[..., 1]


def qubit_cells_without_construction() -> list[tuple[int, int]]:
    """The cells (n, k) of the qubit table for whose lower bound the site gives no construction."""
    rows = enumerate(line.split("\t")[1:] for line in _lines(QUBITS))
    return [(n, k) for n, cells in rows for k, cell in enumerate(cells) if cell.endswith(_NO_CONSTRUCTION)]


def qubit_lower_bounds_with_girard() -> NDArray[np.int64]:
    """The qubit table's lower bounds by [n, k], raised by Girard's codes and their subcodes and lengthenings."""
    lower = arrays(*QUBITS)[0]
    for line in (DATA / "codetables" / f"{QUBITS.stem}-girard.csv").read_text("ascii").split()[1:]:
        n, k, d = map(int, line.split(","))
        lower[n:, 1 : k + 1] = lower[n:, 1 : k + 1].clip(d)
    return lower
