"""The properties that q, n, k and d decide, and a code's standing. Only what is proved of its distance counts."""

from collections.abc import Callable
from typing import NamedTuple

from ctdb.algebra.counting import ball_volumes
from ctdb.codes.standing.cell_bounds import CellBounds
from ctdb.codes.standing.standard_codes import standard_code
from ctdb.kinds import LINEAR


class Parameters(NamedTuple):
    """A code's q, n, k, proved bounds on d, and kind. They alone decide how it compares with the tables."""

    q: int
    n: int
    k: int
    d_lower: int
    d_upper: int
    kind: str = LINEAR

    @property
    def cell(self) -> tuple[int, int, int, str]:
        """The arguments by which the bounds on such codes are looked up."""
        return self.q, self.n, self.k, self.kind

    @property
    def is_zero_code(self) -> bool:
        """Whether it is a linear code with k = 0. A quantum code with k = 0 has a distance like any other."""
        return self.k == 0 and self.kind == LINEAR

    def reaches(self, d: int) -> bool | None:
        """Return whether the minimum distance is at least d, or None if its bounds allow either."""
        if self.d_lower >= d:
            return True
        return False if self.d_upper < d else None


Predicate = Callable[[Parameters], bool | None]
"""A test of a property that q, n, k and d decide. It gives None if the bounds on d leave the answer open."""


def is_mds(code: Parameters) -> bool | None:
    """Return whether d meets the Singleton bound n - k + 1, or for a quantum code (n - k) / 2 + 1."""
    largest, remainder = divmod(code.n - code.k, 1 if code.kind == LINEAR else 2)
    return not remainder and code.reaches(largest + 1)


def is_perfect(code: Parameters) -> bool | None:
    """Return whether, for some t with 2t < d, the balls of radius t about the codewords fill the space.

    >>> is_perfect(Parameters(2, 23, 12, 7, 7)), is_perfect(Parameters(2, 23, 12, 5, 7))
    (True, None)
    """
    cosets = code.q ** (code.n - code.k)
    radii = range((code.d_upper + 1) // 2)
    for t, volume in zip(radii, ball_volumes(code.q, code.n), strict=False):
        if volume >= cosets:
            return volume == cosets and code.reaches(2 * t + 1)
    return False


def _reaches(code: Parameters, d: int) -> bool | None:
    """Whether the code's distance is at least d, or None if its bounds allow either. The zero code reaches none."""
    return not code.is_zero_code and code.reaches(d)


def is_optimal(code: Parameters, bounds: CellBounds) -> bool | None:
    """Whether d meets the upper bound, or None if the bounds on d allow either answer."""
    return _reaches(code, bounds.upper)


def is_best_known(code: Parameters, bounds: CellBounds) -> bool | None:
    """Whether d reaches a table's lower bound. Where there is no table, only an optimal code counts."""
    return _reaches(code, bounds.lower if bounds.is_tabulated else bounds.upper)


def is_record(code: Parameters, bounds: CellBounds) -> bool | None:
    """Whether d is above a table's lower bound. Where there is no table, there is no record."""
    return bounds.is_tabulated and _reaches(code, bounds.lower + 1)


def standing(code: Parameters, bounds: CellBounds) -> str | None:
    """How the code compares with the bounds of its cell, in a few words. The zero code has no standing.

    >>> table = CellBounds(12, 16, "a table of 2024", "a table of 2024")
    >>> for d in [(12, 12), (10, 10), (8, 11), (8, 14), (13, 13)]:
    ...     print(standing(Parameters(2, 64, 32, *d), table))
    best known
    2 below best known
    at least 1 below best known
    undecided: best known is 12
    above a table of 2024 by 1
    """
    if code.is_zero_code:
        return None
    at_least = "" if code.d_lower in (code.d_upper, bounds.upper) else "at least "
    if code.d_lower > bounds.upper:
        return f"contradicts {bounds.upper_source}, whose upper bound is {bounds.upper}"
    if bounds.is_tabulated and code.d_lower > bounds.lower:
        above = f"above {bounds.lower_source} by {at_least}{code.d_lower - bounds.lower}"
        return f"optimal, {above}" if code.d_lower == bounds.upper else above
    if code.d_lower == bounds.upper:
        return "optimal"
    if not bounds.is_tabulated:
        d_built, family = standard_code(code.q, code.n, code.k) if code.kind == LINEAR else (0, "")
        if code.d_upper < d_built:
            return f"{at_least}{d_built - code.d_upper} below {family}"
        return f"no table: {bounds.upper_source} is {bounds.upper}"
    if code.d_lower == bounds.lower:
        return f"{at_least}best known"
    if code.d_upper < bounds.lower:
        return f"{at_least}{bounds.lower - code.d_upper} below best known"
    return f"undecided: best known is {bounds.lower}"


def predicates(bounds_of: Callable[[int, int, int, str], CellBounds]) -> dict[str, Predicate]:
    """The properties that the parameters decide, by name. `bounds_of` gives the bounds of a `cell`."""
    return {
        "mds": is_mds,
        "perfect": is_perfect,
        "optimal": lambda code: is_optimal(code, bounds_of(*code.cell)),
        "best-known": lambda code: is_best_known(code, bounds_of(*code.cell)),
        "record": lambda code: is_record(code, bounds_of(*code.cell)),
    }
