"""A shortest cycle of a bipartite graph, by a breadth-first search from each vertex of one side.

The neighbours of vertex v are neighbours[starts[v]:starts[v + 1]]. The search from a root finds a cycle through it if
that is shorter than any so far. The root is then deleted, and so is each vertex that is left with one neighbour or
none, since it lies on no cycle. degrees[v] counts the neighbours that are left, and is negative once v is deleted.

Edges may have labels, which are vectors over a field and opposite in the two directions. A cycle then counts only if
its labels do not add up to zero. Its sum is that of the closed walks which its edges make with the search's tree. None
of those is longer than the cycle, so the search still finds a shortest one.

References:
    Itai and Rodeh, "Finding a minimum circuit in a graph", 1978.
    Thomassen, "Embeddings of graphs with no short noncontractible cycles", 1990.
"""

from typing import NamedTuple

import numpy as np

from ctdb.kernels.arithmetic import add
from ctdb.kernels.jit import Array, helper, kernel, signed


class Labels(NamedTuple):
    """Edge e has the label vectors[rows[e]]. If the vectors have no width, every cycle counts."""

    field: Array
    rows: Array
    vectors: Array
    sums: Array  # room for the sum of the labels on the way from the root to each vertex


@kernel
def shorten_cycle(
    starts: Array, neighbours: Array, degrees: Array, labels: Labels, first: int, end: int, cycle: Array, length: int
) -> int:
    """Search from the roots first..end-1 for a cycle that is shorter than `length`, and return the least length.

    Its vertices are written to `cycle`, from the root on. Before the last root it may be a closed walk that holds a
    shorter cycle, which a later root then finds.
    """
    queue = np.zeros(len(degrees), np.int64)
    parents = np.zeros(len(degrees), np.int64)
    depths = np.full(len(degrees), -1)
    for vertex in range(len(degrees)):
        if 0 <= degrees[vertex] < 2:
            _delete(starts, neighbours, degrees, vertex, queue)
    for root in range(first, end):
        if degrees[root] >= 0 and length > 4:
            length = _search(starts, neighbours, degrees, labels, root, cycle, length, queue, parents, depths)
            _delete(starts, neighbours, degrees, root, queue)
    return length


@helper
def _delete(starts: Array, neighbours: Array, degrees: Array, vertex: int, stack: Array) -> None:
    """Delete a vertex, and then every vertex that is left with fewer than two neighbours."""
    degrees[vertex] = -1
    stack[0] = vertex
    size = 1
    while size:
        size -= 1
        deleted = stack[size]
        for edge in range(starts[deleted], starts[deleted + 1]):
            other = neighbours[edge]
            if degrees[other] > 2:
                degrees[other] -= 1
            elif degrees[other] >= 0:
                degrees[other] = -1
                stack[size] = other
                size += 1


@helper
def _differs(labels: Labels, vertex: int, edge: int, other: int, is_new: bool) -> bool:
    """Whether the way along this edge gives `other` another sum than it has. If it is new, it gets that sum."""
    field, rows, vectors, sums = labels
    for t in range(vectors.shape[1]):
        total = add(field, signed(sums[vertex, t]), signed(vectors[rows[edge], t]))
        if is_new:
            sums[other, t] = total
        elif total != sums[other, t]:
            return True
    return bool(vectors.shape[1] == 0)


@helper
def _search(
    starts: Array,
    neighbours: Array,
    degrees: Array,
    labels: Labels,
    root: int,
    cycle: Array,
    length: int,
    queue: Array,
    parents: Array,
    depths: Array,
) -> int:
    """Search from one root until a vertex is reached twice. `depths` is -1 everywhere, before and after."""
    queue[0] = root
    parents[root] = -1
    depths[root] = 0
    size = 1
    head = 0
    while head < size and 2 * depths[queue[head]] + 2 < length:
        vertex = queue[head]
        head += 1
        for edge in range(starts[vertex], starts[vertex + 1]):
            other = neighbours[edge]
            if degrees[other] < 0 or other == parents[vertex]:
                continue
            is_new = depths[other] < 0
            if not _differs(labels, vertex, edge, other, is_new) and not is_new:
                continue
            if not is_new:
                length = 2 * depths[other]
                while other >= 0:
                    cycle[depths[other]] = other
                    other = parents[other]
                while vertex != root:
                    cycle[length - depths[vertex]] = vertex
                    vertex = parents[vertex]
                break
            depths[other] = depths[vertex] + 1
            parents[other] = vertex
            queue[size] = other
            size += 1
    for place in range(size):
        depths[queue[place]] = -1
    return length
