"""Hamming codes and their duals, the simplex codes."""

import numpy as np

from ctdb.algebra.fields import field_of
from ctdb.algebra.points import projective_points
from ctdb.algebra.subspaces import Subspace
from ctdb.codes.constructors import constructor
from ctdb.codes.linear import LinearCode
from ctdb.limits import check_integer


def _prove_hamming(code: LinearCode) -> LinearCode:
    # The first two columns of the checks add up to the third.
    witness = np.zeros(code.length, np.uint16)
    witness[:3] = 1, 1, code._space.field.negate(1)
    code._make_dual = _simplex_of_space
    return code._by_theorem(3, "Hamming code", witness)


def _prove_simplex(code: LinearCode) -> LinearCode:
    code._make_dual = _hamming_of_space if code.k > 1 else None
    return code._by_theorem(code.q ** (code.k - 1), "simplex code")


def _hamming_of_space(space: Subspace) -> LinearCode:
    return _prove_hamming(LinearCode._of_space(space))


def _simplex_of_space(space: Subspace) -> LinearCode:
    return _prove_simplex(LinearCode._of_space(space))


@constructor("hamming_code(2, 3)")
def hamming_code(q: int, r: int) -> LinearCode:
    """The Hamming code with r parity checks: the perfect code that corrects one error.

    The columns of its parity-check matrix are the vectors of GF(q)^r whose first non-zero symbol is 1, in
    lexicographic order. No two of them are dependent, and some three are.

    - n = (q^r - 1)/(q - 1).
    - k = n - r.
    - d = 3.

    Args:
        q: The order of the field.
        r: The redundancy n - k, at least 2.

    Returns:
        The [n, n - r, 3] code.

    References:
        Huffman and Pless, Fundamentals of Error-Correcting Codes, section 1.8.

    Examples:
        >>> import ctdb
        >>> ctdb.hamming_code(2, 3)
        <[7, 4, 3] Hamming code over GF(2)>
        >>> ctdb.hamming_code(3, 2).dual().generator_matrix.tolist()
        [[1, 0, 1, 2], [0, 1, 1, 1]]
    """
    field = field_of(q)
    return _prove_hamming(LinearCode.from_parity_check(q, projective_points(field, check_integer("r", r, 2) - 1).T))


@constructor("simplex_code(2, 3)")
def simplex_code(q: int, r: int) -> LinearCode:
    """The simplex code of dimension r: the dual of the Hamming code, whose non-zero words all have one weight.

    It is spanned by the matrix whose columns are the vectors of GF(q)^r with first non-zero symbol 1, in
    lexicographic order.

    - n = (q^r - 1)/(q - 1).
    - k = r.
    - d = q^(r-1).

    Args:
        q: The order of the field.
        r: The dimension, at least 1.

    Returns:
        The [n, r, q^(r-1)] code.

    References:
        Huffman and Pless, Fundamentals of Error-Correcting Codes, section 1.8.

    Examples:
        >>> import ctdb
        >>> ctdb.simplex_code(3, 3)
        <[13, 3, 9] simplex code over GF(3)>
        >>> ctdb.simplex_code(2, 2).generators.tolist()
        [[0, 1, 1], [1, 0, 1]]
    """
    return _prove_simplex(LinearCode(q, projective_points(field_of(q), check_integer("r", r, 1) - 1).T))
