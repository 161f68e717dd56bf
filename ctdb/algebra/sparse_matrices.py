"""A matrix that is held by its non-zero entries. Parity checks are kept in this form as they were given."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ctdb.algebra.fields import Indices, Symbols
from ctdb.limits import check_shape

_ENTRIES_AT_ONCE = 2**22
_SPARSE = 6


@dataclass(frozen=True, eq=False)
class SparseMatrix:
    """A matrix of n columns, in compressed rows.

    Row i has the non-zero symbols `values[starts[i]:starts[i + 1]]`. The same slice of `columns` gives their
    positions, in increasing order.

    >>> matrix = SparseMatrix.of_dense(np.array([[0, 2, 1], [1, 0, 0]], np.uint16))
    >>> matrix.supports(), matrix.transposed().dense().tolist()
    ([[1, 2], [0]], [[0, 1], [2, 0], [1, 0]])
    """

    n: int
    starts: Indices
    columns: NDArray[np.int32]
    values: Symbols

    @classmethod
    def of_entries(cls, shape: tuple[int, int], rows: NDArray[Any], columns: NDArray[Any], values: Any) -> SparseMatrix:
        """The matrix with `values[i]` at `rows[i]` and `columns[i]`. No place may occur twice."""
        symbols = np.broadcast_to(np.asarray(values, np.uint16), rows.shape)
        order = np.lexsort((columns, rows))
        order = order[symbols[order] != 0]
        starts = np.searchsorted(rows[order], np.arange(shape[0] + 1))
        return cls(int(shape[1]), starts, columns[order].astype(np.int32), symbols[order])

    @classmethod
    def of_dense(cls, matrix: Symbols) -> SparseMatrix:
        is_entry = matrix != 0
        starts = np.concatenate([[0], np.cumsum(is_entry.sum(axis=1))])
        positions = np.broadcast_to(np.arange(matrix.shape[1], dtype=np.int32), matrix.shape)
        return cls(matrix.shape[1], starts, positions[is_entry], matrix[is_entry])

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SparseMatrix) or self.n != other.n:
            return False
        pairs = ((self.starts, other.starts), (self.columns, other.columns), (self.values, other.values))
        return all(np.array_equal(ours, theirs) for ours, theirs in pairs)

    @property
    def weight(self) -> int:
        """The number of non-zero entries."""
        return len(self.columns)

    @property
    def row_weights(self) -> Indices:
        return np.diff(self.starts)

    @property
    def column_weights(self) -> Indices:
        return np.bincount(self.columns, minlength=self.n)

    @property
    def is_sparse(self) -> bool:
        """Whether some entries are not zero, but at most one in six."""
        return 0 < _SPARSE * self.weight <= len(self) * self.n

    @property
    def rows(self) -> NDArray[np.int32]:
        """The row of each non-zero entry."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.row_weights)

    def row(self, index: int) -> tuple[NDArray[np.int32], Symbols]:
        """The positions and the symbols of one row's non-zero entries."""
        part = slice(self.starts[index], self.starts[index + 1])
        return self.columns[part], self.values[part]

    def supports(self) -> list[list[int]]:
        """For each row, the positions of its non-zero entries."""
        return [self.row(index)[0].tolist() for index in range(len(self))]

    def transposed(self) -> SparseMatrix:
        return SparseMatrix.of_entries((self.n, len(self)), self.columns, self.rows, self.values)

    def with_columns_at(self, places: Indices) -> SparseMatrix:
        """The matrix that has column j of this one at `places[j]`."""
        return SparseMatrix.of_entries((len(self), self.n), self.rows, places[self.columns], self.values)

    def stacked(self, below: SparseMatrix) -> SparseMatrix:
        """This matrix, and then the rows of another."""
        starts = np.concatenate([self.starts, self.weight + below.starts[1:]])
        return SparseMatrix(
            self.n, starts, np.append(self.columns, below.columns), np.append(self.values, below.values)
        )

    def dense(self) -> Symbols:
        """The whole matrix. It is refused if it is past the limit on entries."""
        check_shape(len(self), self.n)
        matrix = np.zeros((len(self), self.n), np.uint16)
        matrix[self.rows, self.columns] = self.values
        return matrix

    def annihilates_bits(self, words: Symbols) -> NDArray[np.bool_]:
        """Over GF(2), whether each word is orthogonal to every row."""
        firsts = self.starts[:-1][self.row_weights > 0]
        step = 1 + _ENTRIES_AT_ONCE // (self.weight + 1)
        is_orthogonal = np.ones(len(words), bool)
        for start in range(0, len(words), step):
            sums = np.bitwise_xor.reduceat(words[start : start + step, self.columns], firsts, axis=1)
            is_orthogonal[start : start + step] = ~sums.any(axis=1)
        return is_orthogonal
