"""What a code is compared with: the tables and the claims of the database that it came from, if any."""

from collections.abc import Callable

from ctdb.codes.standing.cell_bounds import CellBounds, built_in_bounds
from ctdb.runtime.result import Result


class DatabaseView:
    """The view of a code that came from no database: the built-in bounds, and no claims.

    `Database.code` hands its code an instance of a subclass, which reads that database. A pickle leaves it behind.
    """

    def bounds(self, q: int, n: int, k: int, kind: str) -> CellBounds:
        """The bounds of a cell."""
        return built_in_bounds(q, n, k, kind)

    def contradicts_claim(self, label: str, distance: Result) -> bool:
        """Whether these bounds on a code's distance prove a claim about it false."""
        return False

    def __reduce__(self) -> tuple[Callable[[], object], tuple[()]]:
        return DatabaseView, ()
