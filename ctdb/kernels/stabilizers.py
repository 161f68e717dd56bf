"""The kernel that draws qubit stabilizers with a prescribed group, and rejects those with a light word.

A stabilizer of at most 64 generators is stored by columns: 2n integers, for the X parts of the n places and then for
their Z parts. Bit i of each belongs to generator i. So the syndrome of an error is a sum of columns.

Nothing here is a proof. A code that passes goes to the distance engine.
"""

import numpy as np

from ctdb.kernels.bit_slicing import differing
from ctdb.kernels.jit import Array, helper, inlined, kernel
from ctdb.kernels.orbits import random_below

_EVEN_BITS = 0x5555555555555555
_MOST_STEPS = 1 << 15


@inlined
def _add(target: Array, source: Array) -> None:
    for j in range(len(target)):
        target[j] ^= source[j]


@inlined
def _products(columns: Array, other: Array, row: int) -> int:
    """The symplectic products of one generator of `other` with all those of `columns`, as bits."""
    n = len(columns) // 2
    total = 0
    for j in range(n):
        total ^= columns[n + j] & -(other[j] >> row & 1) ^ columns[j] & -(other[n + j] >> row & 1)
    return total


@helper
def _add_component(columns: Array, seeds: Array, row: int, work: Array, products: Array, state: Array) -> bool:
    """Add a random sum of the seeds that commutes with `columns` and with itself. Return whether one was found.

    A seed holds the images of its generator `row` under the group. So it is enough that this one commutes with all.
    """
    count = 0
    kept = len(seeds)  # the sums that commute gather from the start of `work`, and the pivots from its end
    for seed in seeds:
        work[count] = 0
        _add(work[count], seed)
        product = _products(columns, seed, row)
        for i in range(len(seeds) - 1, kept - 1, -1):
            if product & products[i] & -products[i]:
                product ^= products[i]
                _add(work[count], work[i + 1])
        if product:
            products[kept - 1] = product
            work[kept] = 0
            _add(work[kept], work[count])
            kept -= 1
        else:
            count += 1
    chosen = work[count]
    chosen[:] = 0
    for i in range(count):
        if random_below(state, 2):
            _add(chosen, work[i])
    for _ in range(_MOST_STEPS if count else 0):
        _add(chosen, work[random_below(state, count)])
        if not _products(chosen, chosen, row):
            _add(columns, chosen)
            return True
    return False


@helper
def _make_systematic(columns: Array, pivots: int, state: Array) -> bool:
    """Move random places to the front, and make their columns the lowest unit vectors. Return whether there are enough.

    The row operations keep the words. On a pivot place i, a syndrome is then met by its bits 2i and 2i + 1 alone.
    """
    n = len(columns) // 2
    done = 0
    for i in range(n):
        j = i + random_below(state, n - i)
        for start in (0, n):
            columns[start + i], columns[start + j] = columns[start + j], columns[start + i]
            columns[start + i], columns[start + done] = columns[start + done], columns[start + i]
        x, z = columns[done] >> 2 * done, columns[n + done] >> 2 * done
        if x and z and x != z and done < pivots:
            for bit in range(2 * done, 2 * done + 2):
                column = columns[bit % 2 * n + done]
                source = bit
                while not column >> source & 1:
                    source += 1
                exchange = 1 << bit ^ 1 << source
                others = column ^ 1 << source
                for c in range(2 * n):
                    moved = columns[c] ^ others & -(columns[c] >> source & 1)
                    columns[c] = moved ^ exchange & -((moved >> bit ^ moved >> source) & 1)
            done += 1
    return done == pivots


@helper
def _list_sums(columns: Array, first: int, last: int, depth: int, sums: Array) -> int:
    """List the syndromes of the errors on up to `depth` <= 2 of some places, the lighter first. Return their number."""
    n = len(columns) // 2
    count = 1
    for j in range(first, last):
        sums[count], sums[count + 1], sums[count + 2] = columns[j], columns[n + j], columns[j] ^ columns[n + j]
        count += 3
    for i in range(1, count if depth > 1 else 0):
        earlier = (i - 1) // 3 * 3
        new, old, syndrome = sums[count : count + earlier], sums[1 : earlier + 1], sums[i]
        for j in range(earlier):
            new[j] = old[j] ^ syndrome
        count += earlier
    return count


@helper
def _light_words(columns: Array, d: int, pivots: int, depth: int, lists: Array, heads: Array, links: Array) -> int:
    """Count the words lighter than d with at most `depth` places in each half of those after the pivots.

    This is one round of Dumer's algorithm. The errors of the two halves are matched on the bits above the pivots'.
    """
    n = len(columns) // 2
    middle = (n + pivots) // 2
    left, right = lists[0], lists[1]
    mask = len(heads) - 1
    heads[:] = -1
    for i in range(_list_sums(columns, pivots, middle, depth, left)):
        key = left[i] >> 2 * pivots & mask
        links[i], heads[key] = heads[key], i
    found = 0
    for j in range(_list_sums(columns, middle, n, depth, right)):
        i = heads[right[j] >> 2 * pivots & mask]
        room = d - (j > 0) - (j > 3 * (n - middle))
        while i >= 0:
            syndrome = left[i] ^ right[j]
            weight = differing(((syndrome | syndrome >> 1) & _EVEN_BITS,), (0,))
            found += weight + (i > 0) + (i > 3 * (middle - pivots)) < room
            i = links[i]
    return found - 1  # the zero word


@kernel
def draw_stabilizer(
    seeds: Array, rows: Array, d: int, pivots: int, depth: int, rounds: int, most: int, state: Array, counts: Array
) -> Array:
    """The columns of a stabilizer that passes so many rounds, or none if `most` rounds have been spent in all.

    `seeds` is indexed by [component, seed, column], and the generators of a component begin at its entry of `rows`.
    The last entry is the number of generators. `counts` gains the codes drawn, the rounds and the light words met.
    """
    width = seeds.shape[2]
    columns, copy = np.zeros(width, np.int64), np.zeros(width, np.int64)
    work, products = np.zeros((seeds.shape[1] + 1, width), np.int64), np.zeros(seeds.shape[1], np.int64)
    size = (width + 2) ** depth // depth
    lists, links = np.zeros((2, size), np.int64), np.zeros(size, np.int32)
    heads = np.zeros(1 << rows[-1] - 2 * pivots, np.int32)
    end = counts[1] + most
    while counts[1] < end:
        columns[:] = 0
        for c in range(len(seeds)):
            if not _add_component(columns, seeds[c], rows[c], work, products, state):
                return columns[:0]
        counts[0] += 1
        for j in range(width):
            copy[j] = columns[j]
        for _ in range(rounds):
            counts[1] += 1
            is_regular = _make_systematic(copy, pivots, state)
            if found := _light_words(copy, d, pivots, depth, lists, heads, links) if is_regular else width:
                counts[2] += found
                break
        else:
            return columns
    return columns[:0]
