"""The connected-cluster search for a light word of a code with sparse checks. Call `search_clusters`.

A cluster is a part of a word: some columns, with their symbols. If it violates a check, the word has another column in
that check. So the search picks a violated check, and tries each of its free columns with each symbol. A column that
has been tried is not free in the later branches. A branch is left when its violated checks need more columns than the
weight allows. docs/exactness.md argues each rule.

A set of columns is a row of bits, in whole vectors of `lanes`. The rows of `sets` are the supports of the checks, and
then the bounded sets. Row t + 1 of `free` is the columns that a cluster of t + 1 columns may still take.
"""

from typing import NamedTuple

import numpy as np

from ctdb.kernels.arithmetic import add, multiply, negate, order
from ctdb.kernels.jit import Array, helper, inlined, kernel, signed
from ctdb.kernels.lanes import WORD_LANES, filled, is_zero, load, ones, store, total

SCRATCH_ROWS = 5
"""`free` has this many further rows at its end, for the bounds."""

_NO_CHECK = -1
_NODE_WORK = 4  # a cluster takes as long as this many more violated checks would


class Lists(NamedTuple):
    """List i is items[starts[i]:starts[i + 1]], and `values` has a number for each item."""

    starts: Array
    items: Array
    values: Array


class Graph(NamedTuple):
    """The checks and the rules. The search changes none of this."""

    field: Array
    sets: Array
    columns_of: Lists  # of each check
    checks_of: Lists  # of each column, with its entries
    bounded_sets_of: Lists  # of each column, as rows of `sets`
    partners_of: Lists  # of each column: it excludes a partner once the second column is past the value
    orbit_of: Lists  # of each column that is the first of its orbit; the other lists are empty
    first_check: int  # the check of column 0 whose columns are 0, 1, 2, ...
    most_checks: int  # the greatest column weight
    label_rows: Array  # for each column, its row of `labels`, or -1 if its label is zero
    labels: Array  # a codeword is in the subcode when its symbols combine its columns' labels to zero


class Cluster(NamedTuple):
    """The cluster that is being grown. Entry t of the last five belongs to its column number t."""

    syndrome: Array
    room: Array  # for each bounded set, how many more of its columns may be taken
    free: Array
    violated: Array  # row t + 1 lists the checks that the first t + 1 columns violate, the latest first
    counts: Array  # the lengths of those lists
    columns: Array
    symbols: Array
    edges: Array  # the column's place in the list of the check that it was taken for
    ends: Array  # the end of that list


@inlined
def _bit(column: int) -> np.uint64:
    return np.uint64(1) << np.uint64(column & 63)


@inlined
def _add_to_syndrome(graph: Graph, cluster: Cluster, column: int, symbol: int, sign: int, is_binary: bool) -> None:
    starts, checks, entries = graph.checks_of
    for edge in range(starts[column], starts[column + 1]):
        if is_binary:
            cluster.syndrome[checks[edge]] ^= 1
        else:
            cluster.syndrome[checks[edge]] = _plus_product(
                graph.field, cluster.syndrome[checks[edge]], symbol, entries[edge], sign
            )


@helper
def _plus_product(field: Array, x: int, y: int, z: int, sign: int) -> int:
    """x + yz, or x - yz if the sign is negative."""
    product = multiply(field, signed(y), signed(z))
    return add(field, signed(x), product if sign > 0 else negate(field, product))


@inlined
def _enter(graph: Graph, cluster: Cluster, depth: int, is_binary: bool, width: int) -> None:
    """Add column number `depth` to the cluster. List the violated checks, and the columns that stay free."""
    column = cluster.columns[depth]
    syndrome, room, free, violated = cluster.syndrome, cluster.room, cluster.free, cluster.violated
    starts, checks, _ = graph.checks_of
    count = np.uint64(0)
    for edge in range(starts[column], starts[column + 1]):
        violated[depth + 1, count] = checks[edge]
        count += np.uint64(syndrome[checks[edge]] == 0)
    _add_to_syndrome(graph, cluster, column, cluster.symbols[depth], 1, is_binary)
    for t in range(cluster.counts[depth]):
        check = violated[depth, t]
        violated[depth + 1, count] = check
        count += np.uint64(syndrome[check] != 0)
    cluster.counts[depth + 1] = count

    starts, bounded, _ = graph.bounded_sets_of
    for edge in range(starts[column], starts[column + 1]):
        room[bounded[edge]] -= 1
    for at in range(0, width, WORD_LANES):
        kept = load(free, depth, at)
        for edge in range(starts[column], starts[column + 1]):
            kept = kept ^ (kept & load(graph.sets, bounded[edge], at) & -signed(room[bounded[edge]] == 0))
        store(free, depth + 1, at, kept)

    if depth and cluster.columns[0] == 0:
        starts, partners, since = graph.partners_of
        for earlier in range(0 if depth == 1 else depth, depth + 1):
            column = cluster.columns[earlier]
            for edge in range(starts[column], starts[column + 1]):
                if since[edge] >= cluster.columns[1]:
                    break
                free[depth + 1, partners[edge] >> 6] &= ~_bit(partners[edge])


