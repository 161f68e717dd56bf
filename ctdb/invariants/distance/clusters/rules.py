"""What the connected-cluster search reads: the checks with the columns in the search's order, and its pruning rules.

Compare two words by their supports, and call that one the earlier which has the first column where they differ.
The search need only meet the earliest of the lightest wanted words. Each rule here holds for that word.
"""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ctdb.algebra.fields import Field, Indices, Symbols
from ctdb.algebra.sparse_matrices import SparseMatrix
from ctdb.invariants.distance.subcode import Subcode
from ctdb.invariants.distance.symmetry import Symmetry, orbit_labels

if TYPE_CHECKING:
    from ctdb.kernels.clusters import Graph

_BITS = 512  # in one of the kernel's vectors
_MOST_PARTNERS = 16  # for each column, on average
_MOST_IMAGES = 2**20  # of pairs under generators, which take about a second to list


@dataclass(frozen=True, eq=False)
class ClusterRules:
    """The search's column i is column `order[i]` of the code. The matrices here are in the search's order."""

    field: Field
    order: Indices
    checks: SparseMatrix
    first_check: int
    """A check of column 0 whose columns are 0, 1, 2, ..."""
    orbits: Indices
    """For each column, the first of its orbit."""
    pairs: Indices
    """A row (a, b, j) says that an automorphism takes the columns 0 and j to a and b, in some order."""
    bounded: SparseMatrix
    """Sets of columns. The word has at most `bounds[i]` of those in row i."""
    bounds: Indices
    subcode: Subcode | None

    @classmethod
    def of(
        cls,
        field: Field,
        checks: SparseMatrix,
        subcode: Subcode | None,
        stabilizers: SparseMatrix | None,
        symmetry: Symmetry | None,
    ) -> ClusterRules:
        """The rules for a code with these checks. `stabilizers` are any light words of the subcode."""
        order, first_check = _search_order(checks)
        place = np.argsort(order)
        checks = checks.with_columns_at(place)
        moves = [place[each.permutation[order]] for each in symmetry.generators] if symmetry else []
        seconds = checks.row(first_check)[0][1:].tolist() if moves and first_check >= 0 else []
        pairs = _orbits_of_pairs(seconds, moves, min(_MOST_PARTNERS * checks.n, _MOST_IMAGES // max(len(moves), 1)))
        if stabilizers is None:
            stabilizers = SparseMatrix.of_dense(np.zeros((0, checks.n), np.uint16))
        bounded, bounds = _bounded_sets(field.q, stabilizers.with_columns_at(place))
        return cls(field, order, checks, first_check, orbit_labels(checks.n, moves), pairs, bounded, bounds, subcode)

    @property
    def vectors(self) -> int:
        """The number of vectors in a set of columns."""
        return -(-self.checks.n // _BITS)

    @property
    def memory(self) -> int:
        return (len(self.checks) + len(self.bounded)) * self.vectors * _BITS // 8

    @cached_property
    def digest(self) -> str:
        """A hash of all that fixes the order in which the clusters are met."""
        matrices = (array for m in (self.checks, self.bounded) for array in (m.starts, m.columns, m.values))
        digest = hashlib.sha256()
        for array in (self.order, self.orbits, self.pairs, self.bounds, *matrices):
            digest.update(array.astype("<i8").tobytes() + b";")
        return digest.hexdigest()[:16]

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "graph"}

    @cached_property
    def graph(self) -> Graph:
        """All this as the kernel takes it."""
        from ctdb.kernels.clusters import Graph, Lists
        from ctdb.kernels.lanes import aligned_zeros

        n = self.checks.n
        count = len(self.checks)

        def lists(owners: Any, items: Any, values: Any = 0, size: int = n) -> Lists:
            order = np.argsort(owners, kind="stable")
            starts = np.searchsorted(owners[order], np.arange(size + 1))
            return Lists(*(x.astype(np.uint32) for x in (starts, items[order], (values + 0 * items)[order])))

        sets = aligned_zeros(count + len(self.bounded), self.vectors * _BITS // 64, np.uint64)
        for first, matrix in ((0, self.checks), (count, self.bounded)):
            bits = np.uint64(1) << (matrix.columns % 64).astype(np.uint64)
            np.bitwise_or.at(sets, (first + matrix.rows, matrix.columns // 64), bits)
        label_rows = np.full(n, -1)
        labels: Symbols = np.zeros((0, 0), np.uint16)
        if self.subcode:
            label_rows[self.subcode.pivots] = np.arange(len(self.subcode.pivots))
            labels = np.ascontiguousarray(self.subcode.checks)
        return Graph(
            self.field.tables,
            sets,
            lists(self.checks.rows, self.checks.columns, size=count),
            lists(self.checks.columns, self.checks.rows, self.checks.values),
            lists(self.bounded.columns, count + self.bounded.rows),
            lists(self.pairs[:, :2].ravel(), self.pairs[:, 1::-1].ravel(), self.pairs[:, 2].repeat(2)),
            lists(self.orbits, np.arange(n)),
            self.first_check,
            int(self.checks.column_weights.max(initial=1)),
            label_rows[self.order],
            labels,
        )


def _search_order(checks: SparseMatrix) -> tuple[Indices, int]:
    """An order of the columns, and a check whose columns are the first of it; -1 if there is none.

    A cluster never takes a column before its first. That saves most if the heavy columns come first, and then those
    that are near each other in the Tanner graph.
    """
    weights = checks.column_weights
    start = int(weights.argmax())
    by_columns = checks.transposed()
    distances = np.full(checks.n, checks.n)
    reached = np.arange(checks.n) == start
    for distance in range(min(checks.n, 64)):
        distances[reached & (distances > distance)] = distance
        if reached.all():
            break
        reached[checks.columns[np.bincount(checks.rows, reached[checks.columns], len(checks))[checks.rows] > 0]] = True
    own = by_columns.row(start)[0]
    first_check = int(own[checks.row_weights[own].argmin()]) if len(own) else -1
    is_later = np.ones(checks.n, bool)
    is_later[checks.row(first_check)[0] if len(own) else start] = False
    return np.lexsort((distances, -weights, is_later)), first_check


def _orbits_of_pairs(seconds: list[int], moves: list[Indices], most: int) -> Indices:
    """The images (a, b) of the pairs (0, j) under the group, as rows (a, b, j), up to about `most` of them."""
    images = [move.tolist() for move in moves]
    found: dict[tuple[int, int], int] = {}
    for second in seconds:
        waiting = [(0, second)]
        for a, b in waiting:
            if (a, b) not in found and len(found) < most:
                found[a, b] = second
                waiting += [(min(image[a], image[b]), max(image[a], image[b])) for image in images]
    rows = np.array([(*pair, second) for pair, second in found.items()], int).reshape(-1, 3)
    return np.asarray(rows[np.lexsort(rows.T)])


def _bounded_sets(q: int, stabilizers: SparseMatrix) -> tuple[SparseMatrix, Indices]:
    """For each word g of the subcode, a set of its columns and how many of them the earliest lightest word can have.

    If a word has s columns of g, adding some multiple of g cancels at least s / (q - 1) of them. That must not make
    it lighter, so s <= |g| (q - 1) / q. Nor may it make it earlier, so the same holds with g's first column left out.
    """
    weights = stabilizers.row_weights
    bounds = np.maximum(weights - 1, 0) * (q - 1) // q
    values = np.ones(stabilizers.weight, np.uint16)
    values[stabilizers.starts[:-1][bounds < weights * (q - 1) // q]] = 0
    shape = len(stabilizers), stabilizers.n
    return SparseMatrix.of_entries(shape, stabilizers.rows, stabilizers.columns, values), bounds
