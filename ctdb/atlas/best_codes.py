"""The best code that can be built in each cell of one table, from stored codes and the standard families."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from ctdb.atlas import families, quantum_grid
from ctdb.atlas.code_files import AtlasCode
from ctdb.atlas.grid import Grid, with_extensions
from ctdb.atlas.plans import CodePlan
from ctdb.kinds import LINEAR
from ctdb.limits import MAX_ENTRIES

GRID_LENGTH = 256
"""Cells up to this length are worked out together. A longer one is worked out alone, by fewer rules."""


def _longest_parent(n: int) -> int:
    """The greatest length of a family's code from which length n is derived. Longer ones are seldom better."""
    return max(1024, 1 << (n.bit_length() + 1))


class _Parents:
    """Codes from which the cells beyond the grid are derived, one cell at a time."""

    def __init__(self, q: int, plans: Iterable[CodePlan]) -> None:
        self._plans = list(with_extensions(q, plans))
        self._parameters = np.array([(p.n, p.k, p.d) for p in self._plans], np.int64).reshape(-1, 3).T

    def best(self, n: int, k: int) -> list[CodePlan]:
        """The best plan, if any, that shortens, punctures or pads one of the codes. Ties go to the nearest n and k."""
        lengths, dimensions, distances = self._parameters
        d = np.where(dimensions >= k, distances - np.maximum(0, lengths - dimensions - (n - k)), 0)
        if d.max(initial=0) <= 0:
            return []
        remoteness = abs(lengths - n) + abs(dimensions - k)
        return [self._plans[int(np.argmax(d * 2**20 - remoteness))].fitted(n, k)]


@lru_cache(maxsize=4)
def _bch_parents(q: int, n: int) -> _Parents:
    return _Parents(q, families.of_length(q, n))


class Atlas:
    """For each length and dimension over GF(q), the plan of the best code that ctdb can build.

    The codes are derived from the standard families and from `sources`, which are plans of any length.
    Those of linear codes have k >= 1. The atlas of quantum codes has the cells with k = 0 too.
    Of two sources that are equally good, the later is preferred.

    >>> atlas = Atlas(2)
    >>> atlas.d_built(28, 12), atlas.plan(28, 12).recipe
    (8, 'subcode(shorten(bch_code(2, 31, 8, 0), range(3)), 12)')
    """

    def __init__(self, q: int, sources: Iterable[CodePlan] = (), length: int = GRID_LENGTH, kind: str = LINEAR) -> None:
        self.q = q
        self.kind = kind
        self._parents: dict[int, _Parents] = {}
        lengths = range(1, length + 1)
        if kind == LINEAR:
            self.grid = Grid(q, length)
            standard: Iterable[CodePlan] = families.families(q, _longest_parent(length), length + 1)
            cells = ((n, k) for n in lengths for k in (range(1, n + 1) if n <= q + 1 else (1, n - 1, n)))
            elementary = [families.elementary(q, n, k) for n, k in cells]
        else:
            self.grid = quantum_grid.QuantumGrid(q, length)
            standard = quantum_grid.qubit_families(_longest_parent(length) if q == 2 else 0)
            elementary = [plan for n in lengths for plan in quantum_grid.elementary(q, n)]
        self.grid.add([*standard, *sources, *elementary])
        self.grid.combine()

    @classmethod
    def of_atlas_codes(
        cls, q: int, atlas_codes: Iterable[AtlasCode], length: int = GRID_LENGTH, kind: str = LINEAR
    ) -> Atlas:
        """The atlas whose sources are these atlas codes."""
        return cls(q, [entry.plan for entry in atlas_codes], length, kind)

    def add(self, source: CodePlan) -> None:
        """Add one code and those derived from it alone. `grid.combine()` then combines it with the other codes."""
        self.grid.add([source])
        self._parents.clear()

    def improve(self, sources: Iterable[CodePlan]) -> None:
        """Add those of the codes that may improve a cell, and combine them with the others."""
        better = list(filter(self.grid.may_improve, sources))
        if better:
            self.grid.add(better)
            self.grid.combine()
            self._parents.clear()

    def d_built(self, n: int, k: int) -> int:
        """The proved distance of `plan(n, k)`."""
        return int(self.grid.d[n, k]) if n <= self.grid.length else self.plan(n, k).d

    def plan(self, n: int, k: int) -> CodePlan:
        """The plan of the best [n, k] code, for a cell of the table."""
        if n <= self.grid.length or self.kind != LINEAR:
            return self.grid.plan(n, k)
        plans = [families.elementary(self.q, n, k), *self._from_one_code(n, k), *self._from_a_product(n, k)]
        return max(plans, key=lambda plan: (plan.d, -plan.size))

    def _from_one_code(self, n: int, k: int) -> list[CodePlan]:
        """The best plans, if any, that shorten, puncture or pad one code."""
        longest = _longest_parent(n)
        if longest not in self._parents:
            self._parents[longest] = _Parents(self.q, [*self.grid.plans, *families.families(self.q, longest)])
        return [*self._parents[longest].best(n, k), *_bch_parents(self.q, n).best(n, k)]

    def _from_a_product(self, n: int, k: int) -> list[CodePlan]:
        """The best plan, if any, that is a product of two codes, juxtaposed with a code on the places left over.

        This covers the repetition of a code, and the direct sum of copies of a code.
        """
        grid = self.grid
        last = grid.length
        # Each cell [n1, k1] of the grid is tried as the first factor, and that fixes the second, [n2, k2].
        n1, k1 = np.nonzero(grid.d)
        n2, rest = np.divmod(n, n1)
        k2 = -(-k // k1)
        is_mds = (n2 <= self.q + 1) | (k2 == 1) | (k2 == n2)
        in_grid = grid.d[np.minimum(n2, last), np.minimum(k2, last)]
        d2 = np.where(n2 <= last, in_grid, np.where(is_mds, n2 - k2 + 1, 2))
        d_rest = grid.d[rest, k] if k <= last else np.zeros_like(rest)
        d = np.where((k2 <= n2) & (k1 * k2 * n <= MAX_ENTRIES), grid.d[n1, k1] * d2 + d_rest, 0)
        best = int(np.argmax(d))
        if not d[best]:
            return []
        first = grid.plan(int(n1[best]), int(k1[best]))
        cell = int(n2[best]), int(k2[best])
        other = grid.plan(*cell) if n2[best] <= last else families.elementary(self.q, *cell)
        plan = CodePlan(first.n * other.n, first.k * other.k, first.d * other.d, "product_code", (), (first, other))
        if not d_rest[best]:
            return [plan.fitted(n, k)]
        parts = (plan.fitted(plan.n, k), grid.plan(n - plan.n, k))
        return [CodePlan(n, k, int(d[best]), "juxtapose", (), parts)]