@inlined
def _leave(graph: Graph, cluster: Cluster, depth: int, is_binary: bool) -> None:
    """Take column number `depth` out of the cluster."""
    column = cluster.columns[depth]
    _add_to_syndrome(graph, cluster, column, cluster.symbols[depth], -1, is_binary)
    starts, bounded, _ = graph.bounded_sets_of
    for edge in range(starts[column], starts[column + 1]):
        cluster.room[bounded[edge]] += 1


@inlined
def _meets(sets: Array, check: int, free: Array, row: int, width: int) -> bool:
    common = filled(sets, 0)
    for at in range(0, width, WORD_LANES):
        common = common | (load(sets, check, at) & load(free, row, at))
    return not is_zero(common)


@inlined
def _keep_only(free: Array, row: int, allowed: int, width: int) -> None:
    for at in range(0, width, WORD_LANES):
        store(free, row, at, load(free, row, at) & load(free, allowed, at))


@inlined
def _packing_allows(sets: Array, free: Array, row: int, violated: Array, left: int, width: int) -> bool:
    """Pick violated checks that share no free column. Each needs a column of its own, so there may be `left` at most.

    If there are just that many, every further column lies in one of them.
    """
    covered = len(free) - 1
    for at in range(0, width, WORD_LANES):
        store(free, covered, at, filled(sets, 0))
    needed = 0
    for check in violated:
        is_apart = signed(not _meets(sets, check, free, covered, width))
        needed += is_apart
        for at in range(0, width, WORD_LANES):
            columns = load(sets, check, at) & load(free, row, at) & -is_apart
            store(free, covered, at, load(free, covered, at) | columns)
    if needed == left:
        _keep_only(free, row, covered, width)
    return needed <= left


@inlined
def _shares_allow(sets: Array, free: Array, row: int, violated: Array, left: int, most: int, width: int) -> bool:
    """Give each violated check the share 1/m, where no free column of it lies in more than m violated checks.

    A column then mends shares of at most 1 in all, so the shares may add up to `left` at most. If they add up to more
    than `left` - 1, every further column lies in a violated check. From m = 4 on, `most` stands in for m.
    """
    first = len(free) - SCRATCH_ROWS
    for at in range(0, width, WORD_LANES):
        once = twice = thrice = often = filled(sets, 0)
        for check in violated:
            columns = load(sets, check, at) & load(free, row, at)
            often = often | (thrice & columns)
            thrice = thrice | (twice & columns)
            twice = twice | (once & columns)
            once = once | columns
        store(free, first, at, once)
        store(free, first + 1, at, twice)
        store(free, first + 2, at, thrice)
        store(free, first + 3, at, often)
    whole = 6 * most
    shares = 0
    for check in violated:
        shares += whole - 3 * most * _meets(sets, check, free, first + 1, width)
        shares -= most * _meets(sets, check, free, first + 2, width)
        shares -= (2 * most - 6) * _meets(sets, check, free, first + 3, width)
    if shares > whole * (left - 1):
        _keep_only(free, row, first, width)
    return shares <= whole * left


