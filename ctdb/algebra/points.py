"""The points of grids and of affine and projective spaces, as the rows of a matrix in lexicographic order."""

from collections.abc import Iterable, Sequence
from math import prod

import numpy as np

from ctdb.algebra.fields import Field, Symbols
from ctdb.algebra.symbols import as_list, as_matrix, as_vector
from ctdb.errors import InputError, brief
from ctdb.limits import MAX_LENGTH, check_power, check_shape


def grid(sets: Sequence[Symbols]) -> Symbols:
    """The Cartesian product, with the last coordinate changing fastest.

    >>> grid([np.array([0, 1]), np.array([5, 3])]).tolist()
    [[0, 5], [0, 3], [1, 5], [1, 3]]
    """
    count = run = prod(map(len, sets))
    check_shape(len(sets), count)
    points = np.empty((count, len(sets)), np.uint16)
    for place, values in enumerate(sets):
        run //= len(values)
        points[:, place] = values[np.arange(count) // run % len(values)]
    return points


def affine_points(field: Field, m: int) -> Symbols:
    """All the points of the affine space GF(q)^m."""
    check_power("the number of points", field.q, m)
    return grid([field.elements] * m)


def projective_points(field: Field, m: int) -> Symbols:
    """All the points of projective m-space, as the vectors of m + 1 symbols whose first non-zero symbol is 1."""
    if m > MAX_LENGTH.bit_length() or (field.q ** (m + 1) - 1) // (field.q - 1) > MAX_LENGTH:
        raise InputError(
            f"projective space of dimension {brief(m)} over {field} has more points"
            f" than the limit of {MAX_LENGTH:,} on a code's length"
        )
    zero = field.elements[:1]
    one = field.elements[1:2]
    return np.vstack([grid([zero] * (m - free) + [one] + [field.elements] * free) for free in range(m + 1)])


def _distinct(items: Symbols, name: str) -> Symbols:
    """Return the symbols or the rows, and refuse them if one equals an earlier one."""
    seen: dict[bytes, int] = {}
    for index, item in enumerate(items):
        if seen.setdefault(item.tobytes(), index) != index:
            raise InputError(f"{name} must be distinct, but {brief(item.tolist())} is repeated at position {index}")
    return items


def as_distinct_symbols(field: Field, values: object, name: str) -> Symbols:
    """Check and convert a user's list of symbols. It must not be empty, and no symbol may be repeated."""
    if type(values) is int:
        raise InputError(f"{name} must be a list, not {brief(values)}. For that many, write range({brief(values)}).")
    symbols = as_vector(field, values, name)
    if not len(symbols):
        raise InputError(f"{name} must hold at least one symbol")
    return _distinct(symbols, name)


def _is_symbol(item: object) -> bool:
    return isinstance(item, str) or getattr(item, "ndim", 1) == 0


def as_points(field: Field, points: object, name: str = "points") -> Symbols:
    """Check and convert a user's distinct points. A point is a list of symbols, or one symbol in dimension 1."""
    items = as_list(f"the {name}", points)
    if not items:
        raise InputError(f"there are no {name}; a code needs at least one")
    check_shape(0, len(items))
    rows = [item if isinstance(item, Iterable) and not _is_symbol(item) else [item] for item in items]
    return _distinct(as_matrix(field, rows, name=name), f"the {name}")
