"""The parity checks on which a punctured code is decoded: those of the code that it was punctured from.

A punctured LDPC code has no sparse checks of its own. Its decoder keeps the parent's, and takes each punctured
position as an erasure. A shortened position is known to be 0, which is the same as deleting its column.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ctdb.algebra.fields import Indices
from ctdb.algebra.sparse_matrices import SparseMatrix

if TYPE_CHECKING:
    from ctdb.codes.linear import LinearCode


@dataclass(frozen=True)
class ParentChecks:
    """Checks whose solutions, read at the columns `sent`, are the words of a code. The other columns are punctured."""

    matrix: SparseMatrix
    sent: Indices

    @classmethod
    def unpunctured(cls, matrix: SparseMatrix) -> ParentChecks:
        return cls(matrix, np.arange(matrix.n))

    def at(self, positions: Indices) -> ParentChecks:
        """The checks for the code's words at these positions alone, in this order."""
        return ParentChecks(self.matrix, self.sent[positions])

    def shortened(self, removed: Indices, kept: Indices) -> ParentChecks:
        columns = np.ones(self.matrix.n, bool)
        columns[self.sent[removed]] = False
        return self.at(kept)._part(np.ones(len(self.matrix), bool), columns)

    def without_stopping_set(self) -> ParentChecks:
        """Leave out the punctured columns that message passing can never recover, and the checks on them.

        Those columns are the largest stopping set among the punctured ones. Their checks only ever send the ratio 0.
        The checks that stay may have solutions outside the code.
        """
        is_unknown = self.lifted(np.zeros((1, len(self.sent)), bool), True)[0]
        rows, columns = self.matrix.rows, self.matrix.columns
        while True:
            is_open = is_unknown[columns]
            rows, columns = rows[is_open], columns[is_open]
            unknowns = np.bincount(rows, minlength=len(self.matrix))
            if 1 not in unknowns:
                return self._part(unknowns == 0, ~is_unknown) if is_unknown.any() else self
            is_unknown[columns[unknowns[rows] == 1]] = False

    def lifted(self, words: NDArray[Any], filler: int) -> NDArray[Any]:
        """The code's words at the parent's length, with `filler` in each punctured column."""
        longer = np.full((len(words), self.matrix.n), filler, words.dtype)
        longer[:, self.sent] = words
        return longer

    def _part(self, rows: NDArray[np.bool_], columns: NDArray[np.bool_]) -> ParentChecks:
        """The rows and columns that these masks keep. They must keep every column that is sent."""
        matrix = self.matrix
        kept = rows[matrix.rows] & columns[matrix.columns]
        new_row, new_column = np.cumsum(rows) - 1, np.cumsum(columns) - 1
        entries = new_row[matrix.rows[kept]], new_column[matrix.columns[kept]], matrix.values[kept]
        return ParentChecks(SparseMatrix.of_entries((rows.sum(), columns.sum()), *entries), new_column[self.sent])


def decoding_checks_of(code: LinearCode) -> ParentChecks | None:
    """The checks as given to the code, or to the code that it was punctured from. If it has both, the sparser."""
    own, parents = code._space.given_checks, code._parent_checks
    if own is None or (parents and parents.matrix.weight < own.weight):
        return parents
    return ParentChecks.unpunctured(own)
