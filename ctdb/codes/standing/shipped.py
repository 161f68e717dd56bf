"""The table of codetables.de that ships in `data/`. A look-up splits one line of one file, and needs no numpy."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from ctdb.resources import DATA

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

SOURCE = "Grassl's table"
DATE = "2026-10-12"
LENGTHS = {2: 256, 3: 243, 4: 256, 5: 130, 7: 100, 8: 130, 9: 130}
"""The table has every cell up to this length, by field."""


@cache
def _lines(q: int) -> list[str]:
    return (DATA / "codetables" / f"q{q}.tsv").read_text("ascii").splitlines()


@cache
def _row(q: int, n: int) -> list[tuple[int, int]]:
    """The lower and upper bounds of length n, for k = 1, ..., n."""
    cells = (cell.partition("-") for cell in _lines(q)[n].split("\t")[1:])
    return [(int(lower), int(upper or lower)) for lower, _, upper in cells]


def look_up(q: int, n: int, k: int) -> tuple[int, int] | None:
    """The lower and upper bound on the best distance of an [n, k] code over GF(q), if the table has them.

    >>> look_up(2, 64, 32), look_up(11, 10, 5)
    ((12, 16), None)
    """
    return _row(q, n)[k - 1] if 1 <= k <= n <= LENGTHS.get(q, 0) else None


def arrays(q: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The lower and the upper bounds as two arrays indexed by [n, k], with 0 where there is no cell."""
    import numpy as np

    size = LENGTHS.get(q, 0) + 1
    table = np.zeros((size, size, 2), np.int64)
    for n in range(1, size):
        table[n, 1 : n + 1] = _row(q, n)
    return table[..., 0], table[..., 1]
