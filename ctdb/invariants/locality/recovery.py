"""Recovery sets, and the lower bounds on their size that need no search."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ctdb.algebra.fields import Field, Symbols
from ctdb.algebra.subspaces import Subspace
from ctdb.invariants.grs_points import line_points
from ctdb.runtime.result import NOTHING, Result

MAX_WITNESS = 2_000_000
"""If the recovery sets have more positions than this in total, the result does not list them."""


@dataclass(frozen=True)
class RecoverySet:
    """A set of positions whose symbols determine one other symbol of every codeword.

    The recovered symbol is the sum of coefficients[i] * codeword[positions[i]].

    Attributes:
        positions: The positions to read, counted from 0.
        coefficients: A non-zero symbol for each position.
        smallest: Whether it is proved that no smaller set would do.
    """

    positions: list[int]
    coefficients: list[int]
    smallest: bool

    @classmethod
    def of_check(cls, field: Field, check: Symbols, position: int, smallest: bool) -> RecoverySet:
        """Solve a parity check for its symbol at `position`."""
        others = np.flatnonzero(check)
        others = others[others != position]
        scale = field.scalars.negate(field.scalars.power(int(check[position]), -1))
        return cls(others.tolist(), field.multiply(check[others], scale).tolist(), smallest)

    def __len__(self) -> int:
        return len(self.positions)

    def to_json(self) -> dict[str, Any]:
        """The three fields as a dictionary."""
        return dict(vars(self))

    def apply(self, field: Field, words: Symbols) -> Symbols:
        """Compute the recovered symbol for each row of `words`."""
        return field.sum(field.multiply(words[:, self.positions], self.coefficients))


def least_check_weight(space: Subspace, known: Mapping[str, Result]) -> tuple[int, str]:
    """A lower bound on the weight of a non-zero parity check, and the name of its proof.

    The dual of an MDS code is MDS, so the parity checks of an MDS code have weight at least k + 1.
    """
    is_mds = known.get("distance", NOTHING).lower == space.n - space.k + 1
    dual = known.get("dual-distance", NOTHING)
    is_thin = min(space.k, space.n - space.k) <= 1
    if is_mds or (space.basis[:, space.free].all() if is_thin else line_points(space) is not None):
        return space.k + 1, "MDS code"
    return (dual.lower, "dual distance") if dual.lower else (1, "none")
