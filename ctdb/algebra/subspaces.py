"""A subspace of GF(q)^n, held as the one basis that is in reduced row echelon form."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ctdb.algebra import matrices
from ctdb.algebra.fields import Field, Indices, Symbols
from ctdb.algebra.sparse_matrices import SparseMatrix
from ctdb.kinds import LINEAR


class Subspace:
    """A subspace of dimension k of GF(q)^n. `basis` must be reduced already, and is never changed."""

    is_linear = True
    """False for an `AdditiveSpace`, which the distance search takes too."""
    kind = LINEAR
    """The kind of code that it defines, which decides what its invariants are."""
    given_checks: SparseMatrix | None = None
    """Parity checks that define it, as they were given. They may be sparse where the reduced ones are not."""
    given_rows: SparseMatrix | None = None
    """Rows that span it, if it is the dual of a space with `given_checks`. A pickle leaves them out."""
    symmetries: Callable[[], Iterable[Indices]] | None = None
    """Lists permutations of the columns that may keep it, with suitable scalars. A pickle leaves them out."""

    def __init__(self, field: Field, basis: Symbols) -> None:
        self.field = field
        self.basis = basis
        self.q = field.q
        self.k, self.n = map(int, basis.shape)

    @classmethod
    def spanned_by(cls, field: Field, rows: Symbols) -> Subspace:
        """The span of any rows."""
        return cls(field, matrices.row_reduce(field, rows))

    @classmethod
    def orthogonal_to(cls, field: Field, rows: Symbols) -> Subspace:
        """The vectors that are orthogonal to all of the rows."""
        return cls(field, matrices.null_space(field, rows))

    def with_checks(self, checks: SparseMatrix | None) -> Subspace:
        """The same subspace, with these as its `given_checks`."""
        space = Subspace(self.field, self.basis)
        vars(space).update(vars(self), given_checks=checks)
        vars(space).pop("dual", None)
        return space

    def with_rows(self, rows: SparseMatrix | None) -> Subspace:
        """The same subspace, with these as its `given_rows`."""
        space = self.with_checks(self.given_checks)
        space.given_rows = rows
        return space

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Subspace) or (self.q, self.n, self.k) != (other.q, other.n, other.k):
            return False
        if type(self) is type(other) is Subspace:
            return np.array_equal(self.basis, other.basis)
        return self.digest == other.digest

    def __le__(self, other: Subspace) -> bool:
        """Whether this lies in `other`. One row is tried first, since that settles most cases that fail."""
        if (self.q, self.n) != (other.q, other.n) or self.k > other.k:
            return False
        return all(other.contains(rows).all() for rows in (self.basis[:1], self.basis))

    def __hash__(self) -> int:
        return hash(self.digest)

    def __reduce__(self) -> tuple[Any, ...]:
        return Subspace, (self.field, self.basis), {"given_checks": self.given_checks}

    @cached_property
    def digest(self) -> bytes:
        """SHA-256 of the ASCII text `q.n.k.` and then the basis, row by row, as big-endian 16-bit symbols."""
        digest = hashlib.sha256(f"{self.q}.{self.n}.{self.k}.".encode())
        for start in range(0, self.k, 256):
            digest.update(self.basis[start : start + 256].astype(">u2").tobytes())
        return digest.digest()

    @cached_property
    def pivots(self) -> Indices:
        """The k columns on which the basis is the identity."""
        return matrices.pivot_columns(self.basis)

    @cached_property
    def free(self) -> Indices:
        """The other n - k columns."""
        return matrices.other_columns(self.pivots, self.n)

    @cached_property
    def checks(self) -> Symbols:
        """The basis of the orthogonal space that is the identity on the free columns."""
        return matrices.complement(self.field, self.basis, self.pivots)

    @property
    def sparse_checks(self) -> SparseMatrix:
        """`given_checks` if there are any, and otherwise the non-zero entries of `checks`."""
        return SparseMatrix.of_dense(self.checks) if self.given_checks is None else self.given_checks

    @cached_property
    def dual(self) -> Subspace:
        """The orthogonal space under the standard inner product. The same permutations keep it."""
        if 2 * self.k <= self.n:
            dual = Subspace.orthogonal_to(self.field, self.basis)
        else:
            dual = Subspace.spanned_by(self.field, self.checks)
        dual.symmetries = self.symmetries
        dual.given_rows = self.given_checks if self.kind == LINEAR else None  # a stabilizer's are no parity checks
        return dual

    def combine(self, coefficients: Symbols) -> Symbols:
        """For each row of k coefficients, that combination of the basis."""
        return matrices.product(self.field, coefficients, self.basis)

    def syndromes(self, vectors: Symbols) -> Symbols:
        """For each row, its inner products with the rows of `checks`. That matrix is not needed for this."""
        parities = self.combine(vectors.take(self.pivots, axis=1))
        return self.field.subtract(vectors, parities).take(self.free, axis=1)

    def contains(self, vectors: Symbols) -> NDArray[np.bool_]:
        """For each row, whether it lies in the subspace."""
        return np.asarray((self.combine(vectors.take(self.pivots, axis=1)) == vectors).all(axis=1))
