"""A second proof of a lower bound on the distance, which shares no code with the distance engine.

Take T information sets, and let c_j count those that hold place j. A word of weight below d meets them in at most
S places in all, where S is the sum of the d - 1 largest c_j. So it meets one of them in at most S / T places, and is a
combination of that many rows of its systematic matrix. If the code is quasi-twisted, then each shift of an information
set is one too, and need not be searched again. If a number divides all weights, d - 1 is rounded down to its multiple.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ctdb.algebra.fields import Field, Indices, Symbols
from ctdb.atlas.code_files import AtlasCodeCache
from ctdb.codes import recipes
from ctdb.codes.construction import Construction
from ctdb.codes.interface import construction_of, space_of
from ctdb.codes.linear import LinearCode
from ctdb.errors import ContradictionError

THEOREM = "theorems"
ENUMERATION = "plain enumeration"
_MOST_SETS = 8


def _systematic(field: Field, rows: Symbols, order: Indices) -> tuple[Symbols, list[int]]:
    """Gauss-Jordan elimination that takes its pivots in the given order of places."""
    pivots: list[int] = []
    for place in order.tolist():
        rank = len(pivots)
        if len(nonzero := rank + np.flatnonzero(rows[rank:, place])):
            pivot = field.divide(rows[nonzero[0]], rows[nonzero[0], place])
            rows = field.subtract(rows, field.multiply(rows[:, place, None], pivot))
            rows[nonzero[0]] = rows[rank]
            rows[rank] = pivot
            pivots.append(place)
    return rows, pivots


def _block_length(field: Field, rows: Symbols) -> int:
    """The largest m for which the code is invariant under a constacyclic shift of its blocks of m places."""
    k, n = rows.shape
    rows, pivots = _systematic(field, rows, np.arange(n))

    def is_codeword(word: Symbols) -> bool:
        return np.array_equal(field.sum(field.multiply(word[pivots, None], rows), axis=0), word)

    for m in (m for m in range(n, 1, -1) if n % m == 0):
        for constant in field.elements[1:]:
            shifted = np.roll(rows.reshape(k, -1, m), 1, axis=2)
            shifted[:, :, 0] = field.multiply(shifted[:, :, 0], constant)
            if all(map(is_codeword, shifted.reshape(k, n))):
                return m
    return 1


def _weight_divisor(field: Field, rows: Symbols) -> int:
    """A divisor of all weights. It is enough to look at a basis over GF(p) and at the sums of two of its words."""
    basis = field.multiply(rows[:, None], field.exp[: field.degree, None]).reshape(-1, rows.shape[1])
    weights = [np.count_nonzero(field.subtract(basis, word), axis=1) for word in (0 * basis[0], *basis)]
    return math.gcd({2: 4, 3: 3, 4: 2}.get(field.q, 1), int(np.gcd.reduce(weights, axis=None)))


def _plans(field: Field, rows: Symbols, d: int) -> Iterator[tuple[int, list[Symbols]]]:
    """For more and more information sets, the number of rows to combine, and each set's check symbols."""
    n = rows.shape[1]
    m = _block_length(field, rows)
    heaviest = d - 1 - (d - 1) % _weight_divisor(field, rows)
    held = np.zeros(n // m, np.int64)  # for each block, how many of the shifted sets hold any one of its places
    checks = []
    for count in range(1, _MOST_SETS + 1):
        turns = np.repeat(held, m) + np.tile(np.random.default_rng(count).permutation(m), n // m)
        systematic, pivots = _systematic(field, rows, np.argsort(turns, kind="stable"))
        held += np.bincount(np.array(pivots) // m, minlength=n // m)
        checks.append(np.delete(systematic, pivots, axis=1))
        yield int(np.sort(np.repeat(held, m))[::-1][:heaviest].sum()) // (count * m), checks.copy()


def _lightest(field: Field, checks: Symbols, terms: int) -> int:
    """The least weight of a combination of at most `terms` rows of [I | checks]."""
    from ctdb.kernels.plain_enumeration import lightest_combination

    k, width = checks.shape
    multiples = field.multiply(checks[:, None], field.elements[1:, None]).astype(np.uint8)
    weights = [1 + np.count_nonzero(checks, axis=1).min()]
    if k > 1 and width:
        by_row = [field.add(multiples[i, :, None, None], multiples[i + 1 :]).reshape(-1, width) for i in range(k - 1)]
        pairs = np.ascontiguousarray(np.concatenate(by_row).T, np.uint8)
        pairs_from = np.cumsum([0, *map(len, by_row)])
        sums = field.add(field.elements[:, None], field.elements).astype(np.uint8)
        weights.append(2 + np.count_nonzero(pairs, axis=0).min())
        weights += [
            w + lightest_combination(sums, multiples, pairs, pairs_from, w) for w in range(3, min(terms, k) + 1)
        ]
    return int(min(weights))


def has_distance(field: Field, rows: Symbols, d: int, most_words: float) -> bool | None:
    """Whether the code of these independent rows has distance d or more. None if more words must be listed to tell."""

    def words(plan: tuple[int, list[Symbols]]) -> int:
        terms, sets = plan
        return len(sets) * sum(math.comb(len(rows), w) * (field.q - 1) ** (w - 1) for w in range(1, terms + 1))

    terms, sets = plan = min(_plans(field, rows, d), key=words)
    if words(plan) > most_words:
        return None
    return all(_lightest(field, checks, terms) >= d for checks in sets)


def _codes_in(arguments: Any) -> Iterator[LinearCode]:
    if isinstance(arguments, LinearCode):
        yield arguments
    elif isinstance(arguments, list | tuple):
        for argument in arguments:
            yield from _codes_in(argument)


class Confirmer:
    """Confirms the bounds of codes that are built from atlas codes. It lists at most `most_words` words for each."""

    def __init__(self, codes: AtlasCodeCache, most_words: float) -> None:
        self._codes = codes
        self._most_words = most_words
        self._enumerated: dict[tuple[str, int], bool | None] = {}

    def confirm(self, code: LinearCode, d: int) -> set[str] | None:
        """The means by which distance d is confirmed, or None if that is out of reach.

        A bound that a construction's theorem gives is confirmed when those of its parts are.
        """
        if (call := construction_of(code)) and call.name == "stored":
            code = recipes.build(self._codes.entries[code.label].recipe, self._codes.__getitem__)
        call = construction_of(code)
        bounds = code.distance_bounds
        if bounds.lower >= d and not bounds.by_search:
            parts = _codes_in([call.arguments, list(call.keywords.values())] if call else [])
            means = [self.confirm(part, part.distance_bounds.lower) for part in parts if part.dimension]
            if None not in means:
                return {THEOREM}.union(*filter(None, means))
        if call and call.name == "generalized_concatenate" and self._has_levels_for(call, d):
            return {THEOREM, ENUMERATION}
        if self._has_distance(code, d) is False:
            raise ContradictionError(f"a plain enumeration finds a word of weight below {d} in {code.label}")
        return {ENUMERATION} if self._has_distance(code, d) else None

    def _has_distance(self, code: LinearCode, d: int) -> bool | None:
        if (code.label, d) not in self._enumerated:
            space = space_of(code)
            self._enumerated[code.label, d] = has_distance(space.field, space.basis, d, self._most_words)
        return self._enumerated[code.label, d]

    def _listed_distance(self, code: LinearCode) -> int:
        """The largest distance that the enumeration confirms for a short code."""
        return next(d for d in range(1, code.length + 1) if d == code.length or not self._has_distance(code, d + 1))

    def _has_levels_for(self, call: Construction, d: int) -> bool:
        """Whether each level of a generalized concatenation gives distance d. Its recipe may not show that."""
        outers, inners, *tails = [*call.arguments, *call.keywords.values()]
        unused_tails = _codes_in(tails)
        shortest = min(outer.length for outer in outers)
        for outer, inner in zip(outers, inners, strict=True):
            encoders = [inner, next(unused_tails)] if outer.length > shortest else [inner]
            needed = -(-d // min(map(self._listed_distance, encoders)))
            is_proved = outer.distance_bounds.lower >= needed
            check = self.confirm if is_proved else self._has_distance
            if outer.dimension and not check(outer, needed):
                return False
        return True
