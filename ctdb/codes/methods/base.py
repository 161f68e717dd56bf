"""What a linear code holds, and the facts about it that cost nothing."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from ctdb.algebra import galois_bridge
from ctdb.algebra.fields import Symbols
from ctdb.algebra.sparse_matrices import SparseMatrix
from ctdb.algebra.sparse_subspaces import SparseSubspace
from ctdb.algebra.subspaces import Subspace
from ctdb.codes.alternant import Alternant
from ctdb.codes.construction import Construction, rows_in_recipe
from ctdb.codes.methods.common import Code
from ctdb.codes.parent_checks import ParentChecks
from ctdb.errors import ComputationError
from ctdb.invariants.distance.trivial_bounds import evident_distance_bounds
from ctdb.runtime.result import Result, tighten

if TYPE_CHECKING:
    from galois import FieldArray

    from ctdb.codes.linear import LinearCode


class CodeBase(Code):
    """A linear code, with the structure that its family gives it."""

    _theorems: Mapping[str, Callable[[], Result]] = {}
    """The formulas of the code's family, by the name of their invariant (see `ctdb.codes.theorems`)."""
    _alternant: Alternant | None = None
    """The parity checks in alternant form, which the algebraic decoder needs."""
    _parent_checks: ParentChecks | None = None
    """For a punctured code, the checks as given of the code that it came from."""
    _make_dual: Callable[[Subspace], LinearCode] | None = None
    """For a family whose duals are known: a function from the dual's subspace to that code, with its theorem."""

    @property
    def _given_checks(self) -> Symbols | None:
        """The subspace's `given_checks`, written out in full."""
        if isinstance(self._space, SparseSubspace):
            raise self._space.refusal()
        checks = self._space.given_checks
        return None if checks is None else checks.dense()

    @_given_checks.setter
    def _given_checks(self, matrix: Symbols | None) -> None:
        self._space = self._space.with_checks(None if matrix is None else SparseMatrix.of_dense(matrix))

    @functools.cached_property
    def _outside(self) -> dict[Subspace, Result]:
        """What is proved about the least weight outside each subcode that has been asked about."""
        return {}

    def _evident_bounds(self) -> Result:
        return evident_distance_bounds(self._space)

    def _to_galois(self, symbols: Symbols) -> FieldArray:
        return galois_bridge.to_galois(self._space.field, symbols)

    def _by_theorem(self, lower: int, theorem: str, witness: Symbols | None = None, by_search: bool = False) -> Self:
        """Record that `theorem` proves d >= lower, and return the code. `witness`, a codeword, bounds d from above."""
        if self.dimension:
            weight = None if witness is None else int(np.count_nonzero(witness))
            if witness is not None and not (weight and self._space.contains(witness[None])[0]):
                raise ComputationError(f"the witness for {theorem} is not a non-zero word of the code")
            word = None if witness is None else witness.tolist()
            proved = Result(int(lower), weight, theorem, word, by_search=by_search)
            earlier = self.distance_bounds
            # The better lower bound goes first, so that the result keeps its method.
            first, second = (proved, earlier) if lower >= earlier.lower else (earlier, proved)
            self._known["distance"] = tighten("distance", first, second)
        return self

    def _matrix_construction(self) -> Construction:
        """The call of `linear_code` with the checks or rows that were given, or else with the generator matrix."""
        keywords: dict[str, Any] = {}
        matrix = self._space.basis if self._given is None else self._given
        if self._space.given_checks is not None:
            matrix = self._space.given_checks.dense()
            keywords["parity_check"] = True
        if not len(matrix):
            keywords["length"] = self.length
        return Construction("linear_code", (self.q, rows_in_recipe(self.q, matrix.tolist())), keywords)

    @property
    def length(self) -> int:
        """The length n: the number of symbols in a codeword.

        Examples:
            >>> import ctdb
            >>> ctdb.hamming_code(2, 3).length
            7
        """
        return self._space.n

    @property
    def dimension(self) -> int:
        """The dimension k: the number of symbols in a message. There are q^k codewords.

        Examples:
            >>> import ctdb
            >>> ctdb.hamming_code(2, 3).dimension
            4
        """
        return self._space.k

    @property
    def rate(self) -> Fraction:
        """The information rate k/n, as an exact fraction.

        Examples:
            >>> import ctdb
            >>> ctdb.hamming_code(2, 3).rate
            Fraction(4, 7)
        """
        return Fraction(self.dimension, self.length)
