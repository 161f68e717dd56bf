"""The bounds that a database gives a cell.

They come from the newest copy of codetables.de, which is the shipped table or an update, tightened by the imported
tables. Where no table has the cell, they are the classical bounds.
"""

from __future__ import annotations

import copy
from operator import attrgetter

from ctdb.bounds import stored
from ctdb.bounds.stored import TableClaim
from ctdb.codes.standing import shipped
from ctdb.codes.standing.cell_bounds import CellBounds, classical
from ctdb.kinds import LINEAR, CodeTable
from ctdb.store.file import DatabaseFile


def combined(claims: list[TableClaim]) -> CellBounds | None:
    """The bounds that several tables give one cell, or None if there are no claims.

    Of the copies of codetables.de only the newest counts, so a bound that the site has withdrawn is gone.
    Each other table can only tighten the bounds. It is passed over if it contradicts that copy or a newer table.
    Where tables agree, the newest is named.
    """
    if not claims:
        return None
    low = high = claims[0]
    if len(claims) > 1:
        newest_first = sorted(claims, key=attrgetter("date"))[::-1]
        copies = [claim for claim in newest_first if claim.is_of_site]
        imports = [claim for claim in newest_first if not claim.is_of_site]
        low = high = (copies or imports)[0]
        for claim in imports:
            if claim.lower <= high.upper and claim.upper >= low.lower:
                low = max(low, claim, key=lambda each: (each.lower, each.date))
                high = max(high, claim, key=lambda each: (-each.upper, each.date))
    return CellBounds(low.lower, high.upper, low.table, high.table)


class Tables:
    """The bounds that one database knows for one kind of code. Stored bounds are read by length, and cached."""

    def __init__(self, file: DatabaseFile) -> None:
        self.file = file
        self.kind = LINEAR
        self._longest: dict[tuple[str, int], int] = {}
        self._rows: dict[tuple[str, int, int], dict[int, list[TableClaim]]] = {}

    def of_kind(self, kind: str) -> Tables:
        """The same database's tables for a kind of code. They share this cache."""
        tables = copy.copy(self)
        tables.kind = kind
        return tables

    def refresh(self) -> None:
        """Forget what is cached. Every question starts so, since another connection may have changed the tables."""
        self._longest.clear()
        self._rows.clear()

    def _longest_stored(self, q: int) -> int:
        if (longest := self._longest.get((self.kind, q))) is None:
            longest = self._longest[self.kind, q] = stored.longest(self.file, self.kind, q)
        return longest

    def longest(self, q: int) -> int:
        """The greatest length in any table, or 0."""
        return max(shipped.longest(CodeTable(q, self.kind)), self._longest_stored(q))

    def claims(self, q: int, n: int, k: int) -> list[TableClaim]:
        """What each table says of a cell, the shipped one first."""
        pair = shipped.look_up(q, n, k, self.kind)
        claims = [TableClaim(*pair, shipped.SOURCE, shipped.DATES[self.kind])] if pair else []
        if n > self._longest_stored(q):
            return claims
        if (row := self._rows.get((self.kind, q, n))) is None:
            row = self._rows[self.kind, q, n] = stored.claims_of_length(self.file, self.kind, q, n)
        return claims + row.get(k, [])

    def tabulated(self, q: int, n: int, k: int) -> CellBounds | None:
        """The bounds that the tables give, or None if no table has the cell."""
        return combined(self.claims(q, n, k))

    def bounds(self, q: int, n: int, k: int, kind: str | None = None) -> CellBounds:
        """The tables' bounds, or else the classical ones. The kind is by default that of these tables."""
        tables = self if kind is None or kind == self.kind else self.of_kind(kind)
        return tables.tabulated(q, n, k) or classical(q, n, k, tables.kind)