@inlined
def _branching_check(graph: Graph, cluster: Cluster, depth: int, left: int, width: int) -> int:
    """The violated check with the fewest free columns, or `_NO_CHECK` if `left` more columns cannot mend them all."""
    sets, free, row = graph.sets, cluster.free, depth + 1
    violated = cluster.violated[row, : cluster.counts[row]]
    if len(violated) > left * graph.most_checks:
        return _NO_CHECK
    if len(violated) >= left and not _packing_allows(sets, free, row, violated, left, width):
        return _NO_CHECK
    if len(violated) > left + 2 and not _shares_allow(sets, free, row, violated, left, graph.most_checks, width):
        return _NO_CHECK
    best = _NO_CHECK
    fewest = 64 * width + 1
    for check in violated:
        counts = filled(sets, 0)
        for at in range(0, width, WORD_LANES):
            counts = counts + ones(load(sets, check, at) & load(free, row, at))
        count = total(counts)
        best = signed(check) if count < fewest else best
        fewest = min(count, fewest)
    return best if fewest else _NO_CHECK


@helper
def _is_outside(field: Array, label_rows: Array, labels: Array, columns: Array, symbols: Array) -> bool:
    """Whether a cluster that satisfies every check is outside the subcode. With no labels, there is no subcode."""
    for place in range(labels.shape[1]):
        label = 0
        for t in range(len(columns)):
            if label_rows[columns[t]] >= 0:
                label = _plus_product(field, label, symbols[t], labels[label_rows[columns[t]], place], 1)
        if label:
            return True
    return bool(labels.shape[1] == 0)


@inlined
def _next_branch(graph: Graph, cluster: Cluster, depth: int, units: int) -> bool:
    """Move column number `depth` on to its next symbol, or else to the next free column of its check."""
    if cluster.symbols[depth] < units:
        cluster.symbols[depth] += 1
        return True
    for edge in range(cluster.edges[depth], cluster.ends[depth]):
        column = graph.columns_of.items[edge]
        if cluster.free[depth, column >> 6] & _bit(column):
            cluster.free[depth, column >> 6] ^= _bit(column)
            cluster.columns[depth] = column
            cluster.symbols[depth] = 1
            cluster.edges[depth] = edge + 1
            return True
    return False


@inlined
def _grow(
    graph: Graph, cluster: Cluster, weight: int, split: int, parts: int, tally: Array, stop: Array, width: int
) -> int:
    """Grow every cluster from the first column. Return the weight of a word, which is left in `cluster`, or 0."""
    units = order(graph.field) - 1
    is_binary = units == 1
    depth = signed(0)
    while not stop[0]:
        _enter(graph, cluster, depth, is_binary, width)
        size = depth + 1
        tally[1] += _NODE_WORK + cluster.counts[size]
        check = _NO_CHECK
        if cluster.counts[size]:
            check = _branching_check(graph, cluster, depth, weight - size, width)
        elif _is_outside(graph.field, graph.label_rows, graph.labels, cluster.columns[:size], cluster.symbols):
            return size
        if check != _NO_CHECK and size == split:
            check = _NO_CHECK if tally[0] % parts else check
            tally[0] += 1
        if check == _NO_CHECK:
            _leave(graph, cluster, depth, is_binary)
        else:
            check = graph.first_check if size == 1 and cluster.columns[0] == 0 else check
            depth += 1
            cluster.symbols[depth] = units
            cluster.edges[depth] = graph.columns_of.starts[check]
            cluster.ends[depth] = graph.columns_of.starts[check + 1]
        while depth and not _next_branch(graph, cluster, depth, units):
            depth -= 1
            _leave(graph, cluster, depth, is_binary)
        if not depth:
            break
    return 0


@kernel
def search_clusters(
    graph: Graph, cluster: Cluster, weight: int, split: int, parts: int, tally: Array, stop: Array
) -> int:
    """Look for a word of at most `weight`. Return its weight, with its columns and symbols in `cluster`, or else 0.

    The clusters of `split` columns that survive are counted in tally[0], and one is grown further only if the count
    is then a multiple of `parts`. So the calls that start with tally[0] = 0, ..., parts - 1 together grow them all.
    tally[1] counts the work. Row 0 of `free` comes in with the columns that may be used at all.
    """
    starts, members, _ = graph.orbit_of
    free = cluster.free
    for first in range(len(starts) - 1):
        if free[0, first >> 6] & _bit(first):
            free[0, first >> 6] ^= _bit(first)
            cluster.columns[0] = first
            cluster.symbols[0] = 1
            found = _grow(graph, cluster, weight, split, parts, tally, stop, free.shape[1])
            if found:
                return found
        for column in members[starts[first] : starts[first + 1]]:
            free[0, column >> 6] &= ~_bit(column)
    return 0
