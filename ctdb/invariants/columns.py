"""The columns of a generator matrix as projective points, and the decomposition of a code as a direct sum."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ctdb.algebra.fields import Field, Indices, Symbols
from ctdb.algebra.subspaces import Subspace


def normalized(field: Field, rows: Symbols) -> Symbols:
    """Scale each row so that its first non-zero symbol is 1. A zero row stays as it is."""
    if field.q == 2 or not rows.size:
        return rows
    leading = rows[np.arange(len(rows)), np.argmax(rows != 0, axis=1)]
    return field.divide(rows, np.maximum(leading, 1)[:, None])


@dataclass(frozen=True, eq=False)
class ColumnPoints:
    """The non-zero columns, grouped by the projective point that they represent, and the zero columns."""

    groups: list[list[int]]
    """The columns of each point, in increasing order. The points are sorted by their first columns."""
    zeros: list[int]

    @classmethod
    def of(cls, space: Subspace) -> ColumnPoints:
        groups: dict[bytes, list[int]] = {}
        for start in range(0, space.n, 1024):
            columns = normalized(space.field, np.ascontiguousarray(space.basis[:, start : start + 1024].T))
            for j, column in enumerate(columns, start):
                groups.setdefault(column.tobytes(), []).append(j)
        zeros = groups.pop(bytes(2 * space.k), [])
        return cls(list(groups.values()), zeros)


def summands(space: Subspace) -> list[tuple[Indices, Subspace]]:
    """The indecomposable direct summands of the code, each with its columns. A zero column belongs to none.

    They are the connected components of the graph that joins each row of the reduced basis to the columns in its
    support. The part of the basis that lies in one component is itself reduced.
    """
    support = space.basis != 0
    unseen_rows = np.ones(space.k, bool)
    unseen_columns = np.ones(space.n, bool)
    parts = []
    for first in range(space.k):
        if not unseen_rows[first]:
            continue
        rows = [np.array([first])]
        columns = []
        while len(rows[-1]):
            unseen_rows[rows[-1]] = False
            columns.append(np.flatnonzero(support[rows[-1]].any(axis=0) & unseen_columns))
            unseen_columns[columns[-1]] = False
            rows.append(np.flatnonzero(support[:, columns[-1]].any(axis=1) & unseen_rows))
        inside = np.sort(np.concatenate(columns))
        basis = space.basis[np.ix_(np.sort(np.concatenate(rows)), inside)]
        parts.append((inside, Subspace(space.field, basis)))
    return parts
