"""What a code holds, and the facts about it that cost nothing."""

from __future__ import annotations

import base64
import functools
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from ctdb.algebra import galois_bridge
from ctdb.algebra.fields import Symbols
from ctdb.algebra.sparse_matrices import SparseMatrix
from ctdb.algebra.sparse_subspaces import SparseSubspace
from ctdb.algebra.subspaces import Subspace
from ctdb.codes.alternant import Alternant
from ctdb.codes.construction import Construction
from ctdb.codes.standing.database_view import DatabaseView
from ctdb.errors import ComputationError
from ctdb.invariants.distance.trivial_bounds import evident_distance_bounds
from ctdb.runtime.job import Job
from ctdb.runtime.result import Result, tighten

if TYPE_CHECKING:
    from galois import FieldArray

    from ctdb.codes.linear import LinearCode


class CodeBase:
    """A subspace, with what is known about it and where it came from."""

    _space: Subspace
    _known: dict[str, Result]
    """The results that are known so far, by the name of their invariant."""
    _construction: Construction | None = None
    """The call that made the code, unless it was made from a matrix."""
    _given: Symbols | None = None
    """The spanning rows as given."""
    _alternant: Alternant | None = None
    """The parity checks in alternant form, which the algebraic decoder needs."""
    _make_dual: Callable[[Subspace], LinearCode] | None = None
    """For a family whose duals are known: a function from the dual's subspace to that code, with its theorem."""
    _theorems: Mapping[str, Callable[[], Result]] = {}
    """The formulas of the code's family, by the name of their invariant (see `ctdb.codes.theorems`)."""
    _database: DatabaseView = DatabaseView()
    """The tables and the claims that the code is compared with."""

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

    def _job(self, **limits: Any) -> Job:
        """A job with a caller's limits, which starts from this code's results and adds to them."""
        return replace(Job.start(**limits), known=self._known)

    def _to_galois(self, symbols: Symbols) -> FieldArray:
        return galois_bridge.to_galois(self._space.field, symbols)

    @classmethod
    def _of_space(cls, space: Subspace) -> Self:
        """The code of a subspace, with nothing known about it yet."""
        code = cls.__new__(cls)
        code._space = space
        code._known = {}
        return code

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
        rows = matrix.tolist()
        if self.q <= 10:
            rows = ["".join(map(str, row)) for row in rows]
        return Construction("linear_code", (self.q, rows), keywords)

    @property
    def q(self) -> int:
        """The order of the field.

        Examples:
            >>> import ctdb
            >>> ctdb.hamming_code(3, 2).q
            3
        """
        return self._space.q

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
    def n(self) -> int:
        """The length, by its letter.

        Examples:
            >>> import ctdb
            >>> ctdb.hamming_code(2, 3).n
            7
        """
        return self.length

    @property
    def k(self) -> int:
        """The dimension, by its letter.

        Examples:
            >>> import ctdb
            >>> ctdb.hamming_code(2, 3).k
            4
        """
        return self.dimension

    @property
    def d(self) -> int | None:
        """The minimum distance if it is known exactly, and otherwise None. Asking starts no search.

        Examples:
            >>> import ctdb
            >>> code = ctdb.bch_code(2, 23, 5)
            >>> code.d, code.minimum_distance(), code.d
            (None, 7, 7)
        """
        bounds = self.distance_bounds
        return int(bounds.value) if bounds.is_exact else None

    @property
    def rate(self) -> Fraction:
        """The information rate k/n, as an exact fraction.

        Examples:
            >>> import ctdb
            >>> ctdb.hamming_code(2, 3).rate
            Fraction(4, 7)
        """
        return Fraction(self.dimension, self.length)

    @property
    def label(self) -> str:
        """The code's permanent name: `q.n.k.` and twelve characters of a hash of its generator matrix.

        Equal codes have the same label on every machine and in every release. Codes that are merely equivalent have
        different labels.

        Examples:
            >>> import ctdb
            >>> ctdb.LinearCode(2, ["110", "011"]).label
            '2.3.2.azgsewvg55x7'
        """
        digest = base64.b32encode(self._space.digest[:10])[:12].decode().lower()
        return f"{self.q}.{self.length}.{self.dimension}.{digest}"

    @property
    def family(self) -> str:
        """The name of the code's constructor, without `_code` and with hyphens. A bare matrix has `linear`.

        Examples:
            >>> import ctdb
            >>> ctdb.reed_muller_code(2, 3, 1).family
            'reed-muller'
        """
        return self._construction.family if self._construction else "linear"

    @property
    def recipe(self) -> str:
        """The text from which `ctdb.build` makes this code again.

        Examples:
            >>> import ctdb
            >>> ctdb.hamming_code(2, 3).dual().recipe
            'dual(hamming_code(2, 3))'
        """
        return str(self._construction or self._matrix_construction())

    @property
    def distance_bounds(self) -> Result:
        """What is proved about the minimum distance so far, as a `Result`. Asking starts no search.

        Examples:
            >>> import ctdb
            >>> bounds = ctdb.bch_code(2, 23, 5).distance_bounds
            >>> bounds.lower, bounds.upper, bounds.is_exact
            (5, 7, False)
        """
        if "distance" not in self._known:
            self._known["distance"] = evident_distance_bounds(self._space)
        return self._known["distance"]
