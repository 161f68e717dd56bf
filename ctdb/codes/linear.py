"""`LinearCode`, the class of every classical code. Most of its members are in `ctdb.codes.methods`, by subject."""

from __future__ import annotations

import html
from typing import TYPE_CHECKING, Any

import numpy as np

from ctdb.algebra import galois_bridge
from ctdb.algebra.fields import Field, Symbols, field_of
from ctdb.algebra.sparse_matrices import SparseMatrix
from ctdb.algebra.sparse_subspaces import space_of_checks
from ctdb.algebra.subspaces import Subspace
from ctdb.algebra.symbols import Rows, as_matrix, as_sparse_matrix, is_scipy_sparse
from ctdb.codes.methods.common import Code
from ctdb.codes.methods.invariants import InvariantMethods
from ctdb.codes.methods.polynomials import PolynomialMethods
from ctdb.codes.methods.properties import PropertyMethods
from ctdb.codes.methods.words import WordMethods
from ctdb.errors import InputError, brief

if TYPE_CHECKING:
    from galois import FieldArray


def _field_and_matrix(q: Any, rows: Rows | None, length: int | None) -> tuple[Field, Symbols]:
    """The field and the matrix that a caller means. `q` may be an order, a galois field, or a galois matrix."""
    if rows is None and galois_bridge.is_field_array(q):
        q, rows = galois_bridge.field_of_array(q).q, q
    if rows is None:
        raise InputError("a code is made from q and rows, or from a galois array")
    if galois_bridge.is_field_class(q) and galois_bridge.is_field_array(rows):
        q = q.order
    if galois_bridge.is_field_class(q):  # The integers then name symbols on that class's modulus.
        field = field_of(q.order)
        return field, galois_bridge.from_galois(field, q(as_matrix(field, rows, length).astype(np.int64)))
    field = field_of(q)
    return field, as_matrix(field, rows, length)


class LinearCode(WordMethods, PolynomialMethods, InvariantMethods, PropertyMethods):
    """A linear [n, k, d] code: a subspace of dimension k of GF(q)^n, with minimum distance d.

    A code never changes, and two codes are equal when they are the same subspace. `word in code` tests membership,
    and `a <= b` whether a is a subcode of b. Each function `ctdb.f(code, ...)` is also the method `code.f(...)`.
    Properties are cheap. Methods such as `minimum_distance` may search, and the code keeps what they find.
    A code prints its distance as `lower..upper` until it is exact.

    A symbol is an integer from 0 to q - 1, whose digits in base p are its coefficients on 1, a, a^2, ..., where a is
    a root of the field's Conway polynomial. It may also be a negative integer, or text such as `"a^2 + 1"`.
    Matrices and words come out as galois arrays.

    Args:
        q: The order of the field, a prime power up to 65,536. A galois field will do, or a galois matrix alone.
        rows: The rows that span the code, which may be dependent or zero. A row is a list of symbols, or a line
            of them as text.
        length: The length n. It is needed only if there are no rows.

    References:
        Huffman and Pless, Fundamentals of Error-Correcting Codes, section 1.2.

    Examples:
        >>> import ctdb
        >>> code = ctdb.LinearCode(4, [[1, 1, 0, 0], [0, 0, 1, "a"]])
        >>> code
        <[4, 2, 2] linear code over GF(4)>
        >>> [1, 1, 1, 2] in code
        True
    """

    def __init__(self, q: int | FieldArray, rows: Rows | None = None, length: int | None = None) -> None:
        field, self._given = _field_and_matrix(q, rows, length)
        self._space = Subspace.spanned_by(field, self._given)
        self._known = {}

    @classmethod
    def from_parity_check(cls, q: int | FieldArray, rows: Rows | None = None, length: int | None = None) -> LinearCode:
        """Make the code that has a given parity-check matrix.

        The code is the set of the words c with H c^T = 0, so k = n - rank(H). It keeps H as given, since the reduced
        form of a sparse matrix is not sparse.

        A binary code with sparse checks may be past the limit on the size of a matrix, as those of DVB-S2 are.
        It can be stored, encoded, decoded and simulated. What needs its generator matrix raises a `ComputationError`.

        Args:
            q: The order of the field. A galois field will do, or a galois matrix alone.
            rows: The rows of H, which may be dependent or zero. A sparse matrix of scipy's will do.
            length: The length n. It is needed only if there are no rows.

        Returns:
            The [n, n - rank(H)] code.

        References:
            Huffman and Pless, Fundamentals of Error-Correcting Codes, section 1.2.

        Examples:
            >>> import ctdb
            >>> ctdb.LinearCode.from_parity_check(2, ["110", "011"])
            <[3, 1, 3] linear code over GF(2)>
        """
        if is_scipy_sparse(rows) and not galois_bridge.is_field_class(q):
            field = field_of(q)
            checks = as_sparse_matrix(field, rows, length)
        else:
            field, matrix = _field_and_matrix(q, rows, length)
            checks = SparseMatrix.of_dense(matrix)
        return LinearCode._of_space(space_of_checks(field, checks))

    def __le__(self, other: LinearCode) -> bool:
        """Whether this is a subcode of `other`. A code of another field or length is none."""
        return self._space <= other._space if isinstance(other, LinearCode) else NotImplemented

    def __lt__(self, other: LinearCode) -> bool:
        """Whether this is a proper subcode of `other`."""
        return self.dimension < other.dimension and self <= other if isinstance(other, LinearCode) else NotImplemented

    def _repr_html_(self) -> str:
        """What a notebook shows: the parameters, the label, and the matrix if it is small."""
        small = self.dimension <= 32 and self.length <= 64
        width = len(str(self.q - 1))
        rows = (" ".join(f"{x:>{width}}" for x in row) for row in self._space.basis.tolist()) if small else ()
        matrix = "\n".join(rows)
        return f"<p><b>{html.escape(str(self))}</b> <code>{self.label}</code></p><pre>{matrix}</pre>"


def as_linear(code: object, purpose: str, rule: str = "") -> LinearCode:
    """Return the argument of something that only a linear code has, or refuse it.

    `purpose` names that thing. `rule` is what to say of an argument that is no code at all.
    """
    if isinstance(code, LinearCode):
        return code
    if isinstance(code, Code):
        raise InputError(f"{purpose} is for linear codes, and {code.label} is a quantum code")
    raise InputError(f"{rule or f'{purpose} takes a code'}, not {brief(code)}")
