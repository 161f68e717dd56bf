"""How a derived code inherits bounds on its distance: a lower bound by a theorem, and a light word from a parent."""

from collections.abc import Iterable

import numpy as np

from ctdb.algebra.fields import Symbols
from ctdb.algebra.subspaces import Subspace
from ctdb.codes.linear import LinearCode
from ctdb.limits import MAX_LENGTH

UNBOUNDED = 2 * MAX_LENGTH
"""A distance that stays above every length, even after a puncturing subtracts a whole length from it."""


def proved_distance(code: LinearCode) -> int:
    """The best lower bound known on the weight of a non-zero word.

    The zero code has no such word, so its bound is `UNBOUNDED`. Its conventional d = n would weaken a minimum.
    """
    return int(code.distance_bounds.lower) if code.dimension else UNBOUNDED


def lightest_known_word(code: LinearCode) -> Symbols:
    """The lightest non-zero codeword that is known. For the zero code it is the zero word."""
    return np.array(code.distance_bounds.witness if code.dimension else [0] * code.length, np.uint16)


def derived_code(
    space: Subspace, lower: int, theorem: str, candidates: Iterable[Symbols] = (), by_search: bool = False
) -> LinearCode:
    """The code of `space`, where `theorem` proves d >= lower.

    The upper bound comes from the lightest of the candidates that is a non-zero codeword.
    """
    ordered = sorted((word for word in candidates if word.any()), key=np.count_nonzero)
    witness = next((word for word in ordered if space.contains(word[None])[0]), None)
    return LinearCode._of_space(space)._by_theorem(lower, theorem, witness, by_search)
