"""The method `all-cyclic`: every cyclic and constacyclic code up to equivalence, where its distance can be proved."""

from __future__ import annotations

import itertools
import zlib
from collections.abc import Iterator
from functools import cache

import numpy as np

from ctdb.search.binomials import binomials
from ctdb.search.constacyclic import ConstacyclicFamily, Multiplicities
from ctdb.search.context import SearchContext, Target
from ctdb.search.cyclic import visit
from ctdb.search.proving import proof_seconds
from ctdb.search.sweeps.candidates import Candidates, Steps, longest_proofs

_MOST_CODES = 200_000
"""A length and dimension with more codes than this is left to the random method `cyclic`."""
_REACH = 6
"""A code may lead to a cell that is this much longer or shorter."""


def code_counts(sizes: list[int], repeats: int) -> list[list[int]]:
    """Entry [i][k] is the number of check polynomials of degree k with only the factors from i on."""
    counts = [[1] + [0] * (sum(sizes) * repeats)]
    for size in reversed(sizes):
        later = counts[0]
        counts.insert(0, [sum(later[k::-size][: repeats + 1]) for k in range(len(later))])
    return counts


def ideals(sizes: list[int], repeats: int, counts: list[list[int]], k: int) -> Iterator[Multiplicities]:
    """All the codes of dimension k, as the multiplicities of the factors in their check polynomials."""
    if not sizes:
        yield ()
        return
    for times in range(min(repeats, k // sizes[0]) + 1):
        if counts[1][rest := k - times * sizes[0]]:
            yield from ((times, *ideal) for ideal in ideals(sizes[1:], repeats, counts[1:], rest))


def _classes(family: ConstacyclicFamily, k: int) -> Iterator[Multiplicities]:
    """One code of dimension k from each class of equivalent ones."""
    degrees, repeats = family.binomial.degrees, family.binomial.repeats
    seen = set()
    for ideal in ideals(degrees, repeats, code_counts(degrees, repeats), k):
        if (key := family.key(ideal)) not in seen:
            seen.add(key)
            yield ideal


def _past_the_grid(context: SearchContext) -> Steps:
    """Shorten the codes with 2m checks and the first length (q^m - 1)/(q - 1) that is past the grid.

    Over GF(4), Gevorkyan's codes of distance 5 are among them.
    """
    q, last = context.q, context.length
    m, n = next((m, n) for m in itertools.count(2) if (n := (q**m - 1) // (q - 1)) > last)
    if n < 2 * last and 2 * m < last and (d := int(context.targets[last, last - 2 * m])):
        candidates = Candidates(context)
        candidates.longest = n
        for family in map(ConstacyclicFamily, binomials(context.field, n)):
            for ideal in _classes(family, n - 2 * m):
                if code := family.proved(context, ideal, d):
                    candidates.add(n, n - 2 * m, d, lambda one: one, code)
                yield
        yield from candidates.offer()


def sweep(context: SearchContext) -> Steps:
    """Visit one code of each class, starting where there are the fewest codes for the most open cells.

    A length, constant and dimension that has been gone through is recorded in `context.efforts`, and not done again
    for the same wanted cells. For other cells, other codes may be of use.
    """
    yield from _past_the_grid(context)
    field = context.field
    is_open = context.built < context.cells.wanted + context.cells.keep_improving * context.length
    weights = np.pad(context.cells.priorities * is_open, _REACH)
    asked = context.cells.priorities > 0
    name = f"all-cyclic {zlib.crc32((asked * (1 + context.cells.wanted)).astype('<i8').tobytes()):08x}"
    work = []
    for n in range(3, context.length + 1):
        nearby = weights[n : n + 2 * _REACH + 1].sum(axis=0)
        for binomial in binomials(field, n) if nearby.any() else ():
            for k, count in enumerate(code_counts(binomial.degrees, binomial.repeats)[0][2:n], 2):
                gain = nearby[k + _REACH - 2 : k + _REACH + 1].sum()
                task = f"{name} {n} {binomial.constant} {k}"
                if 0 < count <= _MOST_CODES and gain and task not in context.efforts:
                    target = Target(n, k, int(context.built[n, k]))
                    if (seconds := proof_seconds(field, *target, n)) <= context.cells.longest_proof / 2:
                        work.append(((count / 1000 + seconds) / gain, binomial.constant, target, task, binomial))
            yield
    family_of = cache(ConstacyclicFamily)
    for _, _, target, task, binomial in sorted(work):
        family = family_of(binomial)
        for ideal in _classes(family, target.k):
            with longest_proofs(context):
                visit(context, family, ideal)
            yield
        context.efforts[task] = 1
