"""Bit-flipping decoding for LDPC codes.

It uses the parity checks as they were given, since row reduction would make them dense.
"""

from __future__ import annotations

import numpy as np

from ctdb.algebra.fields import Symbols
from ctdb.codes.interface import space_of
from ctdb.codes.linear import LinearCode
from ctdb.decoding.words import Mask

_ENTRIES_PER_CALL = 10**6


def has_sparse_checks(code: LinearCode) -> bool:
    """Whether the code was given by a parity-check matrix that is sparse enough for bit flipping."""
    checks = space_of(code).given_checks
    return checks is not None and checks.is_sparse


def propose(code: LinearCode, words: Symbols, erased: Mask) -> Symbols:
    """For each word, the vector at which flipping stops. It may be outside the code, or far from the word."""
    from ctdb.kernels.decoding import flip

    matrix = space_of(code).sparse_checks
    by_columns = matrix.transposed()
    sparse = by_columns.starts, by_columns.columns.astype(np.int64), by_columns.values.astype(np.int64)
    words = np.array(words, np.int64, order="C")
    erased = np.array(erased, order="C")
    syndrome = np.zeros(len(matrix), np.int64)
    unknowns = np.zeros(len(matrix), np.int64)
    step = 1 + _ENTRIES_PER_CALL // (matrix.weight + code.length)
    for start in range(0, len(words), step):
        rows = slice(start, start + step)
        flip(space_of(code).field.tables, *sparse, words[rows], erased[rows], syndrome, unknowns)
    return words.astype(np.uint16)
