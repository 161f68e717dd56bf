"""A plain enumeration, which confirms a record without any of the distance engine."""

import numpy as np

from ctdb.kernels.jit import Array, inlined, kernel


@inlined
def _ones(x: np.uint64) -> np.uint64:
    """The number of bits that are set."""
    x -= (x >> np.uint64(1)) & np.uint64(0x5555555555555555)
    x = (x & np.uint64(0x3333333333333333)) + ((x >> np.uint64(2)) & np.uint64(0x3333333333333333))
    x = (x + (x >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return (x * np.uint64(0x0101010101010101)) >> np.uint64(56)


@kernel
def least_distance(
    sums: Array, multiples: Array, offset: Array, shape: Array, group: Array, table: Array, starts: Array
) -> int:
    """The least distance from `offset` plus a combination of `terms` rows, to a word of `table` made of later rows.

    `shape` is (terms, later, leads), where each word of the table combines `later` rows.
    Only words that agree on the columns `group` are compared.
    sums[x, y] is x + y, and multiples[i, u] is multiple u of row i. The first row takes only `leads` of its multiples.
    table[c, b, i] holds bit b of the symbols 64c to 64c + 63 of word i. A word's key is the number whose digits are
    its symbols in `group`. The words with key x whose first row is r begin at starts[x (k + 1) + r].
    """
    terms, later, leads = shape
    k, units, width = multiples.shape
    partial = np.zeros((terms + 1, width), np.uint8)
    partial[0] = offset
    rows = np.zeros(terms, np.int64)
    chosen = np.full(terms, -1)
    differing = np.zeros(table.shape[2], np.uint64)
    distances = np.zeros(table.shape[2], np.uint64)
    least = np.uint64(2**32)
    depth = 0
    while depth >= 0:
        chosen[depth] += 1
        if chosen[depth] == (units if depth else leads):
            chosen[depth] = 0
            rows[depth] += 1
        row = rows[depth]
        if row > k - later - terms + depth:
            depth -= 1
            continue
        for j in range(width):
            partial[depth + 1, j] = sums[partial[depth, j], multiples[row, chosen[depth], j]]
        if depth < terms - 1:
            depth += 1
            rows[depth] = row + 1
            chosen[depth] = -1
            continue
        key = 0
        for j in group:
            key = key * len(sums) + partial[terms, j]
        first = starts[key * (k + 1) + row + 1]
        count = starts[(key + 1) * (k + 1)] - first
        if not count:
            continue
        for i in range(count):
            distances[i] = 0
        for c in range(table.shape[0]):
            for b in range(table.shape[1]):
                own = np.uint64(0)
                for j in range(min(64, width - 64 * c)):
                    own |= np.uint64(partial[terms, 64 * c + j] >> b & 1) << np.uint64(j)
                bits = table[c, b, first:]
                for i in range(count):
                    differing[i] = (differing[i] if b else np.uint64(0)) | (bits[i] ^ own)
            for i in range(count):
                distances[i] += _ones(differing[i])
        for i in range(count):
            least = min(least, distances[i])
    return int(least)
