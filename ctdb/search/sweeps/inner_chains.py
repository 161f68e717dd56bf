"""Chains of short nested codes, which are the inner codes of generalized concatenation."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ctdb.algebra.fields import Field, Indices, Symbols
from ctdb.codes.interface import space_of
from ctdb.codes.linear import LinearCode
from ctdb.search.context import SearchContext
from ctdb.search.short_recipes import code_of_rows

MOST_VECTORS = 6561
"""A space is searched only if it has at most this many vectors."""


@dataclass(eq=False)
class InnerChain:
    """The codes that the first j rows span, for each j. The one of dimension j has the distance `distances[j - 1]`."""

    over: Field
    rows: Symbols
    distances: list[int]
    _codes: dict[int, LinearCode] = field(default_factory=dict)

    def code(self, j: int) -> LinearCode:
        """The code of dimension j, with its distance proved."""
        if j not in self._codes:
            self._codes[j] = code_of_rows(self.over, self.rows[:j])
            self._codes[j].minimum_distance(threads=1)
        return self._codes[j]

    def is_as_good_as(self, other: InnerChain) -> bool:
        padded = self.distances + [0] * len(other.distances)
        return all(mine >= theirs for mine, theirs in zip(padded, other.distances, strict=False))


def _relax(over: Field, weights: Indices, vector: Symbols, cost: int) -> Indices:
    """Lower the weight at each x to that at any x + c vector, plus `cost`. There is an axis for each coordinate."""
    result = weights
    for c in range(1, over.q):
        moved = weights
        for axis, symbol in enumerate(over.multiply(vector, c).tolist()):
            moved = moved.take(over.add(over.elements, symbol), axis) if symbol else moved
        result = np.minimum(result, moved + cost)
    return result


def _greedy_basis(context: SearchContext, weights: Indices, d: int) -> tuple[Symbols, list[int]]:
    """A random basis of a space, whose first vectors span subspaces with large least weights, and those weights.

    Each vector keeps the least weight d so far, if one can. Sometimes d is given up early, to be kept for longer.
    """
    vectors = []
    distances: list[int] = []
    for _ in range(weights.ndim):
        d = min(d, int(weights.max()))
        if context.random.random() < 0.15:
            d = int(weights[weights < d].max()) or d
        options = np.flatnonzero(weights.ravel() >= d)
        choice = options[context.random.randrange(len(options))]
        vectors.append(np.array(np.unravel_index(choice, weights.shape), np.uint16))
        distances.append(min([int(weights.ravel()[choice]), *distances[-1:]]))
        weights = _relax(context.field, weights, vectors[-1], 0)
    return np.array(vectors), distances


def random_chain(context: SearchContext, n: int, k: int) -> InnerChain:
    """A chain through the best [n, k] code. It goes down if that code is small, and up if its dual is."""
    over = context.field
    q = over.q
    space = space_of(context.best_code(n, k))
    rows = space.basis
    distances = [int(context.built[n, k])] * k
    if q**k <= MOST_VECTORS:
        words = np.zeros((1, n), np.uint16)
        for row in rows:
            words = over.add(words[:, None], over.multiply(over.elements[:, None], row)).reshape(-1, n)
        messages, distances = _greedy_basis(context, np.count_nonzero(words, axis=1).reshape((q,) * k), n)
        rows = space.combine(messages)
    if 1 < q ** (n - k) <= MOST_VECTORS:
        leaders = np.full((q,) * (n - k), n)  # the least weight of a vector with each syndrome
        leaders.flat[0] = 0
        for column in space.checks.T:
            leaders = _relax(over, leaders, column, 1)
        syndromes, further = _greedy_basis(context, leaders, distances[-1])
        cosets = np.zeros((n - k, n), np.uint16)
        cosets[:, space.free] = syndromes
        rows = np.vstack([rows, cosets])
        distances += [min(d, distances[-1]) for d in further]
    return InnerChain(over, rows, distances)


def reed_solomon_chain(over: Field, n: int) -> InnerChain:
    """The Reed-Solomon codes of a length n <= q, which are all MDS."""
    return InnerChain(over, over.power(over.elements[:n], np.arange(n)[:, None]), list(range(n, 0, -1)))
