"""How a code compares with the tables and the claims of a database."""

from ctdb.bounds.tables import Tables
from ctdb.codes.standing.cell_bounds import CellBounds
from ctdb.codes.standing.database_view import DatabaseView
from ctdb.codes.standing.rules import Parameters, standing
from ctdb.runtime.result import Result
from ctdb.store import finding, results
from ctdb.store.file import DatabaseFile
from ctdb.store.records import Standing


def standing_in(tables: Tables, code: Parameters) -> Standing:
    """The code's `standing` against the bounds that a database knows, with those bounds.

    Outside the tables no distance is the best known, so there is only an upper bound.
    """
    if code.is_zero_code:
        return Standing(None)
    bounds = tables.bounds(*code.cell)
    if bounds.is_tabulated:
        return Standing(standing(code, bounds), bounds.lower, bounds.upper, bounds.source)
    return Standing(standing(code, bounds), None, bounds.upper, bounds.upper_source)


class FileView(DatabaseView):
    """The tables and the claims in a database file. Once that is closed, its codes are like any others."""

    def __init__(self, file: DatabaseFile) -> None:
        self._file = file

    def bounds(self, q: int, n: int, k: int, kind: str) -> CellBounds:
        return super().bounds(q, n, k, kind) if self._file.closed else Tables(self._file).bounds(q, n, k, kind)

    def contradicts_claim(self, label: str, distance: Result) -> bool:
        if self._file.closed:
            return False
        with self._file.reading() as connection:
            row = finding.by_label(connection, label)
            claims = results.claims_of(connection, row.id) if row else []
        return any(claim.verdict({"distance": distance}) == "contradicted" for claim in claims)
