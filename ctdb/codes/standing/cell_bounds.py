"""The bounds on the best minimum distance in a cell, which is a field GF(q), a length n and a dimension k."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from ctdb.codes.standing import classical_bounds, shipped
from ctdb.kinds import LINEAR


class CellBounds(NamedTuple):
    """The bounds of one cell: a code of distance `lower` exists, and none has a distance above `upper`.

    Each bound names its source, which is a dated table or a theorem.
    The lower bound is the best known distance only if `is_tabulated`.
    """

    lower: int
    upper: int
    lower_source: str
    upper_source: str
    is_tabulated: bool = True

    @property
    def source(self) -> str:
        """The source of both bounds, as one text."""
        if self.lower_source == self.upper_source:
            return self.lower_source
        return f"lower: {self.lower_source}; upper: {self.upper_source}"

    def with_built(self, d_built: int) -> CellBounds:
        """The bounds, given that ctdb builds a code of this distance. A table's own bounds are left as they are."""
        if self.is_tabulated or d_built <= self.lower:
            return self
        return self._replace(lower=d_built, lower_source="a code that ctdb builds")


@lru_cache(maxsize=4096)
def classical(q: int, n: int, k: int, kind: str = LINEAR) -> CellBounds:
    """The Gilbert-Varshamov bound and the least of the classical upper bounds, or the quantum Singleton bound."""
    if kind != LINEAR:
        return CellBounds(1, (n - k) // 2 + 1, "trivial bound", "quantum Singleton bound", False)
    if k == 0:
        return CellBounds(n, n, "convention for the zero code", "convention for the zero code", False)
    upper, name = classical_bounds.upper_bound(q, n, k)
    return CellBounds(classical_bounds.gilbert_varshamov(q, n, k), upper, "Gilbert-Varshamov bound", name, False)


def built_in_bounds(q: int, n: int, k: int, kind: str = LINEAR) -> CellBounds:
    """The bounds in the table that ships with ctdb, or else the classical ones."""
    table = f"{shipped.SOURCE} of {shipped.DATES[kind]}"
    pair = shipped.look_up(q, n, k, kind)
    return CellBounds(*pair, table, table) if pair else classical(q, n, k, kind)
